namespace Viscount.Analysis;

/// <summary>Measures of the region that an observer sees, which is drawn into a buffer and not kept.</summary>
internal static class IsovistMeasures
{
    public static Measure Area { get; } = Of("area", "area seen", 2, isovist => isovist.Area);

    public static Measure Perimeter { get; } = Of("perimeter", "isovist's perimeter", 1, isovist => isovist.Perimeter);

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
