using Viscount.Analysis;

namespace Viscount;

/// <summary>
/// What a <see cref="GridMap"/> shows at the centre of each cell: a <see cref="Measure"/>, with what answers it and the
/// view. Immutable and thread-safe.
/// </summary>
public sealed class MapMeasure
{
    private readonly Visibility _visibility;
    private readonly Measure _measure;
    private readonly View _view;

    private MapMeasure(Measure measure, Visibility visibility, View view) =>
        (_measure, _visibility, _view) = (measure, visibility, view);

    /// <summary>For a viewshed, the number of its observers.</summary>
    private int? Observers { get; init; }

    internal Scene Scene => _visibility.Scene;

    /// <summary>The number of targets, or null where the values are not counts.</summary>
    internal int? TargetCount => Observers ?? (IsCount ? _visibility.TargetCount : null);

    internal bool IsCount => _measure.IsCount;

    /// <summary>The heading of the values' column in a table.</summary>
    internal string Name => IsCount && Observers is null ? "count" : _measure.Name;

    /// <summary>Whether every value is an integer.</summary>
    internal bool IsWhole => IsCount && _measure != CountMeasures.Estimate;

    /// <summary>What a legend calls the values.</summary>
    internal string Caption => IsCount && Observers is null
        ? $"{(IsWhole ? "" : "estimated ")}{_visibility.By.ToString().ToLowerInvariant()} seen"
        : $"{_measure.Description}, {_measure.UnitIn(Scene)}".TrimEnd(',', ' ');

    /// <summary>Any measure, within a view, which by default is unlimited.</summary>
    /// <exception cref="ArgumentException">The view is out of range.</exception>
    /// <exception cref="ConflictException">The measure does not go with the scene, the options or the view.</exception>
    public static MapMeasure Of(Measure measure, Visibility visibility, View view = default)
    {
        ArgumentNullException.ThrowIfNull(visibility);
        visibility.Require(measure, [view]);
        return new(measure, visibility, view);
    }

    /// <summary>The exact number of targets seen within a view, which by default is unlimited.</summary>
    /// <inheritdoc cref="Of" path="/exception"/>
    public static MapMeasure Count(Visibility visibility, View view = default) =>
        Of(CountMeasures.Count, visibility, view);

    /// <summary>The exact number of targets seen, looked up in a partition.</summary>
    public static MapMeasure CountFrom(CountingPartition partition) =>
        Count((partition ?? throw new ArgumentNullException(nameof(partition))).Visibility);

    /// <summary>The estimated ratio times the number of targets, to six decimals.</summary>
    public static MapMeasure EstimatedCount(Estimator estimator, View view = default) =>
        Of(CountMeasures.Estimate, (estimator ?? throw new ArgumentNullException(nameof(estimator))).Visibility, view);

    /// <summary>The area of the isovist: in the scene's units squared, or square metres for degrees.</summary>
    /// <remarks>
    /// As any <see cref="Isovist"/>, it is cut at the view's range, or else at the bounds of the scene and the
    /// observer. The targets make no difference.
    /// </remarks>
    /// <inheritdoc cref="Of" path="/exception"/>
    public static MapMeasure Area(Visibility visibility, View view = default) =>
        Of(IsovistMeasures.Area, visibility, view);

    /// <summary>The <see cref="SkyView.SkyViewFactor"/>, as <see cref="Visibility.Sky"/> gives it.</summary>
    /// <exception cref="ArgumentException">The view is out of range, or has a cone.</exception>
    public static MapMeasure SkyViewFactor(Visibility visibility, View view = default) =>
        OfSky(SkyMeasures.SkyViewFactor, visibility, view);

    /// <summary>The <see cref="SkyView.OpenSky"/>, as <see cref="Visibility.Sky"/> gives it.</summary>
    /// <exception cref="ArgumentException">The view is out of range, or has a cone.</exception>
    public static MapMeasure OpenSky(Visibility visibility, View view = default) =>
        OfSky(SkyMeasures.OpenSky, visibility, view);

    /// <summary>The viewshed: how many of some observers see the cell's centre. It is 0 in a blind spot.</summary>
    /// <param name="visibility">The scene. Its targets make no difference.</param>
    /// <param name="observers">The observers.</param>
    /// <param name="views">A view for each observer, or one for all, or none for no limits.</param>
    /// <param name="height">The height of the centres, measured as an eye's is; or null for the ground.</param>
    /// <exception cref="ArgumentException">
    /// The views are not one, nor one for each observer, or a value is out of range.
    /// </exception>
    /// <exception cref="ConflictException">The rule or the engine does not go with points.</exception>
    public static MapMeasure Seen(
        Visibility visibility, ReadOnlySpan<Point> observers, ReadOnlySpan<View> views = default, double? height = null)
    {
        ArgumentNullException.ThrowIfNull(visibility);
        visibility.WithPoints(new(visibility.Scene, observers, [height ?? 0])).Limits(views, observers.Length);
        var viewshed = new Viewshed(visibility, [.. observers], [.. views], height ?? double.NaN);
        var measure = new Measure(
            "seen", "observers who see it", Traits.Points, (_, cells, _, options, cancellation) =>
                viewshed.Count(cells, options!, cancellation))
        {
            IsCount = true,
        };
        return new(measure, visibility, default) { Observers = observers.Length };
    }

    internal double[] Evaluate(ReadOnlySpan<Point> points, BatchOptions options, CancellationToken cancellation) =>
        _measure.Evaluate(_visibility, points, [_view], options, cancellation);

    /// <summary>Unlike <see cref="Of"/>, this takes a flat scene, as <see cref="Visibility.Sky"/> does.</summary>
    private static MapMeasure OfSky(Measure measure, Visibility visibility, View view)
    {
        ArgumentNullException.ThrowIfNull(visibility);
        view.Validate(nameof(view));
        visibility.RequireSky(view);
        return new(measure, visibility, view);
    }
}
