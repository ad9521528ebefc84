using Viscount.Scenes;

namespace Viscount;

/// <summary>What a <see cref="GridMap"/> shows at the centre of each cell. Immutable and thread-safe.</summary>
public sealed class MapMeasure
{
    private MapMeasure(Scene scene, CountBy by, int targetCount, bool isEstimated, Evaluator evaluate)
    {
        (Scene, TargetCount, IsWhole, Evaluate) = (scene, targetCount, !isEstimated, evaluate);
        Caption = $"{(isEstimated ? "estimated " : "")}{(by == CountBy.Objects ? "objects" : "segments")} seen";
    }

    /// <summary>Answers for a batch of points, and returns a lookup of each one's value by its position.</summary>
    internal delegate Func<int, double> Evaluator(
        ReadOnlySpan<Point> points, BatchOptions options, CancellationToken cancellation);

    internal Scene Scene { get; }

    internal int TargetCount { get; }

    /// <summary>Whether every value is an integer.</summary>
    internal bool IsWhole { get; }

    /// <summary>What a legend calls the values.</summary>
    internal string Caption { get; }

    internal Evaluator Evaluate { get; }

    /// <summary>The exact number of targets seen within a view, which by default is unlimited.</summary>
    /// <exception cref="ArgumentException">The view is out of range.</exception>
    public static MapMeasure Count(Visibility visibility, View view = default)
    {
        ArgumentNullException.ThrowIfNull(visibility);
        view.Validate(nameof(view));
        return new(visibility.Scene, visibility.By, visibility.TargetCount, isEstimated: false, Evaluate);

        Func<int, double> Evaluate(ReadOnlySpan<Point> points, BatchOptions options, CancellationToken cancellation)
        {
            int[] counts = visibility.CountWithin(points, [view], options, cancellation);
            return i => counts[i];
        }
    }

    /// <summary>The exact number of targets seen, looked up in a partition.</summary>
    public static MapMeasure CountFrom(CountingPartition partition)
    {
        ArgumentNullException.ThrowIfNull(partition);
        var question = partition.Question;
        return new(question.Scene, question.By, question.Targets.Count, isEstimated: false, Evaluate);

        Func<int, double> Evaluate(ReadOnlySpan<Point> points, BatchOptions options, CancellationToken cancellation)
        {
            int[] counts = partition.CountAll(points, options, cancellation);
            return i => counts[i];
        }
    }

    /// <summary>The estimated ratio times the number of targets, to six decimals.</summary>
    public static MapMeasure EstimatedCount(Estimator estimator, View view = default)
    {
        view.Validate(nameof(view));
        ArgumentNullException.ThrowIfNull(estimator);
        var index = estimator.Index;
        int targets = new TargetSet(index.Scene, index.By, index.Targets).Count;
        return new(index.Scene, index.By, targets, isEstimated: true, Evaluate);

        Func<int, double> Evaluate(ReadOnlySpan<Point> points, BatchOptions options, CancellationToken cancellation)
        {
            // Rounding removes the error of dividing and multiplying, so that an exact answer is a whole number.
            var estimates = estimator.EstimateWithin(points, [view], null, options, cancellation);
            return i => Math.Round(estimates[i].Ratio * targets, 6);
        }
    }
}
