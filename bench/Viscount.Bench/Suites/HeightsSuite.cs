using System.Diagnostics;
using Viscount.IO;

namespace Viscount.Bench.Suites;

/// <summary>On tokyo: counts and skies among walls with heights, alone and in maps, and how their cost grows.</summary>
internal static class HeightsSuite
{
    private const double GrowthTarget = 3;
    private const double BytesTarget = 500;
    private const double TerrainTarget = 2;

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
        double level = Add("eye at 1.6 m, on level terrain", new(OnLevelTerrain(scene)), new() { Eye = 1.6 });
        times.Print();
        PrintOthers(scene, city, tokyo.Observers);

        var costs = new Table("Growth with heights", "From the same calls.", "figure", "value", "target", "verdict");
        costs.Add(["growth in time for nine times the city", .. Target.AtMost(grown / street, GrowthTarget)]);
        costs.Add(["bytes a segment", .. Target.AtMost((double)city.Bytes / scene.Segments.Length, BytesTarget)]);
        costs.Add(["growth in time for level terrain", .. Target.AtMost(level / street, TerrainTarget)]);
        costs.Print();
    }

    private static void PrintOthers(Scene scene, Visibility city, Point[] observers)
    {
        var table = new Table(
            "Maps, skies and estimates with heights", "Warm calls on tokyo, on one thread.", "work", "µs an observer");
        void Add(string name, Func<Point, double> query) => table.Add(name, Latency.Measure(observers, query).Mean);
        var estimator = Estimator.Build(scene);
        Add("`Sky`", p => city.Sky(p).OpenSky);
        Add("`Sky` from 50 km away", p => city.Sky(new(p.X + 0.55, p.Y)).OpenSky);
        Add("`Estimate`, eye at 300 m", p => estimator.Estimate(p, new() { Eye = 300 }).Ratio);

        // Squares of the map about some of the observers stand for the whole of it.
        var (width, height) = scene.UnitLengthsAt(observers[0]);
        var cells = Cover.Candidates(MapGrid.OfCellSize(scene, 1), MapMask.KeepOutside(scene));
        Point[] squares =
        [
            .. cells.Where(cell => observers.Take(24).Any(
                p => Math.Abs(cell.X - p.X) * width < 16 && Math.Abs(cell.Y - p.Y) * height < 16)),
        ];
        foreach (var measure in ((string[])["count", "svf"]).Select(Measure.Named))
        {
            double Time()
            {
                var clock = Stopwatch.StartNew();
                city.MeasureAll(measure, squares, options: new() { Threads = 1 });
                return clock.Elapsed.TotalMicroseconds / squares.Length;
            }

            table.Add($"a map of `{measure}` at 1 m, outdoors", Math.Min(Time(), Time()));
        }

        table.Print();
    }

    private static Scene OnLevelTerrain(Scene scene)
    {
        const int Side = 500;
        var (left, bottom, right, top) = scene.Bounds;
        var around = new Bounds(left - 0.01, bottom - 0.01, right + 0.01, top + 0.01);
        return scene.WithGround(new() { Terrain = Terrain.FromGrid(around, Side, new double[Side * Side]) });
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
