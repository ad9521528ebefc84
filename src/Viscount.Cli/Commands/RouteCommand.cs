using System.CommandLine;
using Viscount.Cli.Options;
using Viscount.Cli.Running;
using Viscount.IO;

namespace Viscount.Cli.Commands;

internal sealed class RouteCommand : ToolCommand
{
    private readonly Option<bool> _list = new("--list")
    {
        Description = "List from where each target is seen, as route,segment,object,from,to",
        Arity = ArgumentArity.Zero,
    };
    private readonly PathFlag _path;
    private readonly TargetFlags _targets;
    private readonly PlaceFlags _places;
    private readonly SceneFlags _scene;

    public RouteCommand()
        : base(
            "route",
            "Find exactly where along a path the view changes, as route,from,to,count",
            [".csv", ".geojson", ".json"])
    {
        _path = new(this);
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
        var file = _path.Open(job, _places);
        job.Ask(Traits.Route, Name);
        var input = _scene.Open(job);
        var targets = _targets.Open(job);
        var output = job.OpenOutput();
        var scene = job.LoadScene(input);
        var visibility = job.Open(new VisibilityOptions { By = by, Targets = TargetFlags.Read(targets, scene, by) });
        var routes = PathFlag.Trace(job, file, visibility);
        job.BeforeWriting();
        bool lists = job.Call.GetValue(_list);
        var table = TableWriter.Create(
            output, job.Format, scene,
            lists ? ["route", .. TargetRows.Columns(by), "from", "to"] : ["route", "from", "to", "count"]);
        var names = lists ? new TargetRows(table, job.Visibility!) : null;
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
