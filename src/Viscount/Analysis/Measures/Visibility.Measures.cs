namespace Viscount;

// The question that any measure asks.
public sealed partial class Visibility
{
    /// <summary>A measure's value for each observer, in the observers' order.</summary>
    /// <param name="measure">One of <see cref="Measure.All"/>.</param>
    /// <param name="observers">The observers.</param>
    /// <param name="views">A view for each observer, or one for all, or none for no limits.</param>
    /// <param name="options">The threads to use, and who is told of progress.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ArgumentException">
    /// The views are not one, nor one for each observer, or a value is out of range.
    /// </exception>
    /// <exception cref="ConflictException">The measure does not go with the scene, the options or a view.</exception>
    public double[] MeasureAll(
        Measure measure,
        ReadOnlySpan<Point> observers,
        ReadOnlySpan<View> views = default,
        BatchOptions? options = null,
        CancellationToken cancellation = default)
    {
        Require(measure, views);
        return measure.Evaluate(this, observers, views, options, cancellation);
    }

    internal void Require(Measure measure, ReadOnlySpan<View> views)
    {
        ArgumentNullException.ThrowIfNull(measure);
        var traits = Traits | measure.Traits;
        foreach (ref readonly var view in views)
        {
            view.Validate(nameof(views));

            // As in every other call, an eye changes nothing in a flat scene.
            traits |= view.Traits & ~Traits.Eye;
        }

        Conflict.Require(traits);
    }
}
