using System.Numerics;
using System.Runtime.CompilerServices;
using Viscount.Runtime;

namespace Viscount.Engines;

/// <summary>The sweep's filter: proves sorted arcs seen or hidden by their integer bounds alone.</summary>
/// <remarks>
/// Each arc carries how far from its start it is covered without a gap: at most, by arcs that may be in front, and at
/// least, by those that surely are. Both are zero until one is met, and they must be met in the order of their starts.
/// Arcs up to <see cref="Reach"/> rows apart are compared by vectors; the few long arcs that overlap more, one by one.
/// </remarks>
internal sealed class ArcFilter(Arcs arcs)
{
    /// <summary>Also the number of blank rows before the first arc.</summary>
    public const int Reach = 3;

    public const uint Hidden = 0;
    public const uint Seen = 1;
    public const uint Unsure = 2;

    private const int Block = 1024;
    private const int PairsPerArc = 6;

    private uint[] _atMost = [];
    private uint[] _atLeast = [];

    /// <summary>By row. A verdict takes the place of its arc's upper bound.</summary>
    public Span<uint> Verdicts => _atMost.AsSpan(0, arcs.Count);

    /// <summary>
    /// The rows of the arcs that overlap more than <see cref="Reach"/> of those after them, ascending.
    /// </summary>
    public List<int> LongArcs { get; } = [];

    /// <summary>Judges every arc. Where arcs lie too deep to compare in pairs, all are left unsure.</summary>
    public void Judge()
    {
        Begin();
        long spare = ((long)PairsPerArc * arcs.Count) + 64;
        for (int start = Reach; start < arcs.Count; start += Block)
        {
            int end = Math.Min(start + Block, arcs.Count), firstLong = LongArcs.Count;
            FindLongArcs(start, end);
            if (!CompareDistant(firstLong, longInFront: true, ref spare))
            {
                Verdicts[Reach..].Fill(Unsure);
                return;
            }

            CompareNeighbours(start, end);
            CompareDistant(firstLong, longInFront: false, ref spare);
            Conclude(start, end);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<uint> Inward(Vector<uint> start) =>
        Vector.Min(start, Vector.Create(uint.MaxValue - Arcs.Margin)) + Vector.Create(Arcs.Margin);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<uint> Backward(Vector<uint> end) =>
        Vector.Max(end, Vector.Create(Arcs.Margin)) - Vector.Create(Arcs.Margin);

    private void Begin()
    {
        if (_atMost.Length < arcs.Starts.Length)
        {
            (_atMost, _atLeast) = (LargeArray.Uninitialized<uint>(arcs.Starts.Length),
                LargeArray.Uninitialized<uint>(arcs.Starts.Length));
        }

        Array.Clear(_atMost, 0, arcs.Count);
        Array.Clear(_atLeast, 0, arcs.Count);
        LongArcs.Clear();

        // Blank rows are behind everything.
        foreach (int[] distances in (ReadOnlySpan<int[]>)[arcs.Nears, arcs.Fars])
        {
            distances.AsSpan(0, Reach).Fill(int.MaxValue);
            distances.AsSpan(arcs.Count, Arcs.Overhang).Fill(int.MaxValue);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindLongArcs(int start, int end)
    {
        var (starts, ends) = (arcs.Starts, arcs.Ends);
        end = Math.Min(end, arcs.Count - Reach - 1);
        for (int i = start; i < end; i += Vector<uint>.Count)
        {
            var isLong = Vector.LessThanOrEqual(new Vector<uint>(starts, i + Reach + 1), new Vector<uint>(ends, i));
            for (int lane; (lane = Vector.IndexOfWhereAllBitsSet(isLong)) >= 0 && i + lane < end;)
            {
                LongArcs.Add(i + lane);
                isLong &= Vector.GreaterThan(Vector<uint>.Indices, Vector.Create((uint)lane));
            }
        }
    }

    /// <summary>
    /// Compares the latest long arcs with those past their neighbours. False once that takes too many pairs.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool CompareDistant(int firstLong, bool longInFront, ref long spare)
    {
        var (starts, ends, nears, fars, count) = (arcs.Starts, arcs.Ends, arcs.Nears, arcs.Fars, arcs.Count);
        for (int k = firstLong; k < LongArcs.Count; k++)
        {
            int i = LongArcs[k], j = i + Reach + 1;
            for (; j < count && starts[j] <= ends[i]; j++)
            {
                var (front, back) = longInFront ? (i, j) : (j, i);
                if (nears[front] <= fars[back])
                {
                    long atMost = Math.Max(_atMost[back], (long)starts[back] + Arcs.Margin);
                    _atMost[back] =
                        (uint)Math.Min(uint.MaxValue, starts[front] <= atMost ? Math.Max(atMost, ends[front]) : atMost);
                    if (fars[front] < nears[back]
                        && (long)starts[front] + Arcs.Margin <= Math.Max(_atLeast[back], starts[back]))
                    {
                        _atLeast[back] = (uint)Math.Max(_atLeast[back], (long)ends[front] - Arcs.Margin);
                    }
                }
            }

            if (longInFront && (spare -= j - i) < 0)
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void CompareNeighbours(int first, int last)
    {
        fixed (uint* starts = arcs.Starts, ends = arcs.Ends, mosts = _atMost, leasts = _atLeast)
        fixed (int* nears = arcs.Nears, fars = arcs.Fars)
        {
            for (nint i = first; i < last; i += Vector<uint>.Count)
            {
                Vector<uint> start = Vector.Load(starts + i), end = Vector.Load(ends + i);
                Vector<uint> atMost = Vector.Load(mosts + i), atLeast = Vector.Load(leasts + i);
                Vector<int> near = Vector.Load(nears + i), far = Vector.Load(fars + i);
                var inner = Inward(start);
                for (nint j = i - Reach; j <= i + Reach; j += j == i - 1 ? 2 : 1)
                {
                    Vector<uint> otherStart = Vector.Load(starts + j), otherEnd = Vector.Load(ends + j);
                    Vector<uint> covered = Vector.Max(atMost, inner);
                    var maybe = Vector.AsVectorUInt32(Vector.LessThanOrEqual(Vector.Load(nears + j), far))
                        & Vector.LessThanOrEqual(otherStart, end) & Vector.LessThanOrEqual(start, otherEnd);
                    atMost = Vector.ConditionalSelect(
                        maybe, Vector.Max(covered, otherEnd & Vector.LessThanOrEqual(otherStart, covered)), atMost);
                    var surely = Vector.AsVectorUInt32(Vector.LessThan(Vector.Load(fars + j), near))
                        & Vector.LessThanOrEqual(Inward(otherStart), Vector.Max(atLeast, start));
                    atLeast = Vector.Max(atLeast, Backward(otherEnd) & surely);
                }

                atMost.Store(mosts + i);
                atLeast.Store(leasts + i);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Conclude(int first, int last)
    {
        for (int i = first; i < last; i += Vector<uint>.Count)
        {
            Vector<uint> end = new(arcs.Ends, i), atMost = new(_atMost, i);
            var seen = Vector.IsZero(atMost) | Vector.LessThan(atMost, Backward(end));
            Vector.ConditionalSelect(
                seen, Vector.Create(Seen), Vector.Create(Unsure) & Vector.LessThan(new Vector<uint>(_atLeast, i), end))
                .CopyTo(_atMost, i);
        }
    }
}
