namespace Viscount.Geometry;

/// <summary>An exact binary fraction of any size: a sign, 64-bit limbs, and a power of 2⁶⁴.</summary>
/// <remarks>
/// Limbs live in the thread's arena, so arithmetic allocates nothing once warm. A value is valid only inside the
/// <see cref="Scope"/> that was open when it was made. The top and bottom limbs are never zero.
/// </remarks>
internal readonly struct Dyadic : IReal<Dyadic>
{
    private readonly ulong[]? _limbs;
    private readonly int _start;
    private readonly int _length;
    private readonly int _exponent;

    private Dyadic(ulong[] limbs, int start, int length, int exponent, int sign)
    {
        while (length > 0 && limbs[start + length - 1] == 0)
        {
            length--;
        }

        while (length > 0 && limbs[start] == 0)
        {
            (start, length, exponent) = (start + 1, length - 1, exponent + 1);
        }

        (_limbs, _start, _length, _exponent, Sign) = (limbs, start, length, exponent, length == 0 ? 0 : sign);
    }

    public int Sign { get; }

    private int Top => _exponent + _length;

    public static Dyadic operator -(Dyadic a) => new(a._limbs!, a._start, a._length, a._exponent, -a.Sign);

    public static Dyadic operator -(Dyadic a, Dyadic b) => a + -b;

    public static Dyadic operator +(Dyadic a, Dyadic b)
    {
        if (a.Sign == 0 || b.Sign == 0)
        {
            return a.Sign == 0 ? b : a;
        }

        bool subtract = a.Sign != b.Sign;
        if (subtract && IsSmaller(a, b))
        {
            (a, b) = (b, a);
        }

        int low = Math.Min(a._exponent, b._exponent), length = Math.Max(a.Top, b.Top) - low + 1;
        var (limbs, start) = Arena.Take(length);

        // Subtraction adds the two's complement.
        ulong flip = subtract ? ulong.MaxValue : 0, carry = flip & 1;
        for (int i = 0; i < length; i++)
        {
            ulong x = a.Limb(low + i), partial = x + (b.Limb(low + i) ^ flip), sum = partial + carry;
            carry = (partial < x ? 1UL : 0) | (sum < partial ? 1UL : 0);
            limbs[start + i] = sum;
        }

        return new(limbs, start, length, low, a.Sign);
    }

    public static Dyadic operator *(Dyadic a, Dyadic b)
    {
        if (a.Sign == 0 || b.Sign == 0)
        {
            return default;
        }

        var (limbs, start) = Arena.Take(a._length + b._length);
        for (int i = 0; i < a._length; i++)
        {
            ulong carry = 0, factor = a._limbs![a._start + i];
            for (int j = 0; j < b._length; j++)
            {
                ulong high = Math.BigMul(factor, b._limbs![b._start + j], out ulong low);
                ulong partial = low + carry, sum = partial + (i == 0 ? 0 : limbs[start + i + j]);
                carry = high + (partial < low ? 1UL : 0) + (sum < partial ? 1UL : 0);
                limbs[start + i + j] = sum;
            }

            limbs[start + i + b._length] = carry;
        }

        return new(limbs, start, a._length + b._length, a._exponent + b._exponent, a.Sign * b.Sign);
    }

    public static Dyadic Of(double value)
    {
        long bits = BitConverter.DoubleToInt64Bits(value);
        int biased = (int)(bits >> 52) & 0x7FF, power = Math.Max(biased, 1) - 1075, shift = power & 63;
        ulong mantissa = ((ulong)bits & ((1UL << 52) - 1)) | (biased == 0 ? 0 : 1UL << 52);
        var (limbs, start) = Arena.Take(2);
        limbs[start] = mantissa << shift;
        limbs[start + 1] = shift == 0 ? 0 : mantissa >> (64 - shift);
        return new(limbs, start, 2, power >> 6, bits < 0 ? -1 : 1);
    }

    /// <summary>
    /// The quotient to within 2u of its size (or one subnormal step), and exactly wherever a double holds it.
    /// One past the range of doubles is infinite.
    /// </summary>
    public static double Divide(Dyadic top, Dyadic bottom, out bool exact)
    {
        // The first guess errs by 6u. The correction comes from the exact remainder and errs by 6u of that, so what is
        // left is the u of the last addition, plus 36u².
        double quotient = RoughQuotient(top, bottom);
        exact = false;
        if (double.IsFinite(quotient))
        {
            quotient += RoughQuotient(top - (Of(quotient) * bottom), bottom);
            exact = double.IsFinite(quotient) && (top - (Of(quotient) * bottom)).Sign == 0;
        }

        return quotient;
    }

    /// <summary>Opens a scope; disposing it frees every value made since.</summary>
    public static Scope Open() => new(Arena.Current);

    /// <summary>
    /// The quotient to within 6u of its size, or one subnormal step. Each operand loses 2u in converting and adding its
    /// top two limbs and 2⁻⁶⁴ in dropping the rest, and the division loses u.
    /// </summary>
    public static double RoughQuotient(Dyadic top, Dyadic bottom) =>
        top.Sign == 0 ? 0 : Math.ScaleB(top.Leading() / bottom.Leading(), 64 * (top.Top - bottom.Top));

    private static bool IsSmaller(in Dyadic a, in Dyadic b)
    {
        for (int i = Math.Max(a.Top, b.Top) - 1; i >= b._exponent; i--)
        {
            if (a.Limb(i) != b.Limb(i))
            {
                return a.Limb(i) < b.Limb(i);
            }
        }

        return false;
    }

    private double Leading() => Sign * ((Limb(Top - 1) * 18446744073709551616.0) + Limb(Top - 2));

    private ulong Limb(int power) =>
        (uint)(power - _exponent) < (uint)_length ? _limbs![_start + power - _exponent] : 0;

    internal readonly ref struct Scope(Arena arena)
    {
        private readonly int _used = arena.Used;

        public void Dispose() => arena.Used = _used;
    }

    internal sealed class Arena
    {
        [ThreadStatic]
        private static Arena? _current;

        private ulong[] _limbs = new ulong[1024];

        public static Arena Current => _current ??= new();

        public int Used { get; set; }

        public static (ulong[] Limbs, int Start) Take(int length)
        {
            var arena = Current;
            int start = arena.Used;
            arena.Used += length;
            if (arena.Used > arena._limbs.Length)
            {
                // Live values keep the old array, so nothing is copied.
                arena._limbs = new ulong[2 * arena.Used];
            }

            return (arena._limbs, start);
        }
    }
}
