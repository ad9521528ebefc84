using System.Diagnostics;

namespace Viscount.Bench.Suites;

/// <summary>One count on a small scene, as a whole process.</summary>
internal static class StartSuite
{
    private const double SecondsTarget = 0.15;
    private const int Runs = 21;

    public static void Run(Benchmark benchmark)
    {
        var table = new Table(
            "A whole process",
            $"Seconds from start to exit for one count on a sample, in {Runs} runs.",
            "scene", "least", "median", "target", "verdict");
        foreach (var (file, observer) in new[] { ("room.csv", "1,1"), ("town.geojson", "5.10107,48.60072") })
        {
            double Time(int run)
            {
                long start = Stopwatch.GetTimestamp();
                benchmark.Tool.Run("count", Path.Combine(Paths.Root, "samples", file), "--at", observer);
                return Stopwatch.GetElapsedTime(start).TotalSeconds;
            }

            double[] times = [.. Enumerable.Range(0, Runs).Select(Time).Order()];
            table.Add([file, times[0], .. Target.AtMost(times[Runs / 2], SecondsTarget)]);
        }

        table.Print();
    }
}
