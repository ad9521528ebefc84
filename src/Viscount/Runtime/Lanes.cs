using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Viscount.Runtime;

/// <summary>
/// Turns rows into columns of 256 bits. Loading by halves is quicker than shuffling across them, so no shuffle here
/// does.
/// </summary>
internal static unsafe class Lanes
{
    /// <summary>The 128 bits at each of two places.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<T> Load<T>(T* lower, T* upper)
        where T : unmanaged => Vector128.Load(lower).ToVector256Unsafe().WithUpper(Vector128.Load(upper));

    /// <summary>
    /// The low 32 bits of eight lanes, of which the first vector gives 0, 1, 4 and 5, and the second the others.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<int> Lows(Vector256<double> a, Vector256<double> b) => Avx.IsSupported
        ? Avx.Shuffle(a.AsSingle(), b.AsSingle(), 0b10_00_10_00).AsInt32()
        : Vector256.Create(
            Vector128.Narrow(a.AsInt64().GetLower(), b.AsInt64().GetLower()),
            Vector128.Narrow(a.AsInt64().GetUpper(), b.AsInt64().GetUpper()));

    /// <summary>The high 32 bits of a double. For those that are not negative, they order as the doubles do.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int High(double value) => (int)(BitConverter.DoubleToInt64Bits(value) >> 32);

    /// <summary>The high 32 bits of the lanes that <see cref="Lows"/> takes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<int> Highs(Vector256<double> a, Vector256<double> b) => Avx.IsSupported
        ? Avx.Shuffle(a.AsSingle(), b.AsSingle(), 0b11_01_11_01).AsInt32()
        : Lows((a.AsInt64() >>> 32).AsDouble(), (b.AsInt64() >>> 32).AsDouble());

    /// <summary>Eight 64-bit rows as their low and their high 32 bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Vector256<int> Low, Vector256<int> High) Halve(void* rows)
    {
        Vector256<double> a = Load((double*)rows, (double*)rows + 4), b = Load((double*)rows + 2, (double*)rows + 6);
        return (Lows(a, b), Highs(a, b));
    }

    /// <summary>Points 0, 1, 4 and 5 of some that are a number of doubles apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Vector256<double> X, Vector256<double> Y) Points(double* first, int apart) =>
        Unzip(Load(first, first + (4 * apart)), Load(first + apart, first + (5 * apart)));

    /// <summary>The coordinates of four points, of which the first and third are in one vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Vector256<double> X, Vector256<double> Y) Unzip(Vector256<double> even, Vector256<double> odd) =>
        Avx.IsSupported
            ? (Avx.UnpackLow(even, odd), Avx.UnpackHigh(even, odd))
            : (Vector256.Create(even[0], odd[0], even[2], odd[2]), Vector256.Create(even[1], odd[1], even[3], odd[3]));

    /// <summary>The first lane of each of two vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<double> Firsts(Vector128<double> a, Vector128<double> b) =>
        Sse2.IsSupported ? Sse2.UnpackLow(a, b) : Vector128.Create(a[0], b[0]);

    /// <summary>The second lane of each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<double> Seconds(Vector128<double> a, Vector128<double> b) =>
        Sse2.IsSupported ? Sse2.UnpackHigh(a, b) : Vector128.Create(a[1], b[1]);

    /// <summary>In each lane, one value where the sign is negative and the other where it is not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<int> Choose(Vector256<int> signs, Vector256<int> ifNegative, Vector256<int> otherwise) =>
        Avx.IsSupported
            ? Avx.BlendVariable(otherwise.AsSingle(), ifNegative.AsSingle(), signs.AsSingle()).AsInt32()
            : Vector256.ConditionalSelect(signs >> 31, ifNegative, otherwise);

    /// <summary>One lane of a vector that is in memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T At<T>(in Vector256<T> values, int lane) =>
        Unsafe.Add(ref Unsafe.As<Vector256<T>, T>(ref Unsafe.AsRef(in values)), (uint)lane);

    /// <summary>The same, in all lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<T> Spread<T>(in Vector256<T> values, int lane) => Vector256.Create(At(values, lane));

    /// <summary>All ones in each lane whose bit is set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<int> Mask(uint bits) =>
        Vector256.GreaterThan(Vector256.Create((int)bits) & Vector256.Create(1, 2, 4, 8, 16, 32, 64, 128), default);

    /// <summary>Transposes four rows of four, in each half.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Transpose(ref Vector256<int> a, ref Vector256<int> b, ref Vector256<int> c, ref Vector256<int> d)
    {
        // Taking the even and the odd lanes twice over puts each column together.
        Vector256<int> evenAb = Lows(a.AsDouble(), b.AsDouble()), evenCd = Lows(c.AsDouble(), d.AsDouble());
        Vector256<int> oddAb = Highs(a.AsDouble(), b.AsDouble()), oddCd = Highs(c.AsDouble(), d.AsDouble());
        a = Lows(evenAb.AsDouble(), evenCd.AsDouble());
        b = Lows(oddAb.AsDouble(), oddCd.AsDouble());
        c = Highs(evenAb.AsDouble(), evenCd.AsDouble());
        d = Highs(oddAb.AsDouble(), oddCd.AsDouble());
    }
}
