namespace Viscount.Sampling;

/// <summary>
/// The interval for each number of hits in a draw without replacement, from the exact hypergeometric tails.
/// Thread-safe.
/// </summary>
/// <remarks>
/// A count is ruled out if it makes so many hits, or so few, no likelier than half the risk. Hoeffding's bound is above
/// these tails, so no interval reaches further than his. Only the four basic operations are used: all platforms agree.
/// </remarks>
internal sealed class Intervals(int targets, int size, double risk)
{
    // Far above the relative error of a tail, which is a few roundings for each of its terms.
    private const double Margin = 1e-9;

    // One more than the least count for each number of hits, or 0 until that is first needed.
    private readonly int[] _least = new int[size + 1];

    /// <summary>The number of targets drawn.</summary>
    public int Size => size;

    public Estimate Of(int hits)
    {
        if (size == targets)
        {
            return Estimate.Exactly(hits, targets);
        }

        // The most that can be seen follows from the least that can be hidden.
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

    /// <summary>The probability of at least so many hits where a count of the targets is visible.</summary>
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
