using System.Numerics;
using System.Runtime.CompilerServices;

namespace Viscount.Analysis;

/// <summary>
/// Shrinks a covering problem by the dominance rules, which remove sets and elements without changing the optimum. It
/// stops early if its budget of steps runs out, and the result is then valid but less reduced.
/// </summary>
internal sealed class Dominance(CancellationToken cancellation)
{
    private const long MostSteps = 500_000_000;

    private long _steps;

    /// <summary>
    /// Removes each dominated set: one that is a subset of another. If every element must be covered, it also removes
    /// each dominated element: one that is covered whenever some other element is.
    /// </summary>
    /// <remarks>
    /// Removing elements can make more sets dominated, and the reverse. So where both rules apply, they are repeated
    /// until a pass shrinks the problem by less than 1%.
    /// </remarks>
    public SetSystem Reduce(SetSystem system, bool coversAll)
    {
        for (long before = long.MaxValue; system.Size < 0.99 * before && _steps < MostSteps;)
        {
            before = coversAll ? system.Size : 0;
            system = system.WithoutSets(DominatedSets(system));
            system = coversAll ? system.WithoutElements(DominatedElements(system)) : system;
            _steps += 10 * system.Size;
        }

        return system;
    }

    private static int[] IndicesByLength(int[][] lists) =>
        [.. Enumerable.Range(0, lists.Length).OrderBy(list => lists[list].Length)];

    /// <summary>
    /// Marks the sets that are empty or are subsets of others. They are visited from the largest to the smallest, so
    /// each need only be compared with those already kept, and one of several equal sets stays.
    /// </summary>
    private bool[] DominatedSets(SetSystem system)
    {
        bool[] isDropped = new bool[system.Sets.Length], isIgnored = new bool[system.Sets.Length];
        int[] found = new int[system.Sets.Length];
        Array.Fill(isIgnored, true);
        foreach (int set in IndicesByLength(system.Sets).Reverse())
        {
            isIgnored[set] = isDropped[set] =
                system.Sets[set].Length == 0 || FindSupersets(system.Sets[set], system.Holders, isIgnored, found) > 0;
        }

        return isDropped;
    }

    /// <summary>
    /// Marks each element that is in all the sets that contain some other element. They are visited from the rarest to
    /// the commonest, and each that is kept marks those that it dominates.
    /// </summary>
    private bool[] DominatedElements(SetSystem system)
    {
        bool[] isDropped = new bool[system.Elements], isIgnored = new bool[system.Elements];
        int[] found = new int[system.Elements];
        foreach (int element in IndicesByLength(system.Holders).Where(element => !isDropped[element]))
        {
            isIgnored[element] = true;
            foreach (int other in
                found.AsSpan(0, FindSupersets(system.Holders[element], system.Sets, isIgnored, found)))
            {
                isIgnored[other] = isDropped[other] = true;
            }
        }

        return isDropped;
    }

    /// <summary>
    /// Finds the lists that contain all of the given members, by intersecting the members' entries in an inverted
    /// index. The lists are sets and the members elements, or the other way round.
    /// </summary>
    /// <param name="members">The members, of which there must be some.</param>
    /// <param name="listsContaining">The inverted index: for each member, the lists that contain it, ascending.</param>
    /// <param name="isIgnored">The lists to leave out.</param>
    /// <param name="found">Receives the lists.</param>
    /// <returns>The number of lists found, or 0 once the budget is spent.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FindSupersets(int[] members, int[][] listsContaining, bool[] isIgnored, int[] found)
    {
        cancellation.ThrowIfCancellationRequested();
        if (_steps >= MostSteps)
        {
            return 0;
        }

        // Starting with the rarest members keeps the intersection small. A key is a frequency above a member.
        long[] order = new long[members.Length];
        for (int i = 0; i < order.Length; i++)
        {
            order[i] = ((long)listsContaining[members[i]].Length << 32) + members[i];
        }

        Array.Sort(order);
        int count = 0;
        foreach (int list in listsContaining[(int)order[0]])
        {
            found[count] = list;
            count += isIgnored[list] ? 0 : 1;
        }

        _steps += (order[0] >> 32) + (10L * order.Length);
        for (int i = 1; i < order.Length && count > 0; i++)
        {
            ReadOnlySpan<int> lists = listsContaining[(int)order[i]];
            _steps += 2L * count * (1 + BitOperations.Log2((uint)lists.Length));
            int kept = 0;
            foreach (int list in found.AsSpan(0, count))
            {
                found[kept] = list;
                kept += lists.BinarySearch(list) >= 0 ? 1 : 0;
            }

            count = kept;
        }

        return count;
    }
}
