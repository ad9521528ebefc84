namespace Viscount.Analysis;

/// <summary>
/// An instance of set cover: sets of the elements 0 to n − 1, each of which is in some set. It is a sparse incidence
/// matrix, stored both by set and by element, with every list in ascending order. Immutable.
/// </summary>
internal sealed class SetSystem
{
    /// <param name="sets">The elements of each set.</param>
    /// <param name="elements">The number of elements.</param>
    /// <param name="originalNumbers">Each set's number in the original system, or null if this is the original.</param>
    public SetSystem(int[][] sets, int elements, int[]? originalNumbers = null)
    {
        (Sets, OriginalNumbers, Holders) =
            (sets, originalNumbers ?? [.. Enumerable.Range(0, sets.Length)], new int[elements][]);
        int[] counts = new int[elements];
        foreach (int[] set in sets)
        {
            Size += set.Length;
            foreach (int element in set)
            {
                counts[element]++;
            }
        }

        for (int element = 0; element < elements; element++)
        {
            Holders[element] = new int[counts[element]];
        }

        for (int set = sets.Length - 1; set >= 0; set--)
        {
            foreach (int element in sets[set])
            {
                Holders[element][--counts[element]] = set;
            }
        }
    }

    /// <summary>For each set, its elements.</summary>
    public int[][] Sets { get; }

    /// <summary>For each element, its <b>holders</b>: the sets that contain it.</summary>
    public int[][] Holders { get; }

    /// <summary>Each set's number in the system as it was before any sets were removed, ascending.</summary>
    public int[] OriginalNumbers { get; }

    public int Elements => Holders.Length;

    /// <summary>The sum of the sets' sizes, which is the number of nonzeros in the matrix.</summary>
    public long Size { get; }

    /// <summary>The system without some sets. Every element must still be in one of the rest.</summary>
    public SetSystem WithoutSets(bool[] isDropped) =>
        new(
            [.. Sets.Where((_, set) => !isDropped[set])],
            Elements,
            [.. OriginalNumbers.Where((_, set) => !isDropped[set])]);

    /// <summary>The system without some elements. The rest are numbered anew.</summary>
    public SetSystem WithoutElements(bool[] isDropped)
    {
        // A system whose sets are the kept elements' holders is the transpose, so its own holders are the new sets.
        int[][] kept = [.. Holders.Where((_, element) => !isDropped[element])];
        return new(new SetSystem(kept, Sets.Length).Holders, kept.Length, OriginalNumbers);
    }

    /// <summary>
    /// The greedy algorithm: repeatedly takes the set that covers the most uncovered elements, until enough are covered
    /// or the limit on sets is reached. Ties go to the lowest number. Returns the sets in the order taken.
    /// </summary>
    /// <param name="wanted">The number of elements that is enough.</param>
    /// <param name="most">The most sets to take.</param>
    /// <param name="among">The sets to choose from, or null for all.</param>
    public int[] Greedy(int wanted, int most, IEnumerable<int>? among = null)
    {
        // Gains are evaluated lazily. They can only fall as more is covered, so if the set at the head of the queue
        // still has the gain that it was queued with, no other set is better.
        static long Key(int set, int gain) => ((long)-gain << 32) + set;
        var queue = new PriorityQueue<int, long>();
        foreach (int set in among ?? Enumerable.Range(0, Sets.Length))
        {
            queue.Enqueue(set, Key(set, Sets[set].Length));
        }

        var (taken, isCovered, covered) = (new List<int>(), new bool[Elements], 0);
        while (covered < wanted && taken.Count < most && queue.TryDequeue(out int set, out long key))
        {
            int gain = 0;
            foreach (int element in Sets[set])
            {
                gain += isCovered[element] ? 0 : 1;
            }

            if (gain > 0 && key != Key(set, gain))
            {
                queue.Enqueue(set, Key(set, gain));
            }
            else if (gain > 0)
            {
                taken.Add(set);
                covered += gain;
                Array.ForEach(Sets[set], element => isCovered[element] = true);
            }
        }

        return [.. taken];
    }

    /// <summary>The number of elements that the given sets cover together.</summary>
    public int Covered(int[] sets) => Elements - new Selection(this, sets).Uncovered.Length;
}
