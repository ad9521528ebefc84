namespace Viscount.Queries;

/// <summary>An index that stands behind a <see cref="Visibility"/>, and answers some of its questions sooner.</summary>
internal interface IIndex
{
    /// <summary>The bytes of the index alone, without the structures that it shares.</summary>
    long OwnBytes { get; }

    /// <summary>The time that building or opening it took, beyond that of the structures that it shares.</summary>
    TimeSpan OwnBuildTime { get; }

    /// <summary>Which of <see cref="Traits.NoSample"/> and <see cref="Traits.NoCells"/> hold for it.</summary>
    Traits Lacks { get; }
}

/// <summary>An index that gives exact answers for views with no range and no cone.</summary>
internal interface ICountingIndex : IIndex
{
    int Count(Point observer);

    int VisibleInto(Point observer, Span<int> targets);

    int[] Visible(Point observer);

    int[] CountAll(ReadOnlySpan<Point> observers, BatchOptions? options, CancellationToken cancellation);

    int[][] VisibleAll(ReadOnlySpan<Point> observers, BatchOptions? options, CancellationToken cancellation);
}

/// <summary>An index that gives estimates for any view, which are exact where it is of no help.</summary>
internal interface IEstimatingIndex : IIndex
{
    Estimate Estimate(Point observer, View view);

    Estimate[] EstimateAll(
        ReadOnlySpan<Point> observers,
        ReadOnlySpan<View> views,
        double? threshold,
        BatchOptions? options,
        CancellationToken cancellation);
}
