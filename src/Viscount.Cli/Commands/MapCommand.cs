using System.CommandLine;
using Viscount.Cli.Options;
using Viscount.Cli.Running;
using Viscount.IO;

namespace Viscount.Cli.Commands;

internal sealed class MapCommand : ToolCommand
{
    private readonly Option<string> _measure = Values.Option(
        "--measure",
        "count|area|svf|open_sky",
        "What is mapped: the count, the isovist's area, the sky view factor or the share of open sky [default: count]");
    private readonly Option[] _forCounts;
    private readonly GridFlags _grid;
    private readonly MaskFlag _mask;
    private readonly LimitFlags _limits;
    private readonly ViewFlags _view;
    private readonly SampleFlags _sample;
    private readonly SceneFlags _scene;

    public MapCommand()
        : base(
            "map",
            "Map the count, or another measure, at each cell of a grid; sample options make the count an estimate",
            [".tif", ".tiff", ".png", ".csv"])
    {
        Add(_measure);
        _grid = new(this);
        _mask = new(this);
        _limits = new(this);
        int others = Options.Count;
        (_view, _sample) = (new(this), new(this));
        _forCounts = [.. Options.Skip(others)];
        _scene = new(this);
        AddCommonOptions();
    }

    /// <summary>In the order of the choices of --measure.</summary>
    private enum Measure
    {
        Count,
        Area,
        SkyViewFactor,
        OpenSky,
    }

    public override string[] Examples =>
    [
        "viscount map town.geojson --mask inside -o town.png",
        "viscount map town.geojson --cell 0.5 --by object --range 100 -o town.tif",
        "viscount map level.csv --mask outside --cell 1 --bounds 0,0,500,500 -o tile.tif",
        "viscount map forest.csv --width 400 --error 0.05 -o forest.png",
        "viscount map floor.wkt --measure area -o area.png",
        "viscount map district.geojson --heights height --measure svf --mask inside -o sky.tif",
    ];

    protected override void Run(Job job)
    {
        var format = MapFile.FormatOf(job.OutputPath)
            ?? throw new UsageException("map needs a file to write; add -o FILE, ending in .tif, .png or .csv");
        var (options, sample, gridOf, maskOf) =
            (_view.Parse(job), _sample.Parse(job), _grid.Parse(job, format == MapFormat.Png), _mask.Parse(job));
        var limits = _limits.Parse(job, options.Engine);
        var kind = ParseMeasure(job, limits);
        ViewChecks.RequireWholeCone(limits.AsWritten, hasBearings: false, hasFovs: false);
        bool isEstimated = IsEstimated(job, options, limits.AsWritten.ToView());
        var flatOnly =
            kind == Measure.Area ? (Asked(job), "use --measure count, svf or open_sky") : ViewFlags.FlatOnly(options);
        var (input, targets, output) = (_scene.Open(job, flatOnly), _view.OpenTargets(job), job.OpenOutput());
        var scene = job.LoadScene(input);
        var (grid, view) = (gridOf(scene), limits.In(job).ToView());
        if (kind is Measure.SkyViewFactor or Measure.OpenSky)
        {
            ViewChecks.RequireHeights(scene, Asked(job));
        }

        Caution(job, scene, grid, limits, kind);
        var mask = maskOf(scene);
        var estimator = isEstimated ? Sample(job, scene, sample(scene), options.By, targets, grid) : null;
        var counter = isEstimated ? null
            : kind == Measure.Count ? _view.NewCounter(job, scene, options, targets)
            : new(new(scene, options), options);
        if (format == MapFormat.GeoTiff && !MapFile.GeoTiffKeepsCoordinateSystem(scene))
        {
            job.Warn("the GeoTIFF cannot name the scene's coordinate system; assign it with gdal_edit -a_srs");
        }

        (TimeSpan Time, long Bytes) Built() => counter?.Built() ?? (estimator!.BuildTime, estimator.Bytes);
        var measure = kind switch
        {
            Measure.Area => MapMeasure.Area(counter!.Engine, view),
            Measure.SkyViewFactor => MapMeasure.SkyViewFactor(counter!.Engine, view),
            Measure.OpenSky => MapMeasure.OpenSky(counter!.Engine, view),
            _ => counter?.Measure(view) ?? MapMeasure.EstimatedCount(estimator!, view),
        };
        var builtBefore = Built().Time;
        var summary = MapFile.Write(new(grid, measure) { Mask = mask }, output, format, Batch(job, grid));
        (job.Stats.Build, job.Stats.Bytes) = Built();
        job.Stats.Query = summary.MeasureTime - (job.Stats.Build - builtBefore);
        job.Stats.Observers = summary.CellCount;

        string leftOut = mask is null ? "" : $", {grid.CellCount - summary.CellCount} left out";
        job.Progress.WriteLine(
            $"{grid.Columns} by {grid.Rows} cells{leftOut}{(isEstimated ? ", estimated" : "")}: "
                + Describe(summary, kind));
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
            rows < grid.Rows ? "Measuring cells" : "Writing the map",
            rows < grid.Rows ? (double)rows / grid.Rows : null);
        return new() { Threads = job.Threads, Progress = new Reporter<int>(Show) };
    }

    private static string Describe(MapSummary summary, Measure kind)
    {
        string Number(double value) => kind == Measure.Count ? $"{value:0.##}" : $"{value:G6}";
        return summary.CellCount == 0
            ? kind == Measure.Count ? "no counts" : "no values"
            : $"least {Number(summary.Min)}, mean {Number(summary.Mean)}, greatest {Number(summary.Max)} "
                + $"at {summary.MaxAt.X},{summary.MaxAt.Y}";
    }

    private static void Caution(Job job, Scene scene, MapGrid grid, Limits limits, Measure kind)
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
        if (kind == Measure.Area || limits.HasBareRange
            || (scene.Units == Units.Degrees && limits.AsWritten.ToView().IsLimited))
        {
            cautions.CheckRange(limits.AsWritten.ToView());
            cautions.CheckScale();
        }
        else
        {
            cautions.CheckConverted(limits.AsWritten.ToView());
        }

        if (kind is Measure.SkyViewFactor or Measure.OpenSky)
        {
            cautions.CheckSkyScale();
        }
    }

    private Measure ParseMeasure(Job job, Limits limits)
    {
        var kind = (Measure)(job.Call.Choice(_measure) ?? 0);
        if (kind != Measure.Count && job.Call.FirstGiven(_forCounts) is { } option)
        {
            throw new UsageException($"{option} is for counts, not for {Asked(job)}; leave one of them out");
        }

        if (kind is Measure.SkyViewFactor or Measure.OpenSky)
        {
            ViewChecks.RequireNoCone(limits.AsWritten);
        }

        return kind;
    }

    private string Asked(Job job) => $"{_measure.Name} {job.Call.GetValue(_measure)}";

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
