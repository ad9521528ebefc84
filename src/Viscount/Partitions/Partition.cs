using System.Runtime.InteropServices;
using Viscount.Partitions;
using Viscount.Planning;
using Viscount.Queries;
using Viscount.Runtime;

namespace Viscount;

/// <summary>
/// The plane divided beforehand into cells with exact corners, so that an observer is answered by finding its cell.
/// </summary>
/// <remarks>
/// <para>
/// Answers follow <see cref="Rule.Stretch"/>. An observer on a line along which the search cuts is handed
/// to a <see cref="Visibility"/>, which builds what it needs then and may throw <see cref="MemoryLimitException"/>.
/// </para>
/// <para>
/// All members are thread-safe. An observer with a coordinate that is not finite or is past
/// <see cref="Point.MaxCoordinate"/> is an <see cref="ArgumentOutOfRangeException"/>.
/// </para>
/// <para>
/// A file that was opened has had every byte verified, and stays memory-mapped until the partition is collected:
/// meanwhile it may be deleted or renamed over where the system allows, but must not be rewritten in place.
/// </para>
/// </remarks>
public abstract partial class Partition : IIndex
{
    private static readonly Pool<List<int>> Lists = new(() => []);

    private readonly Structures _structures;
    private readonly CellTree? _tree;

    private protected Partition(Question question, CellTree? tree, (long Edges, long Cells) size)
    {
        (Question, _tree, (EdgeCount, CellCount), _structures) = (question, tree, size, question.Structures);
        Engine = new(question.Scene, question.Targets, _structures);
    }

    private protected delegate void Slice<T>(
        ReadOnlySpan<Point> observers, ReadOnlySpan<int> positions, T[] answers, List<int> scratch);

    /// <summary>The scene.</summary>
    public Scene Scene => Question.Scene;

    /// <summary>Answers every question about these targets, from the partition where that helps.</summary>
    public Visibility Visibility => field ??= Engine.With(Question.Targets, this);

    /// <summary>The number of distinct targets: a count over this is the ratio.</summary>
    public int TargetCount => Question.Targets.Count;

    /// <summary>The number of edges between cells.</summary>
    public long EdgeCount { get; }

    /// <summary>The number of cells in the whole plane.</summary>
    public long CellCount { get; }

    /// <summary>The bytes of the structure, and of what has been built for observers on edges.</summary>
    public long Bytes => OwnBytes + _structures.Bytes;

    internal Question Question { get; }

    /// <summary>Not for a lookup index, which has none.</summary>
    internal CellTree Tree => _tree!;

    /// <summary>The wall time spent so far on building the engine that answers for observers on edges.</summary>
    public TimeSpan EngineBuildTime => _structures.BuildTime;

    private protected Visibility Engine { get; }

    internal virtual long OwnBytes => Tree.Bytes;

    long IIndex.OwnBytes => OwnBytes;

    TimeSpan IIndex.OwnBuildTime => default;

    Traits IIndex.Lacks => Traits.NoSample | (_tree is null ? Traits.NoCells : Traits.None);

    /// <summary>
    /// The cells, clipped to a rectangle. If clipping disconnects a cell, each component is returned separately.
    /// </summary>
    /// <remarks>
    /// All edges in the rectangle are traced, at about 270 bytes each, before the first cell is returned.
    /// </remarks>
    /// <param name="bounds">The rectangle, or null for the scene's with a margin of a tenth of its longer side.</param>
    /// <param name="cancellation">Stops the enumeration.</param>
    /// <exception cref="ArgumentOutOfRangeException">
    /// The rectangle has no area, or reaches past <see cref="Point.MaxCoordinate"/>.
    /// </exception>
    /// <exception cref="MemoryLimitException">
    /// On enumerating: the edges do not fit the limit that the partition was built or opened with.
    /// </exception>
    /// <exception cref="ConflictException">This is a <see cref="LookupPartition"/>.</exception>
    public IEnumerable<PartitionCell> Cells(Bounds? bounds = null, CancellationToken cancellation = default)
    {
        Conflict.Require(Traits.Cells | Visibility.Traits);
        var box = bounds ?? WithMargin(Scene.Bounds);
        bool isInRange = new Point(box.MinX, box.MinY).IsInRange && new Point(box.MaxX, box.MaxY).IsInRange;
        return box is { Width: > 0, Height: > 0 } && isInRange
            ? CellsIn(Tree, box, cancellation)
            : throw new ArgumentOutOfRangeException(
                nameof(bounds), "The rectangle must have an area, and coordinates within ±1e150.");
    }

