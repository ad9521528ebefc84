namespace Viscount.Bench.Suites;

/// <summary>On aurora: what it costs to find which of many points an observer sees, and to move them.</summary>
internal static class PointsSuite
{
    private const int Points = 100_000;

    // The target is so many isovists, and so many microseconds for each point that is seen.
    private const double Isovists = 3, ForEachSeen = 0.02;

    public static void Run(Benchmark benchmark)
    {
        var aurora = Catalogue.Aurora();
        if (!benchmark.Takes(aurora))
        {
            return;
        }

        var (plain, random, (left, bottom, right, top)) =
            (new Visibility(aurora.Scene), new Random(1), aurora.Scene.Bounds);
        var places = new Point[Points];
        for (int i = 0; i < Points; i++)
        {
            places[i] =
                new(double.Lerp(left, right, random.NextDouble()), double.Lerp(bottom, top, random.NextDouble()));
        }

        var (points, seen) = (new TargetPoints(aurora.Scene, places), new int[Points]);
        var visibility = plain.WithPoints(points);
        double isovist = Latency.Measure(aurora.Observers, at => plain.Isovist(at).Area).Mean;
        var table = new Table(
            "Points as targets", $"Warm calls on aurora with {Points:N0} random points, on one thread.", "call",
            "points seen", "µs", "target", "verdict");
        void Add(string call, Latency latency) =>
            table.Add(
                [call, latency.MeanAnswer, .. Target.AtMost(
                    latency.Mean, Math.Round((Isovists * isovist) + (ForEachSeen * latency.MeanAnswer)))]);
        table.Add("`Isovist`", null, isovist, null, null);
        Add("`Count`", Latency.Measure(aurora.Observers, at => visibility.Count(at)));
        Add("`VisibleInto`", Latency.Measure(aurora.Observers, at => visibility.VisibleInto(at, seen)));
        var moving = Latency.Measure(aurora.Observers, _ =>
        {
            points.Set(places);
            return 0;
        });
        table.Add("`Set`, of all the points", null, moving.Mean, null, null);
        table.Print();
    }
}
