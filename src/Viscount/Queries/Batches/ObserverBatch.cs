using Viscount.Runtime;

namespace Viscount.Queries;

/// <summary>
/// Shares a batch of observers among threads, so that each thread answers observers that stand near one another.
/// </summary>
internal static class ObserverBatch
{
    // A large batch is sorted by several threads. Each reads all of it to find its slab, so more would gain little.
    private const int LeastSlab = 4096;
    private const int MostSlabs = 16;

    // With heights, neighbours share work only within a slice, however slow each is. A small batch is still cut finely.
    private const int Neighbours = 48, SlicesToShare = 16;

    /// <summary>Answers some neighbouring observers, given with their positions in the whole batch.</summary>
    public delegate void Answer<in TScratch>(
        TScratch scratch, ReadOnlySpan<Point> observers, ReadOnlySpan<int> positions);

    /// <summary>
    /// Runs over observers slab by slab in Hilbert order, in which each finds the last one's data still in the cache.
    /// </summary>
    public static unsafe void Run<TScratch>(
        ReadOnlySpan<Point> observers,
        Pool<TScratch> pool,
        Answer<TScratch> answer,
        BatchOptions? options,
        CancellationToken cancellation,
        bool hasHeights = false)
        where TScratch : class
    {
        int total = observers.Length;
        var slabs = Slab.Cut(observers, Math.Clamp(total / LeastSlab, 1, Math.Min(Batch.Threads(options), MostSlabs)));
        var sorted = GC.AllocateUninitializedArray<Point>(total);
        int[] positions = GC.AllocateUninitializedArray<int>(total);
        fixed (Point* pinned = observers)
        {
            var first = pinned;
            Batch.Together(slabs.Length, i => slabs[i].Sort(new ReadOnlySpan<Point>(first, total), sorted, positions));
        }

        Batch.For(
            total,
            pool,
            (scratch, start, count) => answer(scratch, sorted.AsSpan(start, count), positions.AsSpan(start, count)),
            options,
            cancellation,
            hasHeights ? Math.Clamp(total / SlicesToShare, 1, Neighbours) : 1);
    }
}
