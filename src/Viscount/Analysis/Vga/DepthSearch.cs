using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Sources = System.Runtime.Intrinsics.Vector512<ulong>;

namespace Viscount.Analysis;

/// <summary>A breadth-first search of a <see cref="RunGraph"/> from up to 512 sources at once, a bit each. One to a thread.</summary>
/// <remarks>
/// At each depth a node gains the bits of its neighbours. A node is passed over if it has all bits, or sees no district in which
/// any changed. Sources that stand together reach most nodes at one depth, and the first neighbour with all bits settles those.
/// </remarks>
internal sealed class DepthSearch(RunGraph graph)
{
    public const int Width = 512;

    /// <summary>The memory that it takes for each node.</summary>
    public const int NodeBytes = 160;

    private const int Block = 8;

    // For each node the sources that have reached it, and their union over each block of nodes.
    private readonly Sources[] _reached = new Sources[graph.Runs.Length + Block];
    private readonly Sources[] _blocks = new Sources[(graph.Runs.Length / Block) + 1];

    // The nodes that gained sources at the last depth, ascending, and what each gained.
    private readonly int[] _changed = new int[graph.Runs.Length];
    private readonly Sources[] _gains = new Sources[graph.Runs.Length];

    // For the nodes before each: in the low half how many changed, and in the high half how many of those are complete.
    private readonly long[] _before = new long[graph.Runs.Length + 1];

    // The nodes that lack some source, ascending.
    private readonly int[] _incomplete = new int[graph.Runs.Length];

    // Bit b of every source's count, so that 512 are added to at once.
    private readonly Sources[] _planes = new Sources[32];
    private int _changedCount, _incompleteCount;
    private Sources _all, _districts;

    /// <summary>The nodes that some source reached at the last depth.</summary>
    public ReadOnlySpan<int> Changed => _changed.AsSpan(0, _changedCount);

    /// <summary>Starts at depth 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Begin(ReadOnlySpan<int> sources)
    {
        Array.Clear(_reached);
        Array.Clear(_blocks);
        (_all, _changedCount, _incompleteCount) = (default, 0, graph.Runs.Length);
        for (int i = 0; i < sources.Length; i++)
        {
            _all |= _reached[sources[i]] = Bit(i);
        }

        for (int node = 0; node < _incompleteCount; node++)
        {
            _incomplete[node] = node;
            if (_reached[node] != default)
            {
                (_changed[_changedCount], _gains[_changedCount++]) = (node, _reached[node]);
            }
        }

        Apply();
    }

    /// <summary>Goes one step deeper. False if that reaches nothing new.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Advance()
    {
        var (all, districts, reached, sights, kept) = (_all, _districts, _reached, graph.Sights, 0);
        _changedCount = 0;
        foreach (int node in _incomplete.AsSpan(0, _incompleteCount))
        {
            Sources old = reached[node], now = (sights[node] & districts) == default ? old : Gather(graph.Runs[node], old);
            if (now != old)
            {
                (_changed[_changedCount], _gains[_changedCount++]) = (node, now ^ old);
            }

            _incomplete[kept] = node;
            kept += now != all ? 1 : 0;
        }

        _incompleteCount = kept;
        Apply();
        return _changedCount > 0;
    }

    /// <summary>Writes how many nodes each source reached at the last depth.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Count(Span<int> counts)
    {
        var (planes, whole) = (_planes, 0);
        Array.Clear(planes);
        foreach (var gain in _gains.AsSpan(0, _changedCount))
        {
            whole += gain == _all ? 1 : 0;
            var carry = gain == _all ? default : gain;
            for (int bit = 0; carry != default; bit++)
            {
                (planes[bit], carry) = (planes[bit] ^ carry, planes[bit] & carry);
            }
        }

        for (int i = 0; i < counts.Length; i++)
        {
            counts[i] = whole;
        }

        for (int bit = 0; bit < planes.Length; bit++)
        {
            for (int word = 0; word < Sources.Count; word++)
            {
                for (ulong rest = planes[bit][word]; rest != 0; rest &= rest - 1)
                {
                    counts[(64 * word) + BitOperations.TrailingZeroCount(rest)] += 1 << bit;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Sources Bit(int number) =>
        Vector512.Equals(Sources.Indices, Vector512.Create((ulong)number / 64)) & Vector512.Create(1UL << number);

    /// <summary>Adds the sources of the nodes in some runs to a node's own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Sources Gather(int[] runs, Sources own)
    {
        var (before, reached, blocks) = (_before, _reached, _blocks);
        for (int i = 0; i < runs.Length; i += 2)
        {
            if (before[runs[i + 1]] - before[runs[i]] >= 1L << 32)
            {
                return _all;
            }
        }

        for (int i = 0; i < runs.Length && own != _all; i += 2)
        {
            var (node, end) = (runs[i], runs[i + 1]);
            if (before[end] == before[node])
            {
                continue;
            }

            for (; node < end && node % Block != 0; node++)
            {
                own |= reached[node];
            }

            for (; node + Block <= end; node += Block)
            {
                own |= blocks[node / Block];
            }

            for (; node < end; node++)
            {
                own |= reached[node];
            }
        }

        return own;
    }

    /// <summary>Gives the nodes their gains, which no other node may see until a depth is over.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Apply()
    {
        var (before, next, sum, districts) = (_before, 0, 0L, default(Sources));
        for (int i = 0; i < _changedCount; i++)
        {
            int node = _changed[i];
            for (; next <= node; next++)
            {
                before[next] = sum;
            }

            _blocks[node / Block] |= _gains[i];
            sum += (_reached[node] |= _gains[i]) == _all ? (1L << 32) + 1 : 1;
            districts |= Bit(graph.DistrictOf[node]);
        }

        for (_districts = districts; next < before.Length; next++)
        {
            before[next] = sum;
        }
    }
}
