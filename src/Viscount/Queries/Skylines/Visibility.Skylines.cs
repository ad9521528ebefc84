namespace Viscount;

// The questions about the sky. Every wall counts for them, whatever the targets.
public sealed partial class Visibility
{
    private Visibility OfAllSegments => field ??= _targets.OfSegment is null && _rule == Rule.Stretch
        ? this
        : new(Scene, new(Scene.Segments.Length), _structures, Rule.Stretch, _engine, _blockers);

    /// <summary>
    /// The skyline from an observer's eye, of the walls within its range. In a flat scene no wall has a top.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The observer or the view is out of range, or the view has a cone.
    /// </exception>
    public Skyline Skyline(Point observer, View view = default)
    {
        RequireNoCone(view);
        using var query = OfAllSegments.Rent(observer, view);
        var sky = query.Item.Sky(observer, view);
        return new(query.Item.SkylineTracer.Arcs(), sky);
    }

    /// <summary>The measures of the <see cref="Skyline"/> alone. Allocates nothing once warm.</summary>
    /// <inheritdoc cref="Skyline" path="/exception"/>
    public SkyView Sky(Point observer, View view = default)
    {
        RequireNoCone(view);
        using var query = OfAllSegments.Rent(observer, view);
        return query.Item.Sky(observer, view);
    }

    /// <summary>
    /// The <see cref="Sky"/> of each observer, in the observers' order, with a view for each or one for all.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The views are not one, nor one for each observer, or one has a cone or is out of range.
    /// </exception>
    public SkyView[] SkyAll(
        ReadOnlySpan<Point> observers,
        ReadOnlySpan<View> views,
        BatchOptions? options = null,
        CancellationToken cancellation = default)
    {
        View[] limits = [.. Limits(views, observers.Length)];
        Array.ForEach(limits, view => RequireNoCone(view));
        options = OfAllSegments.PrepareBatch(observers, limits, options, cancellation);
        return OfAllSegments.AnswerEach(
            observers, limits, static (query, observer, view) => query.Sky(observer, view), options, cancellation);
    }

    internal static void RequireNoCone(in View view)
    {
        if (view.Fov < 360)
        {
            throw new ArgumentException("A skyline goes all round, so its view can have no cone.", nameof(view));
        }
    }
}
