using System.Diagnostics;
using Viscount.Planning;
using Viscount.Queries;
using Viscount.Sampling;
using Viscount.Scenes;

namespace Viscount;

/// <summary>
/// Estimates the share of a scene's targets that an observer sees, by testing a fixed random sample of them.
/// </summary>
/// <remarks>
/// <para>
/// Each test is exact, under <see cref="Rule.Stretch"/>, against the whole scene; the only error is that of the draw.
/// A sample of all targets gives exact answers. An answer depends on the scene, the options and its own observer alone.
/// </para>
/// <para>
/// All members are thread-safe, and single queries allocate nothing once warm. An observer with a coordinate that is
/// not finite or is past <see cref="Point.MaxCoordinate"/> is an <see cref="ArgumentOutOfRangeException"/>.
/// </para>
/// </remarks>
public sealed partial class Estimator : IEstimatingIndex
{
    private readonly Structures _structures;
    private readonly TimeSpan _buildTime;

    // The sampler answers where there is one and the view has no limits, and otherwise an engine. With heights, that is
    // the engine of the sample's targets for any eye from some elevation up.
    private readonly Sampler? _sampler;
    private readonly Visibility _engine;
    private readonly (Visibility Engine, Intervals Intervals, double LeastEye)? _sampled;

    /// <summary>
    /// Restores an estimator from its index. Builds a tree of boxes if any sampled segment needs the walk layout.
    /// </summary>
    internal Estimator(SampleIndex index, Structures structures, CancellationToken cancellation)
        : this(
            (Stopwatch.GetTimestamp(), structures.BuildTime),
            index,
            new TargetSet(index.Scene, index.By, index.Targets),
            structures,
            cancellation)
    {
    }

    private Estimator(
        (long Timestamp, TimeSpan Built) start,
        SampleIndex index,
        TargetSet targets,
        Structures structures,
        CancellationToken cancellation)
    {
        (Index, Sample, _structures) = (index, index.Sample.AsReadOnly(), structures);
        Visibility = new Visibility(index.Scene, targets, structures).With(targets, this);
        if (index.Scene.HasHeights
            && Layouts.LeastEyeToSample(index, targets.Count) is < double.PositiveInfinity and var eye)
        {
            _sampled = (
                new(index.Scene, new TargetSet(index.Scene, index.By, index.Sample), structures),
                new(targets.Count, index.Sample.Length, (1 - index.Confidence) / index.Views),
                eye);
        }
        else if (!index.AnswersExactly)
        {
            var segments = new SampledSegments(targets, index.Sample);
            _sampler = new Sampler(
                index, targets.Count, segments, Layouts.Open(index, segments.All, structures, cancellation));
        }

        _engine = new(index.Scene, targets, structures);
        _buildTime = Stopwatch.GetElapsedTime(start.Timestamp) - (structures.BuildTime - start.Built);
    }

    /// <summary>
    /// The numbers of the targets drawn, in the order of the draw. A larger sample from the same seed starts with
    /// these.
    /// </summary>
    public IReadOnlyList<int> Sample { get; }

    /// <summary>Answers every question about these targets: estimates from the sample, and all else exactly.</summary>
    public Visibility Visibility { get; }

    /// <summary>The bytes of what has been built so far.</summary>
    public long Bytes => _structures.Bytes + (_sampler?.Bytes ?? 0);

    /// <summary>
    /// The wall time spent building so far. Where answers are exact counts, queries may add to it, as in
    /// <see cref="Visibility"/>.
    /// </summary>
    public TimeSpan BuildTime => _buildTime + _structures.BuildTime;

    internal SampleIndex Index { get; }

    long IIndex.OwnBytes => _sampler?.Bytes ?? 0;

    TimeSpan IIndex.OwnBuildTime => _buildTime;

    Traits IIndex.Lacks => Traits.NoCells;

    /// <summary>Draws the sample and builds its layout.</summary>
    /// <param name="scene">The scene.</param>
    /// <param name="options">What to estimate, or null for the defaults.</param>
    /// <param name="progress">
    /// Told, one call at a time and from any thread, what share of the occluder tables is built.
    /// </param>
    /// <param name="cancellation">Stops the build.</param>
    /// <exception cref="ArgumentException">A target is not in the scene, or an option is out of range.</exception>
    /// <exception cref="MemoryLimitException">The layout does not fit the memory limit.</exception>
    public static Estimator Build(
        Scene scene,
        SampleOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(scene);
        return Build(scene, options ?? new(), Structures.Of(scene, options?.MemoryLimit), progress, cancellation);
    }

    internal static Estimator Build(
        Scene scene,
        SampleOptions options,
        Structures structures,
        IProgress<double>? progress,
        CancellationToken cancellation)
    {
        options.Validate(nameof(options));
        Conflict.Require(options.Traits | scene.Traits);
        cancellation.ThrowIfCancellationRequested();
        var started = (Stopwatch.GetTimestamp(), structures.BuildTime);
        var targets = new TargetSet(scene, options.By, options.Targets);
        int[]? listed = options.Targets is null ? null : [.. options.Targets.Distinct().Order()];

        // A walk has no other use for the mesh that counts vertices, and does not keep it.
        double views = !options.Everywhere || scene.HasHeights ? 1
            : Draw.Views(options.Layout == Layout.Walk
                ? structures.Lend(lent => Draw.Vertices(lent, cancellation))
                : Draw.Vertices(structures, cancellation));
        var index = new SampleIndex
        {
            Scene = scene,
            By = options.By,
            Targets = listed,
            Sample = Draw.Sample(listed, targets.Count, Draw.Size(options, views, targets.Count), options.Seed),
            Confidence = options.Confidence,
            Views = views,
            Layout = options.Layout,
        };
        index = Layouts.Choose(
            index, new SampledSegments(targets, index.Sample).All, structures, options, progress, cancellation);
        return new(started, index, targets, structures, cancellation);
    }

