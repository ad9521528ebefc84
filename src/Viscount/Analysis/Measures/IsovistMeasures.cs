namespace Viscount.Analysis;

/// <summary>Measures of the region that an observer sees, which is drawn into a buffer and not kept.</summary>
internal static class IsovistMeasures
{
    public static Measure Area { get; } = Of("area", "area seen", 2, isovist => isovist.Area);

    public static Measure Perimeter { get; } = Of("perimeter", "isovist's perimeter", 1, isovist => isovist.Perimeter);

    /// <summary>The measures of its shape.</summary>
    public static Measure[] OfShape { get; } =
    [
        Of("compactness", "isovist's compactness", 0, isovist => isovist.Shape.Compactness),
        Of("occlusivity", "isovist's occlusivity", 1, isovist => isovist.Shape.Occlusivity),
        Of("drift", "isovist's drift", 1, isovist => isovist.Shape.Drift),
        Of("drift_bearing", "bearing of the isovist's drift", 0, isovist => isovist.Shape.DriftBearing),
        Of("min_radial", "isovist's least radial", 1, isovist => isovist.Shape.MinRadial),
        Of("max_radial", "isovist's greatest radial", 1, isovist => isovist.Shape.MaxRadial),
    ];

    private static Measure Of(string name, string description, int dimension, Func<IsovistBuffer, double> value) => new(
        name,
        description,
        Traits.Isovist,
        (visibility, observers, views, options, cancellation) => visibility.ForEachIsovist(
            observers, views, (query, observer, view) => value(query.Trace(observer, view)), options, cancellation))
    {
        Dimension = dimension,
    };
}
