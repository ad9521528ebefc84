using System.CommandLine;
using Viscount.Cli.Options;
using Viscount.Cli.Running;
using Viscount.IO;

namespace Viscount.Cli.Commands;

internal sealed class MapCommand : ToolCommand
{
    private const string Seen = "seen";

    private readonly Option<string> _measure = Values.Option(
        "--measure",
        $"{string.Join('|', Measure.All)}|{Seen}",
        $"What is mapped: {string.Join("; ", Measure.All.Select(each => each.Description))}; observers who see the "
            + "cell [default: count]");
    private readonly Option<string> _height = PointFlags.NewHeight();
    private readonly Option[] _forCounts, _forSeen;
    private readonly ObserverFlags _observers;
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
        _observers = new(this);
        Add(_height);
        (_forSeen, others) = ([.. Options.Skip(others)], Options.Count);
        (_view, _sample) = (new(this), new(this));
        _forCounts = [.. Options.Skip(others)];
        _scene = new(this);
        AddCommonOptions();
    }

    public override string[] Examples =>
    [
        "viscount map town.geojson --mask inside -o town.png",
        "viscount map town.geojson --cell 0.5 --by object --range 100 -o town.tif",
        "viscount map level.csv --mask outside --cell 1 --bounds 0,0,500,500 -o tile.tif",
        "viscount map forest.csv --width 400 --error 0.05 -o forest.png",
        "viscount map floor.wkt --measure area -o area.png",
        "viscount map dem.tif --measure seen --at 505200,4790100 --eye 60 -o viewshed.tif",
        "viscount map district.geojson --heights height --measure svf --mask inside -o sky.tif",
    ];

    protected override void Run(Job job)
    {
        var format = MapFile.FormatOf(job.OutputPath)
            ?? throw new UsageException("map needs a file to write; add -o FILE, ending in .tif, .png or .csv");
        var limits = _limits.Parse(job);
        var (options, sample, gridOf, maskOf) =
            (_view.Parse(job), _sample.Parse(job), _grid.Parse(job, format == MapFormat.Png, limits), _mask.Parse(job));
        var (measure, heightOf) = (ParseMeasure(job), PointFlags.ParseHeight(job, _height));

        // A viewshed has no measure of an observer: its cells are the targets.
        var feed = measure is null ? _observers.Open(job, limits) : new(job, Enumerable.Empty<Point>(), limits);
        bool isEstimated = measure is not null && IsEstimated(job, measure, options, limits.AsWritten.ToView());
        var (input, targets, output) = (_scene.Open(job), _view.OpenTargets(job), job.OpenOutput());

        var scene = job.LoadScene(input);
        var (grid, view) = (gridOf(scene), limits.In(job).ToView());
        WarnIfOutside(job, scene, grid);
        job.Cautions.CheckViews([view], limits.HasBareRange);
        var visibility = measure is { IsCount: true } && !isEstimated
            ? _view.Open(job, options, targets)
            : job.Open(options with { Targets = TargetFlags.Read(targets, scene, options.By) });
        var mask = maskOf(grid);
        if (isEstimated)
        {
            visibility = SampleFlags.Build(job, sample(scene) with { ExpectedObservers = grid.CellCount });
            measure = Measure.Named("estimate");
        }
        else if (view.IsLimited)
        {
            job.NoteUnused("a range or a cone");
        }

        if (format == MapFormat.GeoTiff && !MapFile.GeoTiffKeepsCoordinateSystem(scene))
        {
            job.Warn("the GeoTIFF cannot name the scene's coordinate system; assign it with gdal_edit -a_srs");
        }

        var shown = measure is null
            ? new Candidates(job, new(job, feed)).Viewshed(heightOf())
            : MapMeasure.Of(measure, visibility, view);
        var map = new GridMap(grid, shown) { Mask = mask };
        var builtBefore = visibility.BuildTime;
        var summary = MapFile.Write(map, output, format, Batch(job, grid));
        (job.Stats.Build, job.Stats.Bytes) = (visibility.BuildTime, visibility.Bytes);
        job.Stats.Query = summary.MeasureTime - (job.Stats.Build - builtBefore);
        job.Stats.Observers = summary.CellCount;

        string leftOut = mask is null ? "" : $", {grid.CellCount - summary.CellCount} left out";
        job.Progress.WriteLine(
            $"{grid.Columns} by {grid.Rows} cells{leftOut}{(isEstimated ? ", estimated" : "")}: "
                + Describe(summary, measure?.IsCount ?? true));
    }

    private static BatchOptions Batch(Job job, MapGrid grid)
    {
        void Show(int rows) => job.Progress.Show(
            rows < grid.Rows ? "Measuring cells" : "Writing the map",
            rows < grid.Rows ? (double)rows / grid.Rows : null);
        return new() { Threads = job.Threads, Progress = new Reporter<int>(Show) };
    }

    private static string Describe(MapSummary summary, bool isCount)
    {
        string Number(double value) => isCount ? $"{value:0.##}" : $"{value:G6}";
        return summary.CellCount == 0
            ? isCount ? "no counts" : "no values"
            : $"least {Number(summary.Min)}, mean {Number(summary.Mean)}, greatest {Number(summary.Max)} "
                + $"at {summary.MaxAt.X},{summary.MaxAt.Y}";
    }

    private static void WarnIfOutside(Job job, Scene scene, MapGrid grid)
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
    }

    /// <summary>Null for a viewshed.</summary>
    private Measure? ParseMeasure(Job job)
    {
        var measure = Measure.All.ElementAtOrDefault(job.Call.Choice(_measure) ?? 0);
        string name = $"{_measure.Name} {measure?.Name ?? Seen}";
        job.Ask(measure?.Traits ?? Traits.Points, name);
        return measure is not { IsCount: true } && job.Call.FirstGiven(_forCounts) is { } option
            ? throw new UsageException($"{option} is for counts, not for {name}; leave one of them out")
            : measure is not null && job.Call.FirstGiven(_forSeen) is { } other
            ? throw new UsageException($"{other} is for a viewshed; add {_measure.Name} {Seen}, or leave it out")
            : measure;
    }

    private bool IsEstimated(Job job, Measure measure, VisibilityOptions options, View view)
    {
        string? sampling = job.Call.FirstGiven(_sample.All)
            ?? (measure.Traits.HasFlag(Traits.EstimatedCount) ? $"{_measure.Name} {measure}" : null);
        string? exactOnly = view.IsLimited ? "a range or a cone"
            : options.Rule != Rule.Stretch ? "--rule point"
            : options.Engine != Engine.Auto ? "--engine"
            : null;
        return sampling is null || exactOnly is null ? sampling is not null
            : throw new UsageException(
                $"{sampling} asks for an estimate, which cannot be used with {exactOnly}; leave one of them out");
    }
}
