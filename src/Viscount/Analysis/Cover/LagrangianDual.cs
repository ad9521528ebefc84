using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Viscount.Analysis;

/// <summary>
/// Proves bounds on a cover by Lagrangian relaxation, and finds the reduced costs that show which sets are likely to be
/// in a good one.
/// </summary>
/// <remarks>
/// <para>
/// The constraint that an element be covered is dropped, and replaced by a Lagrangian multiplier u from 0 to 1. Write
/// u(S) for the sum of the multipliers of a set's elements. Every set costs 1, so its <b>reduced cost</b> is 1 − u(S):
/// the greater the sum, the better the set.
/// </para>
/// <para>
/// The sums of any chosen sets add up to at least the multipliers of the elements that they cover. Two bounds follow.
/// Covering N elements takes at least (the N least multipliers) + Σ min(0, 1 − u(S)) sets. And K sets cover at most
/// (the K greatest sums) + Σ (1 − u) elements.
/// </para>
/// <para>
/// Both hold for any multipliers. The Lagrangian dual problem is to find those that give the tightest bound, and it is
/// solved approximately by the volume algorithm (Barahona and Anbil, 2000), a subgradient method. That uses doubles,
/// but only to choose the multipliers. They are whole multiples of 2⁻²⁴ and the bounds are summed in integers, so no
/// rounding can make a bound false.
/// </para>
/// </remarks>
internal sealed class LagrangianDual(SetSystem system, CancellationToken cancellation)
{
    // The number 1 in the fixed-point form of multipliers, their sums and the bounds.
    private const long One = 1 << 24;

    // The budget of work, in which reading one element of one set is a step, and the charge for each value sorted.
    private const long MostSteps = 2_000_000_000;
    private const int SortSteps = 40;

    // Up to this total size of the sets, every iteration reads them all.
    private const long LargestSizeWithoutCore = 300_000;

    // The iterations of the volume algorithm in its last or only run, and in each run between two pricings.
    private const int MostIterations = 3000, IterationsBetweenPricings = 100;

    private readonly long[] _multipliers = new long[system.Elements];
    private readonly SortedSet<int> _core = [];

    // A subgradient of the bound at the current multipliers. For each element it is the violation of its covering
    // constraint in the relaxed solution: 1 if the element counts as covered, less the chosen sets that contain it.
    private readonly int[] _subgradient = new int[system.Elements];

    // The sets that the relaxation is solved over, either all or the core, and the sum of the multipliers in each.
    private int[][] _activeSets = system.Sets;
    private long[] _multiplierSums = new long[system.Sets.Length];
    private long _steps;

    /// <summary>For each set, the sum of its elements' final multipliers, which is 1 minus its reduced cost.</summary>
    public IReadOnlyList<long> MultiplierSums => _multiplierSums;

    /// <summary>
    /// The sets that have had the best reduced cost for some element. Empty if the system is small enough to need no
    /// core.
    /// </summary>
    public IEnumerable<int> Core => _core;

    /// <summary>A lower bound on the number of sets that it takes to cover a given number of elements.</summary>
    /// <param name="wanted">The number of elements to cover.</param>
    /// <param name="known">The number of sets in a known solution, which the bound cannot exceed.</param>
    public int Fewest(int wanted, int known)
    {
        // Start from a dual feasible point: each element pays an equal share of the largest set that contains it.
        for (int element = 0; element < _multipliers.Length; element++)
        {
            _multipliers[element] = One / system.Holders[element].Max(set => system.Sets[set].Length);
        }

        return (int)((Maximize(() => SetCoverBound(wanted), known * One, makesFeasible: true) + One - 1) / One);
    }

    /// <summary>An upper bound on the number of elements that a given number of sets can cover.</summary>
    /// <param name="most">The number of sets.</param>
    /// <param name="known">The elements that a known solution covers, which the bound cannot fall below.</param>
    public int Most(int most, int known)
    {
        Array.Fill(_multipliers, One / 2);

        // The best upper bound is the least, so its negative is maximized.
        return (int)Math.Min(
            -Maximize(() => -MaximumCoverageBound(most), -known * One, makesFeasible: false) / One, system.Elements);
    }

    /// <summary>
    /// Solves the relaxation of set cover at the current multipliers: it counts the elements with the least multipliers
    /// as covered, and chooses every set of negative reduced cost. Returns the lower bound, and sets the subgradient.
    /// </summary>
    private long SetCoverBound(int wanted)
    {
        long bound = 0;
        foreach (int element in IndicesOfLeast(_multipliers, wanted, 1))
        {
            (bound, _subgradient[element]) = (bound + _multipliers[element], 1);
        }

        for (int set = 0; set < _multiplierSums.Length; set++)
        {
            bound -= _multiplierSums[set] > One ? AddToRelaxedSolution(set) - One : 0;
        }

        return bound;
    }

