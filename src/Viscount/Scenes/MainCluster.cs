namespace Viscount.Scenes;

/// <summary>Finds where most of a scene is, when a few strays lie far from the rest, as they do in extracts.</summary>
internal static class MainCluster
{
    private const int Sample = 4096, FewestSegments = 16;

    // The cluster holds at least this share of the segments, and its longer side is at most this share of the whole's.
    private const double LeastShare = 0.75, LargestSide = 0.25;

    /// <summary>The cluster's bounds, or the whole's if there are no strays.</summary>
    public static Bounds Of(Segment[] segments, Bounds whole)
    {
        if (segments.Length < FewestSegments)
        {
            return whole;
        }

        // The box starts as the middle half along each axis, and takes in all that is within half its size of it.
        var box = MiddleHalf(segments);
        for (int held = -1; Side(box) <= LargestSide * Side(whole);)
        {
            var (reach, grown, count) = (box.Widened(Side(box) / 2, Side(box) / 2), Bounds.Empty, 0);
            foreach (var (a, b) in segments)
            {
                if (reach.Holds(a) || reach.Holds(b))
                {
                    (grown, count) = (grown.Including(a).Including(b), count + 1);
                }
            }

            if (count <= held || count == 0)
            {
                return count >= LeastShare * segments.Length && box is { Width: > 0, Height: > 0 } ? box : whole;
            }

            // A box that hardly grows has reached its end, which keeps a long chain of walls from taking many passes.
            (held, box) = (Side(grown) < 1.01 * Side(box) && held >= 0 ? int.MaxValue : count, grown);
        }

        return whole;
    }

    private static double Side(Bounds box) => Math.Max(box.Width, box.Height);

    private static Bounds MiddleHalf(Segment[] segments)
    {
        int count = Math.Min(segments.Length, Sample);
        var (xs, ys) = (new double[count], new double[count]);
        for (int i = 0; i < count; i++)
        {
            (xs[i], ys[i]) = segments[(long)i * segments.Length / count].A;
        }

        Array.Sort(xs);
        Array.Sort(ys);
        return new(xs[count / 4], ys[count / 4], xs[3 * count / 4], ys[3 * count / 4]);
    }
}
