using System.Diagnostics;
using System.Runtime.CompilerServices;
using Viscount.Runtime;

namespace Viscount.Analysis;

/// <summary>
/// The current solution of a local search: the chosen sets, the elements that they leave uncovered, and the loss of
/// each chosen set. Adding or removing a set updates all three in time proportional to its size.
/// </summary>
/// <remarks>
/// Each element has a weight, which starts at 1. A chosen set's <b>loss</b> is the weight that removing it would
/// uncover, and another set's <b>gain</b> is the weight that adding it would cover.
/// </remarks>
internal sealed class Selection
{
    // The most chosen sets that are compared for one removal, so that a move's time does not grow with the cover.
    private const int MostCompared = 256;

    private readonly int[][] _sets;
    private readonly SparseSet _chosen, _uncovered;

    // For each element, how many chosen sets contain it, and the exclusive or of their numbers. Where the count is 1,
    // the exclusive or is the number of that one set, so finding it takes no search.
    private readonly int[] _coverCounts, _coveringXor;

    // For each set, its loss and its timestamp.
    private readonly long[] _losses, _timestamps;

    public Selection(SetSystem system, int[] sets)
    {
        (_sets, _chosen, _uncovered) = (system.Sets, new(system.Sets.Length), new(system.Elements));
        (_coverCounts, _coveringXor, Weights) =
            (new int[system.Elements], new int[system.Elements], new long[system.Elements]);
        (_losses, _timestamps) = (new long[_sets.Length], new long[_sets.Length]);
        for (int element = 0; element < system.Elements; element++)
        {
            Weights[element] = 1;
            _uncovered.Add(element);
        }

        Array.ForEach(sets, Add);
    }

    public ReadOnlySpan<int> Chosen => _chosen.Members;

    public ReadOnlySpan<int> Uncovered => _uncovered.Members;

    /// <summary>
    /// Each element's weight. Only that of an uncovered element may be changed, since the others are summed in the
    /// losses.
    /// </summary>
    public long[] Weights { get; }

    /// <summary>
    /// The work done so far. The searches measure their budgets and timestamps in it, in place of time.
    /// </summary>
    public long Steps { get; set; }

    /// <summary>The total weight of the elements that this chosen set covers and no other does.</summary>
    public long Loss(int set) => _losses[set];

    /// <summary>The total weight of a set's uncovered elements.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Gain(int set)
    {
        var (gain, coverCounts, weights) = (0L, _coverCounts, Weights);
        foreach (int element in _sets[set])
        {
            gain += coverCounts[element] == 0 ? weights[element] : 0;
        }

        Steps += 4 + _sets[set].Length;
        return gain;
    }

    /// <summary>The value of <see cref="Steps"/> when a set was last added or removed.</summary>
    public long Timestamp(int set) => _timestamps[set];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int set)
    {
        _chosen.Add(set);
        _timestamps[set] = Steps += 10 + (2 * _sets[set].Length);
        foreach (int element in _sets[set])
        {
            int before = _coverCounts[element]++;
            if (before == 0)
            {
                _uncovered.Remove(element);
                _losses[set] += Weights[element];
            }
            else if (before == 1)
            {
                _losses[_coveringXor[element]] -= Weights[element];
            }

            _coveringXor[element] ^= set;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Remove(int set)
    {
        Debug.Assert(_losses[set] == LossFromScratch(set), "A set's loss is the weight that only it covers.");
        _chosen.Remove(set);
        (_losses[set], _timestamps[set]) = (0, Steps += 10 + (2 * _sets[set].Length));
        foreach (int element in _sets[set])
        {
            _coveringXor[element] ^= set;
            int after = --_coverCounts[element];
            if (after == 0)
            {
                _uncovered.Add(element);
            }
            else if (after == 1)
            {
                _losses[_coveringXor[element]] += Weights[element];
            }
        }
    }

    /// <summary>
    /// The chosen set with the least loss. Ties go to the set that has been unchanged longest. In a large solution,
    /// only a run of the chosen sets from a random start is compared.
    /// </summary>
    /// <param name="tabu">A set to return only if no other is chosen, or −1.</param>
    /// <param name="random">Picks the start of the run.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int LeastLossSet(int tabu, ref SplitMix random)
    {
        var chosen = Chosen;
        int count = Math.Min(chosen.Length, MostCompared), best = tabu;
        int next = count < chosen.Length ? random.Next(chosen.Length) : 0;
        long least = long.MaxValue;
        for (int i = 0; i < count; i++, next = next + 1 == chosen.Length ? 0 : next + 1)
        {
            int set = chosen[next];
            if (_losses[set] <= least && set != tabu
                && (_losses[set] < least || _timestamps[set] < _timestamps[best]))
            {
                (best, least) = (set, _losses[set]);
            }
        }

        Steps += count;
        return best;
    }

    private long LossFromScratch(int set)
    {
        long loss = 0;
        foreach (int element in _sets[set])
        {
            loss += _coverCounts[element] == 1 ? Weights[element] : 0;
        }

        return loss;
    }

    /// <summary>
    /// A set of integers below a limit, with insertion and removal in constant time. The members are in no order.
    /// </summary>
    private sealed class SparseSet(int limit)
    {
        private readonly int[] _members = new int[limit], _indices = new int[limit];
        private int _count;

        public ReadOnlySpan<int> Members => _members.AsSpan(0, _count);

        public void Add(int number)
        {
            Debug.Assert(!Contains(number), "No member is added twice.");
            _members[_indices[number] = _count++] = number;
        }

        public void Remove(int number)
        {
            Debug.Assert(Contains(number), "Only a member is removed.");
            int last = _members[--_count];
            _members[_indices[last] = _indices[number]] = last;
        }

        private bool Contains(int number) => _indices[number] < _count && _members[_indices[number]] == number;
    }
}
