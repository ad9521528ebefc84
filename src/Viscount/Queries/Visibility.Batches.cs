using System.Runtime.CompilerServices;
using Viscount.Queries;
using Viscount.Runtime;

namespace Viscount;

// The questions about many observers at once.
public sealed partial class Visibility
{
    // A batch with fewer pairs of observer and segment is over before its kernels could be compiled.
    private const long WorthWarmingUp = 500_000;

    /// <summary>The count for each observer, in the observers' order.</summary>
    /// <remarks>
    /// Observers who stand near one another share work, so a dense batch in an occluded scene is several times quicker
    /// than single calls. Where views are open enough to be swept, only the threads gain anything.
    /// </remarks>
    public int[] CountAll(
        ReadOnlySpan<Point> observers, BatchOptions? options = null, CancellationToken cancellation = default) =>
        CountAll(observers, [], options, cancellation);

    /// <summary>The count for each observer, in the observers' order, with a view for each or one for all.</summary>
    /// <inheritdoc cref="CountAllInto" path="/exception"/>
    [OverloadResolutionPriority(-1)]
    public int[] CountAll(
        ReadOnlySpan<Point> observers,
        ReadOnlySpan<View> views,
        BatchOptions? options = null,
        CancellationToken cancellation = default)
    {
        View[] limits = [.. Limits(views, observers.Length)];
        if (_counter is not null && limits is [])
        {
            return _counter.CountAll(observers, options, cancellation);
        }

        int[] counts = new int[observers.Length];
        LookAll(observers, limits, counts, null, options, cancellation);
        return counts;
    }

    /// <summary>An older name for <c>CountAll</c> with views.</summary>
    public int[] CountWithin(
        ReadOnlySpan<Point> observers,
        ReadOnlySpan<View> views,
        BatchOptions? options = null,
        CancellationToken cancellation = default) => CountAll(observers, views, options, cancellation);

    /// <summary>Writes the count for each observer into a buffer, on the calling thread.</summary>
    /// <param name="observers">The observers. Those who stand near one another are best listed together.</param>
    /// <param name="counts">The buffer, at least as long as the observers.</param>
    /// <param name="views">A view for each observer, or one for all, or none for no limits.</param>
    /// <exception cref="ArgumentException">
    /// The views are not one, nor one for each observer, or a value is out of range.
    /// </exception>
    /// <exception cref="ConflictException">A view has limits that the engine cannot apply.</exception>
    public void CountAllInto(ReadOnlySpan<Point> observers, Span<int> counts, ReadOnlySpan<View> views = default)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(counts.Length, observers.Length);
        views = Limits(views, observers.Length);
        foreach (var observer in observers)
        {
            observer.RequireInRange(nameof(observers));
        }

        if (_counter is not null && views.IsEmpty)
        {
            for (int i = 0; i < observers.Length; i++)
            {
                counts[i] = _counter.Count(observers[i]);
            }

            return;
        }

