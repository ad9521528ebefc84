namespace Viscount.Bench.Suites;

/// <summary>
/// Estimates against exact counts: each layout's memory and time, single queries, and the size of the paper's index.
/// </summary>
internal static class SamplingSuite
{
    private const int PaperSize = 8_100;
    private const int Small = 10_000;
    private const int Medium = 102_400;
    private const int Large = 1_000_000;
    private const int Observers = 20_000;
    private const double MegabytesTarget = 80;
    private const double SingleTarget = 10;
    private const double WalkGrowthTarget = 25;

    private static readonly (int Size, double? BatchTarget)[] Cases = [(Small, null), (Medium, 15), (Large, 50)];

    public static void Run(Benchmark benchmark)
    {
        PaperIndexes(benchmark);
        var layouts = new Table(
            "Layouts",
            "Scene A at the default error, in a batch; building and answering on one thread. The speed-up is over the "
                + "exact count.",
            "scene", "layout", "observers", "build s", "MB built", "µs a query", "speed-up", "target", "verdict");
        var walk = new Table(
            "The walk",
            "Bytes built beyond the exact engines' mesh, and time as a multiple of that at 10,000 segments.",
            "scene",
            "bytes",
            "target",
            "verdict",
            "time",
            "target",
            "verdict");
        var single = new Table(
            "Single estimates",
            "Mean microseconds in one warm process, observers in no order, layout occluders.",
            "scene",
            "exact",
            "threshold 0.3",
            "estimate",
            "speed-up",
            "target",
            "verdict");

        Stats? smallWalk = null;
        foreach (var (size, batchTarget) in Cases)
        {
            var workload = Catalogue.Kept(benchmark.Tool, "a", size, Observers);
            if (!benchmark.Takes(workload))
            {
                continue;
            }

            // Enough observers for each run to answer for a second or so.
            var exact = benchmark.Tool.Query("count", workload, 1, 50_000_000 / size);
            var walked =
                benchmark.Tool.Query("estimate", workload, 1, (int)(200_000 / Math.Sqrt(size)), "--layout", "walk");
            var indexed = benchmark.Tool.Query("estimate", workload, 1, Observers, "--layout", "occluders");
            foreach (var (name, stats, target) in new[]
            {
                ("exact count", exact, null),
                ("walk", walked, null),
                ("occluders", indexed, batchTarget),
            })
            {
                layouts.Add([
                    workload.Name,
                    name,
                    stats.Observers,
                    stats.BuildS,
                    stats.Bytes / 1e6,
                    stats.MicrosecondsAQuery,
                    .. Target.AtLeast(exact.MicrosecondsAQuery / stats.MicrosecondsAQuery, target),
                ]);
            }

            smallWalk = size == Small ? walked : smallWalk;
            long mesh =
                (benchmark.Tool with { Runs = 1 }).Query("count", workload, 1, 1, "--engine", "expansion").Bytes;
            walk.Add([
                workload.Name,
                .. Target.AtMost(walked.Bytes - mesh, 0),
                .. Target.AtMost(
                    walked.MicrosecondsAQuery / smallWalk?.MicrosecondsAQuery, size == Large ? WalkGrowthTarget : null),
            ]);
            if (size == Medium)
            {
                single.Add(SingleQueries(workload));
            }
        }

        layouts.Print();
        walk.Print();
        single.Print();
    }

    private static object?[] SingleQueries(Workload workload)
    {
        var (visibility, estimator) =
            (new Visibility(workload.Scene), Estimator.Build(workload.Scene, new() { Layout = Layout.Occluders }));
        double Mean(Func<Point, double> query) => Latency.Measure(workload.Observers, query).Mean;
        double exact = Mean(p => visibility.Count(p)), estimate = Mean(p => estimator.Estimate(p).Ratio);
        return [
            workload.Name,
            exact,
            Mean(p => estimator.Decide(p, 0.3).Ratio),
            estimate,
            .. Target.AtLeast(exact / estimate, SingleTarget),
        ];
    }

    private static void PaperIndexes(Benchmark benchmark)
    {
        var table = new Table(
            "The paper's index",
            "`index --kind sample --samples paper --layout occluders`, on all cores.",
            "scene",
            "build s",
            "MB built",
            "MB on disk",
            "target",
            "verdict");
        foreach (var workload in new[] { Catalogue.A(PaperSize), Catalogue.B(PaperSize), Catalogue.C(PaperSize) }.Where(
            benchmark.Takes))
        {
            string path = Paths.Scratch("sample.vcx");
            var stats = benchmark.Tool.Measure(
                "index", workload.SceneFile, "--kind", "sample", "--samples", "paper", "--layout", "occluders", "-o",
                path);
            table.Add([
                workload.Name,
                stats.BuildS,
                stats.Bytes / 1e6,
                .. Target.AtMost(new FileInfo(path).Length / 1e6, MegabytesTarget),
            ]);
        }

        table.Print();
    }
}
