using Viscount.IO;

namespace Viscount.Native;

/// <summary>An estimator or a partition. What that cannot answer is left to a visibility of the same targets.</summary>
internal sealed class IndexSource(Source exact, string kind, Estimator? estimator, Partition? partition)
    : Source(exact.Scene, exact.Question, exact.Visibility)
{
    private enum Kind
    {
        Sample,
        Lookup,
        Vsp,
        Regions,
        Relaxed,
    }

    public static IndexSource Build(Source exact, Options options, CLimits limits)
    {
        if (exact.Question.Rule != Rule.Stretch)
        {
            throw new NotSupportedException("An index follows the stretch rule only.");
        }

        var kind = options.Choice<Kind>("kind") ?? Kind.Sample;
        limits = limits with { Memory = limits.MemoryLimit ?? exact.Question.MemoryLimit ?? 0 };
        return kind == Kind.Sample
            ? new(exact, "sample", BuildEstimator(exact, options, limits), null)
            : new(exact, kind.ToString().ToLowerInvariant(), null, BuildPartition(kind, exact, options, limits));
    }

    public static IndexSource Open(string path, CLimits limits)
    {
        using var file = InputFile.Open(path);
        using var index = SceneIndex.Open(file, path, limits.MostThreads);
        long? memory = limits.MemoryLimit;
        var question = new VisibilityOptions { By = index.By, Targets = index.Targets, MemoryLimit = memory };
        return new(
            new(new(index.Scene, []), question, new(index.Scene, question)),
            index.Kind,
            index.ReadEstimator(memory, limits.Token),
            index.ReadPartition(memory));
    }

    public void Save(string path)
    {
        estimator?.Save(path);
        partition?.Save(path);
    }

    public override int Count(Point observer, in View view) =>
        Serving([view]) is CountingPartition cells ? cells.Count(observer) : base.Count(observer, view);

    public override int Visible(Point observer, in View view, Span<int> targets) =>
        Serving([view]) is CountingPartition cells
            ? cells.VisibleInto(observer, targets)
            : base.Visible(observer, view, targets);

    public override Estimate Estimate(Point observer, in View view) => estimator?.Estimate(observer, view)
        ?? (Serving([view]) as RelaxedPartition)?.Estimate(observer)
        ?? base.Estimate(observer, view);

    public override void CountFew(ReadOnlySpan<Point> observers, ReadOnlySpan<View> views, Span<int> counts)
    {
        for (int i = 0; i < observers.Length; i++)
        {
            counts[i] = Count(observers[i], views[views.Length == 1 ? 0 : i]);
        }
    }

    public override int[] CountAll(ReadOnlySpan<Point> observers, ReadOnlySpan<View> views, CLimits limits) =>
        (Serving(views) as CountingPartition)?.CountAll(observers, limits.Batch, limits.Token)
        ?? base.CountAll(observers, views, limits);

    public override int[][] VisibleAll(ReadOnlySpan<Point> observers, ReadOnlySpan<View> views, CLimits limits) =>
        (Serving(views) as CountingPartition)?.VisibleAll(observers, limits.Batch, limits.Token)
        ?? base.VisibleAll(observers, views, limits);

    public override Estimate[] EstimateAll(
        ReadOnlySpan<Point> observers, ReadOnlySpan<View> views, double? threshold, CLimits limits) =>
        estimator?.EstimateWithin(observers, views, threshold, limits.Batch, limits.Token)
        ?? (Serving(views) as RelaxedPartition)?.EstimateAll(observers, limits.Batch, limits.Token)
        ?? base.EstimateAll(observers, views, threshold, limits);

    public override MapMeasure CountMeasure(View view) =>
        Serving([view]) is CountingPartition cells ? MapMeasure.CountFrom(cells) : base.CountMeasure(view);

    public override MapMeasure EstimateMeasure(View view) =>
        estimator is null ? base.EstimateMeasure(view) : MapMeasure.EstimatedCount(estimator, view);

    public override bool Write(Field field, FieldWriter writer) =>
        field == Field.Kind ? writer.Text(kind) : base.Write(field, writer);

    private static Estimator BuildEstimator(Source exact, Options options, CLimits limits)
    {
        var usual = new SampleOptions();
        var sample = new SampleOptions
        {
            Error = options.Number<double>("error") ?? usual.Error,
            Confidence = options.Number<double>("confidence") ?? usual.Confidence,
            Everywhere = options.Flag("everywhere"),
            Samples = options.Number<int>("samples"),
            Seed = options.Number<int>("seed") ?? usual.Seed,
            Pieces = options.Number<int>("pieces") ?? usual.Pieces,
            ExpectedObservers = options.Number<long>("observers"),
            Layout = options.Choice<Layout>("layout") ?? usual.Layout,
            By = exact.Question.By,
            Targets = exact.Question.Targets,
            MemoryLimit = limits.MemoryLimit,
            Threads = limits.MostThreads,
        };
        options.RefuseTheRest();
        return Estimator.Build(exact.Scene.Scene, sample, null, limits.Token);
    }

    private static Partition BuildPartition(Kind kind, Source exact, Options options, CLimits limits)
    {
        var scene = exact.Scene.Scene;
        var question = new PartitionOptions
        {
            By = exact.Question.By,
            Targets = exact.Question.Targets,
            MemoryLimit = limits.MemoryLimit,
            Threads = limits.MostThreads,
            MaxFileBytes = kind == Kind.Lookup ? options.Number<long>("size") : null,
        };
        int? pieces = kind == Kind.Regions ? options.Number<int>("pieces") : null;
        int? slack = kind == Kind.Relaxed ? options.Number<int>("slack") : null;
        var method = kind == Kind.Relaxed ? options.Choice<Relaxation>("method") : null;
        options.RefuseTheRest();
        return kind switch
        {
            Kind.Lookup => LookupPartition.Build(scene, question, limits.Token),
            Kind.Vsp => ExactPartition.Build(scene, question, limits.Token),
            Kind.Regions => TargetRegions.Build(scene, pieces ?? 1, question, limits.Token),
            _ => RelaxedPartition.Build(
                scene,
                slack ?? throw new ArgumentException("A relaxed index needs the option slack."),
                method ?? Relaxation.Bands,
                question,
                limits.Token),
        };
    }

    /// <summary>The partition, unless a view has limits, or values that the visibility must refuse.</summary>
    private Partition? Serving(ReadOnlySpan<View> views)
    {
        foreach (ref readonly var view in views)
        {
            if (view is not { Range: null, Fov: null } || !double.IsFinite(view.Bearing)
                || Math.Abs(view.Eye ?? 0) > Point.MaxCoordinate)
            {
                return null;
            }
        }

        return partition;
    }
}
