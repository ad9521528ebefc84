using Viscount.Runtime;

namespace Viscount.Geometry;

/// <summary>Orders points along a Hilbert curve, so that neighbours in the order are neighbours in the plane.</summary>
internal static class HilbertOrder
{
    private const int LongestPlainRun = 24;

    // A state machine that takes 4 bits of x and of y at a time. For each of the curve's four orientations and each
    // such input, it holds 8 bits of the Hilbert index and the next orientation.
    private static readonly ushort[] Steps = TabulateSteps();

    /// <summary>The points' indices in order, each in the lower half of an item. Equal points are adjacent.</summary>
    public static ulong[] Sort(ReadOnlySpan<Point> points)
    {
        ulong[] items = LargeArray.Uninitialized<ulong>(points.Length);
        for (int i = 0; i < items.Length; i++)
        {
            items[i] = (uint)i;
        }

        Sort(points, items);
        return items;
    }

    /// <summary>Orders some items that hold indices of points.</summary>
    public static void Sort(ReadOnlySpan<Point> points, ulong[] items) =>
        Sort(points, items, LargeArray.Uninitialized<ulong>(items.Length), []);

    /// <summary>The same with the caller's scratch space, of which the first part is as long as the items.</summary>
    public static void Sort(ReadOnlySpan<Point> points, Span<ulong> items, Span<ulong> scratch, List<Run> crowded)
    {
        // Points that share a key are sorted again within their own bounds. Otherwise one distant outlier would put all
        // the others into a single grid cell.
        crowded.Clear();
        crowded.Add(new(0, items.Length));
        for (int next = 0; next < crowded.Count; next++)
        {
            var (offset, length) = crowded[next];
            var run = items.Slice(offset, length);
            if (!AssignKeys(points, run))
            {
                continue;
            }

            RadixSort.Sort(run, scratch);
            for (int start = 0, end = 1; start < length; start = end++)
            {
                while (end < length && run[end] >> 32 == run[start] >> 32)
                {
                    end++;
                }

                if (end - start > LongestPlainRun)
                {
                    crowded.Add(new(offset + start, end - start));
                }
                else if (end - start > 2)
                {
                    SortByCoordinates(points, run[start..end]);
                }
            }
        }
    }

    /// <summary>
    /// Gives each item its Hilbert index on a 2¹⁶ × 2¹⁶ grid over the items' bounds. False if all the points coincide.
    /// </summary>
    private static bool AssignKeys(ReadOnlySpan<Point> points, Span<ulong> items)
    {
        var bounds = Bounds.Empty;
        foreach (ulong item in items)
        {
            bounds = bounds.Including(points[(int)item]);
        }

        double size = Math.Max(bounds.Width, bounds.Height);
        if (!(size > 0))
        {
            return false;
        }

        var steps = Steps;
        foreach (ref ulong item in items)
        {
            var p = points[(int)item];
            int x = (int)((p.X - bounds.MinX) / size * ushort.MaxValue);
            int y = (int)((p.Y - bounds.MinY) / size * ushort.MaxValue);
            uint key = 0;
            for (int shift = 12, step = 0; shift >= 0; shift -= 4)
            {
                step = steps[(step & 0x300) | (((x >> shift) & 15) << 4) | ((y >> shift) & 15)];
                key = (key << 8) | (byte)step;
            }

            item = RadixSort.Item(key, (int)item);
        }

        return true;
    }

    private static void SortByCoordinates(ReadOnlySpan<Point> points, Span<ulong> items)
    {
        for (int i = 1; i < items.Length; i++)
        {
            for (int j = i; j > 0 && points[(int)items[j]].Precedes(points[(int)items[j - 1]]); j--)
            {
                (items[j], items[j - 1]) = (items[j - 1], items[j]);
            }
        }
    }

    private static ushort[] TabulateSteps()
    {
        const int Swap = 1, Invert = 2;
        var steps = new ushort[1024];
        for (int i = 0; i < steps.Length; i++)
        {
            int symmetry = i >> 8, key = 0;
            for (int bit = 3; bit >= 0; bit--)
            {
                int x = ((i >> (4 + bit)) ^ (symmetry >> 1)) & 1, y = ((i >> bit) ^ (symmetry >> 1)) & 1;
                (x, y) = (symmetry & Swap) != 0 ? (y, x) : (x, y);
                key = (key << 2) | ((3 * x) ^ y);
                symmetry ^= y == 1 ? 0 : x == 1 ? Swap | Invert : Swap;
            }

            steps[i] = (ushort)((symmetry << 8) | key);
        }

        return steps;
    }

    public readonly record struct Run(int Offset, int Length);
}
