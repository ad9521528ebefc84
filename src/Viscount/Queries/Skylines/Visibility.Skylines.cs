using Viscount.Scenes;

namespace Viscount;

// The questions about the sky. Every wall counts for them, whatever the targets.
public sealed partial class Visibility
{
    private Visibility OfAllSegments => field ??= _rule == Rule.Stretch
        ? new(this, new TargetSet(Scene.Segments.Length), null)
        : new(Scene, new(Scene.Segments.Length), _structures, new() { Engine = _engine });

    /// <summary>
    /// The skyline from an observer's eye, of the walls within its range. In a flat scene no wall has a top.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The observer or the view is out of range, or the view has a cone.
    /// </exception>
    public Skyline Skyline(Point observer, View view = default)
    {
        RequireSky(view);
        using var query = OfAllSegments.Rent(observer, view);
        var sky = query.Item.Sky(observer, view, onlySeen: true);
        return new(query.Item.SkylineTracer.Arcs(), sky);
    }

    /// <summary>The measures of the <see cref="Skyline"/> alone. Allocates nothing once warm.</summary>
    /// <inheritdoc cref="Skyline" path="/exception"/>
    public SkyView Sky(Point observer, View view = default)
    {
        RequireSky(view);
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
        Array.ForEach(limits is [] ? [default] : limits, view => RequireSky(view));
        options = OfAllSegments.PrepareBatch(observers, limits, options, cancellation);
        return OfAllSegments.AnswerEach(
            observers, limits, static (query, observer, view) => query.Sky(observer, view), options, cancellation);
    }

    internal void RequireSky(in View view)
    {
        Require(Traits.Sky);
        if (view.Fov < 360)
        {
            Conflict.RequireOfArgument(Traits.Sky | Traits.Cone, nameof(view));
        }
    }
}
