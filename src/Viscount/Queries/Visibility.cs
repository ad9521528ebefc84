using Viscount.Planning;
using Viscount.Queries;
using Viscount.Runtime;
using Viscount.Scenes;

namespace Viscount;

/// <summary>Answers exactly which targets of a scene an observer sees, and how many.</summary>
/// <remarks>
/// <para>
/// An answer is the one that rational arithmetic gives on the input doubles, wherever the observer stands: on a
/// wall, on a corner, or far outside. Coincident walls are seen together, and a gap of zero width shows nothing.
/// </para>
/// <para>
/// An engine builds what it needs when it first needs it, in about n log n time and 250 bytes a segment, plus the
/// crossings; any query may therefore throw <see cref="MemoryLimitException"/>. All members are thread-safe. Once
/// warm, <see cref="Count(Point)"/> and <see cref="Sees"/> allocate nothing. An observer with a coordinate that is
/// not finite or is past <see cref="Point.MaxCoordinate"/> is an <see cref="ArgumentOutOfRangeException"/>.
/// </para>
/// </remarks>
public sealed partial class Visibility
{
    // A batch with fewer pairs of observer and segment is over before its kernels could be compiled.
    private const long WorthWarmingUp = 500_000;

    private readonly TargetSet _targets;
    private readonly Structures _structures;
    private readonly Planner _planner;
    private readonly Pool<Query> _queries;
    private readonly Engine _engine;
    private readonly Rule _rule;

    /// <summary>Sets up the question. Nothing is built until it is needed.</summary>
    /// <exception cref="ArgumentException">A target is not in the scene, or the options make no sense.</exception>
    public Visibility(Scene scene, VisibilityOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(scene);
        options ??= new();
        if (options.Rule is not (Rule.Stretch or Rule.Point) || options.By is not (CountBy.Segments or CountBy.Objects)
            || (uint)options.Engine > (uint)Engine.Brute)
        {
            throw new ArgumentOutOfRangeException(
                nameof(options), "The rule, the engine or what to count by is none of the named values.");
        }

        if (options is { Engine: Engine.Painter, Rule: Rule.Point })
        {
            throw new ArgumentException(
                "The painter engine cannot apply the point rule; choose another engine.", nameof(options));
        }

        (Scene, _engine, _rule) = (scene, options.Engine, options.Rule);
        _targets = new TargetSet(scene, options.By, options.Targets);
        _structures = new Structures(scene.SegmentArray, options.MemoryLimit ?? MemoryLimitException.DefaultLimit);
        _planner = new Planner(_structures);
        _queries = new(() => new Query(scene, _structures, _planner, _targets, options.Rule, options.Engine));
    }

    /// <summary>A question on structures that others may share.</summary>
    internal Visibility(
        Scene scene, TargetSet targets, Structures structures, Rule rule = Rule.Stretch, Engine engine = Engine.Auto)
    {
        (Scene, _engine, _rule, _targets, _structures, _planner) =
            (scene, engine, rule, targets, structures, new Planner(structures));
        _queries = new(() => new Query(scene, structures, _planner, targets, rule, engine));
    }

    /// <summary>The scene.</summary>
    public Scene Scene { get; }

    /// <summary>The number of distinct targets: a count over this is the ratio.</summary>
    public int TargetCount => _targets.Count;

    /// <summary>The bytes of what has been built so far.</summary>
    public long Bytes => _structures.Bytes;

    /// <summary>The wall time spent building so far, inside queries too.</summary>
    public TimeSpan BuildTime => _structures.BuildTime;

    internal CountBy By => _targets.By;

    /// <summary>The same question about other targets, or about all for null. The two share what is built.</summary>
    /// <exception cref="ArgumentException">A target is not in the scene, or there is no such way to count.</exception>
    public Visibility WithTargets(CountBy by, IReadOnlyCollection<int>? targets = null) => Enum.IsDefined(by)
        ? new(Scene, new TargetSet(Scene, by, targets), _structures, _rule, _engine)
        : throw new ArgumentOutOfRangeException(nameof(by));

    /// <summary>Builds now what queries would build later, so that none of them has to wait.</summary>
    public void Prepare(CancellationToken cancellation = default)
    {
        var warmUp = WarmUp.Start(_engine);
        if (_engine == Engine.Auto)
        {
            _planner.TryBuild(cancellation);
        }

        Build(0, cancellation);
        _structures.Await(warmUp);
    }

    /// <summary>The number of targets that an observer sees.</summary>
    public int Count(Point observer) => Count(observer, default);

    /// <summary>The numbers of the targets that an observer sees, ascending.</summary>
    public int[] Visible(Point observer) => Visible(observer, default);

    /// <summary>Whether an observer sees one target.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The number is not that of a target.</exception>
    public bool Sees(Point observer, int target)
    {
        if (!_targets.Contains(target))
        {
            throw new ArgumentOutOfRangeException(nameof(target), $"{target} is not the number of a target.");
        }

        using var query = Rent(observer, default);
        return query.Item.Sees(observer, target);
    }

    /// <summary>
    /// The count for each observer, in the observers' order. Several times faster than asking one by one.
    /// </summary>
    public int[] CountAll(
        ReadOnlySpan<Point> observers, BatchOptions? options = null, CancellationToken cancellation = default)
    {
        int[] counts = new int[observers.Length];
        options = PrepareBatch(observers, default, options, cancellation);
        ObserverBatch.Run(
            observers,
            _queries,
            (query, slice, positions) => query.Count(slice, positions, counts),
            options,
            cancellation);
        return counts;
    }

    /// <summary>The visible targets for each observer, in the observers' order.</summary>
    public int[][] VisibleAll(
        ReadOnlySpan<Point> observers, BatchOptions? options = null, CancellationToken cancellation = default) =>
        VisibleWithin(observers, [default], options, cancellation);

    /// <summary>Builds what the engine needs for this many observers.</summary>
    private void Build(int observers, CancellationToken cancellation)
    {
        if (_engine == Engine.Auto)
        {
            _planner.Consider(observers, cancellation);
        }
        else if (_engine == Engine.Expansion)
        {
            _structures.Locator(cancellation);
        }
        else if (_engine == Engine.Painter)
        {
            _structures.Tree(cancellation);
        }
    }

    /// <summary>
    /// Builds for a batch, and returns its options with no more threads than sweeps that fit the memory limit.
    /// </summary>
    private BatchOptions PrepareBatch(
        ReadOnlySpan<Point> observers, View typical, BatchOptions? options, CancellationToken cancellation)
    {
        bool large = observers.Length > 1 && (long)observers.Length * Scene.Segments.Length > WorthWarmingUp;

        // Beside a mesh, sweeps are either not needed or so many that compiling them later hardly shows.
        var likely = _engine == Engine.Auto && (_structures.HasMesh || _planner.WantsMesh(observers.Length))
            ? Engine.Expansion
            : _engine;
        var warmUp = large ? WarmUp.Start(likely) : Task.CompletedTask;
        Build(observers.Length, cancellation);
        _structures.Await(warmUp);
        if (_engine == Engine.Auto && observers.Length > Planner.WorthAProbe && !_structures.HasMesh
            && !_planner.IsInformed)
        {
            Count(observers[observers.Length / 2], typical);
            Build(observers.Length, cancellation);
        }

        long room = _engine is Engine.Auto or Engine.Sweep && !_structures.HasMesh
            ? Math.Max(1, _structures.SweepsThatFit)
            : int.MaxValue;
        return (options ?? new()) with { Threads = (int)Math.Min(Batch.Threads(options), room) };
    }
}
