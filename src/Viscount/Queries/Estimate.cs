namespace Viscount;

/// <summary>
/// An estimate of the share of the targets that an observer sees. An exact answer has all three figures equal.
/// </summary>
/// <param name="Ratio">The share of the tested targets that are seen.</param>
/// <param name="Low">The lower end of a closed interval that holds the true ratio with the stated confidence.</param>
/// <param name="High">Its upper end.</param>
public readonly record struct Estimate(double Ratio, double Low, double High)
{
    /// <summary>True if the whole interval is below a threshold, false if none of it is, and otherwise null.</summary>
    public bool? IsBelow(double threshold) => High < threshold ? true : Low >= threshold ? false : null;

    internal static void RequireThreshold(double? threshold)
    {
        if (threshold is not (null or (>= 0 and <= 1)))
        {
            throw new ArgumentOutOfRangeException(nameof(threshold), "The threshold must be from 0 to 1.");
        }
    }

    internal static Estimate Exactly(int count, int targets)
    {
        double ratio = (double)count / Math.Max(targets, 1);
        return new(ratio, ratio, ratio);
    }
}
