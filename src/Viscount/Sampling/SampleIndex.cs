using Viscount.Partitions;

namespace Viscount.Sampling;

/// <summary>Everything that an estimator answers from. Equal contents give equal answers.</summary>
internal sealed record SampleIndex
{
    public required Scene Scene { get; init; }

    public required CountBy By { get; init; }

    /// <summary>The targets that were drawn from, distinct and ascending, or null for all.</summary>
    public required int[]? Targets { get; init; }

    /// <summary>The distinct targets drawn, in the order of the draw. Empty only where there are no targets.</summary>
    public required int[] Sample { get; init; }

    /// <summary>Above 0 and below 1.</summary>
    public required double Confidence { get; init; }

    /// <summary>
    /// The number of views that the confidence covers at once: 1 for one observer, more for everywhere.
    /// </summary>
    public required double Views { get; init; }

    /// <summary>
    /// The layout that was chosen; <see cref="Layout.Auto"/> where an exact count answers instead of the sample.
    /// </summary>
    public required Layout Layout { get; init; }

    /// <summary>
    /// How many of the sample's segments, taken target by target, have occluder tables. The rest use the walk layout.
    /// </summary>
    public int Indexed { get; init; }

    /// <summary>The occluders of those segments.</summary>
    public ReadOnlyMemory<uint>[] Tables { get; init; } = [];

    /// <summary>The regions of the sample's segments, for <see cref="Layout.Regions"/> alone.</summary>
    public Regions? Regions { get; init; }

    public bool AnswersExactly => Layout == Layout.Auto;
}
