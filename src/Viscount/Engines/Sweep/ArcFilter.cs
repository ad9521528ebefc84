using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Viscount.Runtime;

namespace Viscount.Engines;

/// <summary>What is known of an arc before exact arithmetic. Vector and branch-free code rely on the values.</summary>
internal enum Verdict : uint
{
    Hidden = 0,
    Seen = 1,
    Unsure = 2,

    /// <summary>Seen, and needed in the exact envelope because it may hide an unsure arc.</summary>
    Occluder = 3,
}

/// <summary>The sweep's filter: proves sorted arcs seen or hidden by their integer bounds alone.</summary>
/// <remarks>
/// For each arc the filter keeps two angles that bound how far it is hidden, without a gap, from its start: an upper
/// bound from the arcs that may be in front of it, and a lower bound from those that surely are. The arc is seen if the
/// upper bound falls short of its end, and hidden if the lower bound reaches it. Both bounds are zero until an arc in
/// front is found, and those arcs must be taken in the order of their starts.
/// Arcs up to <see cref="Reach"/> rows apart are compared with vector instructions. The few long arcs that overlap more
/// rows than that are compared one pair at a time.
/// </remarks>
internal sealed class ArcFilter(Arcs arcs)
{
    /// <summary>
    /// How many neighbours on each side an arc is compared with by vectors. As many blank rows precede the first arc,
    /// so that it has neighbours too.
    /// </summary>
    public const int Reach = 3;

    private const int Block = 1024;
    private const int PairsPerArc = 6;

    private uint[] _atMost = [];
    private uint[] _atLeast = [];

    /// <summary>The verdict for each row. Verdicts overwrite the upper bounds, to save memory.</summary>
    public Span<Verdict> Verdicts => MemoryMarshal.Cast<uint, Verdict>(VerdictCodes);

    /// <summary>The <see cref="Verdicts"/> as integers, for the vectorised searches of spans.</summary>
    public Span<uint> VerdictCodes => _atMost.AsSpan(0, arcs.Count);

    /// <summary>
    /// The rows of the arcs that overlap more than <see cref="Reach"/> of those after them, ascending.
    /// </summary>
    public List<int> LongArcs { get; } = [];

    /// <summary>
    /// Gives every arc a verdict. If so many overlap that comparing pairs would take more than linear time, all are
    /// left unsure.
    /// </summary>
    public void Judge()
    {
        Begin();
        long pairsLeft = ((long)PairsPerArc * arcs.Count) + 64;
        for (int start = Reach; start < arcs.Count; start += Block)
        {
            int end = Math.Min(start + Block, arcs.Count), firstLong = LongArcs.Count;
            FindLongArcs(start, end);
            if (!CompareDistant(firstLong, longInFront: true, ref pairsLeft))
            {
                Verdicts[Reach..].Fill(Verdict.Unsure);
                return;
            }

            CompareNeighbours(start, end);
            CompareDistant(firstLong, longInFront: false, ref pairsLeft);
            Conclude(start, end);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<uint> InnerStart(Vector<uint> start) =>
        Vector.Min(start, Vector.Create(uint.MaxValue - Arcs.Margin)) + Vector.Create(Arcs.Margin);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<uint> InnerEnd(Vector<uint> end) =>
        Vector.Max(end, Vector.Create(Arcs.Margin)) - Vector.Create(Arcs.Margin);

    private void Begin()
    {
        if (_atMost.Length < arcs.Starts.Length)
        {
            _atMost = LargeArray.Uninitialized<uint>(arcs.Starts.Length);
            _atLeast = LargeArray.Uninitialized<uint>(arcs.Starts.Length);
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
    /// Compares each long arc from firstLong on with the arcs that it overlaps beyond its <see cref="Reach"/>
    /// neighbours. False once the budget of pairs is spent.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool CompareDistant(int firstLong, bool longInFront, ref long pairsLeft)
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

            if (longInFront && (pairsLeft -= j - i) < 0)
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void CompareNeighbours(int first, int last)
    {
        fixed (uint* starts = arcs.Starts, ends = arcs.Ends, upperBounds = _atMost, lowerBounds = _atLeast)
        fixed (int* nears = arcs.Nears, fars = arcs.Fars)
        {
            for (nint i = first; i < last; i += Vector<uint>.Count)
            {
                Vector<uint> start = Vector.Load(starts + i), end = Vector.Load(ends + i);
                Vector<uint> atMost = Vector.Load(upperBounds + i), atLeast = Vector.Load(lowerBounds + i);
                Vector<int> near = Vector.Load(nears + i), far = Vector.Load(fars + i);
                var inner = InnerStart(start);
                for (nint j = i - Reach; j <= i + Reach; j += j == i - 1 ? 2 : 1)
                {
                    Vector<uint> otherStart = Vector.Load(starts + j), otherEnd = Vector.Load(ends + j);
                    Vector<uint> covered = Vector.Max(atMost, inner);
                    var maybe = Vector.AsVectorUInt32(Vector.LessThanOrEqual(Vector.Load(nears + j), far))
                        & Vector.LessThanOrEqual(otherStart, end) & Vector.LessThanOrEqual(start, otherEnd);
                    atMost = Vector.ConditionalSelect(
                        maybe, Vector.Max(covered, otherEnd & Vector.LessThanOrEqual(otherStart, covered)), atMost);
                    var surely = Vector.AsVectorUInt32(Vector.LessThan(Vector.Load(fars + j), near))
                        & Vector.LessThanOrEqual(InnerStart(otherStart), Vector.Max(atLeast, start));
                    atLeast = Vector.Max(atLeast, InnerEnd(otherEnd) & surely);
                }

                atMost.Store(upperBounds + i);
                atLeast.Store(lowerBounds + i);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Conclude(int first, int last)
    {
        for (int i = first; i < last; i += Vector<uint>.Count)
        {
            Vector<uint> end = new(arcs.Ends, i), atMost = new(_atMost, i);
            var seen = Vector.IsZero(atMost) | Vector.LessThan(atMost, InnerEnd(end));
            var mayShow = Vector.LessThan(new Vector<uint>(_atLeast, i), end);
            var unsureOrHidden = Vector.Create((uint)Verdict.Unsure) & mayShow;
            Vector.ConditionalSelect(seen, Vector.Create((uint)Verdict.Seen), unsureOrHidden).CopyTo(_atMost, i);
        }
    }
}