        PrepareFor(observers, views, default);
        using var query = Rent();
        query.Item.LookAll(observers, [], new(views, counts, null));
    }

    /// <summary>The visible targets for each observer, in the observers' order.</summary>
    public int[][] VisibleAll(
        ReadOnlySpan<Point> observers, BatchOptions? options = null, CancellationToken cancellation = default) =>
        VisibleAll(observers, [], options, cancellation);

    /// <summary>
    /// The visible targets for each observer, in the observers' order, with a view for each or one for all.
    /// </summary>
    /// <inheritdoc cref="CountAllInto" path="/exception"/>
    [OverloadResolutionPriority(-1)]
    public int[][] VisibleAll(
        ReadOnlySpan<Point> observers,
        ReadOnlySpan<View> views,
        BatchOptions? options = null,
        CancellationToken cancellation = default)
    {
        View[] limits = [.. Limits(views, observers.Length)];
        if (_counter is not null && limits is [])
        {
            return _counter.VisibleAll(observers, options, cancellation);
        }

        int[][] lists = new int[observers.Length][];
        LookAll(observers, limits, [], lists, options, cancellation);
        return lists;
    }

    /// <summary>An older name for <c>VisibleAll</c> with views.</summary>
    public int[][] VisibleWithin(
        ReadOnlySpan<Point> observers,
        ReadOnlySpan<View> views,
        BatchOptions? options = null,
        CancellationToken cancellation = default) => VisibleAll(observers, views, options, cancellation);

    /// <summary>The <see cref="Estimate"/> for each observer, in the observers' order.</summary>
    /// <param name="observers">The observers.</param>
    /// <param name="views">A view for each observer, or one for all, or none for no limits.</param>
    /// <param name="threshold">
    /// A ratio from 0 to 1, or null. A flat sample is then tested only until the interval lies on one side of it.
    /// </param>
    /// <param name="options">The threads to use, and who is told of progress.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <inheritdoc cref="CountAllInto" path="/exception"/>
    public Estimate[] EstimateAll(
        ReadOnlySpan<Point> observers,
        ReadOnlySpan<View> views = default,
        double? threshold = null,
        BatchOptions? options = null,
        CancellationToken cancellation = default)
    {
        int targets = TargetCount;
        Viscount.Estimate.RequireThreshold(threshold);
        return (_index as IEstimatingIndex)?.EstimateAll(observers, views, threshold, options, cancellation)
            ?? Array.ConvertAll(
                CountAll(observers, views, options, cancellation), count => Viscount.Estimate.Exactly(count, targets));
    }

    /// <summary>The isovist of each observer, in the observers' order, with a view for each or one for all.</summary>
    /// <exception cref="ArgumentException">
    /// The views are not one, nor one for each observer, or a value is out of range.
    /// </exception>
    public Isovist[] IsovistAll(
        ReadOnlySpan<Point> observers,
        ReadOnlySpan<View> views,
        BatchOptions? options = null,
        CancellationToken cancellation = default)
    {
        return ForEachIsovist(
            observers, views, static (query, observer, view) => query.Isovist(observer, view), options, cancellation);
    }

    /// <summary>Answers a question about each observer's isovist.</summary>
    internal T[] ForEachIsovist<T>(
        ReadOnlySpan<Point> observers,
        ReadOnlySpan<View> views,
        Func<Query, Point, View, T> answer,
        BatchOptions? options,
        CancellationToken cancellation)
    {
        View[] limits = [.. Limits(views, observers.Length, Traits.Isovist)];
        _structures.Locator(cancellation);
        return AnswerEach(observers, limits, answer, options, cancellation);
    }

    /// <summary>Answers a batch one observer at a time, on all threads.</summary>
    private T[] AnswerEach<T>(
        ReadOnlySpan<Point> observers,
        View[] views,
        Func<Query, Point, View, T> answer,
        BatchOptions? options,
        CancellationToken cancellation)
    {
        var answers = new T[observers.Length];
        void AnswerSlice(Query query, ReadOnlySpan<Point> slice, ReadOnlySpan<int> positions)
        {
            var batch = new BatchAnswers(views, [], null);
            query.For(TargetSet);
            for (int i = 0; i < slice.Length; i++)
            {
                // With heights, the only such answers come from skylines.
                query.Expect(slice[i..], batch.ViewsFrom(i, positions), isForSkyline: true);
                answers[positions[i]] = answer(query, slice[i], batch.ViewAt(positions[i]));
            }
        }

        ObserverBatch.Run(observers, _queries, AnswerSlice, options, cancellation, Scene.HasHeights);
        return answers;
    }

    /// <summary>Hands each observer's visible targets to a sink that the answering thread has borrowed.</summary>
    internal void ListInto(
        ReadOnlySpan<Point> observers,
        ReadOnlySpan<View> views,
        Pool<IListSink> sinks,
        BatchOptions? options,
        CancellationToken cancellation)
    {
        View[] limits = [.. Limits(views, observers.Length)];
        void ListSlice(Query query, ReadOnlySpan<Point> slice, ReadOnlySpan<int> positions)
        {
            using var sink = sinks.Rent();
            query.For(TargetSet).LookAll(slice, positions, new(limits, sink.Item));
        }

        ObserverBatch.Run(
            observers, _queries, ListSlice, PrepareBatch(observers, limits, options, cancellation), cancellation,
            Scene.HasHeights);
    }

    /// <summary>Checks a batch's views, and returns them, or none if they change nothing.</summary>
    internal ReadOnlySpan<View> Limits(ReadOnlySpan<View> views, int observers, Traits question = Traits.None)
    {
        if (views.Length > 1 && views.Length != observers)
        {
            throw new ArgumentException("Give one view, or one for each observer.", nameof(views));
        }

        var traits = question;
        foreach (ref readonly var view in views)
        {
            view.Validate(nameof(views));
            traits |= view.Traits;
        }

        Require(traits);
        return (traits & (Traits.Range | Traits.Cone)) != Traits.None || Scene.HasHeights ? views : [];
    }

    private void LookAll(
        ReadOnlySpan<Point> observers,
        View[] views,
        int[] counts,
        int[][]? lists,
        BatchOptions? options,
        CancellationToken cancellation)
    {
        ObserverBatch.Run(
            observers,
            _queries,
            (query, slice, positions) => query.For(TargetSet).LookAll(slice, positions, new(views, counts, lists)),
            PrepareBatch(observers, views, options, cancellation),
            cancellation,
            Scene.HasHeights);
    }

    /// <summary>
    /// Builds and compiles what a batch needs, and returns its options with no more threads than fit.
    /// </summary>
    private BatchOptions PrepareBatch(
        ReadOnlySpan<Point> observers, View[] views, BatchOptions? options, CancellationToken cancellation)
    {
        // Beside a mesh, sweeps are either not needed or so many that compiling them later hardly shows.
        bool large = observers.Length > 1 && (long)observers.Length * Scene.Segments.Length > WorthWarmingUp;
        var likely = (Points is not null && !Scene.HasHeights) || _planner.WillUseMesh(observers.Length)
            ? Engine.Expansion
            : _engine;
        var warmUp = large ? WarmUp.Start(likely, Scene.HasHeights) : Task.CompletedTask;
        _planner.Prepare(observers.Length, cancellation);
        _structures.Await(warmUp, cancellation);
        PrepareFor(observers, views, cancellation);

        // Each thread that sweeps has scratch space of its own, and all of it must fit the memory limit.
        bool sweeps = _engine is Engine.Auto or Engine.Sweep && !_structures.HasMesh && !Scene.HasHeights;
        long threads = Math.Min(Batch.Threads(options), sweeps ? Math.Max(1, _structures.SweepsThatFit) : int.MaxValue);
        return (options ?? new()) with { Threads = (int)threads };
    }

    /// <summary>Builds what a batch needs, after one sweep if it takes that to tell whether a mesh will pay.</summary>
    internal void PrepareFor(ReadOnlySpan<Point> observers, ReadOnlySpan<View> views, CancellationToken cancellation)
    {
        if (Points is not null && !Scene.HasHeights)
        {
            _structures.Locator(cancellation);
        }

        if (_planner.NeedsProbe(observers.Length))
        {
            var (observer, view) = (observers[observers.Length / 2], views.IsEmpty ? default : views[0]);
            Check(observer, view);
            using var query = Rent();
            query.Item.Look(observer, view, listing: false);
        }

        _planner.Prepare(observers.Length, cancellation);
    }
}
