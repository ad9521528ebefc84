using System.CommandLine;
using System.Runtime.InteropServices;
using Viscount.Bench;
using Viscount.Bench.Paper;
using Viscount.Bench.Suites;

var suites = new Dictionary<string, Action<Benchmark>>
{
    ["exact"] = ExactSuite.Run,
    ["start"] = StartSuite.Run,
    ["engines"] = EnginesSuite.Run,
    ["shapes"] = ShapesSuite.Run,
    ["sampling"] = SamplingSuite.Run,
    ["partitions"] = PartitionsSuite.Run,
    ["lookup"] = LookupSuite.Run,
    ["views"] = ViewsSuite.Run,
    ["heights"] = HeightsSuite.Run,
    ["live"] = LiveSuite.Run,
    ["points"] = PointsSuite.Run,
    ["map"] = MapSuite.Run,
    ["cover"] = CoverSuite.Run,
    ["routes"] = RoutesSuite.Run,
    ["scale"] = ScaleSuite.Run,
};

var names = new Argument<string[]>("suite")
{
    Description = "The suites to run; if none is named, all but scale, which keeps 2.5 GB of scenes in artifacts/kept.",
}.AcceptOnlyFromAmong([.. suites.Keys]);
var scenes = new Option<string[]>("--scene")
{
    Description = "Only this scene, such as aurora or c-8100, or this family, such as c. Repeatable.",
};
var runs = new Option<int>("--runs")
{
    Description = "How many runs of the tool each median is taken from.",
    DefaultValueFactory = _ => 3,
}.AtLeastOne();
var tool = new Option<FileInfo>("--tool")
{
    Description = "The viscount program to measure, if not the Release build.",
}.AcceptExistingOnly();
var reuse = new Option<bool>("--reuse-cgal")
{
    Description = "Keep CGAL's times in artifacts/kept, and use those that are there.",
};

string machine = $"{RuntimeInformation.OSDescription}, {RuntimeInformation.ProcessArchitecture}, "
    + $"{Environment.ProcessorCount} cores, {RuntimeInformation.FrameworkDescription}.";
var command = new RootCommand("Measures Viscount beside CGAL, and prints each figure with its target.")
{
    names,
    scenes,
    runs,
    tool,
    reuse,
    PaperCommand.Create(machine),
};
command.SetAction(call =>
{
    var benchmark = new Benchmark(
        new Tool(call.GetValue(tool)?.FullName, call.GetValue(runs)),
        new Cgal(call.GetValue(reuse)),
        call.GetValue(scenes) ?? []);
    Console.WriteLine(machine);
    Console.WriteLine(
        $"Times of the tool are medians of {call.GetValue(runs)} runs, each a new process. {benchmark.Cgal.Method}");
    try
    {
        var chosen = call.GetValue(names) is [_, ..] named ? named : suites.Keys.Where(key => key != "scale");
        foreach (string name in chosen)
        {
            suites[name](benchmark);
        }

        benchmark.RequireEveryFilterUsed();
        return 0;
    }
    catch (BenchmarkException e)
    {
        Console.Error.WriteLine(e.Message);
        return 1;
    }
});
return command.Parse(args).Invoke();
