using Viscount.Cli.Running;

namespace Viscount.Cli.Maps;

/// <summary>What gives a map its counts, exact or estimated.</summary>
/// <param name="By">What is counted.</param>
/// <param name="Targets">How many targets there are.</param>
/// <param name="Count">Answers some centres, and gives each one's count by its position.</param>
/// <param name="Built">The time and memory spent on building so far.</param>
internal sealed record CellCounter(
    CountBy By,
    int Targets,
    Func<ObserverChunk, BatchOptions, Func<int, double>> Count,
    Func<(TimeSpan Time, long Bytes)> Built)
{
    public static CellCounter Exact(Counter counter)
    {
        Func<int, double> Count(ObserverChunk centres, BatchOptions options)
        {
            int[] counts = counter.CountAll(centres, options);
            return i => counts[i];
        }

        return new(counter.By, counter.TargetCount, Count, counter.Built);
    }

    public static CellCounter Estimated(Estimator estimator, CountBy by, int targets)
    {
        Func<int, double> Count(ObserverChunk centres, BatchOptions options)
        {
            // Rounding takes off the noise of dividing and multiplying, so an exact answer is a whole number again.
            var estimates = estimator.EstimateAll(centres.Points, options);
            return i => Math.Round(estimates[i].Ratio * targets, 6);
        }

        return new(by, targets, Count, () => (estimator.BuildTime, estimator.Bytes));
    }
}
