using Viscount.Mesh;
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
/// In a scene <see cref="Scene.WithHeights">with heights</see>, a wall is seen if a stretch of its top edge is, from
/// the <see cref="View.Eye"/>. A sight line that grazes a top is blocked. Ranges and cones are measured in plan.
/// </para>
/// <para>
/// This is the one way to ask, whatever answers. A live scene and each kind of index have a visibility of their own,
/// which uses the index where that helps and an engine otherwise. A question X about one observer has a form XAll for
/// many, and often a form XInto that fills a buffer. Where a question does not go with the scene or the options, it
/// throws a <see cref="ConflictException"/>.
/// </para>
/// <para>
/// An engine builds what it needs when it first needs it, in about n log n time and 250 bytes a segment, plus the
/// crossings; any query may therefore throw <see cref="MemoryLimitException"/>. All members are thread-safe. Once
/// warm, a single query allocates only what it returns, and those whose names end in Into allocate nothing. An observer
/// with a coordinate that is not finite or is past <see cref="Point.MaxCoordinate"/> is an
/// <see cref="ArgumentOutOfRangeException"/>.
/// </para>
/// </remarks>
public sealed partial class Visibility
{
    private readonly TargetSet _chosen;
    private readonly Structures _structures;
    private readonly Planner _planner;
    private readonly Pool<Query> _queries;
    private readonly Engine _engine;
    private readonly Rule _rule;
    private readonly Blockers? _blockers;
    private readonly IIndex? _index;
    private readonly ICountingIndex? _counter;

    // The traits of the scene and the options. Flat is left out, because the sky of a flat scene has an answer here.
    private readonly Traits _traits;

    // The chosen targets, and after them one for each mover that there is room for.
    private TargetSet _targets;

    /// <summary>Sets up the question. Nothing is built until it is needed.</summary>
    /// <exception cref="ArgumentException">A target is not in the scene, or the options make no sense.</exception>
    /// <exception cref="ConflictException">The scene has one-way walls, which the options cannot follow.</exception>
    public Visibility(Scene scene, VisibilityOptions? options = null)
        : this(
            scene,
            new TargetSet(scene, (options = Checked(scene, options)).By, options.Targets),
            Structures.Of(scene, options.MemoryLimit),
            options,
            scene.HasOneWayWalls ? new(scene) : null)
    {
    }

    /// <summary>A question on structures that others may share. Blockers are followed by the expansion alone.</summary>
    internal Visibility(
        Scene scene,
        TargetSet targets,
        Structures structures,
        VisibilityOptions? options = null,
        Blockers? blockers = null,
        Traits more = Traits.None)
    {
        options ??= new();
        (Scene, _chosen, _targets, _structures, _blockers) = (scene, targets, targets, structures, blockers);
        (_engine, _rule) = (blockers is null ? options.Engine : Engine.Expansion, options.Rule);
        _traits = (scene.Traits & ~Traits.Flat) | options.Traits | more | TraitsOf(targets);
        _planner = structures.PlannerFor(_engine, scene.Bounds);
        _queries = new(() => new(scene, structures, _planner, _rule, blockers));
    }

    /// <summary>The same question about other targets or with another index, which shares all else.</summary>
    private Visibility(Visibility other, TargetSet targets, IIndex? index)
    {
        (Scene, _structures, _planner, _queries) = (other.Scene, other._structures, other._planner, other._queries);
        (_engine, _rule, _blockers, _traits) =
            (other._engine, other._rule, other._blockers, (other._traits & ~Traits.Points) | TraitsOf(targets));
        (_chosen, _targets, _index, _counter) = (targets, targets, index, index as ICountingIndex);
    }

    /// <summary>The scene. For a live scene it is the one that was built, without the changes.</summary>
    public Scene Scene { get; }

    /// <summary>Whether the targets are segments, objects or points.</summary>
    public CountBy By => _chosen.By;

    /// <summary>The points, where they are the targets; else null.</summary>
    public TargetPoints? Points => _chosen.Points;

    /// <summary>The number of distinct targets, with any movers: a count over this is the ratio.</summary>
    public int TargetCount => Points?.Tree.Count ?? (_chosen.Count + MoverCount);

    /// <summary>The numbers of the targets, ascending, with any movers last. Each call makes a new list.</summary>
    public IReadOnlyList<int> Targets => [.. Enumerable.Range(0, TargetEnd).Where(TargetSet.Contains)];

