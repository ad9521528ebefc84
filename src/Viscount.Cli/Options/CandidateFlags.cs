using System.CommandLine;
using Viscount.Cli.Running;

namespace Viscount.Cli.Options;

/// <summary>
/// The two ways to give the candidates of a cover, or the nodes of a graph: as observers, or as the cells of a grid.
/// </summary>
internal sealed class CandidateFlags
{
    private readonly GridFlags _grid;
    private readonly MaskFlag _mask;
    private readonly Option[] _ofObservers;
    private readonly string _noun;

    /// <summary>The noun is what one of them is called.</summary>
    public CandidateFlags(Command command, string noun = "candidate")
    {
        _noun = noun;
        int first = command.Options.Count;
        Observers = new(command);
        _ofObservers = [.. command.Options.Skip(first)];
        (_grid, _mask) = (new(command, cellsAre: $"a {noun}"), new(command));
        OfGrid = [.. command.Options.Skip(first + _ofObservers.Length)];
    }

    public ObserverFlags Observers { get; }

    /// <summary>The options that a floor shares with the grid.</summary>
    public (GridFlags Grid, MaskFlag Mask) Area => (_grid, _mask);

    public Option<string> Bounds => _grid.Bounds;

    private Option[] OfGrid { get; }

    /// <summary>The options that lay a grid of candidates, and serve nothing else in a call.</summary>
    public IEnumerable<Option> OnlyOfGrid(bool hasFloor, bool boundsFrameAPicture) =>
        OfGrid.Except(hasFloor ? [.. _grid.OfArea, .. _mask.All] : boundsFrameAPicture ? [Bounds] : []);

    /// <summary>Opens the candidates. They cannot be read until the job has its visibility.</summary>
    public ObserverFeed Open(Job job, Limits limits, bool hasFloor, bool boundsFrameAPicture = false)
    {
        IEnumerable<Point> Centres(Func<(MapGrid Grid, MapMask? Mask)> cells)
        {
            var (grid, mask) = cells();
            var centres = Cover.Candidates(grid, mask);
            WarnIfNone(job, centres.Length);
            foreach (var centre in centres)
            {
                yield return centre;
            }
        }

        return OpenGrid(job, limits, OnlyOfGrid(hasFloor, boundsFrameAPicture), isPicture: false) is { } opened
            ? new(job, Centres(opened), limits)
            : Observers.Open(job, limits);
    }

    /// <summary>The cells, once the job has its visibility; or null where the call gives observers instead.</summary>
    public Func<(MapGrid Grid, MapMask? Mask)>? OpenGrid(
        Job job, Limits limits, IEnumerable<Option> ofGrid, bool isPicture)
    {
        if (job.Call.FirstGiven(ofGrid) is not { } option)
        {
            return Observers.AreGiven(job) ? null : throw None();
        }

        if (job.Call.FirstGiven(_ofObservers) is { } other)
        {
            throw new UsageException($"{option} is for a grid of {_noun}s, and {other} for observers; use one kind");
        }

        var (gridOf, maskOf) = (_grid.Parse(job, isPicture, limits), _mask.Parse(job));
        (MapGrid, MapMask?) Cells()
        {
            var grid = MaskFlag.Held(gridOf(job.Scene!), $"{_noun}s", "--cell");
            return (grid, maskOf(grid));
        }

        return _grid.HasSize(job) ? Cells : throw None();
    }

    public void WarnIfNone(Job job, int cells)
    {
        if (cells == 0)
        {
            job.Warn($"--mask leaves out every cell, so there are no {_noun}s; check it, or use a smaller --cell");
        }
    }

    private UsageException None() => new($"there are no {_noun}s; add --observers FILE, --at X,Y or --cell D");
}
