using System.Runtime.CompilerServices;
using Viscount.Runtime;

namespace Viscount.Analysis;

/// <summary>Seeks few sets that cover every element, by row weighting (Gao, Yao, Weise and Li, 2015).</summary>
/// <remarks>
/// It keeps one set fewer than the best cover, and swaps one at a time. An element gains weight for as long as it is
/// uncovered, which in the end drives the search out of any local optimum.
/// </remarks>
internal static class WeightingSearch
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
                selection.Remove(selection.Cheapest(-1, ref random));
                continue;
            }

            int removed = selection.Cheapest(added, ref random);
            selection.Remove(removed);
            added =
                BestHolder(system, selection, selection.Uncovered[random.Next(selection.Uncovered.Length)], removed);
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
    /// The holder of an uncovered element that gains most, the oldest of equals; the barred one only if it is alone.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int BestHolder(SetSystem system, Selection selection, int element, int barred)
    {
        var (best, most) = (barred, 0L);
        foreach (int set in system.Holders[element])
        {
            long gain = set == barred ? 0 : selection.Gain(set);
            if (gain > most || (gain == most && selection.Changed(set) < selection.Changed(best)))
            {
                (best, most) = (set, gain);
            }
        }

        return best;
    }
}
