using Viscount.IO;

namespace Viscount.Bench.Suites;

/// <summary>On tokyo: counts among walls with heights, and how their cost grows with the city.</summary>
internal static class HeightsSuite
{
    private const double GrowthTarget = 3;
    private const double BytesTarget = 500;

    public static void Run(Benchmark benchmark)
    {
        var tokyo = Workload.Shared("tokyo.geojson", observers: 10_000, cgalObservers: 0);
        if (!benchmark.Takes(tokyo))
        {
            return;
        }

        var scene = SceneFile.Read(tokyo.SceneFile, new ReadOptions { HeightField = "height" });
        Visibility city = new(scene), larger = new(NineCopies(scene));
        var times = new Table(
            "Counts with heights", "Warm calls of `Count` on tokyo, on one thread.", "view", "walls seen", "µs");
        double Add(string name, Visibility visibility, View view)
        {
            var latency = Latency.Measure(tokyo.Observers, p => visibility.Count(p, view));
            times.Add(name, latency.MeanAnswer, latency.Mean);
            return latency.Mean;
        }

        double street = Add("eye at 1.6 m", city, new() { Eye = 1.6 });
        Add("eye at 1.6 m, within 200 m", city, new() { Eye = 1.6, Range = 200 });
        Add("eye at 1.6 m, a cone of 90°", city, new() { Eye = 1.6, Fov = 90 });
        Add("eye at 45 m", city, new() { Eye = 45 });
        Add("eye at 300 m", city, new() { Eye = 300 });
        double grown = Add("eye at 1.6 m, amid 3 × 3 copies", larger, new() { Eye = 1.6 });
        times.Print();

        var costs = new Table("Growth with heights", "From the same calls.", "figure", "value", "target", "verdict");
        costs.Add(["growth in time for nine times the city", .. Target.AtMost(grown / street, GrowthTarget)]);
        costs.Add(["bytes a segment", .. Target.AtMost((double)city.Bytes / scene.Segments.Length, BytesTarget)]);
        costs.Print();
    }

    private static Scene NineCopies(Scene scene)
    {
        var (left, bottom, right, top) = scene.Bounds;
        var walls =
            from copy in Enumerable.Range(0, 9)
            let x = ((copy % 3) - 1) * (right - left)
            let y = ((copy / 3) - 1) * (top - bottom)
            from wall in scene.Segments.ToArray()
            select new Segment(wall.A.X + x, wall.A.Y + y, wall.B.X + x, wall.B.Y + y);
        return new Scene(walls).WithUnits(scene.Units)
            .WithHeights(Enumerable.Repeat(scene.Heights.ToArray(), 9).SelectMany(heights => heights));
    }
}
