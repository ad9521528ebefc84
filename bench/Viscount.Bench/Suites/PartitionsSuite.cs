using System.Text.Json;

namespace Viscount.Bench.Suites;

/// <summary>
/// The sizes and times of exact partitions, of relaxed ones at several slacks, and of regions in several pieces.
/// </summary>
internal static class PartitionsSuite
{
    private const string Memory = "8GB";
    private const int Observers = 1_000_000;
    private const int QuarticSize = 64;
    private const double BuildTarget = 60;
    private const double CountTarget = 0.5;
    private const double EightPiecesTarget = 0.25;

    private static readonly string[] SizeColumns = ["edges", "cells", "MB on disk", "peak MB"];

    public static void Run(Benchmark benchmark)
    {
        Exact(benchmark);
        Relaxed(benchmark);
        Regions(benchmark);
    }

    private static void Exact(Benchmark benchmark)
    {
        var table = new Table(
            "Exact partitions",
            "`index --kind vsp`, built once; then `count` from the index, in a batch on one thread.",
            ["scene", .. SizeColumns, "build s", "target", "verdict", "µs a count", "target", "verdict"]);
        foreach (var (kind, n) in new[] { ("b", 10_000), ("c", 256), ("a", 36) })
        {
            var workload = Catalogue.Kept(benchmark.Tool, kind, n, Observers);
            if (benchmark.Takes(workload))
            {
                var index = Build(benchmark, workload, "count", "--kind", "vsp");
                table.Add([
                    workload.Name,
                    .. index.Sizes,
                    .. Target.AtMost(index.BuildS, BuildTarget),
                    .. Target.AtMost(index.Microseconds, CountTarget),
                ]);
            }
        }

        table.Print();
    }

    private static void Relaxed(Benchmark benchmark)
    {
        var table = new Table(
            "Relaxed partitions",
            $"`index --kind relaxed --memory {Memory}`, built once; then `estimate` from the index, in a batch on one "
                + "thread.",
            ["scene", "method", "slack", .. SizeColumns, "build s", "µs a query"]);
        (Workload Workload, int[] Slacks)[] cases =
        [
            (Catalogue.Kept(benchmark.Tool, "c", 256, Observers), [1, 3, 7, 15]),
            (Catalogue.IronHarvest(), [1, 4, 16, 64]),
        ];
        foreach (var (workload, slacks) in cases.Where(item => benchmark.Takes(item.Workload)))
        {
            foreach (string method in (string[])["bands", "cutting"])
            {
                foreach (int slack in slacks)
                {
                    var index = Build(
                        benchmark, workload, "estimate", "--kind", "relaxed", "--method", method, "--slack",
                        $"{slack}");
                    table.Add([workload.Name, method, slack, .. index.Sizes, index.BuildS, index.Microseconds]);
                }
            }
        }

        table.Print();
    }

    private static void Regions(Benchmark benchmark)
    {
        var workload =
            Workload.Generated($"quartic-{QuarticSize}", () => SceneGenerator.Quartic(QuarticSize, 1), Observers);
        if (!benchmark.Takes(workload))
        {
            return;
        }

        var table = new Table(
            "Target regions",
            "`index --kind regions` for segment 0, built once; then `count` from the index, in a batch on one thread. "
                + "The share is of the file for one piece.",
            ["scene", "pieces", .. SizeColumns, "build s", "µs a count", "share", "target", "verdict"]);
        string targets = Paths.Scratch("targets.txt");
        File.WriteAllText(targets, "0\n");
        long? whole = null;
        foreach (int pieces in (int[])[1, 2, 4, 8, 16])
        {
            var index =
                Build(benchmark, workload, "count", "--kind", "regions", "--targets", targets, "--pieces", $"{pieces}");
            whole ??= index.Bytes;
            table.Add([
                workload.Name,
                pieces,
                .. index.Sizes,
                index.BuildS,
                index.Microseconds,
                .. Target.AtMost((double?)index.Bytes / whole, pieces == 8 ? EightPiecesTarget : null),
            ]);
        }

        table.Print();
    }

    /// <summary>Builds an index, and times a command on it. One that is refused for its size has no figures.</summary>
    private static Built Build(Benchmark benchmark, Workload workload, string command, params string[] options)
    {
        var once = benchmark.Tool with { Runs = 1 };
        string path = Paths.Scratch("partition.vcx"), info = Paths.Scratch("partition.json");
        Stats build;
        try
        {
            build = once.Measure(["index", workload.SceneFile, "--memory", Memory, "-o", path, .. options]);
        }
        catch (BenchmarkException e) when (e.Message.Contains("the memory limit", StringComparison.Ordinal))
        {
            Console.Error.WriteLine(e.Message);
            return new(["refused", null, null, null], null, null, null);
        }

        once.Measure("info", path, "-o", info);
        using var json = JsonDocument.Parse(File.ReadAllText(info));
        long Number(string name) => json.RootElement.GetProperty(name).GetInt64();
        var query = benchmark.Tool.Measure(
            command, path, "--observers", workload.ObserversFile(Observers), "--threads", "1", "-o",
            Paths.Scratch("answers.csv"));
        return new(
            [Number("edges"), Number("cells"), Number("bytes") / 1e6, build.PeakBytes / 1e6],
            Number("bytes"),
            build.BuildS,
            query.MicrosecondsAQuery);
    }

    private sealed record Built(object?[] Sizes, long? Bytes, double? BuildS, double? Microseconds);
}
