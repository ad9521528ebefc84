using Viscount.Runtime;
using Viscount.Scenes;

namespace Viscount;

/// <summary>The scenes of Fischer et al., <i>Planar Visibility Counting</i>.</summary>
/// <remarks>
/// Each of A, B and C has one segment for each unit cell of the square from (0, 0) to (g, g), row by row, where g is
/// the square root of the number asked for, rounded down: so n = g² segments. No two cross. One seed gives the same
/// bits on every platform and in every release. Time is linear in n; B and C need about 70 bytes a segment while they
/// are made.
/// </remarks>
public static class SceneGenerator
{
    // Only + − × ÷ and the square root may reach a coordinate: IEEE 754 fixes their results, and not those of Sin or
    // Pow.

    /// <summary>An open scene: segments of length 1/g, of which an observer sees about 0.82 n.</summary>
    /// <param name="segments">The number of segments, which is rounded down to a square.</param>
    /// <param name="seed">Any number.</param>
    /// <exception cref="ArgumentOutOfRangeException">
    /// The number is negative or past <see cref="Scene.MaxSegments"/>.
    /// </exception>
    public static Scene A(int segments, int seed)
    {
        int side = Side(segments);
        var random = new SplitMix((ulong)seed);
        return new Scene(Scatter(side, 1.0 / side, ref random), null, null);
    }

    /// <summary>A closed scene: segments grown until they meet, of which an observer sees about 4.3.</summary>
    /// <inheritdoc cref="A"/>
    public static Scene B(int segments, int seed) => new(Grown(Side(segments), seed), null, null);

    /// <summary>Scene B with each segment shrunk by n^−0.15, so that the count grows like n^0.3.</summary>
    /// <inheritdoc cref="A"/>
    public static Scene C(int segments, int seed)
    {
        var grown = Grown(Side(segments), seed);
        double half = ShrinkFactor(grown.Length) / 2;
        foreach (ref var segment in grown.AsSpan())
        {
            var (a, b) = segment;
            segment = Around((a.X + b.X) / 2, (a.Y + b.Y) / 2, (b.X - a.X) * half, (b.Y - a.Y) * half);
        }

        return new Scene(grown, null, null);
    }

    /// <summary>
    /// The worst case for a partition: segment 0 under two rows of narrow gaps, seen from a region of Θ(n⁴) cells.
    /// </summary>
    /// <param name="segments">The number of segments, which is not rounded. It takes 5 to give each row a gap.</param>
    /// <param name="seed">Any number.</param>
    /// <exception cref="ArgumentOutOfRangeException">
    /// The number is negative or past <see cref="Scene.MaxSegments"/>.
    /// </exception>
    public static Scene Quartic(int segments, int seed) => new(QuarticScene.Make(Checked(segments), seed), null, null);

    private static int Side(int segments) => (int)Math.Sqrt(Checked(segments));

    private static int Checked(int segments)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(segments);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(segments, Scene.MaxSegments);
        return segments;
    }

    private static Segment[] Grown(int side, int seed)
    {
        var random = new SplitMix((ulong)seed);
        var segments = Scatter(side, 2 * SegmentGrower.Stub, ref random);
        int[] order = new int[segments.Length];
        for (int i = 0; i < order.Length; i++)
        {
            int j = random.Next(i + 1);
            order[i] = order[j];
            order[j] = i;
        }

        var grower = new SegmentGrower(segments, side);
        foreach (int segment in order)
        {
            grower.Grow(segment);
        }

        return segments;
    }

    /// <summary>A segment of uniform direction for each cell, its centre uniform in the cell's middle half.</summary>
    private static Segment[] Scatter(int side, double length, ref SplitMix random)
    {
        var segments = LargeArray.Uninitialized<Segment>(side * side);
        for (int i = 0; i < segments.Length; i++)
        {
            double x = (i % side) + 0.25 + (random.NextDouble() / 2), y = (i / side) + 0.25 + (random.NextDouble() / 2);
            double dx, dy, norm;
            do
            {
                (dx, dy) = ((2 * random.NextDouble()) - 1, (2 * random.NextDouble()) - 1);
                norm = Math.Sqrt((dx * dx) + (dy * dy));
            }
            while (norm is 0 or > 1);
            segments[i] = Around(x, y, dx / norm * length / 2, dy / norm * length / 2);
        }

        return segments;
    }

    private static Segment Around(double x, double y, double dx, double dy) => new(x - dx, y - dy, x + dx, y + dy);

    /// <summary>n^−0.15: the root of x²⁰n³ = 1, by bisection.</summary>
    private static double ShrinkFactor(double n)
    {
        double low = 0, high = 1;
        for (int step = 0; step < 64; step++)
        {
            double x = (low + high) / 2, x5 = x * x * x * x * x;
            (low, high) = x5 * x5 * x5 * x5 * n * n * n < 1 ? (x, high) : (low, x);
        }

        return high;
    }
}