    /// <summary>
    /// Solves the relaxation of maximum coverage at the current multipliers: it counts every element whose multiplier
    /// is under 1 as covered, and chooses the sets with the greatest sums. Returns the upper bound, and sets the
    /// subgradient of its negative.
    /// </summary>
    private long MaximumCoverageBound(int most)
    {
        long bound = 0;
        for (int element = 0; element < _multipliers.Length; element++)
        {
            (bound, _subgradient[element]) =
                (bound + One - _multipliers[element], _multipliers[element] < One ? 1 : 0);
        }

        foreach (int set in IndicesOfLeast(_multiplierSums, most, -1))
        {
            bound += AddToRelaxedSolution(set);
        }

        return bound;
    }

    /// <summary>
    /// The indices of a given number of the least values, or of the greatest if the sign is −1. Ties go to the lowest
    /// index.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] IndicesOfLeast(long[] values, int count, int sign)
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

    /// <summary>
    /// Chooses a set in the relaxed solution, which lowers the subgradient at each of its elements. Returns the sum of
    /// their multipliers.
    /// </summary>
    private long AddToRelaxedSolution(int set)
    {
        _steps += _activeSets[set].Length;
        foreach (int element in _activeSets[set])
        {
            _subgradient[element]--;
        }

        return _multiplierSums[set];
    }

    /// <summary>
    /// Searches for the multipliers that give the greatest bound, and returns the greatest that it finds.
    /// </summary>
    /// <remarks>
    /// In a large system, subgradient steps use only the <b>core</b>: the sets that have had the best reduced cost for
    /// some element. They alternate with <b>pricing</b>, which computes the reduced costs of all sets and adds to the
    /// core. The bound of the core problem need not hold for the whole problem, so only the bounds found while pricing
    /// count.
    /// </remarks>
    /// <param name="bound">Evaluates the bound over the active sets, and sets the subgradient.</param>
    /// <param name="primalBound">
    /// The value of a known solution. The search stops once the bound, rounded up, reaches it.
    /// </param>
    /// <param name="makesFeasible">
    /// Whether each pricing also scales the multipliers down to a dual feasible point.
    /// </param>
    private long Maximize(Func<long> bound, long primalBound, bool makesFeasible)
    {
        if (system.Size <= LargestSizeWithoutCore)
        {
            return RunVolumeAlgorithm(bound, primalBound, MostIterations);
        }

        long best = long.MinValue;
        for (bool isLast = false; ;)
        {
            Activate(system.Sets);
            best = Math.Max(best, bound());
            int[] bestSets = BestSetOfEachElement();
            int before = _core.Count;
            _core.UnionWith(bestSets);
            if (makesFeasible)
            {
                MakeDualFeasible(bestSets);
                best = Math.Max(best, bound());
            }

            if (isLast || best > primalBound - One)
            {
                return best;
            }

            // Once pricing adds nothing to the core, or the budget is nearly spent, one long run finishes the search.
            isLast = _core.Count == before || _steps > 0.8 * MostSteps;
            Activate([.. _core.Select(set => system.Sets[set])]);
            RunVolumeAlgorithm(bound, primalBound, isLast ? MostIterations : IterationsBetweenPricings);
        }
    }

    /// <summary>Makes these the sets that the relaxation is solved over.</summary>
    private void Activate(int[][] sets)
    {
        (_activeSets, _multiplierSums) = (sets, new long[sets.Length]);
        SumMultipliers();
    }

    /// <summary>
    /// For each element, the set with the least reduced cost among those that contain it. All sets must be active.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] BestSetOfEachElement()
    {
        var (bestSets, sums) = (new int[system.Elements], _multiplierSums);
        for (int element = 0; element < bestSets.Length; element++)
        {
            long most = -1;
            foreach (int set in system.Holders[element])
            {
                if (sums[set] > most)
                {
                    (bestSets[element], most) = (set, sums[set]);
                }
            }
        }

        _steps += system.Size;
        return bestSets;
    }

