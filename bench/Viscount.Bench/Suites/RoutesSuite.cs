using System.Diagnostics;

namespace Viscount.Bench.Suites;

/// <summary>What a leg of a route costs beside a single count, and the time for a long, dense track.</summary>
internal static class RoutesSuite
{
    private const int Corners = 10, TrackPoints = 100_000, Samples = 5_000;
    private const double MostCountsALeg = 10;

    public static void Run(Benchmark benchmark)
    {
        var table = new Table(
            "Routes",
            $"The library, warm, on one thread. The route joins the first {Corners} observers, through any walls. "
                + $"Counts are single calls at points of it, in random order. The track is {TrackPoints:N0} points of "
                + "the same route, of which every tenth repeats the one before.",
            "scene", "legs", "µs a leg", "µs a count", "leg / count", "target", "verdict", "track, s");
        Workload[] workloads = [Catalogue.IronHarvest(), Catalogue.Aurora(), Catalogue.Nantes(), Catalogue.C(8_100)];
        foreach (var workload in workloads.Where(benchmark.Takes))
        {
            var visibility = new Visibility(workload.Scene);
            var path = workload.Observers[..Corners];
            var track = Track(path);
            var count = Latency.Measure(new Random(1).GetItems(track, Samples), at => visibility.Count(at));
            int legs = visibility.Route(path).Legs.Count;
            double leg = 1e6 * Seconds(benchmark, () => visibility.Route(path)) / legs;
            table.Add([
                workload.Name, legs, leg, count.Mean, .. Target.AtMost(leg / count.Mean, MostCountsALeg),
                Seconds(benchmark, () => visibility.Route(track))]);
        }

        table.Print();
    }

    private static Point[] Track(Point[] path)
    {
        Point At(int i)
        {
            double place = (double)(i % 10 == 9 ? i - 1 : i) * (path.Length - 1) / TrackPoints;
            var (a, b) = (path[(int)place], path[(int)place + 1]);
            return new(double.Lerp(a.X, b.X, place % 1), double.Lerp(a.Y, b.Y, place % 1));
        }

        return [.. Enumerable.Range(0, TrackPoints).Select(At)];
    }

    /// <summary>The median time of some work, which is first repeated until the JIT has optimized it.</summary>
    private static double Seconds(Benchmark benchmark, Action work)
    {
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < 0.7;)
        {
            work();
        }

        double Once(int run)
        {
            long start = Stopwatch.GetTimestamp();
            work();
            return Stopwatch.GetElapsedTime(start).TotalSeconds;
        }

        return Enumerable.Range(0, benchmark.Tool.Runs).Select(Once).Order().ElementAt(benchmark.Tool.Runs / 2);
    }
}
