using Viscount.Partitions;
using Viscount.Queries;
using Viscount.Runtime;

namespace Viscount;

/// <summary>A partition that gives the same answers as a <see cref="Visibility"/>, for every observer.</summary>
public abstract class CountingPartition : Partition, ICountingIndex
{
    private readonly Pool<Listing> _listings;

    private protected CountingPartition(Question question, CellTree? tree, (long Edges, long Cells) size)
        : base(question, tree, size) => _listings = new(() => new([], new(question.Targets.End)));

    /// <summary>The number of targets that an observer sees.</summary>
    public int Count(Point observer)
    {
        observer.RequireInRange(nameof(observer));
        return LookUp(observer, null) ?? Engine.Count(observer);
    }

    /// <summary>The numbers of the targets that an observer sees, ascending.</summary>
    public int[] Visible(Point observer)
    {
        observer.RequireInRange(nameof(observer));
        return List(observer) ?? Engine.Visible(observer);
    }

    /// <inheritdoc cref="Visibility.VisibleInto" path="/summary|/returns"/>
    public int VisibleInto(Point observer, Span<int> targets)
    {
        observer.RequireInRange(nameof(observer));
        using var listing = _listings.Rent();
        if (!TryList(observer, listing.Item, out var seen))
        {
            return Engine.VisibleInto(observer, targets);
        }

        seen[..Math.Min(seen.Length, targets.Length)].CopyTo(targets);
        return seen.Length;
    }

    /// <summary>The count for each observer, in the observers' order.</summary>
    public int[] CountAll(
        ReadOnlySpan<Point> observers, BatchOptions? options = null, CancellationToken cancellation = default) =>
        AnswerAll<int>(
            observers,
            LookUpAll,
            count => count == CellTree.OnEdge,
            (onEdges, quiet) => Engine.CountAll(onEdges, quiet, cancellation),
            options,
            cancellation);

    /// <summary>The visible targets for each observer, in the observers' order.</summary>
    public int[][] VisibleAll(
        ReadOnlySpan<Point> observers, BatchOptions? options = null, CancellationToken cancellation = default)
    {
        void ListAll(ReadOnlySpan<Point> slice, ReadOnlySpan<int> positions, int[]?[] lists, List<int> scratch)
        {
            for (int i = 0; i < slice.Length; i++)
            {
                lists[positions[i]] = List(slice[i]);
            }
        }

        return AnswerAll<int[]?>(
            observers,
            ListAll,
            list => list is null,
            (onEdges, quiet) => Engine.VisibleAll(onEdges, quiet, cancellation),
            options,
            cancellation)!;
    }

    /// <summary>
    /// The count, or null for an observer on an edge. Appends the visible targets to the list, if there is one, in any
    /// order.
    /// </summary>
    private protected abstract int? LookUp(Point observer, List<int>? seen);

    /// <summary>
    /// Writes the count of observer i, or <see cref="CellTree.OnEdge"/>, to <c>counts[positions[i]]</c>.
    /// </summary>
    private protected virtual void LookUpAll(
        ReadOnlySpan<Point> observers, ReadOnlySpan<int> positions, int[] counts, List<int> scratch)
    {
        for (int i = 0; i < observers.Length; i++)
        {
            counts[positions[i]] = LookUp(observers[i], null) ?? CellTree.OnEdge;
        }
    }

    private int[]? List(Point observer)
    {
        using var listing = _listings.Rent();
        return TryList(observer, listing.Item, out var seen) ? seen.ToArray() : null;
    }

    private bool TryList(Point observer, Listing listing, out ReadOnlySpan<int> seen)
    {
        seen = default;
        listing.Found.Clear();
        listing.Sorted.Clear();
        if (LookUp(observer, listing.Found) is null)
        {
            return false;
        }

        foreach (int target in listing.Found)
        {
            // Only a malformed file names a target that the scene lacks.
            if ((uint)target >= Question.Targets.End)
            {
                return false;
            }

            listing.Sorted.Add(target);
        }

        seen = listing.Sorted.InOrder();
        return true;
    }

    private sealed record Listing(List<int> Found, SortedNumbers Sorted);
}
