using System.CommandLine;
using Viscount.Cli.Running;

namespace Viscount.Cli.Options;

/// <summary>The two ways to give the candidates of a cover: as observers, or as the cells of a grid.</summary>
internal sealed class CandidateFlags
{
    private readonly GridFlags _grid;
    private readonly MaskFlag _mask;
    private readonly Option[] _ofObservers;

    public CandidateFlags(Command command)
    {
        int first = command.Options.Count;
        Observers = new(command);
        _ofObservers = [.. command.Options.Skip(first)];
        (_grid, _mask) = (new(command, isMap: false), new(command));
        OfGrid = [.. command.Options.Skip(first + _ofObservers.Length)];
    }

    public ObserverFlags Observers { get; }

    public Option<string> Bounds => _grid.Bounds;

    /// <summary>The options that lay a grid.</summary>
    public Option[] OfGrid { get; }

    /// <summary>Opens the candidates. They cannot be read until the job has its scene.</summary>
    public ObserverFeed Open(Job job, Limits limits, bool boundsFrameAPicture = false)
    {
        if (job.Call.FirstGiven(boundsFrameAPicture ? OfGrid.Except([Bounds]) : OfGrid) is not { } option)
        {
            return Observers.AreGiven(job) ? Observers.Open(job, limits) : throw NoCandidates();
        }

        if (job.Call.FirstGiven(_ofObservers) is { } other)
        {
            throw new UsageException($"{option} is for a grid of candidates, and {other} for observers; use one kind");
        }

        var (gridOf, maskOf) = (_grid.Parse(job, isPicture: false, limits), _mask.Parse(job));
        IEnumerable<Point> Centres()
        {
            var grid = gridOf(job.Scene!);
            if (grid.CellCount > Cover.MaxCandidates)
            {
                throw new LimitException(
                    $"the grid has {grid.CellCount:N0} cells, past the limit of {Cover.MaxCandidates:N0} candidates; "
                        + "use a larger --cell or smaller --bounds");
            }

            var centres = Cover.Candidates(grid, maskOf(job.Scene!));
            if (centres.Length == 0)
            {
                job.Warn("--mask leaves out every cell, so there are no candidates; check it, or use a smaller --cell");
            }

            foreach (var centre in centres)
            {
                yield return centre;
            }
        }

        return _grid.HasSize(job) ? new(job, Centres(), limits) : throw NoCandidates();
    }

    private static UsageException NoCandidates() =>
        new("there are no candidates; add --observers FILE, --at X,Y or --cell D");
}
