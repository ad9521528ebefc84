using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Viscount.Partitions;

/// <summary>
/// A directed line across a square cell in 32 bits, and the test of which side of it an observer is on.
/// </summary>
/// <remarks>
/// Points are whole numbers of units from the cell's centre, up to <see cref="HalfSide"/>. With v the coordinate that
/// the line is flatter in and u the other, the line is v + su = c. The low half of its word is 2¹⁵s, and the high half
/// is c. The lowest bit of the one is set where v is x, and that of the other where the line's own side has v + su > c.
/// </remarks>
internal static class PackedLine
{
    /// <summary>Small enough that 2¹⁵(v + su − c) fits an int.</summary>
    public const int HalfSide = 16_000;

    // To make room for its flag, 2¹⁵s is off by up to 2, which is 0.98 of a unit at the cell's edge, and c by up to 1.
    // Rounding the observer adds half a unit in each coordinate. That is under 3 units in all, so an observer whose
    // value is past 3.5 is at least half a unit on that side of the true line.
    private const int Tolerance = 7 << 14;

    /// <summary>Packs the line that has ax + by + c > 0 on its own side. It must cross the cell.</summary>
    public static uint Pack(double a, double b, double c)
    {
        bool isSteep = Math.Abs(a) > Math.Abs(b);
        (a, b) = isSteep ? (b, a) : (a, b);
        Debug.Assert(Math.Abs(c / b) < (2 * HalfSide) + 1, "The line crosses the cell.");
        return WithFlag(a / b * (1 << 15), isSteep) | (WithFlag(-c / b, b > 0) << 16);
    }

    /// <summary>Tests eight lines. A lane's yes is its sign bit.</summary>
    /// <param name="lines">The lines.</param>
    /// <param name="x">The observer's x in every lane.</param>
    /// <param name="y">Its y.</param>
    /// <param name="isTooNear">Yes where the observer may be on the line, or on either side.</param>
    /// <returns>Yes where the observer is on the line's own side.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<int> Test(
        Vector256<int> lines, Vector256<int> x, Vector256<int> y, out Vector256<int> isTooNear)
    {
        var swap = (x ^ y) & ((lines << 31) >> 31);
        var value = (((lines << 16) >> 16) * (x ^ swap)) + (((y ^ swap) - (lines >> 16)) << 15);
        isTooNear = Vector256.Abs(value) - Vector256.Create(Tolerance + 1);
        return value ^ (lines << 15);
    }

    /// <summary>The nearest 16-bit number whose lowest bit is a flag.</summary>
    private static uint WithFlag(double value, bool flag)
    {
        int bit = flag ? 1 : 0;
        return (ushort)((2
            * Math.Clamp((int)Math.Floor(((value - bit) / 2) + 0.5), short.MinValue / 2, short.MaxValue / 2)) + bit);
    }
}
