using Viscount.Runtime;

namespace Viscount.Tests.Support;

/// <summary>Scenes that are hard on one structure or another.</summary>
internal static partial class Shapes
{
    public static Segment[] Make(string name, int n)
    {
        var random = new SplitMix(7);
        Point OnCircle(int i) => new(Math.Cos(2 * Math.PI * i / n), Math.Sin(2 * Math.PI * i / n));
        return [.. Enumerable.Range(0, n).Select(i => name switch
        {
            "parallel" => new Segment(0, i, n, i),
            "sheared" => new Segment(0, i, 1, i + (n / 2)),
            "fan" => new Segment(default, new Point(OnCircle(i).X * (1 + random.NextDouble()), OnCircle(i).Y)),
            "star" => new Segment(-i, i - n, i, n - i),
            "circle" => new Segment(OnCircle(i), OnCircle((i + 1) % n)),
            "outlier" => i == 0
                ? new Segment(1e12, 1e12, 1e12, 2e12)
                : new Segment(i % 20, i / 20, (i % 20) + (0.9 * random.NextDouble()), (i / 20) + 0.5),
            "lattice" => i % 2 == 0
                ? new Segment(0, i * 0.1, n * 0.1, (i * 0.1) + 1)
                : new Segment(i * 0.1, 0, i * 0.1, n * 0.1),
            "heap" => new Segment(random.NextDouble(), random.NextDouble(), random.NextDouble(), random.NextDouble()),
            "nested" => new Segment(-i, -2 * i, i + 1, (2 * i) + 2),
            "scales" => new Segment(
                Math.ScaleB(1, -3 * i), 0, Math.ScaleB(0.5, -3 * i), Math.ScaleB(i % 3 == 0 ? 1 : -1, -3 * i)),
            _ => throw new ArgumentException($"No shape is called {name}.", nameof(name)),
        })];
    }

    /// <summary>Seeded observers: uniform in the bounds and a margin, and every fourth on a vertex.</summary>
    public static Point[] Observers(Scene scene, int count, int seed = 1)
    {
        var random = new SplitMix((ulong)seed);
        double Within(double min, double max) => min + ((max - min) * ((1.2 * random.NextDouble()) - 0.1));
        return [.. Enumerable.Range(0, count).Select(i => i % 4 == 3
            ? scene.Segments[random.Next(scene.Segments.Length)].B
            : new Point(Within(scene.Bounds.MinX, scene.Bounds.MaxX), Within(scene.Bounds.MinY, scene.Bounds.MaxY)))];
    }
}
