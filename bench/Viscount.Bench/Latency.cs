using System.Diagnostics;

namespace Viscount.Bench;

/// <summary>
/// The microseconds that single queries take in this process, once warm, and the mean of their answers.
/// </summary>
internal sealed record Latency(double Mean, double Median, double Percentile99, double MeanAnswer)
{
    private static readonly TimeSpan Budget = TimeSpan.FromSeconds(0.7);

    /// <summary>Times a query at each observer, after any setting up for that observer, which is not timed.</summary>
    public static Latency Measure(Point[] observers, Func<Point, double> query, Action<Point>? setUp = null)
    {
        // The first query does the preprocessing. More follow until the JIT has optimized the code. They start from
        // the end of the list, since the timed queries start from its beginning.
        query(observers[^1]);
        var clock = Stopwatch.StartNew();
        for (int i = 0; clock.Elapsed < Budget; i = (i + 1) % observers.Length)
        {
            setUp?.Invoke(observers[^(i + 1)]);
            query(observers[^(i + 1)]);
        }

        var times = new List<double>(observers.Length);
        double sum = 0;
        for (clock.Restart(); times.Count < observers.Length && (times.Count == 0 || clock.Elapsed < Budget);)
        {
            setUp?.Invoke(observers[times.Count]);
            long start = Stopwatch.GetTimestamp();
            sum += query(observers[times.Count]);
            times.Add((Stopwatch.GetTimestamp() - start) * 1e6 / Stopwatch.Frequency);
        }

        times.Sort();
        return new(times.Average(), times[times.Count / 2], times[(int)(times.Count * 0.99)], sum / times.Count);
    }
}
