using System.Runtime.CompilerServices;

namespace Viscount.Analysis;

/// <summary>Proves bounds by Lagrangian relaxation, and finds which sets are promising.</summary>
/// <remarks>
/// <para>
/// Give each element a price from 0 to 1, and call a set's total its worth. Sets are together worth at least the price
/// of what they cover. So N elements take at least (the N least prices) − Σ max(0, worth − 1) sets, and K sets cover at
/// most (the K greatest worths) + Σ (1 − price) elements.
/// </para>
/// <para>
/// That holds for any prices. They are whole multiples of 2⁻²⁴ and both sums are taken in integers, so the bounds are
/// exact. Doubles only steer the prices, by the volume algorithm (Barahona and Anbil, 2000).
/// </para>
/// </remarks>
internal sealed class Pricing(SetSystem system, CancellationToken cancellation)
{
    private const long One = 1 << 24, MostSteps = 2_000_000_000, LargestClimbedWhole = 300_000;
    private const int MostRounds = 3000, RoundsBetweenLooks = 100, SortSteps = 40;

    private readonly long[] _prices = new long[system.Elements];
    private readonly SortedSet<int> _tried = [];

    // For each element, the slope of the bound in its price.
    private readonly int[] _slopes = new int[system.Elements];
    private int[][] _sets = system.Sets;
    private long[] _worths = new long[system.Sets.Length];
    private long _steps;

    /// <summary>Each set's worth at the last prices.</summary>
    public IReadOnlyList<long> Worths => _worths;

    /// <summary>In a large system, the sets that have been some element's worthiest.</summary>
    public IEnumerable<int> Tried => _tried;

    /// <summary>A number of sets that it takes to cover so many elements.</summary>
    /// <param name="wanted">The number of elements.</param>
    /// <param name="known">A number of sets that is enough.</param>
    public int Fewest(int wanted, int known)
    {
        for (int element = 0; element < _prices.Length; element++)
        {
            _prices[element] = One / system.Holders[element].Max(set => system.Sets[set].Length);
        }

        return (int)((Raise(() => FewestAtPrices(wanted), known * One, repairs: true) + One - 1) / One);
    }

    /// <summary>A number of elements that so many sets cannot exceed.</summary>
    /// <param name="most">The number of sets.</param>
    /// <param name="known">A number of elements that they can cover.</param>
    public int Most(int most, int known)
    {
        Array.Fill(_prices, One / 2);
        return (int)Math.Min(-Raise(() => -MostAtPrices(most), -known * One, repairs: false) / One, system.Elements);
    }

    private long FewestAtPrices(int wanted)
    {
        long bound = 0;
        foreach (int element in Least(_prices, wanted, 1))
        {
            (bound, _slopes[element]) = (bound + _prices[element], 1);
        }

        for (int set = 0; set < _worths.Length; set++)
        {
            bound -= _worths[set] > One ? Take(set) - One : 0;
        }

        return bound;
    }

    private long MostAtPrices(int most)
    {
        long bound = 0;
        for (int element = 0; element < _prices.Length; element++)
        {
            (bound, _slopes[element]) = (bound + One - _prices[element], _prices[element] < One ? 1 : 0);
        }

        foreach (int set in Least(_worths, most, -1))
        {
            bound += Take(set);
        }

        return bound;
    }

    /// <summary>The positions of the least values, or of the greatest for a sign of −1; the first of equals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] Least(long[] values, int count, int sign)
    {
        if (count >= values.Length)
        {
            return [.. Enumerable.Range(0, values.Length)];
        }

        _steps += (long)SortSteps * values.Length;
        long[] sorted = Array.ConvertAll(values, value => sign * value);
        Array.Sort(sorted);
        long last = sorted[count - 1];
        int equals = count - Array.IndexOf(sorted, last);
        int[] least = new int[count];
        for (int i = 0, taken = 0; taken < count; i++)
        {
            if (sign * values[i] < last || (sign * values[i] == last && equals-- > 0))
            {
                least[taken++] = i;
            }
        }

        return least;
    }

    /// <summary>Counts a set against its elements' slopes, and returns its worth.</summary>
    private long Take(int set)
    {
        _steps += _sets[set].Length;
        foreach (int element in _sets[set])
        {
            _slopes[element]--;
        }

        return _worths[set];
    }

