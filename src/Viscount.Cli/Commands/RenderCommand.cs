using Viscount.Cli.Options;
using Viscount.Cli.Running;
using Viscount.IO;

namespace Viscount.Cli.Commands;

internal sealed class RenderCommand : ToolCommand
{
    private const int MostObservers = 1000;
    private const int MostCells = 500_000;

    private readonly ObserverFlags _observers;
    private readonly LimitFlags _limits;
    private readonly ViewFlags _view;
    private readonly SceneFlags _scene;

    public RenderCommand()
        : base("render", "Draw the scene, what its observers see, and a partition's cells, as SVG", [".svg"])
    {
        (_observers, _limits, _view, _scene) = (new(this), new(this), new(this), new(this));
        AddCommonOptions();
    }

    public override string[] Examples =>
    [
        "viscount render floor.wkt --at 12,1 -o view.svg",
        "viscount render town.geojson --observers stops.csv --range 60 --by object --id name -o stops.svg",
        "viscount render room.vcx -o cells.svg",
    ];

    protected override void Run(Job job)
    {
        var options = _view.Parse(job);
        var limits = _limits.Parse(job, options.Engine);
        var feed = _observers.AreGiven(job) ? _observers.Open(job, limits) : new(job, [], limits);
        var (input, targets) = (_scene.Open(job, ViewFlags.FlatOnly(options)), _view.OpenTargets(job));
        var output = job.OpenOutput();
        var scene = job.LoadScene(input);
        var partition = job.LoadPartition(IndexKinds.Partitions);
        if (partition?.CellCount > MostCells)
        {
            throw new LimitException(
                $"{input.Name}: a picture holds at most {MostCells:N0} cells, not {partition.CellCount:N0}; use "
                    + "viscount map, or a relaxed partition");
        }

        var counter = _view.NewCounter(job, scene, options, targets);
        var picture = new ScenePicture(counter.Engine)
        {
            Observers = scene.HasHeights ? [] : Look<Isovist>(job, counter, feed, counter.IsovistAll),
            Sightings = scene.HasHeights ? Look<IReadOnlyList<int>>(job, counter, feed, counter.VisibleAll) : [],
            Partition = partition,
        };
        job.Progress.Show("Drawing");
        job.BeforeWriting();
        picture.WriteSvg(output);
    }

    private static List<(Point, T)> Look<T>(Job job, Counter counter, ObserverFeed feed, Batches.Answer<T> look)
    {
        List<(Point, T)> views = [];
        T[] Answer(ObserverChunk chunk, BatchOptions batch) => views.Count + chunk.Count <= MostObservers
            ? look(chunk, batch)
            : throw new LimitException(
                $"a picture holds at most {MostObservers:N0} observers; use fewer, or viscount map");
        new Batches(job, counter.Scene, feed, counter.Built).Run(
            MostObservers + 1, null, Answer, (_, observer, seen) => views.Add((observer, seen)));
        return views;
    }
}
