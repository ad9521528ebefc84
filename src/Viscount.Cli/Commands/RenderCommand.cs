using System.CommandLine;
using Viscount.Cli.Options;
using Viscount.Cli.Running;
using Viscount.IO;

namespace Viscount.Cli.Commands;

internal sealed class RenderCommand : ToolCommand
{
    private const int MostObservers = 1000;
    private const int MostCells = 500_000;
    private const string StepRemedy = "use --observers FILE --step D instead of --path";

    private readonly Option<bool> _exposure = new("--exposure")
    {
        Description = "Colour each target by how many of the observers see it",
        Arity = ArgumentArity.Zero,
    };
    private readonly Option<bool> _cover = new("--cover")
    {
        Description = "Take the observers or the cells as candidates, and draw those that the cover command chooses",
        Arity = ArgumentArity.Zero,
    };
    private readonly Option<string> _label =
        Values.Option("--label", "FIELD", "The column that names observers [default: name, label or id]");
    private readonly PathFlag _path;
    private readonly CandidateFlags _places;
    private readonly PointFlags _points;
    private readonly CoverFlags _goal;
    private readonly LimitFlags _limits;
    private readonly ViewFlags _view;
    private readonly SceneFlags _scene;

    public RenderCommand()
        : base(
            "render",
            "Draw the scene with what its observers see, a route, an exposure, a cover or a partition's cells",
            [".svg", ".png"])
    {
        _path = new(this);
        Add(_exposure);
        Add(_cover);
        Add(_label);
        _places = new(this);
        (_points, _goal, _limits, _view, _scene) =
            (new(this, _places.Area), new(this), new(this), new(this), new(this));
        AddCommonOptions();
    }

    public override string[] Examples =>
    [
        "viscount render floor.wkt --at 12,1 -o view.svg",
        "viscount render town.geojson --observers stops.csv --range 60 --by object --id name -o stops.png",
        "viscount render town.geojson --path walk.gpx --by object -o walk.png",
        "viscount render town.geojson --exposure --observers walk.gpx --step 1m --by object -o exposure.png",
        "viscount render floor.wkt --cover --cell 1 --most 5 -o cameras.png",
        "viscount render floor.wkt --observers cameras.csv --floor 0.1 --fill 2,2 -o blind-spots.png",
        "viscount render room.vcx -o cells.svg",
    ];

    protected override void Run(Job job)
    {
        var (options, goal) = (_view.Parse(job), _goal.Parse(job));
        var limits = _limits.Parse(job) with { MayBeAimed = job.Call.GetValue(_cover) };
        var withPoints = _points.Open(job, limits, _view);
        RequireOneSubject(job);
        job.Ask(_path.IsGiven(job) ? Traits.Route : Traits.None, _path.Option.Name);
        var (isExposure, isCover) = (job.Call.GetValue(_exposure), job.Call.GetValue(_cover));
        var path = _path.IsGiven(job) ? _path.Open(job, _places.Observers.Places) : null;
        var feed = isCover ? _places.Open(job, limits, _points.HasFloor(job), boundsFrameAPicture: true)
            : isExposure || (path is null && _places.Observers.AreGiven(job)) ? _places.Observers.Open(job, limits)
            : new(job, [], limits);
        var bounds = job.Call.Rectangle(_places.Bounds);
        job.Reach.Add(scene => bounds is var (west, south, east, north) ? [(new(west, south), 0), (new(east, north), 0)]
            : scene.Segments.IsEmpty ? null
            : [(scene.Segments[0].A, 0)]);
        var input = _scene.Open(job);
        var targets = _view.OpenTargets(job);
        var output = job.OpenOutput();
        job.LoadScene(input);
        _view.Open(job, options, targets);
        var (visibility, batches) = (withPoints(), new Batches(job, feed));
        var names = new ObserverNames(feed, _label.Name, job.Call.GetValue(_label));
        var picture = path is not null ? new(visibility) { Routes = PathFlag.Trace(job, path, visibility) }
            : isExposure ? OfExposure(visibility, batches, names)
            : isCover ? OfCover(new(job, batches), visibility, _goal.For(job, goal, feed), names)
            : OfViews(visibility, batches, names, LoadCells(job, input));
        if (bounds is null)
        {
            GridFlags.Frame(job, visibility.Scene, isPicture: true);
        }

        picture.Bounds = bounds;
        Write(job, picture, output);
    }