    /// <summary>What about the scene, the options and any index decides which questions can be asked.</summary>
    public Traits Traits => _traits | Scene.Traits | (_index?.Lacks ?? Traits.NoSample | Traits.NoCells);

    /// <summary>Whether a count needs nothing more to be built, and will not go through every segment.</summary>
    public bool IsPrepared => _counter is not null
        || _structures.IsBuiltFor(Points is null || Scene.HasHeights ? _planner.Usual : Method.Expansion);

    /// <summary>The bytes of what has been built so far.</summary>
    public long Bytes => _structures.Bytes + (_index?.OwnBytes ?? 0);

    /// <summary>The most bytes that may be built in all.</summary>
    public long MemoryLimit => Memory.Limit;

    /// <summary>The wall time spent building so far, inside queries too.</summary>
    public TimeSpan BuildTime => _structures.BuildTime + (_index?.OwnBuildTime ?? default);

    /// <summary>One more than the greatest number that a target could have.</summary>
    internal int TargetEnd => Points?.Tree.Count ?? (_chosen.End + MoverCount);

    internal MemoryBudget Memory => _structures.Memory;

    /// <summary>Threads that query at once may each renew this after a change, which only wastes the work.</summary>
    internal TargetSet TargetSet => Points is { } points ? points.TargetSet
        : _blockers is null || _targets.End == _chosen.End + _blockers.MoverRoom ? _targets
        : _targets = new(_chosen, _blockers.MoverRoom);

    private int MoverCount => _blockers?.MoverCount ?? 0;

    /// <summary>
    /// The same question about other targets, or about all for null. The two share what is built, except an index,
    /// which serves only the targets that it was built for.
    /// </summary>
    /// <exception cref="ArgumentException">A target is not in the scene, or there is no such way to count.</exception>
    public Visibility WithTargets(CountBy by, IReadOnlyCollection<int>? targets = null) =>
        by is CountBy.Segments or CountBy.Objects
            ? new(this, new TargetSet(Scene, by, targets), null)
            : throw new ArgumentOutOfRangeException(nameof(by));

    /// <summary>
    /// The same question about points, as they stand at each call. The two share what is built. Movers still block, but
    /// are no longer targets.
    /// </summary>
    /// <exception cref="ArgumentException">The points are of another scene.</exception>
    /// <exception cref="ConflictException">The rule or the engine does not go with points.</exception>
    public Visibility WithPoints(TargetPoints points)
    {
        ArgumentNullException.ThrowIfNull(points);
        Require(Traits.Points);
        return points.Scene == Scene
            ? new(this, points.TargetSet, null)
            : throw new ArgumentException("The points are of another scene.", nameof(points));
    }

    /// <summary>
    /// Another question about the same scene, as <see cref="WithTargets"/> gives, which may also have another rule or
    /// engine. The memory limit stays as it is, whatever the options say.
    /// </summary>
    /// <inheritdoc cref="Visibility(Scene, VisibilityOptions)" path="/exception"/>
    public Visibility With(VisibilityOptions options)
    {
        options = Checked(Scene, options);
        Conflict.Require(options.Traits | (_traits & Traits.Live));
        return (options.Rule, options.Engine) == (_rule, _engine) || _blockers is not null
            ? WithTargets(options.By, options.Targets)
            : new(Scene, new(Scene, options.By, options.Targets), _structures, options);
    }

    /// <summary>Builds now what queries would build later, so that none of them has to wait.</summary>
    public void Prepare(CancellationToken cancellation = default)
    {
        var warmUp = WarmUp.Start(_engine, Scene.HasHeights);
        if (_engine == Engine.Auto && !Scene.HasHeights)
        {
            _planner.BuildMesh(cancellation);
        }

        _planner.Prepare(0, cancellation);
        _structures.Await(warmUp, cancellation);
    }

    /// <summary>The number of targets that an observer sees.</summary>
    public int Count(Point observer) => Count(observer, default);

    /// <summary>
    /// The number of targets that an observer sees within a view's limits, which cut the search short.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The observer, or a value of the view, is out of range.</exception>
    /// <exception cref="ConflictException">
    /// The view has limits and the engine is <see cref="Engine.Painter"/>.
    /// </exception>
    public int Count(Point observer, View view)
    {
        if (CounterFor(view) is { } index)
        {
            return index.Count(observer);
        }

        using var query = Rent(observer, view);
        return query.Item.Look(observer, view, listing: false);
    }

