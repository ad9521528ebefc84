using System.Diagnostics;
using Viscount.Engines;
using Viscount.Mesh;

namespace Viscount.Planning;

/// <summary>What the engines build for a scene, each made once, when first asked for. Thread-safe.</summary>
internal sealed class Structures(Segment[] segments, long memoryLimit, double[]? heights = null)
{
    private readonly Lock _gate = new();
    private PointLocator? _locator;
    private BspTree? _tree;
    private HeightTree? _heightTree;
    private Structures? _withAllSegments;
    private long _bytes;
    private long _buildTicks;

    public Segment[] Segments => segments;

    public bool HasHeights => heights is not null;

    public long MemoryLimit => memoryLimit;

    public bool HasMesh => Volatile.Read(ref _locator) is not null;

    public long Bytes => Volatile.Read(ref _bytes);

    public TimeSpan BuildTime => TimeSpan.FromTicks(Volatile.Read(ref _buildTicks));

    /// <summary>How many sweeps fit the memory limit at once.</summary>
    public long SweepsThatFit => memoryLimit / Math.Max(1, (long)Sweep.BytesPerSegment * segments.Length);

    public PointLocator Locator(CancellationToken cancellation) =>
        Volatile.Read(ref _locator)
            ?? Once(
                ref _locator,
                static (self, token) => new(Triangulation.Build(self.Segments, self.MemoryLimit, token)),
                made => made.Bytes,
                cancellation);

    public BspTree Tree(CancellationToken cancellation) =>
        Volatile.Read(ref _tree)
            ?? Once(
                ref _tree,
                static (self, token) => BspTree.Build(self.Segments, self.MemoryLimit, token),
                made => made.Bytes,
                cancellation);

    public HeightTree HeightTree => Volatile.Read(ref _heightTree)
        ?? Once(ref _heightTree, static (self, _) => self.BuildHeightTree(), made => made.Bytes, default);

    /// <summary>Structures for the segments that block, or for all if queries themselves ask which do.</summary>
    public static Structures Of(Scene scene, long? memoryLimit, bool withAllSegments = false) => new(
        withAllSegments ? scene.SegmentArray : scene.Walls,
        memoryLimit ?? MemoryLimitException.DefaultLimit,
        scene.HeightArray);

    /// <summary>
    /// These structures if they hold all of a scene's segments, open doors too, or else ones that do.
    /// </summary>
    public Structures WithAllSegments(Scene scene) => segments == scene.SegmentArray
        ? this
        : LazyInitializer.EnsureInitialized(ref _withAllSegments, () => new(scene.SegmentArray, memoryLimit));

    public void RequireRoomToSweep()
    {
        if (SweepsThatFit == 0)
        {
            double bytes = (double)Sweep.BytesPerSegment * segments.Length;
            throw new MemoryLimitException(
                $"A sweep of {segments.Length} segments", bytes, memoryLimit, "raise the limit");
        }
    }

    /// <summary>Waits for other preparation, and counts the wait as building.</summary>
    public void Await(Task preparation)
    {
        long start = Stopwatch.GetTimestamp();
        if (!preparation.IsCompleted)
        {
            preparation.Wait();
            Interlocked.Add(ref _buildTicks, Stopwatch.GetElapsedTime(start).Ticks);
        }
    }

    private HeightTree BuildHeightTree()
    {
        double bytes = (double)HeightTree.BytesPerSegment * segments.Length;
        return bytes <= memoryLimit
            ? new(segments, heights!)
            : throw new MemoryLimitException(
                $"The hierarchy of {segments.Length} walls", bytes, memoryLimit, "raise the limit");
    }

    private T Once<T>(
        ref T? slot, Func<Structures, CancellationToken, T> build, Func<T, long> bytes, CancellationToken cancellation)
        where T : class
    {
        lock (_gate)
        {
            long start = Stopwatch.GetTimestamp();
            try
            {
                if (slot is null)
                {
                    Volatile.Write(ref slot, build(this, cancellation));
                    _bytes += bytes(slot!);
                }

                return slot!;
            }
            finally
            {
                Interlocked.Add(ref _buildTicks, Stopwatch.GetElapsedTime(start).Ticks);
            }
        }
    }
}