    /// <summary>
    /// For each tree, the segment and the part of it that the tree is for; null if there is one tree for all targets.
    /// </summary>
    private protected virtual (int Segment, int Part)[]? Parts() => null;

    /// <summary>
    /// Answers a batch by looking up cells. The observers that stand on an edge are then passed to an exact engine, in
    /// one batch.
    /// </summary>
    private protected T[] AnswerAll<T>(
        ReadOnlySpan<Point> observers,
        Slice<T> fromCells,
        Predicate<T> isOnEdge,
        Func<Point[], BatchOptions, T[]> fromEngine,
        BatchOptions? options,
        CancellationToken cancellation)
    {
        var answers = new T[observers.Length];

        // ObserverBatch sorts the observers by position. Even at a few hundred nanoseconds an answer, that saves time
        // once the tree no longer fits in the cache.
        ObserverBatch.Run(
            observers,
            Lists,
            (scratch, slice, positions) => fromCells(slice, positions, answers, scratch),
            options,
            cancellation);
        var onEdges = new List<(int Position, Point Observer)>();
        for (int i = 0; (i = Array.FindIndex(answers, i, isOnEdge)) >= 0; i++)
        {
            onEdges.Add((i, observers[i]));
        }

        var settled = onEdges.Count == 0
            ? []
            : fromEngine([.. onEdges.Select(item => item.Observer)], new() { Threads = options?.Threads });
        for (int i = 0; i < settled.Length; i++)
        {
            answers[onEdges[i].Position] = settled[i];
        }

        GC.KeepAlive(this);
        return answers;
    }

    /// <summary>
    /// The bracket of an observer's cell in the only tree, or null on an edge. Lists its targets if asked to.
    /// </summary>
    private protected Bracket? BracketAt(Point observer, List<int>? seen = null)
    {
        int bracket = Tree.Locate(0, observer, seen);

        // The nodes may lie in a mapped file.
        GC.KeepAlive(this);
        return bracket == CellTree.OnEdge ? null : Tree.Brackets[bracket];
    }

    /// <summary>
    /// For each observer, the number of its bracket in the only tree, or <see cref="CellTree.OnEdge"/>. The result is
    /// stored in the scratch list.
    /// </summary>
    private protected ReadOnlySpan<int> LocateAll(ReadOnlySpan<Point> observers, List<int> scratch)
    {
        CollectionsMarshal.SetCount(scratch, observers.Length);
        var brackets = CollectionsMarshal.AsSpan(scratch);
        Tree.Locate(0, observers, brackets);
        return brackets;
    }

    private static Bounds WithMargin(Bounds box)
    {
        double side = Math.Max(box.Width, box.Height), margin = side > 0 ? side / 10 : 1;
        double Before(double v) => Math.Max(Math.Min(v - margin, Math.BitDecrement(v)), -Point.MaxCoordinate);
        return new(Before(box.MinX), Before(box.MinY), -Before(-box.MaxX), -Before(-box.MaxY));
    }

    private IEnumerable<PartitionCell> CellsIn(CellTree tree, Bounds box, CancellationToken cancellation)
    {
        const string Remedy = "raise the limit or choose smaller bounds";
        long room = Math.Min(_structures.Room + OwnBytes, _structures.Memory.Limit);
        var budget = new TraceBudget(room, Bytes, Remedy, cancellation);
        var parts = Parts();
        foreach (var (root, bracket, rings) in CellOutlines.Cells(tree, box, budget))
        {
            yield return new(rings, bracket.Low, bracket.High, parts?[root]);
        }

        GC.KeepAlive(this);
    }
}
