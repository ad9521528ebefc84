using System.Diagnostics;

namespace Viscount.Sampling;

/// <summary>
/// The interval for each number of hits in a draw without replacement, from the exact hypergeometric tails.
/// Thread-safe.
/// </summary>
/// <remarks>
/// The risk is the allowed probability that the interval misses. A true count is ruled out if, given that count, the
/// chance of at least this many hits, or of at most this many, is no more than half the risk. These tails are below
/// Hoeffding's bound, so no interval is wider than that bound gives. Only +, −, × and ÷ are used, so all platforms
/// agree.
/// </remarks>
internal sealed class Intervals(int targets, int size, double risk)
{
    // Bounds the relative error of Tail, so that rounding can only widen an interval. With u = 2⁻⁵³, each term adds
    // four roundings to the one before, and one to a sum. A sum of J terms thus errs by 5Ju, and the quotient of two by
    // 10Ju, which is below 10⁻⁹ for J up to 900,000. Fewer than 2³¹ targets give a standard deviation σ below 11,600,
    // so that is 38σ on each side of the mode, far beyond where the sums stop. The terms left out start below
    // risk · 10⁻¹⁸ and fall geometrically.
    private const double Margin = 1e-9;

    // Caches Least(hits) + 1, so that 0 means not yet computed. Threads that race store the same value.
    private readonly int[] _least = new int[size + 1];

    /// <summary>The number of targets drawn.</summary>
    public int Size => size;

    public Estimate Of(int hits)
    {
        Debug.Assert(hits >= 0 && hits <= size, "Each target drawn is at most one hit.");
        if (size == targets)
        {
            return Estimate.Exactly(hits, targets);
        }

        // The upper bound on the visible targets is the total less the lower bound on the hidden ones.
        double ratio = (double)hits / size, low = (double)Least(hits) / targets;
        double high = (double)(targets - Least(size - hits)) / targets;
        return new(ratio, Math.Min(low, ratio), Math.Max(high, ratio));
    }

    private int Least(int hits)
    {
        if (_least[hits] == 0)
        {
            int low = hits, high = targets - (size - hits);
            while (low < high)
            {
                int middle = (low + high) / 2;
                (low, high) = Tail(middle, hits) > risk / 2 * (1 - Margin) ? (low, middle) : (middle + 1, high);
            }

            _least[hits] = low + 1;
        }

        return _least[hits] - 1;
    }

    /// <summary>
    /// The probability of at least <paramref name="hits"/> hits if <paramref name="count"/> targets are visible.
    /// </summary>
    private double Tail(int count, int hits)
    {
        // Terms are relative to the one at the mode, and fall away on both sides of it.
        int mode = (int)((size + 1L) * (count + 1L) / (targets + 2L));
        double negligible = risk * Margin * Margin, spare = (double)targets - count - size;
        double total = 0, tail = 0, term = 1;
        for (double x = mode; term > negligible; x++)
        {
            (total, tail) = (total + term, x >= hits ? tail + term : tail);
            term *= (count - x) * (size - x) / ((x + 1) * (spare + x + 1));
        }

        term = 1;
        for (double x = mode; term > negligible; x--)
        {
            term *= x * (spare + x) / ((count - x + 1) * (size - x + 1));
            (total, tail) = (total + term, x > hits ? tail + term : tail);
        }

        return tail / total;
    }
}
