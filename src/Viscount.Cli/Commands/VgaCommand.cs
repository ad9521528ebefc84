using System.CommandLine;
using Viscount.Cli.Options;
using Viscount.Cli.Running;
using Viscount.IO;

namespace Viscount.Cli.Commands;

internal sealed class VgaCommand : ToolCommand
{
    private readonly Option<string> _range =
        Values.Option("--range", "R",
            "Join only nodes that are closer than R: 30m, 100ft, or a number in the scene's units");
    private readonly Option<string> _radius = Values.Option("--radius", "K", "Count only the nodes up to this depth");
    private readonly Option<bool> _local = new("--local")
    {
        Description = "Add the columns clustering, control and controllability",
        Arity = ArgumentArity.Zero,
    };
    private readonly Option<string> _from =
        Values.Option("--depth-from", "X,Y", "Add the column step_depth, from the node nearest this point");
    private readonly Option<string> _links =
        Values.Option("--links", "FILE",
            "Places that are joined, as by stairs: x1,y1,x2,y2, or lines in any scene format");
    private readonly Option<string> _measure =
        Values.Option("--measure", "COLUMN", "The column that a .tif or .png shows [default: integration]");
    private readonly CandidateFlags _nodes;
    private readonly SceneFlags _scene;

    public VgaCommand()
        : base(
            "vga",
            "Find which places are central, by visibility graph analysis, as "
                + "x,y,connectivity,nodes,mean_depth,integration and more",
            [".csv", ".geojson", ".json", ".gpkg", ".tif", ".tiff", ".png"])
    {
        _nodes = new(this, "node");
        Array.ForEach<Option>([_range, _radius, _local, _from, _links, _measure], Add);
        _scene = new(this);
        AddCommonOptions();
    }

    public override string[] Examples =>
    [
        "viscount vga plan.dxf --cell 0.5m --fill 3,4 -o integration.png",
        "viscount vga plan.dxf --cell 0.5m --fill 3,4 --radius 3 --local --depth-from 3,4 -o plan.gpkg",
        "viscount vga town.geojson --cell 3m --mask inside --range 200m -o town.tif",
    ];

    protected override void Run(Job job)
    {
        job.Ask(Traits.Vga, Name);
        var (limits, raster) = (new Limits(job.Call.Length(_range), null, null), MapFile.FormatOf(job.OutputPath));
        raster = raster == MapFormat.Csv ? null : raster;
        var (options, column) = ParseOptions(job, isRaster: raster is not null);
        var cells = _nodes.OpenGrid(job, limits, _nodes.OnlyOfGrid(false, false), raster == MapFormat.Png);
        var feed = cells is not null ? null
            : raster is null ? _nodes.Observers.Open(job)
            : throw new UsageException("a raster needs a grid of nodes; use --cell D, or write .csv, .geojson or "
                + ".gpkg");
        var (input, links) = (_scene.Open(job), job.Call.GetValue(_links) is { } path ? job.Open(path) : null);
        var (output, scene) = (job.OpenOutput(), job.LoadScene(input));
        var visibility = job.Open(new VisibilityOptions());
        options = options with { Range = limits.In(job).Range, Links = links is null ? [] : ReadLinks(links) };
        job.Cautions.CheckViews([new() { Range = options.Range }], limits.HasBareRange);

        var observers = feed is null ? null : new Candidates(job, new(job, feed));
        var nodes = cells?.Invoke() is var (grid, mask)
            ? TargetPoints.OfFloor(
                scene, grid, mask, job.Eye ?? (scene.Ground?.AbsoluteEyes == true ? null : scene.DefaultEye))
            : observers!.AsPoints();
        _nodes.WarnIfNone(job, cells is null ? 1 : nodes.Places.Length);
        job.Cautions.CheckJoins(nodes, options);
        var batch = new BatchOptions
        {
            Threads = job.Threads,
            Progress = new Reporter<int>(
                done => job.Progress.Show($"Analysing {nodes.Places.Length:N0} nodes", done / 1000.0)),
        };
        var vga = job.Answer(() => Vga.Analyse(visibility.WithPoints(nodes), options, batch));
        job.Stats.Observers = vga.Places.Count;
        job.Progress.Show("Writing");
        job.BeforeWriting();
        if (raster is { } format)
        {
            MapFile.Write(vga.MapOf(column), output, format);
        }
        else
        {
            VgaFile.Write(vga, output, job.Format, feed?.Columns, observers is null ? null : observers.Carried);
        }

        if (options.Radius is null && vga.Places.Count > 0 && vga["nodes"][0] < vga.Places.Count)
        {
            job.Note(
                "the nodes fall into separate groups, whose integration cannot be compared; the column nodes gives "
                    + "each "
                    + "group's size, and --fill X,Y keeps one");
        }
    }

    private static Segment[] ReadLinks(Input links) => [.. SceneFile.Read(links.Stream, links.Options).Segments];

    private (VgaOptions Options, string Column) ParseOptions(Job job, bool isRaster)
    {
        string? column = job.Call.GetValue(_measure);
        var all = Vga.ColumnsFor(new() { Local = true, DepthFrom = default(Point) });
        column = column is null ? null : all[Values.Choice(_measure.Name, column, [.. all])];
        var options = new VgaOptions
        {
            Radius = (int?)job.Call.Whole(_radius, 1, int.MaxValue),
            Local = job.Call.GetValue(_local)
                || (column is not null && column != all[^1] && !Vga.ColumnsFor(null).Contains(column)),
            DepthFrom = job.Call.GetValue(_from) is { } text ? Values.Point(_from, text) : null,
        };
        return column is not null && !isRaster
            ? throw new UsageException(
                $"{_measure.Name} is for a .tif or a .png, and a table has every column; leave it out")
            : column is null || Vga.ColumnsFor(options).Contains(column) ? (options, column ?? "integration")
            : throw new UsageException($"{_measure.Name} {column} needs a place to count from; add {_from.Name} X,Y");
    }
}