    /// <summary>The estimate from the whole sample.</summary>
    public Estimate Estimate(Point observer) => Answer(observer, default, null);

    /// <summary>The same from a view's eye. Within a range or a cone, a flat scene is counted exactly.</summary>
    public Estimate Estimate(Point observer, View view) => Answer(observer, view, null);

    /// <summary>
    /// The estimate for each observer, with a view for each or one for all; given a threshold, what
    /// <see cref="Decide"/> gives. With heights the whole sample is always tested.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The views are not one, nor one for each observer, or a value is out of range.
    /// </exception>
    public Estimate[] EstimateWithin(
        ReadOnlySpan<Point> observers,
        ReadOnlySpan<View> views,
        double? threshold = null,
        BatchOptions? options = null,
        CancellationToken cancellation = default)
    {
        Viscount.Estimate.RequireThreshold(threshold);
        if (_engine.Limits(views, observers.Length).IsEmpty && _sampler is not null)
        {
            return _sampler.AnswerAll(observers, threshold, options, cancellation);
        }

        // A batch is split where some of its eyes are high enough for the sample and others are not.
        var estimates = new Estimate[observers.Length];
        List<int> high = [], low = [];
        for (int i = 0; i < observers.Length; i++)
        {
            observers[i].RequireInRange(nameof(observers));
            (IsSampled(observers[i], views.IsEmpty ? default : views[views.Length == 1 ? 0 : i]) ? high : low).Add(i);
        }

        int done = 0;
        foreach (var part in ((List<int>[])[high, low]).Where(part => part.Count > 0))
        {
            var progress = options?.Progress is { } told ? new ProgressFrom(done, told) : null;
            int[] counts = (part == high ? _sampled!.Value.Engine : _engine).CountAll(
                Pick(observers, part),
                views.Length > 1 ? Pick(views, part) : views,
                (options ?? new()) with { Progress = progress },
                cancellation);
            foreach (var (i, position) in part.Index())
            {
                estimates[position] = FromCount(counts[i], part == high);
            }

            done += part.Count;
        }

        return estimates;
    }

    /// <summary>The estimate for each observer, in the observers' order.</summary>
    public Estimate[] EstimateAll(
        ReadOnlySpan<Point> observers, BatchOptions? options = null, CancellationToken cancellation = default) =>
        EstimateWithin(observers, [default], null, options, cancellation);

    /// <summary>
    /// Tests only as much of the sample as settles whether the ratio is below a threshold from 0 to 1.
    /// </summary>
    /// <returns>
    /// The estimate at which testing stopped; its <see cref="Viscount.Estimate.IsBelow"/> is the decision. The interval
    /// holds with the stated confidence, and is the wider the sooner testing stopped.
    /// </returns>
    public Estimate Decide(Point observer, double threshold) => Answer(observer, default, threshold);

    /// <summary>What <see cref="Decide"/> gives for each observer, in the observers' order.</summary>
    public Estimate[] DecideAll(
        ReadOnlySpan<Point> observers,
        double threshold,
        BatchOptions? options = null,
        CancellationToken cancellation = default) =>
        EstimateWithin(observers, [default], threshold, options, cancellation);

    Estimate[] IEstimatingIndex.EstimateAll(
        ReadOnlySpan<Point> observers,
        ReadOnlySpan<View> views,
        double? threshold,
        BatchOptions? options,
        CancellationToken cancellation) => EstimateWithin(observers, views, threshold, options, cancellation);

    private Estimate Answer(Point observer, in View view, double? threshold)
    {
        observer.RequireInRange(nameof(observer));
        view.Validate(nameof(view));
        Viscount.Estimate.RequireThreshold(threshold);
        bool isSampled = IsSampled(observer, view);
        return _sampler is not null && !view.IsLimited
            ? _sampler.Answer(observer, threshold)
            : FromCount((isSampled ? _sampled!.Value.Engine : _engine).Count(observer, view), isSampled);
    }

    private static T[] Pick<T>(ReadOnlySpan<T> all, List<int> positions)
    {
        var picked = new T[positions.Count];
        for (int i = 0; i < picked.Length; i++)
        {
            picked[i] = all[positions[i]];
        }

        return picked;
    }

    private bool IsSampled(Point observer, in View view) =>
        _sampled is { } sampled && Index.Scene.Relief.ElevationOf(observer, view.Eye) >= sampled.LeastEye;

    private Estimate FromCount(int count, bool isSampled) =>
        isSampled ? _sampled!.Value.Intervals.Of(count) : Viscount.Estimate.Exactly(count, _engine.TargetCount);

    private sealed class ProgressFrom(int done, IProgress<int> target) : IProgress<int>
    {
        public void Report(int value) => target.Report(done + value);
    }
}
