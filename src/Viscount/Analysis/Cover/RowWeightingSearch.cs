using System.Runtime.CompilerServices;
using Viscount.Runtime;

namespace Viscount.Analysis;

/// <summary>
/// Local search for a set cover of every element, by row weighting (Gao, Yao, Weise and Li, 2015). A row is an element,
/// as in the problem's incidence matrix.
/// </summary>
/// <remarks>
/// The search holds one set fewer than the best cover so far, and tries to make that a cover too. Each move removes the
/// set that loses the least weight, and adds the set that gains the most among those that contain a random uncovered
/// element. Every element that is still uncovered then gains weight, which in the end drives the search out of any
/// local optimum. A set that has just been added or removed is tabu: the next choice may not undo that.
/// </remarks>
internal static class RowWeightingSearch
{
    /// <summary>Improves a cover until it has as few sets as a lower bound, or the steps run out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] Run(
        SetSystem system, int[] cover, int bound, long steps, SplitMix random, CancellationToken cancellation)
    {
        var selection = new Selection(system, cover);
        for (int added = -1; cover.Length > bound && selection.Steps < steps;)
        {
            cancellation.ThrowIfCancellationRequested();
            if (selection.Uncovered.IsEmpty)
            {
                cover = selection.Chosen.ToArray();
                selection.Steps += cover.Length;
                selection.Remove(selection.LeastLossSet(-1, ref random));
                continue;
            }

            int removed = selection.LeastLossSet(added, ref random);
            selection.Remove(removed);
            added = GreatestGainSet(
                system, selection, selection.Uncovered[random.Next(selection.Uncovered.Length)], removed);
            selection.Add(added);
            foreach (int element in selection.Uncovered)
            {
                selection.Weights[element]++;
            }

            selection.Steps += selection.Uncovered.Length;
        }

        return cover;
    }

    /// <summary>
    /// Of the sets that contain an uncovered element, the one that would cover the most uncovered weight. Ties go to
    /// the set that has been unchanged longest. The tabu set is returned only if there is no other.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int GreatestGainSet(SetSystem system, Selection selection, int element, int tabu)
    {
        var (best, most) = (tabu, 0L);
        foreach (int set in system.Holders[element])
        {
            long gain = set == tabu ? 0 : selection.Gain(set);
            if (gain > most || (gain == most && selection.Timestamp(set) < selection.Timestamp(best)))
            {
                (best, most) = (set, gain);
            }
        }

        return best;
    }
}