    /// <summary>
    /// Scales the multipliers down until no set has a negative reduced cost, by dividing each by the greatest sum that
    /// it is part of, if that is over 1.
    /// </summary>
    /// <remarks>
    /// Neighbouring candidates see nearly the same, so many similar sets outside the core can have negative reduced
    /// costs at once. Each would be subtracted from the bound, and together they would make it useless.
    /// </remarks>
    private void MakeDualFeasible(int[] bestSets)
    {
        for (int element = 0; element < bestSets.Length; element++)
        {
            _multipliers[element] = _multipliers[element] * One / Math.Max(_multiplierSums[bestSets[element]], One);
        }

        SumMultipliers();
        Debug.Assert(Array.TrueForAll(_multiplierSums, sum => sum <= One), "No set has a negative reduced cost.");
    }

    /// <summary>
    /// Maximizes the bound over the active sets. Returns the best value, and leaves the multipliers that gave it.
    /// </summary>
    /// <remarks>
    /// Unlike the plain subgradient method, the volume algorithm always steps from the best multipliers so far, and
    /// along a running average of the subgradients, which damps their zigzag. The step aims to close a share of the
    /// duality gap. That share, the step factor, grows after each improvement and shrinks after every 20 failures in a
    /// row.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long RunVolumeAlgorithm(Func<long> bound, long primalBound, int iterations)
    {
        SumMultipliers();
        long best = bound();
        long[] bestMultipliers = [.. _multipliers];
        double[] direction = Array.ConvertAll(_subgradient, component => (double)component);
        double stepFactor = 0.1;
        for (int done = 0, failures = 0; done < iterations && _steps < MostSteps && stepFactor > 1e-4; done++)
        {
            if (best > primalBound - One || !TryStep(bestMultipliers, direction, stepFactor * (primalBound - best)))
            {
                break;
            }

            SumMultipliers();
            long value = bound();
            AverageInSubgradient(direction);
            if (value > best)
            {
                (best, failures, stepFactor) = (value, 0, Math.Min(1.1 * stepFactor, 2));
                _multipliers.CopyTo(bestMultipliers, 0);
            }
            else if (++failures % 20 == 0)
            {
                stepFactor *= 0.66;
            }
        }

        bestMultipliers.CopyTo(_multipliers, 0);
        SumMultipliers();
        return best;
    }

    /// <summary>
    /// Moves the multipliers from a point along a direction, as far as would raise the bound by a given amount if it
    /// were linear (Polyak's step size), and clamps them to the range from 0 to 1. False if none of them can move.
    /// </summary>
    /// <remarks>A multiplier that is at an end of its range, and is pushed outwards, is left out of the norm.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryStep(long[] from, double[] direction, double increase)
    {
        double squaredNorm = 0;
        for (int i = 0; i < from.Length; i++)
        {
            squaredNorm += from[i] == (direction[i] < 0 ? 0 : One) ? 0 : direction[i] * direction[i];
        }

        for (int i = 0; squaredNorm > 1e-12 && i < from.Length; i++)
        {
            _multipliers[i] = (long)Math.Clamp(from[i] + (increase / squaredNorm * direction[i]) + 0.5, 0, One);
        }

        return squaredNorm > 1e-12;
    }

    /// <summary>
    /// Replaces the direction by a convex combination of itself and the latest subgradient. The subgradient's weight is
    /// the one that minimizes the norm of the result, clamped to the range from 0.02 to 0.2.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AverageInSubgradient(double[] direction)
    {
        double along = 0, squaredNorm = 1e-12;
        for (int i = 0; i < direction.Length; i++)
        {
            double change = _subgradient[i] - direction[i];
            if (_multipliers[i] != (direction[i] < 0 ? 0 : One))
            {
                (along, squaredNorm) = (along - (direction[i] * change), squaredNorm + (change * change));
            }
        }

        double weight = Math.Clamp(along / squaredNorm, 0.02, 0.2);
        for (int i = 0; i < direction.Length; i++)
        {
            direction[i] += weight * (_subgradient[i] - direction[i]);
        }
    }

    /// <summary>
    /// Sums the current multipliers over each active set, and clears the subgradient for the next evaluation of a
    /// bound.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumMultipliers()
    {
        cancellation.ThrowIfCancellationRequested();
        Debug.Assert(
            Array.TrueForAll(_multipliers, u => u is >= 0 and <= One),
            "Every multiplier is from 0 to 1, as both bounds require.");
        long[] multipliers = _multipliers;
        for (int set = 0; set < _multiplierSums.Length; set++)
        {
            long sum = 0;
            _steps += _activeSets[set].Length;
            foreach (int element in _activeSets[set])
            {
                sum += multipliers[element];
            }

            _multiplierSums[set] = sum;
        }

        _steps += 10L * (multipliers.Length + _multiplierSums.Length);
        Array.Clear(_subgradient);
    }
}
