using System.Numerics;
using System.Runtime.CompilerServices;
using Viscount.Runtime;

namespace Viscount.Analysis;

/// <summary>
/// Local search for partial cover and maximum coverage, by simulated annealing. A move swaps one chosen set for
/// another.
/// </summary>
/// <remarks>
/// Row weighting does not suit these problems. It steers the search towards the elements that are hardest to cover, and
/// here those are the ones best left uncovered.
/// </remarks>
internal sealed class Annealing(SetSystem system, int[] start, SplitMix random, CancellationToken cancellation)
{
    // The temperature falls linearly to zero this many times within the budget, and is reset after each.
    private const int CoolingCycles = 3;

    // The temperature at the start of a cycle, as a share of the number of elements per chosen set.
    private const double RelativeTemperature = 0.03;

    private readonly Selection _selection = new(system, start);
    private readonly double _initialTemperature =
        Math.Max(RelativeTemperature * system.Elements / Math.Max(start.Length, 1), 0.5);

    private SplitMix _random = random;

    private int Covered => system.Elements - _selection.Uncovered.Length;

    /// <summary>
    /// Minimizes the number of sets that cover the wanted number of elements. Whenever the chosen sets cover enough, it
    /// records them and removes one, then swaps until they cover enough again. Stops at the lower bound, or when the
    /// steps run out.
    /// </summary>
    public int[] Fewest(int wanted, int bound, long steps)
    {
        int[] best = start;
        while (best.Length > bound && _selection.Steps < steps)
        {
            if (Covered >= wanted)
            {
                best = CopySolution();
                _selection.Remove(_selection.LeastLossSet(-1, ref _random));
            }
            else
            {
                TrySwap(steps);
            }
        }

        return best;
    }

    /// <summary>
    /// Maximizes the elements covered by as many sets as it started with. Stops at the upper bound, or when the steps
    /// run out.
    /// </summary>
    public int[] Most(int bound, long steps)
    {
        var (best, most) = (start, Covered);
        while (most < bound && _selection.Steps < steps)
        {
            TrySwap(steps);
            (best, most) = Covered > most ? (CopySolution(), Covered) : (best, most);
        }

        return best;
    }

    private int[] CopySolution()
    {
        _selection.Steps += _selection.Chosen.Length / 8;
        return _selection.Chosen.ToArray();
    }

    /// <summary>
    /// Makes one move. It adds a random set that contains a random uncovered element, and removes the other chosen set
    /// whose loss is least. If the move is rejected, it removes the added set instead.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TrySwap(long steps)
    {
        cancellation.ThrowIfCancellationRequested();
        int[] holders = system.Holders[_selection.Uncovered[_random.Next(_selection.Uncovered.Length)]];
        int added = holders[_random.Next(holders.Length)];
        _selection.Add(added);
        int leastLoss = _selection.LeastLossSet(added, ref _random);

        // The Metropolis criterion: a move that covers d fewer elements is accepted with a probability of about 2^(−d /
        // temperature). The leading zeros of a random number stand in for its logarithm, because Math.Exp and Math.Log
        // may round differently on different platforms.
        double temperature = _initialTemperature * (1 - ((double)(_selection.Steps * CoolingCycles % steps) / steps));
        double threshold = temperature * (BitOperations.LeadingZeroCount(_random.NextULong()) + _random.NextDouble());
        _selection.Remove(_selection.Loss(leastLoss) - _selection.Loss(added) <= threshold ? leastLoss : added);
    }
}
