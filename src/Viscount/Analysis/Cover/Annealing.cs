using System.Numerics;
using System.Runtime.CompilerServices;
using Viscount.Runtime;

namespace Viscount.Analysis;

/// <summary>Seeks sets that cover many elements, by simulated annealing on swaps.</summary>
/// <remarks>Weights would not help here, since the elements that are hardest to cover are best left out.</remarks>
internal sealed class Annealing(SetSystem system, int[] start, SplitMix random, CancellationToken cancellation)
{
    private const int Coolings = 3;

    // The temperature at the start of a cooling, as a share of the elements for each chosen set.
    private const double Heat = 0.03;

    private readonly Selection _selection = new(system, start);
    private readonly double _hottest = Math.Max(Heat * system.Elements / Math.Max(start.Length, 1), 0.5);
    private SplitMix _random = random;

    private int Covered => system.Elements - _selection.Uncovered.Length;

    /// <summary>Drops a set whenever the rest can be made to cover enough, down to a lower bound.</summary>
    public int[] Fewest(int wanted, int bound, long steps)
    {
        int[] best = start;
        while (best.Length > bound && _selection.Steps < steps)
        {
            if (Covered >= wanted)
            {
                best = Copy();
                _selection.Remove(_selection.Cheapest(-1, ref _random));
            }
            else
            {
                TrySwap(steps);
            }
        }

        return best;
    }

    /// <summary>Covers as much as it can with the same number of sets, up to a bound.</summary>
    public int[] Most(int bound, long steps)
    {
        var (best, most) = (start, Covered);
        while (most < bound && _selection.Steps < steps)
        {
            TrySwap(steps);
            (best, most) = Covered > most ? (Copy(), Covered) : (best, most);
        }

        return best;
    }

    private int[] Copy()
    {
        _selection.Steps += _selection.Chosen.Length / 8;
        return _selection.Chosen.ToArray();
    }

    /// <summary>
    /// Adds a holder of some uncovered element, and removes the cheapest other set or else that one again.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TrySwap(long steps)
    {
        cancellation.ThrowIfCancellationRequested();
        int[] holders = system.Holders[_selection.Uncovered[_random.Next(_selection.Uncovered.Length)]];
        int added = holders[_random.Next(holders.Length)];
        _selection.Add(added);
        int cheapest = _selection.Cheapest(added, ref _random);

        // A loss of d is accepted about once in 2^(d / temperature) tries. Math.Exp may differ between platforms.
        double temperature = _hottest * (1 - ((double)(_selection.Steps * Coolings % steps) / steps));
        double allowed = temperature * (BitOperations.LeadingZeroCount(_random.NextULong()) + _random.NextDouble());
        _selection.Remove(_selection.Loss(cheapest) - _selection.Loss(added) <= allowed ? cheapest : added);
    }
}
