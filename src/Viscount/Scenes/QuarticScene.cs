using Viscount.Runtime;

namespace Viscount.Scenes;

/// <summary>
/// A target under two rows of gaps. Each pair of gaps lets out a beam, and a fixed share of all pairs of beams cross.
/// </summary>
internal static class QuarticScene
{
    public static Segment[] Make(int count, int seed)
    {
        if (count == 0)
        {
            return [];
        }

        var random = new SplitMix((ulong)seed);
        var segments = new Segment[count];
        int lower = count / 2, upper = (count - 1) / 2;
        segments[0] = new(-0.5, 0, 1.5, 0);

        // Narrow enough that few crossings are lost under a third beam, and wide enough to survive rounding.
        double width = Math.Max(0.01 / lower / lower / lower, 1e-12), step = 1.0 / (3 * Math.Max(1, lower - 1));
        double last = 0;
        Row(
            segments.AsSpan(1, lower),
            1,
            width,
            gap => new((1.0 / 3) + (step * (gap + Jitter())), 1 + (step * Jitter() / 8)));

        // The upper gaps come in close pairs. Their beams add Θ(n³) crossings, which bring small scenes nearer to the
        // n⁴ law.
        Row(segments.AsSpan(1 + lower), 2, width, gap => new(
            last = gap % 2 == 0 ? (gap + Jitter()) / (upper - 1) : last + (step * (0.1 + (0.4 * Jitter()))),
            2 + (step * Jitter() / 64)));
        return segments;

        double Jitter() => random.NextDouble() / 2;
    }

    /// <summary>A roof whose two ends come down past the target, so that nothing is seen round them.</summary>
    private static void Row(Span<Segment> row, int height, double width, Func<int, Point> gapAt)
    {
        double foot = row.Length > 1 ? -0.25 * height : height;
        var start = new Point(-1.5 * height, foot);
        for (int i = 0; i < row.Length; i++)
        {
            var end = i + 1 < row.Length ? gapAt(i) : new(1 + (1.5 * height), foot);
            (row[i], start) = (new(start, end), end with { X = end.X + width });
        }
    }
}
