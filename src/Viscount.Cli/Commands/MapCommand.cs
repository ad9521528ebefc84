using System.CommandLine;
using Viscount.Cli.Maps;
using Viscount.Cli.Options;
using Viscount.Cli.Running;
using Viscount.IO.Rasters;
using Viscount.Scenes;

namespace Viscount.Cli.Commands;

internal sealed class MapCommand : ToolCommand
{
    private readonly Option<string> _mask =
        Values.Option("--mask", "inside|outside", "Leave out the cells inside buildings, or those outside a level");
    private readonly GridFlags _grid;
    private readonly LimitFlags _limits;
    private readonly ViewFlags _view;
    private readonly SampleFlags _sample;
    private readonly SceneFlags _scene;

    public MapCommand()
        : base(
            "map",
            "Map the count at the centre of each cell of a grid; sample options make it an estimate",
            [".tif", ".tiff", ".png", ".csv"])
    {
        _grid = new(this);
        Add(_mask);
        (_limits, _view, _sample, _scene) = (new(this), new(this), new(this), new(this));
        AddCommonOptions();
    }

    public override string[] Examples =>
    [
        "viscount map town.geojson --mask inside -o town.png",
        "viscount map town.geojson --cell 0.5 --by object --range 100 -o town.tif",
        "viscount map level.csv --mask outside --cell 1 --bounds 0,0,500,500 -o tile.tif",
        "viscount map forest.csv --width 400 --error 0.05 -o forest.png",
    ];

    protected override void Run(Job job)
    {
        string format = Path.GetExtension(job.OutputPath)?.ToLowerInvariant()
            ?? throw new UsageException("map needs a file to write; add -o FILE, ending in .tif, .png or .csv");
        var (options, sample, gridOf, masked) =
            (_view.Parse(job), _sample.Parse(job), _grid.Parse(job, format == ".png"), job.Call.Choice(_mask));
        var limits = _limits.Parse(job, options.Engine);
        ViewChecks.RequireWholeCone(limits, hasBearings: false, hasFovs: false);
        bool isEstimated = IsEstimated(job, options, limits.View);
        var (input, targets, output) = (_scene.Open(job), _view.OpenTargets(job), job.OpenOutput());
        var scene = job.LoadScene(input);
        var grid = gridOf(scene);
        Caution(job, scene, grid, limits.View);
        var mask = masked is null ? null : NewMask(job, scene, grid, keepsInside: masked == 1);
        var counter = isEstimated
            ? Estimated(
                job,
                scene,
                sample(scene) with
                {
                    By = options.By,
                    Targets = TargetFlags.Read(targets, scene, options.By),
                    ExpectedObservers = grid.Cells,
                })
            : CellCounter.Exact(_view.NewCounter(job, scene, options, targets));
        using IRasterWriter writer = format switch
        {
            ".csv" => new CsvRaster(output, grid, counter.Targets),
            ".png" => new PngRaster(
                output,
                grid,
                scene,
                $"{(isEstimated ? "estimated " : "")}{(counter.By == CountBy.Objects ? "objects" : "segments")} seen"),
            _ => new GeoTiffRaster(output, grid, Keys(job, scene), isEstimated),
        };
        var summary = new Strips(job, grid, mask, limits.View).Run(counter, writer);
        string leftOut = mask is null ? "" : $", {grid.Cells - summary.Cells} left out";
        job.Progress.WriteLine(
            $"{grid.Columns} by {grid.Rows} cells{leftOut}{(isEstimated ? ", estimated" : "")}: {summary}");
    }

    private static CellCounter Estimated(Job job, Scene scene, SampleOptions options) =>
        CellCounter.Estimated(
            SampleFlags.Build(job, scene, options),
            options.By,
            new TargetSet(scene, options.By, options.Targets).Count);

    private static void Caution(Job job, Scene scene, Grid grid, View view)
    {
        var box = scene.Bounds;
        if (!scene.Segments.IsEmpty
            && (grid.Left > box.MaxX || grid.Top < box.MinY || grid.X(grid.Columns) < box.MinX
                || grid.Y(grid.Rows) > box.MaxY))
        {
            job.Warn(
                $"the map is outside the scene, which spans {box.MinX},{box.MinY} to {box.MaxX},{box.MaxY}; check "
                    + "--bounds");
        }

        if (view.IsLimited)
        {
            new Cautions(job, scene).CheckScale();
        }
    }

    private static Mask NewMask(Job job, Scene scene, Grid grid, bool keepsInside)
    {
        job.Progress.Show("Finding rings");
        var mask = new Mask(scene, grid, keepsInside);
        if (!mask.HasRings)
        {
            job.Warn(
                "the scene has no closed ring, so --mask finds every cell outside; close small gaps with --snap D");
        }

        return mask;
    }

    private static GeoKeys? Keys(Job job, Scene scene)
    {
        var keys = GeoKeys.Of(scene);
        if (keys is null && scene.CoordinateSystem is not null)
        {
            job.Warn($"the GeoTIFF cannot name the scene's coordinate system; assign it with gdal_edit -a_srs");
        }

        return keys;
    }

    private bool IsEstimated(Job job, VisibilityOptions options, View view)
    {
        string? sampling = job.Call.FirstGiven(_sample.All);
        string? exactOnly = view.IsLimited ? "a range or a cone"
            : options.Rule != Rule.Stretch ? "--rule point"
            : options.Engine != Engine.Auto ? "--engine"
            : null;
        return sampling is null || exactOnly is null ? sampling is not null
            : throw new UsageException(
                $"{sampling} asks for an estimate, which cannot be used with {exactOnly}; leave one of them out");
    }
}
