using System.Diagnostics;
using Viscount.Engines;
using Viscount.Mesh;
using Viscount.Runtime;

namespace Viscount.Planning;

/// <summary>
/// The one owner of what is built for a scene: the engines' structures, each made once when first asked for, what the
/// planners have learnt, and the memory total. Every choice of targets and every index shares it. Thread-safe.
/// </summary>
internal sealed class Structures(Segment[] segments, MemoryBudget memory, Scene? withHeights = null)
{
    private readonly Planner?[] _planners = new Planner?[(int)Engine.Brute + 1];
    private PointLocator? _locator;
    private BspTree? _tree;
    private HeightTree? _heightTree;
    private Structures? _withAllSegments;
    private long _bytes;
    private long _buildTicks;

    public Structures(Segment[] segments, long memoryLimit)
        : this(segments, new MemoryBudget(memoryLimit))
    {
    }

    public Segment[] Segments => segments;

    public bool HasHeights => withHeights is not null;

    public MemoryBudget Memory => memory;

    /// <summary>The bytes that a build may take which counts these structures among its own.</summary>
    public long Room => memory.Free + Bytes;

    public bool HasMesh => Volatile.Read(ref _locator) is not null;

    public long Bytes => Volatile.Read(ref _bytes);

    public TimeSpan BuildTime => TimeSpan.FromTicks(Volatile.Read(ref _buildTicks));

    /// <summary>How many sweeps fit at once into the memory that is free.</summary>
    public long SweepsThatFit => memory.Free / Math.Max(1, SweepBytes);

    /// <summary>Whether every core has room to sweep, so that sweeping is a choice even beside a mesh.</summary>
    public bool AllMaySweep => memory.Free >= SweepBytes * Environment.ProcessorCount;

    private long SweepBytes => (long)Sweep.BytesPerSegment * segments.Length;

    /// <summary>Admits one build at a time. Unlike a lock, it lets a thread that waits be cancelled.</summary>
    public SemaphoreSlim Gate { get; } = new(1);

    /// <summary>Structures for the segments that block, or for all if queries themselves ask which do.</summary>
    public static Structures Of(Scene scene, long? memoryLimit) => new(
        scene.HasOneWayWalls ? scene.SegmentArray : scene.Walls, new MemoryBudget(memoryLimit),
        scene.HasHeights ? scene : null);

    public Planner PlannerFor(Engine engine, Bounds bounds) =>
        _planners[(int)engine] ??= new(this, bounds, engine);

    /// <summary>Whether an engine has all that it needs.</summary>
    public bool IsBuiltFor(Method method) => method switch
    {
        Method.Expansion => HasMesh,
        Method.Painter => _tree is not null,
        Method.Heights => _heightTree is not null,
        _ => false,
    };

    public PointLocator Locator(CancellationToken cancellation) =>
        Volatile.Read(ref _locator)
        ?? Once(
            ref _locator,
            static (self, room, token) => new(Triangulation.Build(self.Segments, room, token)),
            made => made.Bytes,
            cancellation);

    public BspTree Tree(CancellationToken cancellation) =>
        Volatile.Read(ref _tree)
        ?? Once(
            ref _tree,
            static (self, room, token) => BspTree.Build(self.Segments, room, token),
            made => made.Bytes,
            cancellation);

    public HeightTree HeightTree(CancellationToken cancellation) =>
        Volatile.Read(ref _heightTree)
        ?? Once(
            ref _heightTree, static (self, room, _) => self.BuildHeightTree(room), made => made.Bytes, cancellation);

    /// <summary>
    /// These structures if they hold all of a scene's segments, open doors too, or else ones that do.
    /// </summary>
    public Structures WithAllSegments(Scene scene) => segments == scene.SegmentArray
        ? this
        : LazyInitializer.EnsureInitialized(ref _withAllSegments, () => new(scene.SegmentArray, memory));

    /// <summary>
    /// Builds an index with structures of its own, in the memory that is free. They borrow the mesh if there is one; a
    /// mesh that is built only for the index is not kept.
    /// </summary>
    public T Lend<T>(Func<Structures, T> build)
    {
        var locator = _locator;
        return memory.Within(room =>
        {
            var lent = new Structures(segments, room + (locator?.Bytes ?? 0));
            if (locator is not null)
            {
                (lent._locator, lent._bytes) = (locator, locator.Bytes);
                lent.Memory.Hold(locator, locator.Bytes);
            }

            return build(lent);
        });
    }

    public void RequireRoomToSweep()
    {
        if (SweepsThatFit == 0)
        {
            memory.Within(room => SweepBytes <= room
                ? room
                : throw new MemoryLimitException(
                    $"A sweep of {segments.Length} segments", SweepBytes, room, "raise the limit"));
        }
    }

    /// <summary>Waits for other preparation, and counts the wait as building.</summary>
    public void Await(Task preparation, CancellationToken cancellation)
    {
        long start = Stopwatch.GetTimestamp();
        if (!preparation.IsCompleted)
        {
            preparation.Wait(cancellation);
            Interlocked.Add(ref _buildTicks, Stopwatch.GetElapsedTime(start).Ticks);
        }
    }

    private HeightTree BuildHeightTree(long room)
    {
        double bytes = (double)Engines.HeightTree.BytesPerSegment * segments.Length;
        return bytes <= room
            ? new(withHeights!)
            : throw new MemoryLimitException(
                $"The hierarchy of {segments.Length} walls", bytes, room, "raise the limit");
    }

    private T Once<T>(
        ref T? slot,
        Func<Structures, long, CancellationToken, T> build,
        Func<T, long> bytes,
        CancellationToken cancellation)
        where T : class
    {
        Gate.Wait(cancellation);
        long start = Stopwatch.GetTimestamp();
        try
        {
            if (slot is null)
            {
                var made = memory.Within(room => build(this, room, cancellation));
                memory.Hold(made, bytes(made));
                _bytes += bytes(made);
                Volatile.Write(ref slot, made);
            }

            return slot!;
        }
        finally
        {
            Interlocked.Add(ref _buildTicks, Stopwatch.GetElapsedTime(start).Ticks);
            Gate.Release();
        }
    }
}
