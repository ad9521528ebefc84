using System.CommandLine;
using Viscount.Cli.Options;
using Viscount.Cli.Running;
using Viscount.IO;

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
        var format = MapFile.FormatOf(job.OutputPath)
            ?? throw new UsageException("map needs a file to write; add -o FILE, ending in .tif, .png or .csv");
        var (options, sample, gridOf, masked) =
            (_view.Parse(job), _sample.Parse(job), _grid.Parse(job, format == MapFormat.Png), job.Call.Choice(_mask));
        var limits = _limits.Parse(job, options.Engine);
        ViewChecks.RequireWholeCone(limits.AsWritten, hasBearings: false, hasFovs: false);
        bool isEstimated = IsEstimated(job, options, limits.AsWritten.ToView());
        var (input, targets, output) = (_scene.Open(job), _view.OpenTargets(job), job.OpenOutput());
        var scene = job.LoadScene(input);
        var (grid, view) = (gridOf(scene), limits.In(job).ToView());
        Caution(job, scene, grid, limits);
        var mask = masked is null ? null : NewMask(job, scene, keepsInside: masked == 1);
        var estimator = isEstimated ? Sample(job, scene, sample(scene), options.By, targets, grid) : null;
        var counter = isEstimated ? null : _view.NewCounter(job, scene, options, targets);
        if (format == MapFormat.GeoTiff && !MapFile.GeoTiffKeepsCoordinateSystem(scene))
        {
            job.Warn("the GeoTIFF cannot name the scene's coordinate system; assign it with gdal_edit -a_srs");
        }

        (TimeSpan Time, long Bytes) Built() => counter?.Built() ?? (estimator!.BuildTime, estimator.Bytes);
        var measure = counter?.Measure(view) ?? MapMeasure.EstimatedCount(estimator!);
        var builtBefore = Built().Time;
        var summary = MapFile.Write(new(grid, measure) { Mask = mask }, output, format, Batch(job, grid));
        (job.Stats.Build, job.Stats.Bytes) = Built();
        job.Stats.Query = summary.MeasureTime - (job.Stats.Build - builtBefore);
        job.Stats.Observers = summary.CellCount;

        string leftOut = mask is null ? "" : $", {grid.CellCount - summary.CellCount} left out";
        job.Progress.WriteLine(
            $"{grid.Columns} by {grid.Rows} cells{leftOut}{(isEstimated ? ", estimated" : "")}: {Describe(summary)}");
    }

    private static Estimator Sample(
        Job job, Scene scene, SampleOptions options, CountBy by, Input? targets, MapGrid grid)
    {
        var listed = TargetFlags.Read(targets, scene, by);
        return SampleFlags.Build(
            job, scene, options with { By = by, Targets = listed, ExpectedObservers = grid.CellCount });
    }

    private static BatchOptions Batch(Job job, MapGrid grid)
    {
        void Show(int rows) => job.Progress.Show(
            rows < grid.Rows ? "Counting cells" : "Writing the map",
            rows < grid.Rows ? (double)rows / grid.Rows : null);
        return new() { Threads = job.Threads, Progress = new Reporter<int>(Show) };
    }

    private static string Describe(MapSummary summary) => summary.CellCount == 0
        ? "no counts"
        : $"least {summary.Min:0.##}, mean {summary.Mean:0.##}, greatest {summary.Max:0.##} "
            + $"at {summary.MaxAt.X},{summary.MaxAt.Y}";

    private static void Caution(Job job, Scene scene, MapGrid grid, Limits limits)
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

        var cautions = new Cautions(job, scene);
        if (limits.HasBareRange || (scene.Units == Units.Degrees && limits.AsWritten.ToView().IsLimited))
        {
            cautions.CheckRange(limits.AsWritten.ToView());
            cautions.CheckScale();
        }
        else
        {
            cautions.CheckConverted(limits.AsWritten.ToView());
        }
    }

    private static MapMask NewMask(Job job, Scene scene, bool keepsInside)
    {
        job.Progress.Show("Finding rings");
        var mask = keepsInside ? MapMask.KeepInside(scene) : MapMask.KeepOutside(scene);
        if (!mask.HasRings)
        {
            job.Warn(
                "the scene has no closed ring, so --mask finds every cell outside; close small gaps with --snap D");
        }

        return mask;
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
