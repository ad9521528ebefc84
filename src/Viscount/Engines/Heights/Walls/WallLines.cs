using Viscount.Geometry;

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
        int[] order = [.. Enumerable.Range(0, segments.Length)], lines = [.. order];
        long[] rough =
            Array.ConvertAll(segments, segment => segment.IsPoint ? long.MaxValue : RoughLine(segment, bounds));
        Array.Sort(rough, order);
        for (int first = 0, end; first < rough.Length && rough[first] != long.MaxValue; first = end)
        {
            end = rough.AsSpan(first).IndexOfAnyExcept(rough[first]) is >= 0 and int count
                ? first + count
                : rough.Length;
            if (end - first > 1)
            {
                Join(segments, order.AsSpan(first..end), lines);
            }
        }

        return lines;
    }

    /// <summary>Gives one number to those of some segments that are on the first one's line.</summary>
    private static void Join(Segment[] segments, ReadOnlySpan<int> numbers, int[] lines)
    {
        var (line, box, length) = (numbers[0], Bounds.Empty, 0.0);
        var (a, b) = segments[line];
        foreach (int s in numbers)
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

    /// <summary>A line's direction and its distance from the scene's middle, each to about seven digits.</summary>
    private static long RoughLine(Segment segment, Bounds bounds)
    {
        // The odd share keeps round numbers away from where rounding changes.
        const double Steps = 1 << 24, OddShare = 0.381966;
        var (a, b) = segment.A.Precedes(segment.B) ? (segment.A, segment.B) : (segment.B, segment.A);
        double length = Math.Abs(b.X - a.X) + Math.Abs(b.Y - a.Y), x = (b.X - a.X) / length, y = (b.Y - a.Y) / length;
        double offset =
            (((a.Y - bounds.Middle.Y) * x) - ((a.X - bounds.Middle.X) * y)) / (bounds.Width + bounds.Height);
        return ((long)Math.Floor((y * Steps) + OddShare) << 32) + (long)Math.Floor((offset * Steps) + OddShare);
    }
}
