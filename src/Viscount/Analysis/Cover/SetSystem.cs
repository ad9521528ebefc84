namespace Viscount.Analysis;

/// <summary>Sets of the elements 0 to n − 1, each of which is in some set. All lists ascend. Immutable.</summary>
internal sealed class SetSystem
{
    /// <param name="sets">The elements of each set.</param>
    /// <param name="elements">The number of elements.</param>
    /// <param name="names">Each set's number in the system that this one comes from, or null if this is that.</param>
    public SetSystem(int[][] sets, int elements, int[]? names = null)
    {
        (Sets, Names, Holders) = (sets, names ?? [.. Enumerable.Range(0, sets.Length)], new int[elements][]);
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

    public int[][] Sets { get; }

    /// <summary>For each element, the sets that hold it.</summary>
    public int[][] Holders { get; }

    /// <summary>Each set's number in the original system, ascending.</summary>
    public int[] Names { get; }

    public int Elements => Holders.Length;

    /// <summary>The sum of the sets' sizes.</summary>
    public long Size { get; }

    /// <summary>The system without some sets. Every element must keep a holder.</summary>
    public SetSystem WithoutSets(bool[] isDropped) =>
        new([.. Sets.Where((_, set) => !isDropped[set])], Elements, [.. Names.Where((_, set) => !isDropped[set])]);

    /// <summary>The system without some elements. The rest are numbered anew.</summary>
    public SetSystem WithoutElements(bool[] isDropped)
    {
        int[][] kept = [.. Holders.Where((_, element) => !isDropped[element])];
        return new(new SetSystem(kept, Sets.Length).Holders, kept.Length, Names);
    }

    /// <summary>
    /// Takes the set that adds most, the first of equals, again and again until enough is covered or too many are
    /// taken.
    /// </summary>
    /// <param name="wanted">The number of elements that is enough.</param>
    /// <param name="most">The most sets to take.</param>
    /// <param name="among">The sets to choose from, or null for all.</param>
    public int[] Greedy(int wanted, int most, IEnumerable<int>? among = null)
    {
        // Gains only fall, so a set whose recorded gain is the greatest and still true is the best.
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

    /// <summary>The number of elements in some of the sets.</summary>
    public int Covered(int[] sets) => Elements - new Selection(this, sets).Uncovered.Length;
}
