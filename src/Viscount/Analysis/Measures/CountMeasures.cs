namespace Viscount.Analysis;

/// <summary>How many targets are seen.</summary>
internal static class CountMeasures
{
    public static Measure Count { get; } = new(
        "count",
        "count",
        Traits.None,
        (visibility, observers, views, options, cancellation) =>
            Array.ConvertAll(visibility.CountAll(observers, views, options, cancellation), count => (double)count))
    {
        IsCount = true,
    };

    // Rounding removes the error of dividing and multiplying, so that an exact answer is a whole number.
    public static Measure Estimate { get; } = new(
        "estimate",
        "estimated count",
        Traits.EstimatedCount,
        (visibility, observers, views, options, cancellation) => Array.ConvertAll(
            visibility.EstimateAll(observers, views, null, options, cancellation),
            estimate => Math.Round(estimate.Ratio * visibility.TargetCount, 6)))
    {
        IsCount = true,
    };
}
