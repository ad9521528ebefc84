namespace Viscount.Native;

/// <summary>What answers queries: a visibility as it is, and the base of live scenes and indexes.</summary>
/// <param name="scene">The scene.</param>
/// <param name="question">What the visibility was made with.</param>
/// <param name="visibility">The exact answers.</param>
internal class Source(HeldScene scene, VisibilityOptions question, Visibility visibility) : IHasFields
{
    public HeldScene Scene => scene;

    public VisibilityOptions Question => question;

    /// <summary>For the questions that only a visibility answers.</summary>
    public virtual Visibility Visibility => visibility;

    public virtual int TargetCount => visibility.TargetCount;

    public static Source Of(ulong handle) => Handles.Get<Source>(handle, "a visibility, a live scene or an index");

    /// <summary>A visibility and nothing else.</summary>
    public static Source Plain(ulong handle) => Handles.Get<Source>(handle, "a visibility") is var source
        && source.GetType() == typeof(Source)
        ? source
        : throw new BadHandleException("The handle is not that of a visibility.");

    public virtual void Prepare(CancellationToken cancellation) => visibility.Prepare(cancellation);

    public virtual int Count(Point observer, in View view) => visibility.Count(observer, view);

    public virtual int Visible(Point observer, in View view, Span<int> targets) =>
        visibility.VisibleInto(observer, targets, view);

    public virtual bool Sees(Point observer, int target) => visibility.Sees(observer, target);

    public virtual void Isovist(Point observer, in View view, IsovistBuffer isovist) =>
        visibility.IsovistInto(observer, isovist, view);

    public virtual void FirstHits(Point from, ReadOnlySpan<Point> directions, Span<Hit?> hits) =>
        visibility.FirstHitsInto(from, directions, hits);

    public virtual bool IsClear(Segment line, double fromHeight, double toHeight) =>
        visibility.HasLineOfSight(line.A, fromHeight, line.B, toHeight);

    public virtual Estimate Estimate(Point observer, in View view) => Exactly(Count(observer, view), TargetCount);

    /// <summary>Counts on the calling thread.</summary>
    public virtual void CountFew(ReadOnlySpan<Point> observers, ReadOnlySpan<View> views, Span<int> counts) =>
        visibility.CountAllInto(observers, counts, views);

    public virtual int[] CountAll(ReadOnlySpan<Point> observers, ReadOnlySpan<View> views, CLimits limits) =>
        visibility.CountWithin(observers, views, limits.Batch, limits.Token);

    public virtual int[][] VisibleAll(ReadOnlySpan<Point> observers, ReadOnlySpan<View> views, CLimits limits) =>
        visibility.VisibleWithin(observers, views, limits.Batch, limits.Token);

    public virtual Isovist[] IsovistAll(ReadOnlySpan<Point> observers, ReadOnlySpan<View> views, CLimits limits) =>
        visibility.IsovistAll(observers, views, limits.Batch, limits.Token);

    public virtual Estimate[] EstimateAll(
        ReadOnlySpan<Point> observers, ReadOnlySpan<View> views, double? threshold, CLimits limits)
    {
        int targets = TargetCount;
        return Array.ConvertAll(CountAll(observers, views, limits), count => Exactly(count, targets));
    }

    public virtual MapMeasure CountMeasure(View view) => MapMeasure.Count(Visibility, view);

    public virtual MapMeasure EstimateMeasure(View view) =>
        throw new NotSupportedException("A map of estimates needs a sample index.");

    public virtual bool Write(Field field, FieldWriter writer) => field switch
    {
        Field.By => writer.Number((long)question.By),
        Field.TargetCount => writer.Number(TargetCount),
        Field.Targets =>
            writer.Each(question.Targets?.Distinct().Order() ?? Enumerable.Range(0, visibility.TargetCount)),
        _ => scene.Write(field, writer),
    };

    private static Estimate Exactly(int count, int targets)
    {
        double ratio = (double)count / Math.Max(targets, 1);
        return new(ratio, ratio, ratio);
    }
}
