using Viscount.Partitions;

namespace Viscount;

/// <summary>A partition that gives the same answers as a <see cref="Visibility"/>, for every observer.</summary>
public abstract class CountingPartition : Partition
{
    private protected CountingPartition(
        Question question, CellTree tree, (long Edges, long Cells) size, long? memoryLimit)
        : base(question, tree, size, memoryLimit)
    {
    }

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
        return List(observer, []) ?? Engine.Visible(observer);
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
                lists[positions[i]] = List(slice[i], scratch);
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

    private int[]? List(Point observer, List<int> scratch)
    {
        scratch.Clear();
        if (LookUp(observer, scratch) is null)
        {
            return null;
        }

        scratch.Sort();
        return [.. scratch];
    }
}
