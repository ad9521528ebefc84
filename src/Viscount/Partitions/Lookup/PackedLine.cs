using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Viscount.Partitions;

/// <summary>
/// A half-plane within a square cell, quantized to 32 bits, and a conservative test of whether an observer is in it.
/// The half-plane is called the <b>own side</b> of the line that bounds it.
/// </summary>
/// <remarks>
/// <para>
/// Points have integer coordinates, measured from the cell's centre, from −<see cref="HalfSide"/> to
/// <see cref="HalfSide"/>. Let (u, v) be (x, y), or (y, x) if the line is steeper than 45°. The line is then v + su =
/// c, with a slope s from −1 to 1.
/// </para>
/// <para>
/// The low 16 bits of the word hold 2¹⁵s, and the high 16 bits hold c. The lowest bit of each is a flag. That of the
/// slope is set if x and y are swapped, and that of c if the own side is where v + su > c.
/// </para>
/// </remarks>
internal static class PackedLine
{
    /// <summary>
    /// Half the side of the cell, in integer units. It is small enough that 2¹⁵(v + su − c) fits an int.
    /// </summary>
    public const int HalfSide = 16_000;

    // The error bound of the test: 3.5 units, scaled by 2¹⁵. Giving up its lowest bit to a flag puts 2¹⁵s off by up to
    // 2, which moves the line by 0.98 of a unit at the cell's edge, and puts c off by up to 1. Rounding the observer
    // adds half a unit in each coordinate. That is under 3 units in all. So where |v + su − c| is computed as more than
    // 3.5, the observer is on that side of the true line by at least half a unit.
    private const int Tolerance = 7 << 14;

    /// <summary>Packs the line whose own side is where ax + by + c > 0. The line must cross the cell.</summary>
    public static uint Pack(double a, double b, double c)
    {
        bool isSteep = Math.Abs(a) > Math.Abs(b);
        (a, b) = isSteep ? (b, a) : (a, b);
        Debug.Assert(Math.Abs(c / b) < (2 * HalfSide) + 1, "The line crosses the cell.");
        return WithFlag(a / b * (1 << 15), isSteep) | (WithFlag(-c / b, b > 0) << 16);
    }

    /// <summary>Tests an observer against eight lines at once. Each result is the sign bit of a lane.</summary>
    /// <param name="lines">The packed lines.</param>
    /// <param name="x">The observer's x, in every lane.</param>
    /// <param name="y">The observer's y, in every lane.</param>
    /// <param name="isTooNear">
    /// Negative where the observer is within the error bound of the line, so that its side is unknown.
    /// </param>
    /// <returns>Negative where the observer is on the line's own side.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<int> Test(
        Vector256<int> lines, Vector256<int> x, Vector256<int> y, out Vector256<int> isTooNear)
    {
        var swap = (x ^ y) & ((lines << 31) >> 31);
        var value = (((lines << 16) >> 16) * (x ^ swap)) + (((y ^ swap) - (lines >> 16)) << 15);
        isTooNear = Vector256.Abs(value) - Vector256.Create(Tolerance + 1);
        return value ^ (lines << 15);
    }

    /// <summary>Rounds a value to the nearest signed 16-bit integer whose lowest bit equals the flag.</summary>
    private static uint WithFlag(double value, bool flag)
    {
        int bit = flag ? 1 : 0;
        return (ushort)((2
            * Math.Clamp((int)Math.Floor(((value - bit) / 2) + 0.5), short.MinValue / 2, short.MaxValue / 2)) + bit);
    }
}
