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
    public const int Room = 32;

    private const ulong LeadingBit = 1UL << 52;
    private const ulong Eight = 100_000_000;
    private const ulong AsciiZeros = 0x3030_3030_3030_3030;
    private const int MostDigits = 19;

    private static ReadOnlySpan<long> PowersOfFive =>
    [
        1, 5, 25, 125, 625, 3125, 15625, 78125, 390625, 1953125, 9765625, 48828125, 244140625, 1220703125, 6103515625,
        30517578125, 152587890625, 762939453125, 3814697265625, 19073486328125, 95367431640625,
    ];

    /// <summary>Reads the whole text as the nearest double.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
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
        double size = Math.Abs(value);
        if (size is not (>= 1e-4 and < Eight) || !TryShortest(size, out ulong digits, out int places))
        {
            Utf8Formatter.TryFormat(value, text, out int written);
            return written;
        }

        // A word holds eight digits, a byte each, so the zeros at either end are counted as bits.
        ulong whole = (ulong)double.ConvertToIntegerNative<long>(size), word = Spread(whole);
        ulong fraction = digits - ((whole * (ulong)PowersOfFive[places]) << places);
        text[0] = (byte)'-';
        int point = Put(
            text, value < 0 ? 1 : 0, word, 8 - (BitOperations.TrailingZeroCount(word | (1UL << 56)) >> 3));
        text[point] = (byte)'.';
        var (at, end) = (point + 1, point);
        if (places > 16)
        {
            word = Spread(fraction / (Eight * Eight));
            at = Put(text, at, word, places - 16);
            end = at - (BitOperations.LeadingZeroCount(word) >> 3);
        }

        if (places > 8)
        {
            word = Spread(fraction / Eight % Eight);
            at = Put(text, at, word, Math.Min(places - 8, 8));
            end = word == 0 ? end : at - (BitOperations.LeadingZeroCount(word) >> 3);
        }

        word = Spread(fraction % Eight);
        at = Put(text, at, word, 8);
        return word == 0 ? end : at - (BitOperations.LeadingZeroCount(word) >> 3);
    }

    /// <summary>Writes the last digits of a word, and returns where they end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Put(Span<byte> text, int at, ulong word, int count)
    {
        BinaryPrimitives.WriteUInt64LittleEndian(text[at..], (word | AsciiZeros) >> (64 - (8 * count)));
        return at + count;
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
    /// The shortest decimal that rounds to a value, as digits / 10^places, padded with zeros to at least eight places.
    /// False for a power of two, whose neighbours are unevenly far, and for a tie.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryShortest(double value, out ulong digits, out int places)
    {
        // No two decimals of 15 digits round to the same double, so one that does is the shortest.
        long rounded = double.ConvertToIntegerNative<long>((value * Eight) + 0.5);
        (digits, places) = ((ulong)rounded, 8);
        if (value < 1e7 && rounded / (double)Eight == value)
        {
            return true;
        }

        // Places is e · log₁₀ 2 rounded up, so what rounds to the value spans between 1 and 10 in the last place.
        // That holds the nearest whole number, and at most one multiple of ten, which is then the shortest.
        var (m, e) = Split(value);
        places = ((e * 1233) >> 12) + 1;
        var (five, shift) = ((ulong)PowersOfFive[places], e - places);
        ulong high = Math.BigMul(m, five, out ulong low), one = 1UL << shift;
        ulong whole = (high << (64 - shift)) | (low >> shift), fraction = low & (one - 1);
        ulong last = whole % 10, aboveTen = (last << shift) + fraction;

        // The choice is made by products, since a branch here would be mispredicted half the time.
        ulong nearest = whole + (fraction >> (shift - 1)), isUp = aboveTen > 5 * one ? 1UL : 0;
        ulong toTen = (5 * one) - ((aboveTen - (5 * one)) * ((2 * isUp) - 1));
        digits = nearest + ((2 * toTen < five ? 1UL : 0) * (whole - last + (10 * isUp) - nearest));
        return 2 * fraction != one && m != LeadingBit;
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
