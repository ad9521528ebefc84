namespace Viscount.Bench.Suites;

/// <summary>Each exact engine on each scene, and how near the default comes to the best.</summary>
internal static class EnginesSuite
{
    private const double AutoTarget = 1.3;
    private const double SweepTarget = 20;
    private const int SweepSegments = 102_400;

    private static readonly string[] Engines = ["auto", "expansion", "sweep", "painter"];

    public static void Run(Benchmark benchmark)
    {
        var engines = new Table(
            "Engines", EngineTrial.Method, "scene", "engine", "observers", "build s", "MB built", "µs a query", "note");
        var auto = new Table(
            "The default against the best engine",
            "Microseconds a query, both on the best engine's observers.",
            "scene", "best", "observers", "its time", "auto", "multiple with building", "multiple", "target",
            "verdict");
        var sweep = new Table(
            "The sweep",
            "Nanoseconds a query for each segment of the scene.",
            "scene", "ns a segment", "target", "verdict");

        foreach (var workload in Cases().Where(benchmark.Takes))
        {
            var trials = Array.ConvertAll(Engines, engine => EngineTrial.Run(benchmark.Tool, workload, engine));
            foreach (var (engine, stats, failure) in trials)
            {
                engines.Add(
                    workload.Name, engine, stats?.Observers, stats?.BuildS, stats?.Bytes / 1e6,
                    stats?.MicrosecondsAQuery, failure);
                if (engine == "sweep")
                {
                    sweep.Add([
                        workload.Name,
                        .. Target.AtMost(
                            stats?.MicrosecondsAQuery * 1e3 / stats?.Segments,
                            workload.IsNamed($"a-{SweepSegments}") ? SweepTarget : null),
                    ]);
                }
            }

            if (trials[1..].MinBy(trial => trial.Stats?.MicrosecondsAQuery) is { Stats: { } best } winner)
            {
                var ours = (trials[0].Stats?.Observers == best.Observers
                    ? trials[0]
                    : EngineTrial.Run(benchmark.Tool, workload, "auto", best.Observers)).Stats;
                double? withBuilding = (ours?.BuildS + ours?.QueryS) / (best.BuildS + best.QueryS);
                auto.Add([
                    workload.Name,
                    winner.Engine,
                    best.Observers,
                    best.MicrosecondsAQuery,
                    ours?.MicrosecondsAQuery,
                    withBuilding,
                    .. Target.AtMost(ours?.QueryS / best.QueryS, AutoTarget),
                ]);
            }
        }

        engines.Print();
        auto.Print();
        sweep.Print();
    }

    private static IEnumerable<Workload> Cases() =>
        ExactSuite.Cases().Select(c => c.Workload).Append(Catalogue.A(SweepSegments));
}
