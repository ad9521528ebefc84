using Viscount.Scenes;

namespace Viscount;

/// <summary>What a <see cref="GridMap"/> shows at the centre of each cell. Immutable and thread-safe.</summary>
public sealed class MapMeasure
{
    private MapMeasure(Scene scene, CountBy by, int targetCount, bool isEstimated, Evaluator evaluate)
        : this(
            scene,
            "count",
            $"{(isEstimated ? "estimated " : "")}{(by == CountBy.Objects ? "objects" : "segments")} seen",
            evaluate) => (TargetCount, IsWhole) = (targetCount, !isEstimated);

    private MapMeasure(Scene scene, string name, string caption, Evaluator evaluate) =>
        (Scene, Name, Caption, Evaluate) = (scene, name, caption, evaluate);

    /// <summary>Answers for a batch of points, and returns a lookup of each one's value by its position.</summary>
    internal delegate Func<int, double> Evaluator(
        ReadOnlySpan<Point> points, BatchOptions options, CancellationToken cancellation);

    internal Scene Scene { get; }

    /// <summary>The number of targets, or null where the values are not counts.</summary>
    internal int? TargetCount { get; }

    internal bool IsCount => TargetCount is not null;

    /// <summary>The heading of the values' column in a table.</summary>
    internal string Name { get; }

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

    /// <summary>The area of the isovist: in the scene's units squared, or square metres for degrees.</summary>
    /// <remarks>
    /// As any <see cref="Isovist"/>, it is cut at the view's range, or else at the bounds of the scene and the
    /// observer. The targets make no difference.
    /// </remarks>
    /// <exception cref="ArgumentException">The view is out of range.</exception>
    /// <exception cref="NotSupportedException">The scene has heights.</exception>
    public static MapMeasure Area(Visibility visibility, View view = default)
    {
        ArgumentNullException.ThrowIfNull(visibility);
        view.Validate(nameof(view));
        visibility.RequireFlat();
        var scene = visibility.Scene;
        string unit = scene.MetresPerUnitAt(new(scene.Bounds.MinX, scene.Bounds.MinY)) switch
        {
            1 => ", m²",
            >= 0.3048 and < 0.304801 => ", ft²",
            _ => "",
        };
        return new(scene, "area", $"area seen{unit}", Evaluate);

        Func<int, double> Evaluate(ReadOnlySpan<Point> points, BatchOptions options, CancellationToken cancellation)
        {
            double[] areas = visibility.Areas(points, view, options, cancellation);
            return i => areas[i];
        }
    }

    /// <summary>The <see cref="SkyView.SkyViewFactor"/>, as <see cref="Visibility.Sky"/> gives it.</summary>
    /// <exception cref="ArgumentException">The view is out of range, or has a cone.</exception>
    public static MapMeasure SkyViewFactor(Visibility visibility, View view = default) =>
        OfSky(visibility, view, "svf", "sky view factor", sky => sky.SkyViewFactor);

    /// <summary>The <see cref="SkyView.OpenSky"/>, as <see cref="Visibility.Sky"/> gives it.</summary>
    /// <exception cref="ArgumentException">The view is out of range, or has a cone.</exception>
    public static MapMeasure OpenSky(Visibility visibility, View view = default) =>
        OfSky(visibility, view, "open_sky", "open sky", sky => sky.OpenSky);

    private static MapMeasure OfSky(
        Visibility visibility, View view, string name, string caption, Func<SkyView, double> valueOf)
    {
        ArgumentNullException.ThrowIfNull(visibility);
        view.Validate(nameof(view));
        Visibility.RequireNoCone(view);
        return new(visibility.Scene, name, caption, Evaluate);

        Func<int, double> Evaluate(ReadOnlySpan<Point> points, BatchOptions options, CancellationToken cancellation)
        {
            var skies = visibility.SkyAll(points, [view], options, cancellation);
            return i => valueOf(skies[i]);
        }
    }
}
