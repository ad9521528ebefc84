using Viscount.Events;
using Viscount.Planning;
using Viscount.Scenes;

namespace Viscount.Partitions;

/// <summary>
/// Builds the exact and the relaxed partitions from the same critical edges. They differ in when a cell is left uncut.
/// </summary>
/// <remarks>
/// The size is predicted twice, from a sample of the rays and from random paths of the tree, so that a partition that
/// will not fit is refused early.
/// </remarks>
internal sealed class PartitionBuilder(Structures structures, TargetSet targets, CancellationToken cancellation)
{
    private List<Fragment>? _fragments;
    private CriticalEdges? _edges;

    /// <summary>Cells in each of which one set of targets is seen.</summary>
    public CellTree Exact() => Build(0, keepsSets: true, bounds => bounds.Low == bounds.High ? bounds : null);

    /// <summary>Cells in which rays can change at most this many targets. The exact partition is never built.</summary>
    public CellTree Cutting(int slack) =>
        Build(slack, keepsSets: false, bounds => bounds.High - bounds.Low <= slack ? bounds : null);

    /// <summary>Cells in each of which the count stays in one band: (count + offset) / (slack + 1).</summary>
    public CellTree Bands(int slack, int offset) => Build(slack, keepsSets: false, bounds =>
    {
        long low = ((bounds.Low + (long)offset) / (slack + 1L) * (slack + 1L)) - offset;
        return bounds.High <= low + slack
            ? new Bracket((int)Math.Max(low, 0), (int)Math.Min(low + slack, targets.Count))
            : null;
    });

    private CellTree Build(int slack, bool keepsSets, Func<Bracket, Bracket?> settle)
    {
        var locator = structures.Locator(cancellation);
        string Remedy(double excess)
        {
            double enough = Math.Min(targets.Count, Math.Ceiling((slack + 1) * 2 * Math.Sqrt(excess)));
            return $"try a relaxed partition by cutting with a slack of {enough} or more, fewer targets, or a sample";
        }

        var budget = new TreeBudget("The partition", structures.Room, locator.Bytes, Remedy);
        _edges ??= new CriticalEdges(locator, targets.OfSegment, cancellation);
        if (_fragments is null)
        {
            int[] own = [.. Enumerable.Range(0, structures.Segments.Length).Where(s => targets.OfSegment?[s] != -1)];
            int[] walls = 4L * own.Length > structures.Segments.Length
                ? [.. Enumerable.Range(0, structures.Segments.Length)]
                : [.. _edges.WallsSeenFrom(own, structures.Segments.Length).SelectMany(seen => seen).Distinct()];
            double slackSaving = Math.Pow(slack + 1.0, 2);
            var rays = _edges.FindRays(walls, (bytes, crossings) => budget.CheckRays(bytes, crossings / slackSaving));
            _fragments = _edges.Fragments(walls, rays);
        }

        var counter = new PieceCounter(locator, targets.OfSegment);
        var grower = new TreeGrower(_edges.Lines, counter, settle, cancellation);
        var writer = new TreeWriter(keepsSets);
        if (budget.MightNotFit(_fragments.Count))
        {
            budget.CheckTree(grower.EstimateBytes(_fragments, onlySegment: null, keepsSets));
        }

        grower.Grow(_fragments, onlySegment: null, writer, budget.CheckTree);
        return writer.Finish(_edges.Lines);
    }
}
