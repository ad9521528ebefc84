using System.Globalization;

namespace Viscount.Bench.Suites;

/// <summary>Exposure's time beside that of the lists which it adds up, and covers beside their bounds.</summary>
internal static class CoverSuite
{
    private const double MostTimesVisible = 1.5;

    public static void Run(Benchmark benchmark)
    {
        Workload[] workloads =
            [.. new[] { Catalogue.IronHarvest(), Catalogue.Aurora(), Catalogue.C(8100) }.Where(benchmark.Takes)];
        Exposures(benchmark.Tool, workloads);
        Covers(benchmark.Tool, workloads);
    }

    private static void Exposures(Tool tool, Workload[] workloads)
    {
        var table = new Table(
            "Exposure",
            "One thread. µs are query_s for each observer, which leaves out the writing of visible's rows.",
            "scene", "visible, µs", "exposure, µs", "exposure / visible", "target", "verdict");
        foreach (var workload in workloads)
        {
            double visible = tool.Query("visible", workload).MicrosecondsAQuery;
            double exposure = tool.Query("exposure", workload).MicrosecondsAQuery;
            table.Add([workload.Name, visible, exposure, .. Target.AtMost(exposure / visible, MostTimesVisible)]);
        }

        table.Print();
    }

    private static void Covers(Tool tool, Workload[] workloads)
    {
        var table = new Table(
            "Cover",
            "One run on one thread, with the first observers as candidates. Seconds are query_s. The bound is on the "
                + "number chosen, or with --most on the number covered.",
            "scene", "candidates", "options", "covered", "bound", "seconds", "chosen", "target", "verdict");
        void Add(Workload workload, int candidates, double? target, params string[] options)
        {
            var run = tool.Run([
                "cover", workload.SceneFile, "--observers", workload.ObserversFile(candidates), "--threads", "1",
                "--stats", "-o", Paths.Scratch("cover.csv"), .. options,
            ]);
            string[] rows = File.ReadAllLines(Paths.Scratch("cover.csv"));
            table.Add([
                workload.Name, candidates, string.Join(' ', options), Whole(rows[^1].Split(',')[^1]),
                Whole(run.Error.Split(" bound ")[1].Split(' ')[0]),
                Stats.FromLastLine(run.Error).QueryS,
                .. Target.AtMost(rows.Length - 1, target)]);
        }

        foreach (var workload in workloads)
        {
            if (workload.IsNamed("iron-harvest"))
            {
                Add(workload, 2000, 165);
                Add(workload, 2000, null, "--share", "0.9");
                Add(workload, 2000, null, "--most", "20");
            }

            Add(workload, workload.Observers.Length, null);
        }

        table.Print();
    }

    private static int Whole(string text) => int.Parse(text, CultureInfo.InvariantCulture);
}
