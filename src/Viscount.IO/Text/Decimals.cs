using System.Buffers.Binary;
using System.Buffers.Text;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Viscount.IO.Text;

/// <summary>
/// Converts between doubles and decimal text with the same results as <see cref="Utf8Parser"/> and
/// <see cref="Utf8Formatter"/>. Numbers of everyday size take a quicker way, in exact integer arithmetic.
/// </summary>
/// <remarks>A double is m / 2^e with m of 53 bits, so 10^k times it is m · 5^k / 2^(e − k).</remarks>
internal static class Decimals
{
    /// <summary>The room that <see cref="Format"/> needs.</summary>
    public const int Room = 48;

    private const ulong LeadingBit = 1UL << 52;
    private const int MostDigits = 19;

    private static ReadOnlySpan<long> PowersOfFive =>
    [
        1, 5, 25, 125, 625, 3125, 15625, 78125, 390625, 1953125, 9765625, 48828125, 244140625, 1220703125, 6103515625,
        30517578125, 152587890625, 762939453125, 3814697265625, 19073486328125, 95367431640625,
    ];

    /// <summary>Reads the whole text as the nearest double.</summary>
    public static bool TryParse(ReadOnlySpan<byte> text, out double value)
    {
        bool isNegative = text is [(byte)'-', ..];
        if (TryParsePlain(text[(isNegative ? 1 : 0)..], out value))
        {
            value = isNegative ? -value : value;
            return true;
        }

        return Utf8Parser.TryParse(text, out value, out int used) && used == text.Length;
    }

    /// <summary>Writes the shortest text that reads back the same, and returns its length.</summary>
    public static int Format(double value, Span<byte> text)
    {
        if (!TryShortest(Math.Abs(value), out ulong digits, out int places))
        {
            Utf8Formatter.TryFormat(value, text, out int written);
            return written;
        }

        // Three words hold 24 digits, a byte each, so the zeros at either end are counted as bits.
        const ulong Eight = 100_000_000, AsciiZeros = 0x3030_3030_3030_3030;
        ulong high = (digits / (Eight * Eight)) << 56;
        ulong middle = Spread(digits / Eight % Eight), low = Spread(digits % Eight);
        Span<byte> padded = stackalloc byte[48];
        BinaryPrimitives.WriteUInt64LittleEndian(padded, high | AsciiZeros);
        BinaryPrimitives.WriteUInt64LittleEndian(padded[8..], middle | AsciiZeros);
        BinaryPrimitives.WriteUInt64LittleEndian(padded[16..], low | AsciiZeros);
        int point = 24 - places;
        int first = Math.Min(high != 0 ? 7 : 8 + (BitOperations.TrailingZeroCount(middle) / 8), point - 1);
        int end = (low != 0 ? 24 : 16) - (BitOperations.LeadingZeroCount(low != 0 ? low : middle) / 8);

        // Copies of a fixed length are quicker, and what they copy too much is overwritten or left out.
        int sign = value < 0 ? 1 : 0, whole = sign + point - first;
        text[0] = (byte)'-';
        padded.Slice(first, 16).CopyTo(text[sign..]);
        text[whole] = (byte)'.';
        padded.Slice(point, 24).CopyTo(text[(whole + 1)..]);
        return end > point ? whole + 1 + end - point : whole;
    }

    /// <summary>Reads digits with at most one point among them. False where the general parser is needed.</summary>
    private static bool TryParsePlain(ReadOnlySpan<byte> text, out double value)
    {
        (value, ulong digits, int point) = (0, 0, -1);
        for (int i = 0; i < text.Length; i++)
        {
            uint digit = (uint)(text[i] - '0');
            if (digit <= 9)
            {
                digits = (10 * digits) + digit;
            }
            else if (text[i] == '.' && point < 0)
            {
                point = i;
            }
            else
            {
                return false;
            }
        }

        if (text.Length - (point < 0 ? 0 : 1) is 0 or > MostDigits)
        {
            return false;
        }

        // The power of ten is exact as a double. If the digits are too, the division is the only rounding.
        int places = point < 0 ? 0 : text.Length - 1 - point;
        long five = PowersOfFive[places];
        value = digits / ((double)five * (1L << places));
        if (digits <= 2 * LeadingBit)
        {
            return true;
        }

        // Otherwise the quotient is at most one double from the nearest. Its error, where a step to the next double is
        // 5^places, is so small that the low 64 bits give it. That step is odd, so there is no tie.
        var (m, e) = Split(value);
        long error = (long)((digits << (e - places)) - (m * (ulong)five));
        value = 2 * error > five ? Math.BitIncrement(value) : 2 * error < -five ? Math.BitDecrement(value) : value;
        return e >= places && m > LeadingBit + 1;
    }

    /// <summary>
    /// The shortest decimal that rounds to a value, as digits / 10^places, perhaps with zeros at the end. False for a
    /// value that is written with an exponent, a power of two (whose neighbours are unevenly far), and a tie.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryShortest(double value, out ulong digits, out int places)
    {
        var (m, e) = Split(value);

        // Places is e · log₁₀ 2 rounded up, so what rounds to the value spans between 1 and 10 in the last place. That
        // holds the nearest whole number, and at most one multiple of ten, which is then the shortest.
        (digits, places) = (0, ((e * 1233) >> 12) + 1);
        if (value is not (>= 1e-4 and < 1e15) || m == LeadingBit)
        {
            return false;
        }

        var (five, shift) = ((ulong)PowersOfFive[places], e - places);
        ulong high = Math.BigMul(m, five, out ulong low), one = 1UL << shift;
        ulong whole = (high << (64 - shift)) | (low >> shift), fraction = low & (one - 1);
        ulong last = whole % 10, aboveTen = (last << shift) + fraction;
        digits = 2 * aboveTen < five ? whole - last
            : 2 * ((10 * one) - aboveTen) < five ? whole - last + 10
            : whole + (2 * fraction > one ? 1UL : 0);
        return 2 * fraction != one;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (ulong M, int E) Split(double positive)
    {
        ulong bits = BitConverter.DoubleToUInt64Bits(positive);
        return ((bits & (LeadingBit - 1)) | LeadingBit, 1075 - (int)(bits >> 52));
    }

    /// <summary>
    /// The eight digits of a number, the first in the lowest byte. It is halved three times, all parts at once: a
    /// product and a shift divide each part by 100, and then by 10.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Spread(ulong number)
    {
        ulong fours = (number / 10_000) | ((number % 10_000) << 32);
        ulong hundreds = ((fours * 10_486) >> 20) & 0x7F_0000_007F;
        ulong twos = hundreds | ((fours - (100 * hundreds)) << 16);
        ulong tens = ((twos * 103) >> 10) & 0xF_000F_000F_000F;
        return tens | ((twos - (10 * tens)) << 8);
    }
}
