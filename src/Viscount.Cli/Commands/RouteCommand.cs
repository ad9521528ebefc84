using System.CommandLine;
using System.Diagnostics;
using Viscount.Cli.Options;
using Viscount.Cli.Running;
using Viscount.IO;

namespace Viscount.Cli.Commands;

internal sealed class RouteCommand : ToolCommand
{
    private readonly Option<string> _path = Values.Option(
        "--path", "FILE", "The routes: lines in any scene format, GPX, or points in order; - for standard input");
    private readonly Option<bool> _list = new("--list")
    {
        Description = "List from where each target is seen, as route,segment,object,from,to",
        Arity = ArgumentArity.Zero,
    };
    private readonly TargetFlags _targets;
    private readonly PlaceFlags _places;
    private readonly SceneFlags _scene;

    public RouteCommand()
        : base(
            "route",
            "Find exactly where along a path the view changes, as route,from,to,count",
            [".csv", ".geojson", ".json"])
    {
        Add(_path);
        Add(_list);
        (_targets, _places, _scene) = (new(this), new(this), new(this, HeightUse.None));
        AddCommonOptions();
    }

    public override string[] Examples =>
    [
        "viscount route town.geojson --path walk.gpx --by object -o legs.geojson",
        "viscount route town.geojson --path walk.gpx --by object --id name --targets landmarks.txt --list",
    ];

    protected override void Run(Job job)
    {
        var by = _targets.By(job);
        var file = _places.AddTo(
            job.Open(job.Call.GetValue(_path) ?? throw new UsageException("there is no route; add --path FILE")), job);
        var input = _scene.Open(job, (Name, "use count or visible with --observers FILE --step D"));
        var targets = _targets.Open(job);
        var output = job.OpenOutput();
        var scene = job.LoadScene(input);
        var visibility = new Visibility(
            scene, new() { By = by, Targets = TargetFlags.Read(targets, scene, by), MemoryLimit = job.MemoryLimit });
        var routes = Trace(job, visibility, Read(job, file, scene));
        job.BeforeWriting();
        bool lists = job.Call.GetValue(_list);
        var table = TableWriter.Create(
            output, job.Format, scene,
            lists ? ["route", .. TargetRows.Columns(by), "from", "to"] : ["route", "from", "to", "count"]);
        var names = lists ? new TargetRows(table, scene, by) : null;
        for (int number = 0; number < routes.Length; number++)
        {
            if (names is null)
            {
                WriteLegs(table, number, routes[number]);
            }
            else
            {
                WriteSightings(names, number, routes[number]);
            }
        }

        table.Finish();
    }

    private static Point[][] Read(Job job, Input file, Scene scene)
    {
        job.Progress.Show("Reading the routes");
        var paths = RouteFile.Read(file.Stream, file.Options with { Scene = scene });
        var cautions = new Cautions(job, scene);
        cautions.CheckScale();
        for (int i = 0; i < paths.Length; i++)
        {
            cautions.CheckPlaces(paths[i], _ => $"the point of route {i}");
        }

        int still = paths.Count(path => Array.TrueForAll(path, point => point == path[0]));
        if (paths.Length == 0)
        {
            job.Note($"{file.Name}: there are no routes in it, so nothing is answered");
        }
        else if (still > 0)
        {
            job.Note($"{file.Name}: a route that never moves has no rows ({still:N0} of {paths.Length:N0})");
        }

        return paths;
    }

    private static Route[] Trace(Job job, Visibility visibility, Point[][] paths)
    {
        long total = paths.Sum(path => (long)path.Length);
        var progress = new Reporter<int>(
            done => job.Progress.Show($"Passed {done:N0} of {total:N0} points", (double)done / total));
        job.Progress.Show("Preparing the scene");
        long start = Stopwatch.GetTimestamp();
        var routes = visibility.RouteAll(paths, new() { Threads = job.Threads, Progress = progress });
        (job.Stats.Build, job.Stats.Bytes, job.Stats.Observers) = (visibility.BuildTime, visibility.Bytes, total);
        job.Stats.Query = Stopwatch.GetElapsedTime(start) - visibility.BuildTime;
        return routes;
    }

    private static void WriteLegs(TableWriter table, int number, Route route)
    {
        for (int i = 0; i < route.Legs.Count; i++)
        {
            table.Cell(number);
            table.Cell(route.Legs[i].From);
            table.Cell(route.Legs[i].To);
            table.Cell(route.Legs[i].Count);
            table.EndRow(table.HasGeometry ? Segments(route.PathOf(i)) : []);
        }
    }

    private static void WriteSightings(TargetRows rows, int number, Route route)
    {
        foreach (var sighting in route.Sightings)
        {
            rows.Table.Cell(number);
            rows.Start(sighting.Target);
            rows.Table.Cell(sighting.From);
            rows.Table.Cell(sighting.To);
            rows.Table.EndRow(rows.Table.HasGeometry ? Segments(route.PathOf(sighting)) : []);
        }
    }

    private static Segment[] Segments(Point[] line) => [.. line.Zip(line.Skip(1), (a, b) => new Segment(a, b))];
}
