using Viscount.Queries;
using Viscount.Runtime;

namespace Viscount;

// Questions with a range or a cone, isovists and single rays.
public sealed partial class Visibility
{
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

    /// <summary>The numbers of the targets that an observer sees within a view's limits, ascending.</summary>
    /// <inheritdoc cref="Count(Point, View)" path="/exception"/>
    public int[] Visible(Point observer, View view)
    {
        using var query = Rent(observer, view);
        return List(query.Item, observer, view);
    }

    /// <summary>The count for each observer, in the observers' order, with a view for each or one for all.</summary>
    /// <exception cref="ArgumentException">
    /// The views are not one, nor one for each observer, or a value is out of range.
    /// </exception>
    /// <exception cref="NotSupportedException">
    /// A view has limits and the engine is <see cref="Engine.Painter"/>.
    /// </exception>
    public int[] CountWithin(
        ReadOnlySpan<Point> observers,
        ReadOnlySpan<View> views,
        BatchOptions? options = null,
        CancellationToken cancellation = default)
    {
        var all = Checked(views, observers.Length);
        return Array.Exists(all, view => view.IsLimited)
            ? AnswerAll(
                observers,
                all,
                static (query, observer, view) => query.Look(observer, view, listing: false),
                PrepareBatch(observers, all[0], options, cancellation),
                cancellation)
            : CountAll(observers, options, cancellation);
    }

    /// <summary>
    /// The visible targets for each observer, in the observers' order, with a view for each or one for all.
    /// </summary>
    /// <inheritdoc cref="CountWithin" path="/exception"/>
    public int[][] VisibleWithin(
        ReadOnlySpan<Point> observers,
        ReadOnlySpan<View> views,
        BatchOptions? options = null,
        CancellationToken cancellation = default)
    {
        var all = Checked(views, observers.Length);
        return AnswerAll(
            observers, all, List, PrepareBatch(observers, all.FirstOrDefault(), options, cancellation), cancellation);
    }

    /// <summary>
    /// The region that an observer sees, and the angle that each target takes up. Uses the triangulation, whatever the
    /// engine.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The observer, or a value of the view, is out of range.</exception>
    public Isovist Isovist(Point observer, View view = default)
    {
        observer.RequireInRange(nameof(observer));
        view.Validate(nameof(view));
        using var query = _queries.Rent();
        return Trace(query.Item, observer, view);
    }

    /// <summary>The isovist of each observer, in the observers' order, with a view for each or one for all.</summary>
    /// <exception cref="ArgumentException">
    /// The views are not one, nor one for each observer, or a value is out of range.
    /// </exception>
    public Isovist[] IsovistAll(
        ReadOnlySpan<Point> observers,
        ReadOnlySpan<View> views,
        BatchOptions? options = null,
        CancellationToken cancellation = default)
    {
        var all = Checked(views, observers.Length);
        _structures.Locator(cancellation);
        return AnswerAll(observers, all, Trace, options, cancellation);
    }

    /// <summary>
    /// Whether the open segment between two points touches no segment, target or not; true for equal points. Uses the
    /// triangulation.
    /// </summary>
    public bool HasLineOfSight(Point from, Point to)
    {
        from.RequireInRange(nameof(from));
        to.RequireInRange(nameof(to));
        using var query = _queries.Rent();
        return query.Item.Limited.Caster.IsClear(from, to);
    }

    /// <summary>
    /// Where a ray first touches a segment after its start, or null. One that starts along a wall hits it at once.
    /// </summary>
    /// <remarks>Every segment is hit, target or not. Uses the triangulation.</remarks>
    /// <param name="from">The ray's start.</param>
    /// <param name="direction">A vector other than zero, in the scene's coordinates.</param>
    /// <exception cref="ArgumentOutOfRangeException">
    /// The direction is zero, or a coordinate is out of range.
    /// </exception>
    public Hit? FirstHit(Point from, Point direction)
    {
        from.RequireInRange(nameof(from));
        direction.RequireInRange(nameof(direction));
        if (direction.Is(default))
        {
            throw new ArgumentOutOfRangeException(nameof(direction), "A direction cannot be zero.");
        }

        using var query = _queries.Rent();
        return query.Item.Limited.Caster.FirstHit(from, direction);
    }

    private static int[] List(Query query, Point observer, View view)
    {
        query.Look(observer, view, listing: true);
        return query.Tally.ToArray();
    }

    private static Isovist Trace(Query query, Point observer, View view) =>
        query.Limited.Trace(observer, view, query.Tally);

    /// <summary>A copy of a batch's views, which other threads can read.</summary>
    private static View[] Checked(ReadOnlySpan<View> views, int observers)
    {
        if (views.Length != 1 && views.Length != observers)
        {
            throw new ArgumentException("Give one view, or one for each observer.", nameof(views));
        }

        foreach (var view in views)
        {
            view.Validate(nameof(views));
        }

        return views.ToArray();
    }

    private Pool<Query>.Lease Rent(Point observer, View view)
    {
        observer.RequireInRange(nameof(observer));
        view.Validate(nameof(view));
        Build(1, default);
        return _queries.Rent();
    }

    private T[] AnswerAll<T>(
        ReadOnlySpan<Point> observers,
        View[] views,
        Func<Query, Point, View, T> answer,
        BatchOptions? options,
        CancellationToken cancellation)
    {
        var answers = new T[observers.Length];
        void AnswerSlice(Query query, ReadOnlySpan<Point> slice, ReadOnlySpan<int> positions)
        {
            for (int i = 0; i < slice.Length; i++)
            {
                answers[positions[i]] = answer(query, slice[i], views[views.Length == 1 ? 0 : positions[i]]);
            }
        }

        ObserverBatch.Run(observers, _queries, AnswerSlice, options, cancellation);
        return answers;
    }
}