    /// <summary>Seeks prices that raise a bound towards a value that it cannot pass. Returns the highest.</summary>
    private long Raise(Func<long> bound, long ceiling, bool repairs)
    {
        if (system.Size <= LargestClimbedWhole)
        {
            return Climb(bound, ceiling, MostRounds);
        }

        // Climbing looks only at the sets that have been some element's worthiest. A bound counts only on them all.
        long best = long.MinValue;
        for (bool isLast = false; ;)
        {
            Use(system.Sets);
            best = Math.Max(best, bound());
            int[] worthiest = Worthiest();
            int before = _tried.Count;
            _tried.UnionWith(worthiest);
            if (repairs)
            {
                Repair(worthiest);
                best = Math.Max(best, bound());
            }

            if (isLast || best > ceiling - One)
            {
                return best;
            }

            isLast = _tried.Count == before || _steps > 0.8 * MostSteps;
            Use([.. _tried.Select(set => system.Sets[set])]);
            Climb(bound, ceiling, isLast ? MostRounds : RoundsBetweenLooks);
        }
    }

    private void Use(int[][] sets)
    {
        (_sets, _worths) = (sets, new long[sets.Length]);
        Appraise();
    }

    /// <summary>For each element, its holder of the greatest worth.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] Worthiest()
    {
        var (worthiest, worths) = (new int[system.Elements], _worths);
        for (int element = 0; element < worthiest.Length; element++)
        {
            long most = -1;
            foreach (int set in system.Holders[element])
            {
                if (worths[set] > most)
                {
                    (worthiest[element], most) = (set, worths[set]);
                }
            }
        }

        _steps += system.Size;
        return worthiest;
    }

    /// <summary>Lowers prices until no set is worth more than 1. Many alike that are would ruin the bound.</summary>
    private void Repair(int[] worthiest)
    {
        for (int element = 0; element < worthiest.Length; element++)
        {
            _prices[element] = _prices[element] * One / Math.Max(_worths[worthiest[element]], One);
        }

        Appraise();
    }

    /// <summary>Raises the bound for the sets in use, and leaves the best prices.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long Climb(Func<long> bound, long ceiling, int rounds)
    {
        Appraise();
        long best = bound();
        long[] bestPrices = [.. _prices];
        double[] direction = Array.ConvertAll(_slopes, slope => (double)slope);
        double pace = 0.1;
        for (int round = 0, failures = 0; round < rounds && _steps < MostSteps && pace > 1e-4; round++)
        {
            if (best > ceiling - One || !Step(bestPrices, direction, pace * (ceiling - best)))
            {
                break;
            }

            Appraise();
            long value = bound();
            Blend(direction);
            if (value > best)
            {
                (best, failures, pace) = (value, 0, Math.Min(1.1 * pace, 2));
                _prices.CopyTo(bestPrices, 0);
            }
            else if (++failures % 20 == 0)
            {
                pace *= 0.66;
            }
        }

        bestPrices.CopyTo(_prices, 0);
        Appraise();
        return best;
    }

    /// <summary>
    /// Sets the prices to where a rise would be reached, were the bound linear. False if none can move.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Step(long[] from, double[] direction, double rise)
    {
        double norm = 0;
        for (int i = 0; i < from.Length; i++)
        {
            norm += from[i] == (direction[i] < 0 ? 0 : One) ? 0 : direction[i] * direction[i];
        }

        for (int i = 0; norm > 1e-12 && i < from.Length; i++)
        {
            _prices[i] = (long)Math.Clamp(from[i] + (rise / norm * direction[i]) + 0.5, 0, One);
        }

        return norm > 1e-12;
    }

    /// <summary>
    /// Mixes the latest slopes into the direction, in the share that leaves it shortest, within limits.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Blend(double[] direction)
    {
        double along = 0, norm = 1e-12;
        for (int i = 0; i < direction.Length; i++)
        {
            double change = _slopes[i] - direction[i];
            if (_prices[i] != (direction[i] < 0 ? 0 : One))
            {
                (along, norm) = (along - (direction[i] * change), norm + (change * change));
            }
        }

        double share = Math.Clamp(along / norm, 0.02, 0.2);
        for (int i = 0; i < direction.Length; i++)
        {
            direction[i] += share * (_slopes[i] - direction[i]);
        }
    }

    /// <summary>Finds each set's worth at the current prices, and clears the slopes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Appraise()
    {
        cancellation.ThrowIfCancellationRequested();
        long[] prices = _prices;
        for (int set = 0; set < _worths.Length; set++)
        {
            long worth = 0;
            _steps += _sets[set].Length;
            foreach (int element in _sets[set])
            {
                worth += prices[element];
            }

            _worths[set] = worth;
        }

        _steps += 10L * (prices.Length + _worths.Length);
        Array.Clear(_slopes);
    }
}
