namespace Viscount.Bench.Suites;

/// <summary>
/// Exact counts with the default engine, beside CGAL: batches, single queries, preprocessing and threads.
/// </summary>
internal static class ExactSuite
{
    private const double TwoThreadTarget = 1.8;

    public static void Run(Benchmark benchmark)
    {
        var batch = new Table(
            "Counts in a batch",
            "Microseconds a query on one thread. Ours include point location; CGAL's do not, and are from the first of "
                + "the same observers.",
            "scene", "segments", "observers", "Viscount", "CGAL's observers", "CGAL", "multiple", "target", "verdict");
        var single = new Table(
            "Single counts",
            "Microseconds for a call of the library's `Count`, once warm, with observers in random order.",
            "scene", "mean count", "mean", "median", "99th percentile", "CGAL", "multiple");
        var build = new Table(
            "Preprocessing",
            "Seconds on one thread, without reading the file.",
            "scene", "MB built", "Viscount", "CGAL", "multiple", "target", "verdict");
        var threads = new Table(
            "Two threads against one",
            "Microseconds a query in a batch.",
            "scene", "one thread", "two threads", "multiple", "target", "verdict");

        foreach (var (workload, queryTarget, buildTarget) in Cases().Where(c => benchmark.Takes(c.Workload)))
        {
            // One thread and two take turns, so that a machine whose speed drifts slows both alike.
            var once = benchmark.Tool with { Runs = 1 };
            (Stats One, Stats Two)[] pairs =
            [
                .. Enumerable.Range(0, benchmark.Tool.Runs)
                    .Select(_ => (once.Query("count", workload), once.Query("count", workload, threads: 2))),
            ];
            var one = Stats.Median([.. pairs.Select(pair => pair.One)]);
            var two = Environment.ProcessorCount > 1 ? Stats.Median([.. pairs.Select(pair => pair.Two)]) : null;
            var cgal = benchmark.Cgal.Measure(workload);
            var visibility = new Visibility(workload.Scene);
            var latency = Latency.Measure(workload.Observers, observer => visibility.Count(observer));

            double? theirs = cgal?.MicrosecondsAQuery;
            batch.Add([
                workload.Name,
                one.Segments,
                one.Observers,
                one.MicrosecondsAQuery,
                cgal?.Observers,
                theirs,
                .. Target.AtLeast(theirs / one.MicrosecondsAQuery, queryTarget),
            ]);
            single.Add(
                workload.Name, latency.MeanAnswer, latency.Mean, latency.Median, latency.Percentile99, theirs,
                theirs / latency.Mean);
            build.Add([
                workload.Name,
                one.Bytes / 1e6,
                one.BuildS,
                cgal?.BuildS,
                .. Target.AtLeast(one.BuildS > 0 ? cgal?.BuildS / one.BuildS : null, buildTarget),
            ]);
            threads.Add([
                workload.Name,
                one.MicrosecondsAQuery,
                two?.MicrosecondsAQuery,
                .. Target.AtLeast(one.QueryS / two?.QueryS, TwoThreadTarget),
            ]);
        }

        batch.Print();
        single.Print();
        build.Print();
        threads.Print();
    }

    /// <summary>Each scene with its targets, as multiples of CGAL's speed.</summary>
    public static IEnumerable<(Workload Workload, double? Query, double? Build)> Cases()
    {
        yield return (Catalogue.IronHarvest(), 100, null);
        yield return (Catalogue.Aurora(), 250, null);
        yield return (Catalogue.Nantes(), 50, null);
        yield return (Catalogue.Monaco(), 80, 3);
        yield return (Catalogue.C(8_100), 25, null);
        yield return (Catalogue.C(102_400), null, null);
        yield return (Catalogue.A(8_100), 400, null);
        yield return (Catalogue.B(102_400), null, 3);
    }
}
