using System.Diagnostics;

namespace Viscount.Bench.Suites;

/// <summary>The lookup index: the time of a count against the size of its file.</summary>
internal static class LookupSuite
{
    private const string Method = "The tool builds each index on all cores. Counts are warm single calls of the "
        + "library "
        + "on one thread, timed together, with the index opened from its file. The size 0 is the engine alone.";

    public static void Run(Benchmark benchmark)
    {
        var table =
            new Table("Lookup index", Method, "scene", "--size, MB", "file, MB", "covered", "build s", "µs a count");
        var plot = new LogPlot("The lookup index", "µs a count", "file, MB");
        (Workload Workload, double[] Megabytes)[] trials =
        [
            (Catalogue.IronHarvest(), [1, 3, 10, 60]),
            (Catalogue.Nantes(), [3, 6, 12, 100]),
            (Catalogue.Aurora(), [20, 60, 200, 600]),
            (Catalogue.Monaco(), [500]),
            (Catalogue.C(2500), [3, 10, 40]),
        ];
        foreach (var (pen, (workload, sizes)) in trials.Where(trial => benchmark.Takes(trial.Workload)).Index())
        {
            var observers = workload.Observers[
                ..Math.Min(workload.Observers.Length, 2_000_000_000 / workload.Scene.Segments.Length)];
            table.Add(
                workload.Name, 0, null, null, null, Microseconds(observers, new Visibility(workload.Scene).Count));
            List<(double, double)> curve = [];
            foreach (double size in sizes)
            {
                string path = Paths.Scratch($"lookup-{size}.vcx");
                var stats = (benchmark.Tool with { Runs = 1 })
                    .Measure("index", workload.SceneFile, "--kind", "lookup", "--size", $"{size}MB", "-o", path);
                var index = LookupPartition.Open(path);
                double megabytes = new FileInfo(path).Length / 1e6, time = Microseconds(observers, index.Count);
                table.Add(workload.Name, size, megabytes, $"{index.Coverage:P0}", stats.BuildS, time);
                curve.Add((megabytes, time));
            }

            plot.AddPoints(workload.Name, curve, pen);
        }

        table.Print();
        string figure = Path.Combine(Paths.Root, "artifacts", "lookup.svg");
        File.WriteAllText(figure, plot.ToSvg());
        Console.Error.WriteLine("The figure is artifacts/lookup.svg.");
    }

    /// <summary>
    /// The best of the passes that fit a second. Reading the clock for each call would cost as much as the call.
    /// </summary>
    private static double Microseconds(Point[] observers, Func<Point, int> count)
    {
        double best = double.PositiveInfinity;
        for (var (clock, passes) = (Stopwatch.StartNew(), 0); passes < 2 || clock.Elapsed.TotalSeconds < 1; passes++)
        {
            long start = Stopwatch.GetTimestamp();
            foreach (var observer in observers)
            {
                count(observer);
            }

            best = Math.Min(best, Stopwatch.GetElapsedTime(start).TotalMicroseconds / observers.Length);
        }

        return best;
    }
}
