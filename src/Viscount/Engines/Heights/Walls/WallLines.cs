using Viscount.Geometry;
using Viscount.Runtime;

namespace Viscount.Engines;

/// <summary>Finds the walls that lie on one line, such as the party walls of neighbours.</summary>
/// <remarks>
/// No such wall hides another, though floats say that each may. Knowing the lines saves exact tests, and for a
/// <b>stack</b>, where many walls overlap, a test of every pair. Missing one costs only time.
/// </remarks>
internal static class WallLines
{
    // A stack is at least so many walls deep, on average over its length.
    private const int LeastDepth = 16;

    /// <summary>
    /// For each segment, a number that it shares only with others on its line. It is negative for a stack.
    /// </summary>
    public static int[] Number(Segment[] segments, Bounds bounds)
    {
        var (lines, items, count) = (new int[segments.Length], new ulong[segments.Length], 0);
        for (int s = 0; s < segments.Length; s++)
        {
            lines[s] = s;
            if (!segments[s].IsPoint)
            {
                items[count++] = RadixSort.Item(HashOfLine(segments[s], bounds), s);
            }
        }

        RadixSort.Sort(items.AsSpan(0, count), new ulong[count]);
        for (int first = 0, end = 1; first < count; end++)
        {
            if (end == count || items[end] >> 32 != items[first] >> 32)
            {
                Join(segments, items.AsSpan(first..end), lines);
                first = end;
            }
        }

        return lines;
    }

    /// <summary>Gives one number to those of some segments that are on the first one's line.</summary>
    private static void Join(Segment[] segments, ReadOnlySpan<ulong> numbers, int[] lines)
    {
        var (line, box, length) = ((int)numbers[0], Bounds.Empty, 0.0);
        var (a, b) = segments[line];
        foreach (int s in numbers.Length > 1 ? numbers : [])
        {
            var (from, to) = segments[s];
            if (Predicates.Orient(a, b, from) == 0 && Predicates.Orient(a, b, to) == 0)
            {
                (lines[s], box) = (line, box.Including(from).Including(to));
                length += Math.Abs(to.X - from.X) + Math.Abs(to.Y - from.Y);
            }
        }

        foreach (int s in length >= LeastDepth * (box.Width + box.Height) ? numbers : [])
        {
            lines[s] = lines[s] == line ? ~line : lines[s];
        }
    }

    /// <summary>
    /// A hash of a line's direction and its distance from the scene's middle, each to about seven digits.
    /// </summary>
    private static uint HashOfLine(Segment segment, Bounds bounds)
    {
        // The odd share keeps round numbers away from where rounding changes.
        const double Steps = 1 << 24, OddShare = 0.381966;
        var (a, b) = segment.A.Precedes(segment.B) ? (segment.A, segment.B) : (segment.B, segment.A);
        double length = Math.Abs(b.X - a.X) + Math.Abs(b.Y - a.Y), x = (b.X - a.X) / length, y = (b.Y - a.Y) / length;
        double offset =
            (((a.Y - bounds.Middle.Y) * x) - ((a.X - bounds.Middle.X) * y)) / (bounds.Width + bounds.Height);
        long both = ((long)Math.Floor((y * Steps) + OddShare) << 32) + (long)Math.Floor((offset * Steps) + OddShare);
        return (uint)(((ulong)both * 0x9E3779B97F4A7C15) >> 32);
    }
}
