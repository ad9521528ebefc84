using Viscount.Mesh;

namespace Viscount;

/// <summary>A scene that changes with no rebuild: segments are switched, and movers come and go.</summary>
/// <remarks>
/// <para>
/// Each answer is the exact one for the scene made of the movers and the segments that block for that observer. Movers
/// are numbered after the scene's segments, or after its objects where those are counted. Each is an object and a
/// target, and may cross anything.
/// </para>
/// <para>
/// Any number of threads may query at once, but a change must overlap no other call on the same live scene. Live scenes
/// that share a <see cref="Visibility"/> are independent of it and of each other. Each takes a byte a segment, 8 more
/// for each querying thread, and 36 more once it has movers. A change, and the first query after it, allocate only
/// when the movers outgrow their room, which is at least twice what they last needed; otherwise the queries that end in
/// Into allocate nothing once warm.
/// </para>
/// </remarks>
public sealed class LiveScene
{
    private readonly Blockers _blockers;

    /// <summary>
    /// Starts as the scene's <see cref="Scene.Blocking"/> says, with the targets of a question, and shares what that
    /// has built. Builds the triangulation if there is none yet.
    /// </summary>
    /// <exception cref="ConflictException">
    /// The scene has heights, the rule is <see cref="Rule.Point"/>, or the engine is neither auto nor expansion.
    /// </exception>
    /// <exception cref="MemoryLimitException">The triangulation will not fit.</exception>
    public LiveScene(Visibility shared, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(shared);
        _blockers = new(shared.Scene);
        Visibility = shared.Following(_blockers);
        Visibility.Prepare(cancellation);

        // Grouping the segments now keeps the first switch of an object as quick as any other.
        int first = 0;
        _ = Scene.ObjectCount > 0 ? Scene.Objects.SegmentsOf(in first) : [];
    }

    /// <summary>
    /// Answers for the scene as it stands at each call, and so does any that is made from it with other targets. The
    /// queries of this class are short for some of its own.
    /// </summary>
    public Visibility Visibility { get; }

    /// <summary>The scene as it was built, without the changes.</summary>
    public Scene Scene => Visibility.Scene;

    /// <summary>The number of distinct targets, with the movers.</summary>
    public int TargetCount => Visibility.TargetCount;

    /// <summary>How each of the scene's segments blocks. It follows later changes.</summary>
    public ReadOnlySpan<Blocking> Blocking => _blockers.OfSegments;

    /// <summary>The movers. Valid until they are replaced.</summary>
    public ReadOnlySpan<Segment> Movers => _blockers.Movers;

    /// <summary>Switches one of the scene's segments, in constant time.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such segment, or no such blocking.</exception>
    public void SetBlocking(int segment, Blocking blocking) => SetBlocking(CountBy.Segments, [segment], blocking);

    /// <summary>Switches every segment of one of the scene's objects.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such object, or no such blocking.</exception>
    public void SetObjectBlocking(int number, Blocking blocking) => SetBlocking(CountBy.Objects, [number], blocking);

    /// <summary>Switches some of the scene's segments, or some whole objects.</summary>
    /// <exception cref="ArgumentOutOfRangeException">One is not in the scene. Nothing is changed.</exception>
    public void SetBlocking(CountBy by, ReadOnlySpan<int> numbers, Blocking blocking)
    {
        Scene.RequireNamed(blocking);
        var (end, kind) = by == CountBy.Objects ? (Scene.ObjectCount, "objects") : (Scene.Segments.Length, "segments");
        foreach (int number in numbers)
        {
            if ((uint)number >= (uint)end)
            {
                throw new ArgumentOutOfRangeException(
                    nameof(numbers), $"Number {number} is not among the scene's {end} {kind}.");
            }
        }

        foreach (ref readonly int number in numbers)
        {
            foreach (int segment in by == CountBy.Objects ? Scene.Objects.SegmentsOf(in number) : new(in number))
            {
                _blockers.Set(segment, blocking);
            }
        }
    }

    /// <summary>Replaces the movers by a copy of these. A query takes a little longer for each.</summary>
    /// <exception cref="ArgumentException">
    /// A coordinate is out of range, or there are over <see cref="Scene.MaxSegments"/>. Nothing is changed.
    /// </exception>
    public void SetMovers(ReadOnlySpan<Segment> movers)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(movers.Length, Scene.MaxSegments, nameof(movers));
        foreach (var mover in movers)
        {
            mover.A.RequireInRange(nameof(movers));
            mover.B.RequireInRange(nameof(movers));
        }

        _blockers.SetMovers(movers);
    }

    /// <inheritdoc cref="Visibility.Count(Point, View)"/>
    public int Count(Point observer, View view = default) => Visibility.Count(observer, view);

    /// <inheritdoc cref="Visibility.Visible(Point, View)"/>
    public int[] Visible(Point observer, View view = default) => Visibility.Visible(observer, view);

    /// <inheritdoc cref="Visibility.VisibleInto"/>
    public int VisibleInto(Point observer, Span<int> targets, View view = default) =>
        Visibility.VisibleInto(observer, targets, view);

    /// <inheritdoc cref="Visibility.Sees"/>
    public bool Sees(Point observer, int target) => Visibility.Sees(observer, target);

    /// <inheritdoc cref="Visibility.Isovist"/>
    public Isovist Isovist(Point observer, View view = default) => Visibility.Isovist(observer, view);

    /// <inheritdoc cref="Visibility.IsovistInto"/>
    public void IsovistInto(Point observer, IsovistBuffer isovist, View view = default) =>
        Visibility.IsovistInto(observer, isovist, view);

    /// <summary>
    /// Whether the open segment between two points touches no mover, and no segment that blocks for the first point.
    /// </summary>
    public bool HasLineOfSight(Point from, Point to) => Visibility.HasLineOfSight(from, to);

    /// <inheritdoc cref="Visibility.FirstHit"/>
    public Hit? FirstHit(Point from, Point direction) => Visibility.FirstHit(from, direction);

    /// <inheritdoc cref="Visibility.FirstHitsInto"/>
    public void FirstHitsInto(Point from, ReadOnlySpan<Point> directions, Span<Hit?> hits) =>
        Visibility.FirstHitsInto(from, directions, hits);

    /// <inheritdoc cref="Visibility.CountAllInto"/>
    public void CountAllInto(ReadOnlySpan<Point> observers, Span<int> counts, ReadOnlySpan<View> views = default) =>
        Visibility.CountAllInto(observers, counts, views);

    /// <inheritdoc cref="Visibility.CountWithin"/>
    public int[] CountWithin(
        ReadOnlySpan<Point> observers,
        ReadOnlySpan<View> views,
        BatchOptions? options = null,
        CancellationToken cancellation = default) => Visibility.CountAll(observers, views, options, cancellation);

    /// <inheritdoc cref="Visibility.VisibleWithin"/>
    public int[][] VisibleWithin(
        ReadOnlySpan<Point> observers,
        ReadOnlySpan<View> views,
        BatchOptions? options = null,
        CancellationToken cancellation = default) => Visibility.VisibleAll(observers, views, options, cancellation);

    /// <inheritdoc cref="Visibility.IsovistAll"/>
    public Isovist[] IsovistAll(
        ReadOnlySpan<Point> observers,
        ReadOnlySpan<View> views,
        BatchOptions? options = null,
        CancellationToken cancellation = default) => Visibility.IsovistAll(observers, views, options, cancellation);
}
