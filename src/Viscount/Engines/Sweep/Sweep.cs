using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Viscount.Engines;

/// <summary>The rotational sweep, which needs no preprocessing. One to a thread.</summary>
/// <remarks>
/// A ray turns once round the observer, meeting arcs in the order of their starts. <see cref="ArcFilter"/> proves
/// nearly every arc seen or hidden; the rest go, with whatever overlaps them, to the exact <see cref="Envelope"/>. So
/// does everything where arcs lie too deep to be compared in pairs, which keeps the worst case to O(n log n).
/// </remarks>
internal sealed class Sweep
{
    /// <summary>The scratch space of one sweep.</summary>
    public const int BytesPerSegment = 64;

    // Arcs that cover the circle fewer times than this leave too little hidden to pay for a horizon.
    private const double TurnsWorthCulling = 2;

    // The verdict on an arc that is seen and may hide one that is unsure.
    private const uint Needed = ArcFilter.Seen | ArcFilter.Unsure;

    private readonly Arcs _arcs = new();
    private readonly ArcSorter _sorter = new();
    private readonly List<int> _unsure = [];
    private readonly List<(int Row, Segment Segment)> _unsettled = [];
    private readonly Segment[] _segments;
    private readonly ArcMaker _maker;
    private readonly DepthBuffer _depthBuffer;
    private readonly ArcFilter _filter;
    private readonly Envelope _envelope;

    public Sweep(Segment[] segments, Rule rule) =>
        (_segments, _maker, _depthBuffer, _filter, _envelope) =
            (segments, new(segments, rule, _arcs), new(segments.Length), new(_arcs), new(segments, rule));

    /// <summary>The last run's cost, in steps of an expansion.</summary>
    public long Work { get; private set; }

    /// <summary>The number of arcs that the last run proved seen by their bounds alone.</summary>
    public int Exposed { get; private set; }

    public void Run(Point observer, Tally tally)
    {
        if (_maker.Fill(observer, tally) >= TurnsWorthCulling)
        {
            _depthBuffer.Cull(_arcs);
        }

        _sorter.Sort(_arcs, blankRows: ArcFilter.Reach);
        _filter.Judge();
        Exposed = MarkSeen(tally);
        FindNeeded();
        Work = (6L * _segments.Length) + (6L * _arcs.Count) + (120L * Settle(observer, tally));
    }

    /// <summary>
    /// Marks the arcs that are proved seen, and returns their number. A plain count needs no mark for a segment's only
    /// arc.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int MarkSeen(Tally tally)
    {
        var verdicts = _filter.Verdicts;
        int seen = verdicts.Count(ArcFilter.Seen), marked = 0;
        if (!tally.OnlyCounts)
        {
            MarkEach(verdicts, tally);
            return seen;
        }

        for (int row = ArcFilter.Reach, skip;
            (skip = _arcs.Segments.AsSpan(row..verdicts.Length).IndexOfAnyInRange(int.MinValue, -1)) >= 0;
            row++)
        {
            if (verdicts[row += skip] == ArcFilter.Seen)
            {
                tally.Mark(_arcs.SegmentOf(row));
                marked++;
            }
        }

        tally.AddUnmarked(seen - marked);
        return seen;
    }

    /// <summary>
    /// Picks the seen arcs out of each block without a branch, so that the marks' cache misses overlap.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MarkEach(ReadOnlySpan<uint> verdicts, Tally tally)
    {
        Span<int> chosen = stackalloc int[256];
        for (int row = ArcFilter.Reach; row < verdicts.Length;)
        {
            int count = 0;
            for (int end = Math.Min(row + chosen.Length, verdicts.Length); row < end; row++)
            {
                chosen[count] = _arcs.SegmentOf(row);
                count += (int)(verdicts[row] & ArcFilter.Seen);
            }

            foreach (int segment in chosen[..count])
            {
                tally.Mark(segment);
            }
        }
    }

    /// <summary>Finds the arcs that are seen and overlap one that is unsure.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindNeeded()
    {
        var verdicts = _filter.Verdicts;
        var (starts, ends) = (_arcs.Starts, _arcs.Ends);
        _unsure.Clear();
        for (int row = 0, after = 0, skip; (skip = verdicts[row..].IndexOf(ArcFilter.Unsure)) >= 0; row++)
        {
            _unsure.Add(row += skip);
            for (int before = row - ArcFilter.Reach; before < row; before++)
            {
                verdicts[before] = verdicts[before] == ArcFilter.Seen && ends[before] >= starts[row]
                    ? Needed
                    : verdicts[before];
            }

            for (after = Math.Max(after, row + 1); after < verdicts.Length && starts[after] <= ends[row]; after++)
            {
                verdicts[after] = verdicts[after] == ArcFilter.Seen ? Needed : verdicts[after];
            }
        }

        int next = 0;
        foreach (int row in _filter.LongArcs)
        {
            while (next < _unsure.Count && _unsure[next] < row)
            {
                next++;
            }

            verdicts[row] = verdicts[row] == ArcFilter.Seen && next < _unsure.Count
                && ends[row] >= starts[_unsure[next]]
                ? Needed
                : verdicts[row];
        }
    }

    /// <summary>
    /// Decides the unsure arcs, one run of overlapping arcs at a time. Returns how many arcs that took.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Settle(Point observer, Tally tally)
    {
        const int Fetched = 256;
        var verdicts = _filter.Verdicts;
        long reach = -1;
        int total = 0;
        _envelope.Begin(observer);
        for (int next = _unsure.Count == 0 ? verdicts.Length : 0; next < verdicts.Length; total += _unsettled.Count)
        {
            // The segments are far apart in memory; loading many before using any overlaps the cache misses.
            _unsettled.Clear();
            while (_unsettled.Count < Fetched && next < verdicts.Length)
            {
                int skip = verdicts[next..].IndexOfAnyInRange(ArcFilter.Unsure, Needed);
                next = skip < 0 ? verdicts.Length : next + skip + 1;
                if (skip >= 0)
                {
                    _unsettled.Add((next - 1, default));
                }
            }

            foreach (ref var arc in CollectionsMarshal.AsSpan(_unsettled))
            {
                arc.Segment = _segments[_arcs.SegmentOf(arc.Row)];
            }

            foreach (var (row, segment) in _unsettled)
            {
                if (_arcs.Starts[row] > reach)
                {
                    _envelope.Flush(tally);
                }

                _envelope.Add(
                    _arcs.SegmentOf(row),
                    segment,
                    fromStart: _arcs.Starts[row] == 0,
                    counts: verdicts[row] == ArcFilter.Unsure);
                reach = Math.Max(reach, _arcs.Ends[row]);
            }
        }

        _envelope.Flush(tally);
        return total;
    }
}
