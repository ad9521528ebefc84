using System.Runtime.CompilerServices;
using static Viscount.Queries.SkyArc;

namespace Viscount.Queries;

/// <summary>Finds the upper envelope of some arcs. One to a thread.</summary>
/// <remarks>
/// Two tops cross at most once, so envelopes are merged in pairs as in a merge sort. The arcs are first put roughly in
/// order, so that most need merging only with the last few of the envelope before them.
/// </remarks>
internal sealed class SkyEnvelope
{
    // A merge is put off while it would go through more of the earlier envelope than this, plus twice the later one.
    private const int CheapOverlap = 8;
    private const double Sliver = 1e-11;

    private SkyArc[] _added = new SkyArc[64], _arcs = new SkyArc[64], _merging = new SkyArc[64];
    private int[] _order = [], _places = [];

    // The envelopes that await a merge lie end to end. Each is over twice as long as the next.
    private readonly int[] _starts = new int[64];
    private int _addedCount, _count, _waiting;

    /// <summary>The last envelope that was found.</summary>
    public ReadOnlySpan<SkyArc> Arcs => _arcs.AsSpan(0, _count);

    public void Clear() => _addedCount = 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in SkyArc arc)
    {
        if (_addedCount == _added.Length)
        {
            Array.Resize(ref _added, 2 * _addedCount);
        }

        _added[_addedCount] = arc with { Whole = _addedCount };
        _addedCount++;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Find()
    {
        (_count, _waiting) = (0, 0);
        foreach (int number in RoughOrder())
        {
            Reserve(_count + 1);
            ref readonly var arc = ref _added[number];
            if (_count == 0 || arc.From < _arcs[_count - 1].To)
            {
                _starts[_waiting++] = _count;
            }

            _arcs[_count++] = arc;
            while (_waiting > 1 && IsCheapToMerge())
            {
                MergeLastTwo();
            }
        }

        while (_waiting > 1)
        {
            MergeLastTwo();
        }
    }

    /// <summary>A counting sort by where the arcs start, with twice as many places as there are arcs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<int> RoughOrder()
    {
        var arcs = _added.AsSpan(0, _addedCount);
        if (_order.Length < _added.Length)
        {
            (_places, _order) = (new int[(2 * _added.Length) + 2], new int[_added.Length]);
        }

        var (least, most) = (FullTurn, 0.0);
        foreach (ref readonly var arc in arcs)
        {
            (least, most) = (double.MinNative(least, arc.From), double.MaxNative(most, arc.From));
        }

        double scale = 2 * arcs.Length / (most - least + 1e-30);
        var places = _places.AsSpan(0, (2 * arcs.Length) + 2);
        places.Clear();
        foreach (ref readonly var arc in arcs)
        {
            places[double.ConvertToIntegerNative<int>((arc.From - least) * scale) + 1]++;
        }

        for (int i = 0, sum = 0; i < places.Length; i++)
        {
            places[i] = sum += places[i];
        }

        for (int i = 0; i < arcs.Length; i++)
        {
            _order[places[double.ConvertToIntegerNative<int>((arcs[i].From - least) * scale)]++] = i;
        }

        return _order.AsSpan(0, arcs.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsCheapToMerge()
    {
        int middle = _starts[_waiting - 1], earlier = middle - CheapOverlap - (2 * (_count - middle));
        return earlier < _starts[_waiting - 2] || _arcs[earlier].To <= _arcs[middle].From;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reserve(int count)
    {
        if (count > _merging.Length)
        {
            Array.Resize(ref _arcs, 2 * count);
            Array.Resize(ref _merging, 2 * count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MergeLastTwo()
    {
        // The arcs of the earlier envelope that end before the later one begins stay where they are.
        int middle = _starts[--_waiting], start = _starts[_waiting - 1], i = middle, j = middle, end = _count;
        while (i > start && _arcs[i - 1].To > _arcs[middle].From)
        {
            i--;
        }

        // Each end of an arc starts at most two.
        Reserve(i + (4 * (end - i)));
        var (arcs, merged, count) = (_arcs, _merging, 0);
        start = i;
        double at = 0;
        while (i < middle && j < end)
        {
            ref readonly SkyArc a = ref arcs[i], b = ref arcs[j];
            at = double.MaxNative(at, double.MinNative(a.From, b.From));
            double to;
            if (double.MaxNative(a.From, b.From) <= at)
            {
                to = double.MinNative(a.To, b.To);
                bool isFirstHigher = IsHigher(a, b, at, out double crossing);
                if (crossing < to)
                {
                    Keep(merged, ref count, in isFirstHigher ? ref a : ref b, at, crossing);
                    (at, isFirstHigher) = (crossing, !isFirstHigher);
                }

                Keep(merged, ref count, in isFirstHigher ? ref a : ref b, at, to);
            }
            else
            {
                ref readonly var first = ref a.From <= at ? ref a : ref b;
                to = double.MinNative(first.To, double.MaxNative(a.From, b.From));
                Keep(merged, ref count, first, at, to);
            }

            (i, j, at) = (i + (a.To <= to ? 1 : 0), j + (b.To <= to ? 1 : 0), to);
        }

        for ((i, end) = i < middle ? (i, middle) : (j, end); i < end; i++)
        {
            Keep(merged, ref count, arcs[i], double.MaxNative(at, arcs[i].From), arcs[i].To);
        }

        for (i = 0; i < count; i++)
        {
            arcs[start + i] = merged[i];
        }

        _count = start + count;
    }

    /// <summary>
    /// Whether one top is above another from a direction on, and where that next changes. The rounding is the same
    /// whichever comes first, so that the order of the merges does not show in the result.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsHigher(in SkyArc a, in SkyArc b, double at, out double crossing)
    {
        // They are level at right angles to the difference of their slopes, and a is higher for half a turn from there.
        var level = new Point(b.Slope.Y - a.Slope.Y, a.Slope.X - b.Slope.X);
        if (level.X == 0 && level.Y == 0)
        {
            crossing = FullTurn;
            return a.Segment <= b.Segment;
        }

        bool isWest = level.X < 0 || (level.X == 0 && level.Y < 0);
        double turn = TurnOf(isWest ? new(-level.X, -level.Y) : level);

        // Tops that meet at a corner cross there. Rounding must not give a hidden one a sliver beside it.
        ref readonly SkyArc first = ref _added[a.Whole], second = ref _added[b.Whole];
        double from = double.MaxNative(first.From, second.From), to = double.MinNative(first.To, second.To);
        double east = Snap(turn, from, to), west = Snap(turn + 2, from, to);
        crossing = at < east ? east : at < west ? west : FullTurn;
        return (at >= east && at < west) != isWest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Snap(double turn, double from, double to) =>
        Math.Abs(turn - from) < Sliver ? from : Math.Abs(turn - to) < Sliver ? to : turn;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Keep(SkyArc[] merged, ref int count, in SkyArc arc, double from, double to)
    {
        ref var last = ref merged[Math.Max(count - 1, 0)];
        if ((count > 0) & (last.Whole == arc.Whole) & (last.To == from))
        {
            last.To = to;
        }
        else if (from < to)
        {
            merged[count++] = arc with { From = from, To = to };
        }
    }
}
