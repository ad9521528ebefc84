using System.Text.Json.Nodes;

namespace Viscount.Bench.Suites;

/// <summary>On monaco: what a range saves, and how loading grows with the file.</summary>
internal static class ViewsSuite
{
    private const int Copies = 10;
    private const double SpeedUpTarget = 3;
    private const double LoadTarget = 1;
    private const double GrowthTarget = 12;

    public static void Run(Benchmark benchmark)
    {
        var monaco = Catalogue.Monaco();
        if (!benchmark.Takes(monaco))
        {
            return;
        }

        var tool = benchmark.Tool;
        var ranges = new Table(
            "A range of 100 m", "The default engine, on one thread.", "scene", "observers", "µs without", "µs with",
            "times faster", "target", "verdict");
        var (whole, near) = (tool.Query("count", monaco), tool.Query("count", monaco, options: ["--range", "100"]));
        ranges.Add([
            monaco.Name,
            whole.Observers,
            whole.MicrosecondsAQuery,
            near.MicrosecondsAQuery,
            .. Target.AtLeast(whole.QueryS / near.QueryS, SpeedUpTarget),
        ]);
        ranges.Print();

        var loads = new Table(
            "Loading GeoJSON",
            $"`info` on monaco, and on a file with each of its features {Copies} times. Memory is the whole "
                + "process's peak.",
            "figure", "value", "target", "verdict");
        var (once, many) = (Load(tool, monaco.SceneFile), Load(tool, Repeated(monaco.SceneFile)));
        loads.Add(["monaco, s", .. Target.AtMost(once.LoadS, LoadTarget)]);
        loads.Add("monaco, MB", Megabytes(once), null, null);
        loads.Add("the copies, s", many.LoadS, null, null);
        loads.Add("the copies, MB", Megabytes(many), null, null);
        loads.Add(["growth in time", .. Target.AtMost(many.LoadS / once.LoadS, GrowthTarget)]);
        loads.Add(["growth in memory", .. Target.AtMost(Megabytes(many) / Megabytes(once), GrowthTarget)]);
        loads.Print();
    }

    private static double? Megabytes(Stats stats) => stats.PeakBytes > 0 ? stats.PeakBytes / 1e6 : null;

    private static Stats Load(Tool tool, string file) => tool.Measure("info", file);

    private static string Repeated(string file)
    {
        var features = JsonNode.Parse(File.ReadAllText(file))!["features"]!.AsArray();
        string once = string.Join(",\n", features.Select(feature => feature!.ToJsonString()));
        string copies = string.Join(",\n", Enumerable.Repeat(once, Copies));
        string path = Paths.Scratch("monaco-copies.geojson");
        File.WriteAllText(path, $$"""{"type":"FeatureCollection","features":[{{copies}}]}""");
        return path;
    }
}
