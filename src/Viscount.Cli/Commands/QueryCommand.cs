using System.CommandLine;
using Viscount.Cli.Options;
using Viscount.Cli.Running;
using Viscount.IO;

namespace Viscount.Cli.Commands;

/// <summary>A command that answers an exact question about a scene for each observer.</summary>
internal abstract class QueryCommand : ToolCommand
{
    private readonly ObserverFlags _observers;
    private readonly LimitFlags _limits;
    private readonly ViewFlags _view;
    private readonly SceneFlags _scene;
    private readonly PointFlags? _points;
    private readonly bool _writesLayers;

    protected QueryCommand(
        string name, string description, bool drawsRegions = false, Option? own = null, bool writesLayers = false)
        : base(
            name,
            description,
            drawsRegions ? [".geojson", ".json", ".csv"]
                : writesLayers ? [".csv", ".geojson", ".json", ".gpkg"]
                : [".csv", ".geojson", ".json"])
    {
        _writesLayers = writesLayers;
        (_observers, _limits) = (new(this), new(this));
        if (own is not null)
        {
            Add(own);
        }

        _view = new(this, offersEngines: !drawsRegions);
        _points = drawsRegions ? null : new(this);
        _scene = new(this, drawsRegions ? HeightUse.None : HeightUse.WallsAndEye);
        AddCommonOptions();
    }

    protected sealed override void Run(Job job)
    {
        Ask(job);
        var options = _view.Parse(job);
        var limits = _limits.Parse(job);
        var (feed, withPoints) = (_observers.Open(job, limits), _points?.Open(job, limits, _view));
        var (input, targets) = (_scene.Open(job), _view.OpenTargets(job));
        if (_writesLayers && job.Format != FileFormat.Csv && options.By == CountBy.Objects)
        {
            input = input with { Options = input.Options with { Features = new() } };
        }

        var output = job.OpenOutput();
        job.LoadScene(input);
        var visibility = _view.Open(job, options, targets);
        Answer(job, withPoints?.Invoke() ?? visibility, new Batches(job, feed), output);
    }

    /// <summary>Tells the job of any part of the question that not every scene can take.</summary>
    protected virtual void Ask(Job job)
    {
    }

    protected abstract void Answer(Job job, Visibility visibility, Batches batches, Stream output);
}
