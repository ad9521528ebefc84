using System.Diagnostics;

namespace Viscount.Bench.Suites;

/// <summary>A heat map as a whole process, and its time for a cell beside a batch count's for an observer.</summary>
internal static class MapSuite
{
    private const double MostSeconds = 10;

    public static void Run(Benchmark benchmark)
    {
        var nantes = Catalogue.Nantes();
        if (!benchmark.Takes(nantes))
        {
            return;
        }

        var batch = benchmark.Tool.Query("count", nantes, Environment.ProcessorCount);
        var table = new Table(
            "Maps of nantes, 2,000 cells wide",
            "All cores. Seconds are the whole process; µs are query_s for each cell, and for each uniformly drawn "
                + "observer of a count.",
            "format", "cells", "peak MB", "seconds", "target", "verdict", "µs a cell", "µs an observer",
            "cell / observer", "target", "verdict");
        foreach (string format in (string[])["tif", "png"])
        {
            var runs = Enumerable.Range(0, benchmark.Tool.Runs)
                .Select(_ => Time(benchmark.Tool, nantes, format))
                .ToArray();
            var map = Stats.Median([.. runs.Select(run => run.Stats)]);
            table.Add([
                format, map.Observers, map.PeakBytes / 1e6,
                .. Target.AtMost(runs.Select(run => run.Seconds).Order().ElementAt(runs.Length / 2), MostSeconds),
                map.MicrosecondsAQuery, batch.MicrosecondsAQuery,
                .. Target.AtMost(map.MicrosecondsAQuery / batch.MicrosecondsAQuery, 1)]);
        }

        table.Print();
    }

    private static (Stats Stats, double Seconds) Time(Tool tool, Workload workload, string format)
    {
        long start = Stopwatch.GetTimestamp();
        var stats = (tool with { Runs = 1 }).Measure(
            "map", workload.SceneFile, "--width", "2000", "-o", Paths.Scratch($"map.{format}"));
        return (stats, Stopwatch.GetElapsedTime(start).TotalSeconds);
    }
}
