namespace Viscount.Bench.Suites;

/// <summary>The paper's scenes from a hundred thousand to ten million segments: time, its growth, and memory.</summary>
internal static class ScaleSuite
{
    private const double QueryTargetOnB = 2;
    private const double BytesTarget = 450;

    private static readonly string[] Kinds = ["a", "b", "c"];
    private static readonly int[] Sizes = [100_000, 1_000_000, 10_000_000];

    public static void Run(Benchmark benchmark)
    {
        var times = new Table(
            "Scale",
            "One run of the default engine, on one thread.",
            "scene", "segments", "observers", "load s", "build s", "µs a query", "target", "verdict");
        var growth = new Growth("Growth with scale");
        var memory = new Table(
            "Peak memory", "The most that the whole process held.", "scene", "MB", "bytes a segment", "target",
            "verdict");

        var tool = benchmark.Tool with { Runs = 1 };
        foreach (string kind in Kinds)
        {
            Stats? before = null;
            foreach (int size in Sizes)
            {
                var workload = Catalogue.Kept(tool, kind, size);
                var now = benchmark.Takes(workload) ? tool.Query("count", workload) : null;
                if (now is not null)
                {
                    double? peak = now.PeakBytes > 0 ? now.PeakBytes : null;
                    times.Add([
                        workload.Name,
                        now.Segments,
                        now.Observers,
                        now.LoadS,
                        now.BuildS,
                        .. Target.AtMost(now.MicrosecondsAQuery, kind == "b" ? QueryTargetOnB : null),
                    ]);
                    memory.Add([
                        workload.Name,
                        peak / 1e6,
                        .. Target.AtMost(peak / now.Segments, size >= 1_000_000 ? BytesTarget : null),
                    ]);
                    growth.Add(workload.Name, before, now, queryHasTarget: kind == "a");
                }

                before = now;
            }
        }

        times.Print();
        growth.Print();
        memory.Print();
    }
}
