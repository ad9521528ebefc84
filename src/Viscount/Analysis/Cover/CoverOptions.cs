namespace Viscount;

/// <summary>What a <see cref="Cover"/> must achieve.</summary>
public sealed record CoverOptions
{
    /// <summary>
    /// The share of the targets that some candidate sees which must be covered: above 0 and at most 1. It is read to 15
    /// decimal digits, so 0.07 of 100 targets is 7.
    /// </summary>
    public double Share { get; init; } = 1;

    /// <summary>
    /// The most candidates to choose, from 1 up, or null. If so few are not found to reach the share, they are chosen
    /// to cover as much as they can.
    /// </summary>
    public int? Most { get; init; }

    /// <summary>
    /// In how many directions, evenly spaced from its own bearing on, each candidate with a cone is tried: 1 to 360.
    /// More than one of them may be chosen.
    /// </summary>
    public int Bearings { get; init; } = 1;

    /// <summary>One seed gives one answer, on every platform and with any number of threads.</summary>
    public int Seed { get; init; } = 1;
}
