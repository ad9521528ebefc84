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
/// An engine builds what it needs when it first needs it, in about n log n time and 250 bytes a segment, plus the
/// crossings; any query may therefore throw <see cref="MemoryLimitException"/>. All members are thread-safe. Once
/// warm, a single query allocates only what it returns, and those whose names end in Into allocate nothing. An observer
/// with a coordinate that is not finite or is past <see cref="Point.MaxCoordinate"/> is an
/// <see cref="ArgumentOutOfRangeException"/>.
/// </para>
/// </remarks>
public sealed partial class Visibility
{
    private readonly TargetSet _targets;
    private readonly Structures _structures;
    private readonly Planner _planner;
    private readonly Pool<Query> _queries;
    private readonly Engine _engine;
    private readonly Rule _rule;
    private readonly Blockers? _blockers;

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

        if (scene.HasHeights && (options.Rule != Rule.Stretch || options.Engine is not (Engine.Auto or Engine.Brute)))
        {
            throw new ArgumentException(
                "A scene with heights takes only the stretch rule, and the auto or the brute engine.", nameof(options));
        }

        (Scene, _engine, _rule) = (scene, options.Engine, options.Rule);
        _targets = new TargetSet(scene, options.By, options.Targets);
        if (scene.HasOneWayWalls)
        {
            (_blockers, _engine) = CanFollowBlockers
                ? (new Blockers(scene), Engine.Expansion)
                : throw Scene.OneWayRefusal();
        }

        _structures = Structures.Of(scene, options.MemoryLimit, withAllSegments: _blockers is not null);
        _planner = new Planner(_structures, scene.Bounds, _engine);
        _queries = new(NewQuery);
    }

    /// <summary>A question on structures that others may share.</summary>
    internal Visibility(
        Scene scene,
        TargetSet targets,
        Structures structures,
        Rule rule = Rule.Stretch,
        Engine engine = Engine.Auto,
        Blockers? blockers = null)
    {
        (Scene, _engine, _rule, _targets, _structures, _blockers) =
            (scene, engine, rule, targets, structures, blockers);
        _planner = new Planner(structures, scene.Bounds, engine);
        _queries = new(NewQuery);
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

    /// <summary>One more than the greatest number that a target could have.</summary>
    internal int TargetEnd => _targets.End;

    private bool CanFollowBlockers =>
        !Scene.HasHeights && _rule == Rule.Stretch && _engine is Engine.Auto or Engine.Expansion;

    internal TargetSet Targets => _targets;

    internal long MemoryLimit => _structures.MemoryLimit;

    /// <summary>The same question about other targets, or about all for null. The two share what is built.</summary>
    /// <exception cref="ArgumentException">A target is not in the scene, or there is no such way to count.</exception>
    public Visibility WithTargets(CountBy by, IReadOnlyCollection<int>? targets = null) => Enum.IsDefined(by)
        ? new(Scene, new TargetSet(Scene, by, targets), _structures, _rule, _engine, _blockers)
        : throw new ArgumentOutOfRangeException(nameof(by));

    /// <summary>Builds now what queries would build later, so that none of them has to wait.</summary>
    public void Prepare(CancellationToken cancellation = default)
    {
        var warmUp = WarmUp.Start(_engine, Scene.HasHeights);
        if (_engine == Engine.Auto && !Scene.HasHeights)
        {
            _planner.BuildMesh(cancellation);
        }

        _planner.Prepare(0, cancellation);
        _structures.Await(warmUp);
    }

    /// <summary>The number of targets that an observer sees.</summary>
    public int Count(Point observer) => Count(observer, default);

    /// <summary>
    /// The number of targets that an observer sees within a view's limits, which cut the search short.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The observer, or a value of the view, is out of range.</exception>
    /// <exception cref="NotSupportedException">
    /// The view has limits and the engine is <see cref="Engine.Painter"/>.
    /// </exception>
    public int Count(Point observer, View view)
    {
        using var query = Rent(observer, view);
        return query.Item.Look(observer, view, listing: false);
    }

    /// <summary>The numbers of the targets that an observer sees, ascending.</summary>
    public int[] Visible(Point observer) => Visible(observer, default);

    /// <summary>The numbers of the targets that an observer sees within a view's limits, ascending.</summary>
    /// <inheritdoc cref="Count(Point, View)" path="/exception"/>
    public int[] Visible(Point observer, View view)
    {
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
        using var query = Rent(observer, view);
        int count = query.Item.Look(observer, view, listing: true);
        query.Item.Tally.List()[..Math.Min(count, targets.Length)].CopyTo(targets);
        return count;
    }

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

    /// <summary>The same question as switched walls and movers change it, until those outgrow their room.</summary>
    internal Visibility Following(Blockers blockers) => CanFollowBlockers
        ? new(
            Scene,
            new(_targets, blockers.Segments.Length - blockers.FirstMover),
            _structures.WithAllSegments(Scene),
            _rule,
            Engine.Expansion,
            blockers)
        : throw new NotSupportedException(
            "A live scene is flat, and takes only the stretch rule and the auto or the expansion engine.");

    private Query NewQuery() => new(Scene, _structures, _planner, _targets, _rule, _blockers);

    private static void Check(Point observer, in View view)
    {
        observer.RequireInRange(nameof(observer));
        view.Validate(nameof(view));
    }

    private Pool<Query>.Lease Rent(Point observer, in View view)
    {
        Check(observer, view);
        _planner.Prepare(1, default);
        return _queries.Rent();
    }
}
