using System.Numerics;
using System.Runtime.CompilerServices;

namespace Viscount.Analysis;

/// <summary>Drops sets and elements that cannot change the best answer, for a bounded number of steps.</summary>
internal sealed class Dominance(CancellationToken cancellation)
{
    private const long MostSteps = 500_000_000;

    private long _steps;

    /// <summary>
    /// Drops each set that lies within another. If all must be covered, also drops each element that is covered
    /// whenever some other is. Each kind of drop can allow more of the other.
    /// </summary>
    public SetSystem Reduce(SetSystem system, bool coversAll)
    {
        for (long before = long.MaxValue; system.Size < 0.99 * before && _steps < MostSteps;)
        {
            before = coversAll ? system.Size : 0;
            system = system.WithoutSets(LesserSets(system));
            system = coversAll ? system.WithoutElements(ImpliedElements(system)) : system;
            _steps += 10 * system.Size;
        }

        return system;
    }

    private static int[] ByLength(int[][] lists) =>
        [.. Enumerable.Range(0, lists.Length).OrderBy(list => lists[list].Length)];

    /// <summary>Goes from large to small, so that only sets that are sure to stay need be compared with.</summary>
    private bool[] LesserSets(SetSystem system)
    {
        bool[] isDropped = new bool[system.Sets.Length], isIgnored = new bool[system.Sets.Length];
        int[] found = new int[system.Sets.Length];
        Array.Fill(isIgnored, true);
        foreach (int set in ByLength(system.Sets).Reverse())
        {
            isIgnored[set] = isDropped[set] =
                system.Sets[set].Length == 0 || Supersets(system.Sets[set], system.Holders, isIgnored, found) > 0;
        }

        return isDropped;
    }

    private bool[] ImpliedElements(SetSystem system)
    {
        bool[] isDropped = new bool[system.Elements], isIgnored = new bool[system.Elements];
        int[] found = new int[system.Elements];
        foreach (int element in ByLength(system.Holders).Where(element => !isDropped[element]))
        {
            isIgnored[element] = true;
            foreach (int other in found.AsSpan(0, Supersets(system.Holders[element], system.Sets, isIgnored, found)))
            {
                isIgnored[other] = isDropped[other] = true;
            }
        }

        return isDropped;
    }

    /// <summary>Finds the lists that hold all of some members, and returns how many; none once steps run out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Supersets(int[] members, int[][] listsOf, bool[] isIgnored, int[] found)
    {
        cancellation.ThrowIfCancellationRequested();
        if (_steps >= MostSteps)
        {
            return 0;
        }

        // The rarest members leave the fewest lists to test.
        long[] order = new long[members.Length];
        for (int i = 0; i < order.Length; i++)
        {
            order[i] = ((long)listsOf[members[i]].Length << 32) + members[i];
        }

        Array.Sort(order);
        int count = 0;
        foreach (int list in listsOf[(int)order[0]])
        {
            found[count] = list;
            count += isIgnored[list] ? 0 : 1;
        }

        _steps += (order[0] >> 32) + (10L * order.Length);
        for (int i = 1; i < order.Length && count > 0; i++)
        {
            ReadOnlySpan<int> lists = listsOf[(int)order[i]];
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
