namespace Viscount.Bench.Suites;

/// <summary>
/// Estimates against exact counts: each layout's memory and time, single queries, and the size of the paper's index.
/// </summary>
internal static class SamplingSuite
{
    private const int PaperSize = 8_100;
    private const int Medium = 102_400;
    private const int Observers = 20_000;
    private const double MegabytesTarget = 80;
    private const double SingleTarget = 10;
    private const double WalkBytesTarget = 32;

    // The occluders of ten million segments would take 36 GB.
    private const int MostForOccluders = 1_000_000;

    private static readonly (int Size, double? WalkTarget, double? OccludersTarget)[] Cases =
        [(10_000, null, null), (Medium, 3, 15), (1_000_000, 8, 50), (10_000_000, 20, null)];

    public static void Run(Benchmark benchmark)
    {
        PaperIndexes(benchmark);
        var layouts = new Table(
            "Layouts",
            "At the default error, in a batch; building and answering on one thread. The speed-up is over the exact "
                + "count.",
            "scene", "by", "layout", "observers", "build s", "MB built", "µs a query", "speed-up", "target", "verdict");
        var walk =
            new Table("The walk's memory", "Bytes built for each segment.", "scene", "bytes", "target", "verdict");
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

        void Compare(Workload workload, int size, string by, double? walkTarget, double? occludersTarget)
        {
            Stats Query(string command, int observers, params string[] options) =>
                benchmark.Tool.Query(command, workload, 1, observers, ["--by", by, .. options]);
            void Add(string name, Stats stats, Stats exact, double? target) => layouts.Add([
                workload.Name,
                by,
                name,
                stats.Observers,
                stats.BuildS,
                stats.Bytes / 1e6,
                stats.MicrosecondsAQuery,
                .. Target.AtLeast(exact.MicrosecondsAQuery / stats.MicrosecondsAQuery, target),
            ]);

            // Enough observers for each run to answer for a second or so. A forest's exact count is at its best with
            // enough of them to pay for a mesh.
            bool isOpen = workload.IsNamed("a");
            var exact = Query("count", isOpen ? 50_000_000 / size : 1_000);
            var walked = Query("estimate", isOpen ? (int)(400_000 / Math.Sqrt(size)) : 1_000, "--layout", "walk");
            Add("exact count", exact, exact, null);
            Add("walk", walked, exact, walkTarget);
            if (isOpen && size <= MostForOccluders)
            {
                Add("occluders", Query("estimate", Observers, "--layout", "occluders"), exact, occludersTarget);
            }

            if (by == "segment")
            {
                walk.Add([workload.Name, .. Target.AtMost((double)walked.Bytes / walked.Segments, WalkBytesTarget)]);
            }
        }

        foreach (var (size, walkTarget, occludersTarget) in Cases)
        {
            var workload = Catalogue.Kept(benchmark.Tool, "a", size, Observers);
            if (benchmark.Takes(workload))
            {
                Compare(workload, size, "segment", walkTarget, occludersTarget);
                if (size == Medium)
                {
                    single.Add(SingleQueries(workload));
                }
            }
        }

        foreach (int size in new[] { Medium, 1_000_000 })
        {
            var forest = Forest.Of(size, Observers);
            if (benchmark.Takes(forest))
            {
                Compare(forest, size, "segment", null, null);
                Compare(forest, size, "object", null, null);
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
