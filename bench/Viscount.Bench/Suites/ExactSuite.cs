namespace Viscount.Bench.Suites;

/// <summary>
/// Exact answers with the default engine, beside CGAL: batches, single calls, isovists, preprocessing and threads.
/// </summary>
internal static class ExactSuite
{
    private const double TwoThreadTarget = 1.8;

    public static void Run(Benchmark benchmark)
    {
        var queries = new Table(
            "Queries",
            "Microseconds an observer on one thread. *Batch* is the tool's `count`. The calls are the library's, once "
                + "warm, in random order; the range is the scene's diagonal. CGAL builds the visibility polygon, for "
                + "the first of the same observers. Ours include point location, and CGAL's do not.",
            "scene", "segments", "observers", "batch", "`Count`", "`Visible`", "`Count`, range", "`Isovist`", "CGAL",
            "CGAL ÷ `Isovist`", "CGAL ÷ batch", "target", "verdict");
        var single = new Table(
            "The spread of single counts",
            "Microseconds for the same calls of `Count`.",
            "scene", "mean count", "median", "99th percentile");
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
            double Mean(Func<Point, double> call) => Latency.Measure(workload.Observers, call).Mean;
            var (left, bottom, right, top) = workload.Scene.Bounds;
            var unit = workload.Scene.UnitLengthsAt(new(left, bottom));
            var view = new View { Range = double.Hypot((right - left) * unit.X, (top - bottom) * unit.Y) };
            double isovist = Mean(observer => visibility.Isovist(observer).Area);

            double? theirs = cgal?.MicrosecondsAQuery;
            queries.Add([
                workload.Name,
                one.Segments,
                one.Observers,
                one.MicrosecondsAQuery,
                latency.Mean,
                Mean(observer => visibility.Visible(observer).Length),
                Mean(observer => visibility.Count(observer, view)),
                isovist,
                theirs,
                theirs / isovist,
                .. Target.AtLeast(theirs / one.MicrosecondsAQuery, queryTarget),
            ]);
            single.Add(workload.Name, latency.MeanAnswer, latency.Median, latency.Percentile99);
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

        queries.Print();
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