    /// <summary>The numbers of the targets that an observer sees, ascending.</summary>
    public int[] Visible(Point observer) => Visible(observer, default);

    /// <summary>The numbers of the targets that an observer sees within a view's limits, ascending.</summary>
    /// <inheritdoc cref="Count(Point, View)" path="/exception"/>
    public int[] Visible(Point observer, View view)
    {
        if (CounterFor(view) is { } index)
        {
            return index.Visible(observer);
        }

        using var query = Rent(observer, view);
        query.Item.Look(observer, view, listing: true);
        return query.Item.Tally.List().ToArray();
    }

    /// <summary>Writes the numbers of the targets that an observer sees into a buffer, ascending.</summary>
    /// <returns>
    /// The count. If that is more than the buffer holds, it has the first of them; <see cref="TargetCount"/> is always
    /// enough.
    /// </returns>
    /// <inheritdoc cref="Count(Point, View)" path="/exception"/>
    public int VisibleInto(Point observer, Span<int> targets, View view = default)
    {
        if (CounterFor(view) is { } index)
        {
            return index.VisibleInto(observer, targets);
        }

        using var query = Rent(observer, view);
        int count = query.Item.Look(observer, view, listing: true);
        query.Item.Tally.List()[..Math.Min(count, targets.Length)].CopyTo(targets);
        return count;
    }

    /// <summary>Whether an observer sees one target.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The number is not that of a target.</exception>
    public bool Sees(Point observer, int target)
    {
        if (target >= TargetEnd || !TargetSet.Contains(target))
        {
            throw new ArgumentOutOfRangeException(nameof(target), $"{target} is not the number of a target.");
        }

        using var query = Rent(observer, default);
        return query.Item.Sees(observer, target);
    }

    /// <summary>
    /// The share of the targets that an observer sees: from a sample or a relaxed index if one stands behind this
    /// visibility, and otherwise exact.
    /// </summary>
    /// <inheritdoc cref="Count(Point, View)" path="/exception"/>
    public Estimate Estimate(Point observer, View view = default) =>
        (_index as IEstimatingIndex)?.Estimate(observer, view)
        ?? Viscount.Estimate.Exactly(Count(observer, view), TargetCount);

    /// <summary>The same question as switched walls and movers change it.</summary>
    internal Visibility Following(Blockers blockers)
    {
        Require(Traits.Live);
        return new(Scene, _chosen, _structures.WithAllSegments(Scene), null, blockers, Traits.Live);
    }

    /// <summary>The same question about some targets, with an index for them behind it.</summary>
    internal Visibility With(TargetSet targets, IIndex index) => new(this, targets, index);

    /// <summary>Refuses a question that does not go with the scene or the options.</summary>
    internal void Require(Traits question) => Conflict.Require(_traits | question);

    private static Traits TraitsOf(TargetSet targets) => targets.Points is null ? Traits.None : Traits.Points;

    private static VisibilityOptions Checked(Scene scene, VisibilityOptions? options)
    {
        ArgumentNullException.ThrowIfNull(scene);
        options ??= new();
        if (options.Rule is not (Rule.Stretch or Rule.Point) || options.By is not (CountBy.Segments or CountBy.Objects)
            || (uint)options.Engine > (uint)Engine.Brute)
        {
            throw new ArgumentOutOfRangeException(
                nameof(options), "The rule, the engine or what to count by is none of the named values.");
        }

        Conflict.RequireOfArgument(options.Traits | (scene.Traits & Traits.Heights), nameof(options));
        Conflict.Require(options.Traits | scene.Traits);
        return options;
    }

    /// <summary>The index, if there is one that counts within a view.</summary>
    private ICountingIndex? CounterFor(in View view)
    {
        if (_counter is null || view.IsLimited)
        {
            return null;
        }

        view.Validate(nameof(view));
        return _counter;
    }

    /// <summary>A thread's scratch space, set to count these targets.</summary>
    private Pool<Query>.Lease Rent()
    {
        var lease = _queries.Rent();
        lease.Item.For(TargetSet);
        return lease;
    }

    private static void Check(Point observer, in View view)
    {
        observer.RequireInRange(nameof(observer));
        view.Validate(nameof(view));
    }

    private Pool<Query>.Lease Rent(Point observer, in View view)
    {
        Check(observer, view);
        if (view.IsLimited && _engine == Engine.Painter)
        {
            Require(view.Traits);
        }

        _planner.Prepare(1, default);
        return Rent();
    }
}
