using Viscount.Tests.Support;

namespace Viscount.Bench.Suites;

/// <summary>Shapes that are hard on a triangulation or a sweep, and how their cost grows.</summary>
internal static class ShapesSuite
{
    private const int Observers = 100_000;

    // With fewer, compiling the kernels would be most of the smaller scene's time, and hide the growth.
    private const int LeastObservers = 64;

    private static readonly string[] Names = ["parallel", "fan", "circle", "outlier"];
    private static readonly string[] Engines = ["auto", "expansion", "sweep"];
    private static readonly int[] Sizes = [100_000, 10_000];

    public static void Run(Benchmark benchmark)
    {
        var times = new Table(
            "Hard shapes",
            $"{EngineTrial.Method} The smaller scene has as many observers as the larger, since their number bears on "
                + "the engine chosen and on the work that they share.",
            "scene", "engine", "observers", "build s", "µs a query", "note");
        var growth = new Growth("Growth on hard shapes");
        foreach (string name in Names)
        {
            var larger = new Dictionary<string, Stats?>();
            foreach (var workload in Sizes.Select(size => Make(name, size)).Where(benchmark.Takes))
            {
                foreach (string engine in Engines)
                {
                    var other = larger.GetValueOrDefault(engine);
                    var (_, stats, failure) =
                        EngineTrial.Run(benchmark.Tool, workload, engine, other?.Observers, LeastObservers);
                    times.Add(
                        workload.Name, engine, stats?.Observers, stats?.BuildS, stats?.MicrosecondsAQuery, failure);
                    growth.Add($"{name}, {engine}", other is null ? null : stats, other);
                    larger[engine] = stats;
                }
            }
        }

        times.Print();
        growth.Print();
    }

    /// <summary>
    /// The outlier is scene B with one wall far away. Its observers stay in the town, which is a speck in its bounds.
    /// </summary>
    private static Workload Make(string name, int n) => name == "outlier"
        ? Workload.Generated(
            $"{name}-{n}",
            () => new([.. SceneGenerator.B(n, 1).Segments, new(1e12, 1e12, 1e12, 2e12)]),
            Observers,
            area: Catalogue.Grid(n))
        : Workload.Generated($"{name}-{n}", () => new(Shapes.Make(name, n)), Observers);
}
