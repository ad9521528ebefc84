using System.Diagnostics;
using Viscount.Planning;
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
public sealed partial class Estimator
{
    private readonly Structures _structures;
    private readonly TimeSpan _buildTime;

    // Exactly one of these two is set, and it answers every query.
    private readonly Visibility? _exact;
    private readonly Sampler? _sampler;

    /// <summary>
    /// Restores an estimator from its index. Builds a tree of boxes if any sampled segment needs the walk layout.
    /// </summary>
    internal Estimator(SampleIndex index, long? memoryLimit = null, CancellationToken cancellation = default)
        : this(
            Stopwatch.GetTimestamp(),
            index,
            new TargetSet(index.Scene, index.By, index.Targets),
            NewStructures(index.Scene, memoryLimit),
            cancellation)
    {
    }

    private Estimator(
        long started, SampleIndex index, TargetSet targets, Structures structures, CancellationToken cancellation)
    {
        (Index, Sample, _structures) = (index, index.Sample.AsReadOnly(), structures);
        if (index.AnswersExactly)
        {
            _exact = new Visibility(index.Scene, targets, structures);
        }
        else
        {
            var segments = new SampledSegments(targets, index.Sample);
            _sampler = new Sampler(
                index, targets.Count, segments, Layouts.Open(index, segments.All, structures, cancellation));
        }

        _buildTime = Stopwatch.GetElapsedTime(started) - structures.BuildTime;
    }

    /// <summary>
    /// The numbers of the targets drawn, in the order of the draw. A larger sample from the same seed starts with
    /// these.
    /// </summary>
    public IReadOnlyList<int> Sample { get; }

    /// <summary>The bytes of what has been built so far.</summary>
    public long Bytes => _structures.Bytes + (_sampler?.Bytes ?? 0);

    /// <summary>
    /// The wall time spent building so far. Where answers are exact counts, queries may add to it, as in
    /// <see cref="Visibility"/>.
    /// </summary>
    public TimeSpan BuildTime => _buildTime + _structures.BuildTime;

    internal SampleIndex Index { get; }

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
        (options ??= new()).Validate(nameof(options));
        cancellation.ThrowIfCancellationRequested();
        long started = Stopwatch.GetTimestamp();
        var targets = new TargetSet(scene, options.By, options.Targets);
        var structures = NewStructures(scene, options.MemoryLimit);
        int[]? listed = options.Targets is null ? null : [.. options.Targets.Distinct().Order()];

        // A walk has no other use for the mesh that counts vertices, and does not keep it.
        var counting = options.Layout == Layout.Walk ? NewStructures(scene, options.MemoryLimit) : structures;
        double views = options.Everywhere ? Draw.Views(Draw.Vertices(counting, cancellation)) : 1;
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
    public Estimate Estimate(Point observer) => Answer(observer, null);

    /// <summary>The estimate for each observer, in the observers' order.</summary>
    public Estimate[] EstimateAll(
        ReadOnlySpan<Point> observers, BatchOptions? options = null, CancellationToken cancellation = default) =>
        AnswerAll(observers, null, options, cancellation);

    /// <summary>
    /// Tests only as much of the sample as settles whether the ratio is below a threshold from 0 to 1.
    /// </summary>
    /// <returns>
    /// The estimate at which testing stopped; its <see cref="Viscount.Estimate.IsBelow"/> is the decision. The interval
    /// holds with the stated confidence, and is the wider the sooner testing stopped.
    /// </returns>
    public Estimate Decide(Point observer, double threshold) => Answer(observer, Checked(threshold));

    /// <summary>What <see cref="Decide"/> gives for each observer, in the observers' order.</summary>
    public Estimate[] DecideAll(
        ReadOnlySpan<Point> observers,
        double threshold,
        BatchOptions? options = null,
        CancellationToken cancellation = default) =>
        AnswerAll(observers, Checked(threshold), options, cancellation);

    private static Structures NewStructures(Scene scene, long? memoryLimit) =>
        new(scene.SegmentArray, memoryLimit ?? MemoryLimitException.DefaultLimit);

    private static double Checked(double threshold) =>
        threshold is >= 0 and <= 1
            ? threshold
            : throw new ArgumentOutOfRangeException(nameof(threshold), "The threshold must be from 0 to 1.");

    private Estimate Answer(Point observer, double? threshold)
    {
        observer.RequireInRange(nameof(observer));
        return _sampler?.Answer(observer, threshold) ?? Exactly(_exact!.Count(observer));
    }

    private Estimate[] AnswerAll(
        ReadOnlySpan<Point> observers, double? threshold, BatchOptions? options, CancellationToken cancellation) =>
        _sampler?.AnswerAll(observers, threshold, options, cancellation)
            ?? Array.ConvertAll(_exact!.CountAll(observers, options, cancellation), Exactly);

    private Estimate Exactly(int count) => Viscount.Estimate.Exactly(count, _exact!.TargetCount);
}
