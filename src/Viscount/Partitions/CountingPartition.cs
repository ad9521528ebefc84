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
        return Look(observer, null) is >= 0 and int count ? count : Engine.Count(observer);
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
            LookAll,
            count => count < 0,
            (open, quiet) => Engine.CountAll(open, quiet, cancellation),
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
            (open, quiet) => Engine.VisibleAll(open, quiet, cancellation),
            options,
            cancellation)!;
    }

    /// <summary>The count, or <see cref="CellTree.OnEdge"/>. Appends the targets, in any order, if asked to.</summary>
    private protected abstract int Look(Point observer, List<int>? seen);

    /// <summary>The same for many observers, each count going to its position.</summary>
    private protected virtual void LookAll(
        ReadOnlySpan<Point> observers, ReadOnlySpan<int> positions, int[] counts, List<int> scratch)
    {
        for (int i = 0; i < observers.Length; i++)
        {
            counts[positions[i]] = Look(observers[i], null);
        }
    }

    private int[]? List(Point observer, List<int> scratch)
    {
        scratch.Clear();
        if (Look(observer, scratch) == CellTree.OnEdge)
        {
            return null;
        }

        scratch.Sort();
        return [.. scratch];
    }
}
