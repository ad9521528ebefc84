using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Viscount.Runtime;
using Sources = System.Runtime.Intrinsics.Vector512<ulong>;

namespace Viscount.Analysis;

/// <summary>
/// A breadth-first search of a <see cref="RunGraph"/> from up to 512 sources at once, a bit each. One to a thread.
/// </summary>
/// <remarks>
/// At each depth a node gains the bits of its neighbours, and a table of unions gives those of most runs in two reads.
/// A node is passed over if it has all bits, or sees no district in which any changed, so the sources should stand
/// together.
/// </remarks>
internal sealed unsafe class DepthSearch(RunGraph graph)
{
    public const int Width = 512;

    /// <summary>The memory that it takes for each node.</summary>
    public const int NodeBytes = (64 * (Levels + 1)) + 8;

    private const int Levels = 5, Longest = 1 << (Levels - 1);

    // Level j has, for each node, the sources that have reached any of the 2^j nodes from it on.
    private readonly int _stride = graph.Runs.Length + Longest;
    private Column<Sources> _table;

    // The nodes that gained sources at the last depth, ascending, and what each gained.
    private readonly int[] _changed = new int[graph.Runs.Length];
    private readonly Sources[] _gains = new Sources[graph.Runs.Length];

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
        _table.Grow(Levels * _stride);
        new Span<Sources>(_table.First, Levels * _stride).Clear();
        var reached = _table.First;
        (_all, _changedCount, _incompleteCount) = (default, 0, graph.Runs.Length);
        for (int i = 0; i < sources.Length; i++)
        {
            _all |= reached[sources[i]] = Bit(i);
        }

        for (int node = 0; node < _incompleteCount; node++)
        {
            _incomplete[node] = node;
            if (reached[node] != default)
            {
                (_changed[_changedCount], _gains[_changedCount++]) = (node, reached[node]);
            }
        }

        Apply();
    }

    /// <summary>Goes one step deeper. False if that reaches nothing new.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Advance()
    {
        var (all, districts, sights, kept) = (_all, _districts, graph.Sights, 0);
        var reached = _table.First;
        _changedCount = 0;
        foreach (int node in _incomplete.AsSpan(0, _incompleteCount))
        {
            Sources old = reached[node], now = (sights[node] & districts) == default
                ? old
                : Gather(graph.Runs[node], old);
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
        var (all, stride) = (_all, (nint)_stride);
        for (int i = 0; i < runs.Length && own != all; i += 2)
        {
            var (node, end) = (runs[i], runs[i + 1]);
            int level = BitOperations.Log2((uint)Math.Min(end - node, Longest));
            var unions = _table.First + (level * stride);
            own |= unions[node] | unions[end - (1 << level)];
            for (node += Longest; node + Longest < end; node += Longest)
            {
                own |= unions[node];
            }
        }

        return own;
    }

    /// <summary>Gives the nodes their gains, which no other node may see until a depth is over.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Apply()
    {
        var (districts, changed) = (default(Sources), _changed);
        for (int i = 0; i < _changedCount; i++)
        {
            _table.First[changed[i]] |= _gains[i];
            districts |= Bit(graph.DistrictOf[changed[i]]);
        }

        _districts = districts;
        for (int level = 1; level < Levels; level++)
        {
            Sources* unions = _table.First + (level * (nint)_stride), halves = unions - _stride;
            var (half, next) = (1 << (level - 1), 0);
            foreach (int node in Changed)
            {
                for (next = Math.Max(next, node + 1 - (2 * half)); next <= node; next++)
                {
                    unions[next] = halves[next] | halves[next + half];
                }
            }
        }
    }
}
