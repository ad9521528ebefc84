namespace Viscount;

/// <summary>How an <see cref="Estimator"/> finds out whether an observer sees a sampled target.</summary>
public enum Layout
{
    /// <summary>
    /// Occluders for as many targets as fit and a walk to the rest, or an exact count where that is cheaper.
    /// </summary>
    Auto,

    /// <summary>
    /// A walk along sight lines. Takes 13 bytes for each segment of the scene, and none for a target.
    /// </summary>
    Walk,

    /// <summary>
    /// For each target, a table by direction of the segments that can hide it. Takes memory in proportion to what the
    /// target sees.
    /// </summary>
    Occluders,

    /// <summary>
    /// For each target, the <see cref="TargetRegions"/> of its parts. Has the best asymptotic query time, and is by far
    /// the largest.
    /// </summary>
    Regions,
}

/// <summary>What an <see cref="Estimator"/> estimates, how closely, and within what limits.</summary>
public sealed record SampleOptions
{
    /// <summary>
    /// The most by which an estimate may miss the ratio, above 0 and below 1. Ignored where <see cref="Samples"/> is
    /// set.
    /// </summary>
    public double Error { get; init; } = 0.05;

    /// <summary>
    /// The least probability, over the draw of the sample, that an interval holds the ratio; above 0 and below 1.
    /// </summary>
    public double Confidence { get; init; } = 0.95;

    /// <summary>
    /// Whether the confidence is for all observers at once, rather than for any one that is chosen without regard to
    /// the sample.
    /// </summary>
    public bool Everywhere { get; init; }

    /// <summary>The number of targets to draw, or null for as many as <see cref="Error"/> takes.</summary>
    public int? Samples { get; init; }

    /// <summary>One seed draws one sample, on every platform, in every release and for every layout.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>How targets are tested. Any but <see cref="Layout.Auto"/> always answers from the sample.</summary>
    public Layout Layout { get; init; }

    /// <summary>
    /// For <see cref="Layout.Regions"/>, how many parts each segment is cut into. More parts take more time, and save
    /// memory only where a segment is seen through many gaps.
    /// </summary>
    public int Pieces { get; init; } = 1;

    /// <summary>Whether segments or objects are drawn.</summary>
    public CountBy By { get; init; }

    /// <summary>
    /// The numbers of the segments or objects to draw from, or null for all. Every segment blocks either way.
    /// </summary>
    public IReadOnlyCollection<int>? Targets { get; init; }

    /// <summary>The most bytes that may be built, or null for three quarters of the memory available.</summary>
    public long? MemoryLimit { get; init; }

    /// <summary>The most threads to build with, or null for one on each core.</summary>
    public int? Threads { get; init; }

    /// <summary>
    /// About how many observers will be queried, or null for very many. For a small number <see cref="Layout.Auto"/>
    /// skips building occluder tables. Changes no answer.
    /// </summary>
    public long? ExpectedObservers { get; init; }

    /// <summary>What about these options decides which scenes can be sampled.</summary>
    public Traits Traits => Traits.Sample | (Layout == Layout.Regions ? Traits.RegionsLayout : Traits.None)
        | (Everywhere && Layout != Layout.Auto ? Traits.EverywhereLayout : Traits.None);

    /// <summary>The sample size of the paper's experiments, 10 log₂² n rounded up, for a scene of n segments.</summary>
    public static int PaperSamples(int segments)
    {
        double log = Math.Log2(Math.Max(segments, 2));
        return (int)Math.Ceiling(10 * log * log);
    }

    internal void Validate(string parameter)
    {
        string? problem = Error is not (> 0 and < 1) ? "The error must be above 0 and below 1."
            : Confidence is not (> 0 and < 1) ? "The confidence must be above 0 and below 1."
            : Samples < 1 || Pieces < 1 || Threads < 1
                ? "The numbers of samples, of pieces and of threads must be at least 1."
            : ExpectedObservers < 0 ? "The number of observers cannot be negative."
            : !Enum.IsDefined(Layout) || !Enum.IsDefined(By)
                ? "The layout or what to count by is none of the named values."
            : null;
        if (problem is not null)
        {
            throw new ArgumentOutOfRangeException(parameter, problem);
        }
    }
}
