using OxyPlot;

namespace Viscount.Bench.Paper;

/// <summary>Memory and query time of the paper's structure, beside the other layouts and the exact count.</summary>
internal static class CostsExperiment
{
    private const int Observers = 20_000;

    private static readonly int[] TabulatedSizes = [256, 8_100, 102_400];
    private static readonly string[] TabulatedSeries =
        ["regions", "regions E", "regions D", "occluders", "walk", "exact count"];

    public static void Run(Study study)
    {
        var rows = study.Rows(
            "costs", "scene", "series", "segments", "pieces", "samples", "bytes", "build_cpu_s", "query_us", "stopped");
        var table = new Table(
            "Exponents of memory and query time",
            "Single queries on one thread, once warm, with min(n, 10 log₂² n) targets. A target's memory is that of "
                + $"its regions, without the triangulation. {Curve.Method}",
            "scene", "series", "n", "memory", "a target's", "time", "a target's", "why no further");
        var times = new Table("Query times", "Mean microseconds.", ["scene", "n", .. TabulatedSeries]);
        foreach (var family in Family.Benchmarks)
        {
            var all = SeriesOn(family, study.Plan);
            foreach (int n in Plan.SizesUpTo(study.Plan.LargestCost))
            {
                var workload = family.Workload(n, Observers);
                foreach (var series in all.Where(series => series.Stop is null))
                {
                    var cost = series.Measure(workload);
                    rows.Add(
                        family.Name, series.Name, n, series.Pieces(n), cost?.Samples, cost?.Bytes, cost?.BuildSeconds,
                        cost?.Microseconds, series.Stop);
                }
            }

            Report(study, family, all, table);
            foreach (int n in TabulatedSizes.Where(n => n <= study.Plan.LargestCost))
            {
                times.Add([
                    family.Name,
                    n,
                    .. TabulatedSeries.Select(name =>
                        Array.Find(all, series => series.Name == name)?.Costs.Find(cost => cost.N == n)?.Microseconds),
                ]);
            }
        }

        table.Print();
        times.Print();
    }

    /// <summary>The paper calls C with more pieces its scenes E and D.</summary>
    private static CostSeries[] SeriesOn(Family family, Plan plan) =>
    [
        new("regions", Layout.Regions, plan),
        new("occluders", Layout.Occluders, plan),
        new("walk", Layout.Walk, plan),
        new("exact count", null, plan),
        .. family == Family.C
            ? [new("regions E", Layout.Regions, plan, 0.25), new("regions D", Layout.Regions, plan, 0.5)]
            : Array.Empty<CostSeries>(),
    ];

    private static void Report(Study study, Family family, CostSeries[] all, Table table)
    {
        var (memory, time) = (new LogPlot($"Memory on scene {family.Name}", "MB built"),
            new LogPlot($"Query time on scene {family.Name}", "µs a query"));

        // A prepared exact count builds the triangulation and nothing else.
        var mesh = all.Single(series => series.Layout is null).Costs.ToDictionary(cost => cost.N, cost => cost.Bytes);
        foreach (var (pen, series) in all.Index())
        {
            Curve Of(Func<CostSeries.Cost, double?> figure) =>
                new(series.Costs.Select(cost => (cost.N, figure(cost) ?? 0)));
            var (megabytes, microseconds) = (Of(cost => cost.Bytes / 1e6), Of(cost => cost.Microseconds));
            var targetBytes = Of(cost => series.Layout == Layout.Regions && mesh.TryGetValue(cost.N, out long shared)
                ? (double)(cost.Bytes - shared) / cost.Samples
                : null);

            // The exact count is no layout, so its line is dashed.
            var style = series.Layout is null ? LineStyle.Dash : LineStyle.Solid;
            memory.Add(series.Legend, megabytes, pen, style);
            time.Add(series.Legend, microseconds, pen, style);
            table.Add(
                family.Name, series.Name, megabytes.Range, megabytes.ExponentText, targetBytes.ExponentText,
                microseconds.ExponentText, Of(cost => cost.Microseconds / cost.Samples).ExponentText,
                series.Stop ?? "the largest scene");
        }

        study.Save($"memory-{family.Name.ToLowerInvariant()}", memory);
        study.Save($"time-{family.Name.ToLowerInvariant()}", time);
    }
}