    private static Partition? LoadCells(Job job, Input input)
    {
        // The cells are drawn whatever the views, so nothing keeps the index from serving.
        job.ExpectsIndex = false;
        var partition = job.Index is not { Kind: "vsp" or "relaxed" or "regions" } index
            ? null
            : job.Visibility!.Partition ?? index.ReadPartition(job.MemoryLimit);
        return partition?.CellCount > MostCells
            ? throw new LimitException(
                $"{input.Name}: a picture holds at most {MostCells:N0} cells, not {partition.CellCount:N0}; use "
                    + "viscount map, or a relaxed partition")
            : partition;
    }

    private static ScenePicture OfViews(
        Visibility visibility, Batches batches, ObserverNames names, Partition? partition)
    {
        List<string?> labels = [];
        List<(Point, T)> Look<T>(Batches.Answer<T> look)
        {
            List<(Point, T)> views = [];
            void Name(ObserverChunk chunk)
            {
                if (views.Count + chunk.Count > MostObservers)
                {
                    throw new LimitException(
                        $"a picture holds at most {MostObservers:N0} observers; use fewer, --exposure or viscount map");
                }

                labels.AddRange(names.Of(chunk));
            }

            batches.Run(MostObservers + 1, null, look, (_, observer, seen) => views.Add((observer, seen)), Name);
            return views;
        }

        bool onlyLists = visibility.Scene.HasHeights || visibility.Points is not null;
        return new(visibility)
        {
            Observers = onlyLists ? [] : Look<Isovist>(visibility.IsovistAll),
            Sightings = onlyLists ? Look<IReadOnlyList<int>>(visibility.VisibleAll) : [],
            Names = labels,
            Partition = partition,
        };
    }

    /// <summary>Takes any number of observers, and draws them too if a picture holds them all.</summary>
    private static ScenePicture OfExposure(Visibility visibility, Batches batches, ObserverNames names)
    {
        var (places, labels) = (new List<Point>(), new List<string?>());
        var exposure = batches.Expose(chunk =>
        {
            if (places.Count + chunk.Count <= MostObservers)
            {
                places.AddRange(chunk.Points);
                labels.AddRange(names.Of(chunk));
            }
        });
        return places.Count < exposure.ObserverCount
            ? new(visibility) { Exposure = exposure }
            : new(visibility)
            {
                Exposure = exposure,
                Sightings = places.ConvertAll(at => (at, (IReadOnlyList<int>)[])),
                Names = labels,
            };
    }

    private static ScenePicture OfCover(
        Candidates candidates, Visibility visibility, CoverOptions goal, ObserverNames names)
    {
        var cover = candidates.Choose(goal);
        return new(visibility)
        {
            Cover = cover,
            Names = [.. cover.Chosen.Select(candidates.Carried).Select(names.Of)],
        };
    }

    private static void Write(Job job, ScenePicture picture, Stream output)
    {
        job.Progress.Show("Drawing");
        job.BeforeWriting();
        if (job.OutputPath?.EndsWith(".png", StringComparison.OrdinalIgnoreCase) != true)
        {
            picture.WriteSvg(output);
            return;
        }

        if (picture.Names.Count(name => name is not null && !ScenePicture.PngCanShow(name)) is > 0 and int lost)
        {
            job.Note($"a PNG has only Latin letters, so numbers stand for {lost:N0} of the names; an SVG shows them");
        }

        picture.WritePng(output);
    }

    private void RequireOneSubject(Job job)
    {
        Option[] subjects = [_path.Option, _exposure, _cover];
        if (subjects.Where(option => job.Call.FirstGiven([option]) is not null).ToArray() is [var one, var other, ..])
        {
            throw new UsageException($"{one.Name} and {other.Name} are different pictures; use one of them");
        }

        var ofCovers = _goal.All.Concat(_places.OnlyOfGrid(_points.HasFloor(job), boundsFrameAPicture: true));
        if (!job.Call.GetValue(_cover) && job.Call.FirstGiven(ofCovers) is { } ofCover)
        {
            throw new UsageException($"{ofCover} is for a cover; add {_cover.Name}, or leave it out");
        }

        if (_path.IsGiven(job)
            && job.Call.FirstGiven([.. _places.Observers.Own, .. _limits.All, _label]) is { } ofObservers)
        {
            throw new UsageException($"{_path.Option.Name} cannot take {ofObservers}; leave it out, or {StepRemedy}");
        }
    }
}
