using System.Runtime.CompilerServices;
using Viscount.Runtime;

namespace Viscount.Analysis;

/// <summary>
/// Some chosen sets, with what they leave uncovered and what the removal of each would lose. Elements have weights,
/// which start at 1.
/// </summary>
internal sealed class Selection
{
    // The most chosen sets that are compared for one removal, so that a move's time does not grow with the cover.
    private const int MostCompared = 256;

    private readonly int[][] _sets;
    private readonly NumberSet _chosen, _uncovered;

    // For each element, how many chosen sets hold it, and the exclusive or of their numbers: the set, if there is one.
    private readonly int[] _holders, _holder;
    private readonly long[] _losses, _changed;

    public Selection(SetSystem system, int[] sets)
    {
        (_sets, _chosen, _uncovered) = (system.Sets, new(system.Sets.Length), new(system.Elements));
        (_holders, _holder, Weights) = (new int[system.Elements], new int[system.Elements], new long[system.Elements]);
        (_losses, _changed) = (new long[_sets.Length], new long[_sets.Length]);
        for (int element = 0; element < system.Elements; element++)
        {
            Weights[element] = 1;
            _uncovered.Add(element);
        }

        Array.ForEach(sets, Add);
    }

    public ReadOnlySpan<int> Chosen => _chosen.Members;

    public ReadOnlySpan<int> Uncovered => _uncovered.Members;

    /// <summary>Only an uncovered element's may be changed.</summary>
    public long[] Weights { get; }

    /// <summary>The work done so far, which is the searches' clock.</summary>
    public long Steps { get; set; }

    /// <summary>The weight of the elements that only this chosen set holds.</summary>
    public long Loss(int set) => _losses[set];

    /// <summary>The weight of a set's uncovered elements.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Gain(int set)
    {
        var (gain, holders, weights) = (0L, _holders, Weights);
        foreach (int element in _sets[set])
        {
            gain += holders[element] == 0 ? weights[element] : 0;
        }

        Steps += 4 + _sets[set].Length;
        return gain;
    }

    /// <summary>When a set was last added or removed.</summary>
    public long Changed(int set) => _changed[set];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int set)
    {
        _chosen.Add(set);
        _changed[set] = Steps += 10 + (2 * _sets[set].Length);
        foreach (int element in _sets[set])
        {
            int before = _holders[element]++;
            if (before == 0)
            {
                _uncovered.Remove(element);
                _losses[set] += Weights[element];
            }
            else if (before == 1)
            {
                _losses[_holder[element]] -= Weights[element];
            }

            _holder[element] ^= set;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Remove(int set)
    {
        _chosen.Remove(set);
        (_losses[set], _changed[set]) = (0, Steps += 10 + (2 * _sets[set].Length));
        foreach (int element in _sets[set])
        {
            _holder[element] ^= set;
            int after = --_holders[element];
            if (after == 0)
            {
                _uncovered.Add(element);
            }
            else if (after == 1)
            {
                _losses[_holder[element]] += Weights[element];
            }
        }
    }

    /// <summary>
    /// The chosen set that would lose least, the oldest of equals; the spared one only if it is alone.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Cheapest(int spared, ref SplitMix random)
    {
        var chosen = Chosen;
        int count = Math.Min(chosen.Length, MostCompared), best = spared;
        int next = count < chosen.Length ? random.Next(chosen.Length) : 0;
        long least = long.MaxValue;
        for (int i = 0; i < count; i++, next = next + 1 == chosen.Length ? 0 : next + 1)
        {
            int set = chosen[next];
            if (_losses[set] <= least && set != spared && (_losses[set] < least || _changed[set] < _changed[best]))
            {
                (best, least) = (set, _losses[set]);
            }
        }

        Steps += count;
        return best;
    }

    /// <summary>Numbers below a limit, in no order, that are added and removed in constant time.</summary>
    private sealed class NumberSet(int limit)
    {
        private readonly int[] _members = new int[limit], _places = new int[limit];
        private int _count;

        public ReadOnlySpan<int> Members => _members.AsSpan(0, _count);

        public void Add(int number) => _members[_places[number] = _count++] = number;

        public void Remove(int number)
        {
            int last = _members[--_count];
            _members[_places[last] = _places[number]] = last;
        }
    }
}
