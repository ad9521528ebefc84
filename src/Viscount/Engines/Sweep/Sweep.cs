using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Viscount.Engines;

/// <summary>The rotational sweep, which needs no preprocessing. One to a thread.</summary>
/// <remarks>
/// A ray turns once round the observer, meeting arcs in the order of their starts. <see cref="ArcFilter"/> proves
/// nearly every arc seen or hidden. The unsure ones, and the seen ones that overlap them, go to the exact <see
/// cref="Envelope"/>. If too many arcs overlap for the filter, they all go there, which keeps the worst case to O(n log
/// n).
/// </remarks>
internal sealed class Sweep
{
    /// <summary>The scratch space of one sweep.</summary>
    public const int BytesPerSegment = 64;

    // If the arcs cover the circle fewer times than this, too few are hidden for the depth buffer to save time.
    private const double TurnsWorthCulling = 2;

    private readonly Arcs _arcs = new();
    private readonly ArcSorter _sorter = new();
    private readonly List<int> _unsure = [];
    private readonly List<(int Row, Segment Segment)> _unsettled = [];
    private readonly Segment[] _segments;
    private readonly ArcMaker _maker;
    private readonly ArcLimits _limits;
    private readonly DepthBuffer _depthBuffer;
    private readonly ArcFilter _filter;
    private readonly Envelope _envelope;

    public Sweep(Segment[] segments, Rule rule, Units units = Units.Planar)
    {
        (_segments, _maker, _limits) = (segments, new(segments, rule, _arcs), new(segments, rule, units, _arcs));
        (_depthBuffer, _filter, _envelope) = (new(segments.Length), new(_arcs), new(segments, rule));
    }

    /// <summary>Marks what an observer sees.</summary>
    public SweepWork Run(Point observer, Tally tally, in View view = default)
    {
        var limits = view.IsLimited ? _limits : null;
        limits?.Aim(observer, view);
        _envelope.Begin(observer, limits);
        if (_maker.Fill(observer, limits, tally) >= TurnsWorthCulling)
        {
            _depthBuffer.Cull(_arcs);
        }

        _sorter.Sort(_arcs, blankRows: ArcFilter.Reach);
        _filter.Judge();
        limits?.DoubtCrossing(_filter.Verdicts);
        int exposed = MarkSeen(tally);
        FindOccluders();
        return new(_segments.Length, _arcs.Count, Settle(tally), exposed);
    }

    /// <summary>
    /// Marks the arcs that are proved seen, and returns their number. Marks exist to avoid counting a segment twice, so
    /// when only a count is wanted, a segment with a single arc is counted without one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int MarkSeen(Tally tally)
    {
        var verdicts = _filter.Verdicts;
        int seen = _filter.VerdictCodes.Count((uint)Verdict.Seen), marked = 0;
        if (!tally.OnlyCounts)
        {
            MarkEach(verdicts, tally);
            return seen;
        }

        for (int row = ArcFilter.Reach, skip;
            (skip = _arcs.Segments.AsSpan(row..verdicts.Length).IndexOfAnyInRange(int.MinValue, -1)) >= 0;
            row++)
        {
            if (verdicts[row += skip] == Verdict.Seen)
            {
                tally.Mark(_arcs.SegmentOf(row));
                marked++;
            }
        }

        tally.AddUnmarked(seen - marked);
        return seen;
    }

    /// <summary>
    /// Marks the segment of every seen arc. They are first collected in blocks without branching, so that the cache
    /// misses of the marks overlap.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MarkEach(ReadOnlySpan<Verdict> verdicts, Tally tally)
    {
        Span<int> chosen = stackalloc int[256];
        for (int row = ArcFilter.Reach; row < verdicts.Length;)
        {
            int count = 0;
            for (int end = Math.Min(row + chosen.Length, verdicts.Length); row < end; row++)
            {
                chosen[count] = _arcs.SegmentOf(row);
                count += (int)verdicts[row] & (int)Verdict.Seen;
            }

            foreach (int segment in chosen[..count])
            {
                tally.Mark(segment);
            }
        }
    }

    /// <summary>Finds the arcs that are seen and overlap one that is unsure.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindOccluders()
    {
        var verdicts = _filter.Verdicts;
        var codes = _filter.VerdictCodes;
        var (starts, ends) = (_arcs.Starts, _arcs.Ends);
        _unsure.Clear();
        for (int row = 0, after = 0, skip; (skip = codes[row..].IndexOf((uint)Verdict.Unsure)) >= 0; row++)
        {
            _unsure.Add(row += skip);
            for (int before = row - ArcFilter.Reach; before < row; before++)
            {
                verdicts[before] = verdicts[before] == Verdict.Seen && ends[before] >= starts[row]
                    ? Verdict.Occluder
                    : verdicts[before];
            }

            for (after = Math.Max(after, row + 1); after < verdicts.Length && starts[after] <= ends[row]; after++)
            {
                verdicts[after] = verdicts[after] == Verdict.Seen ? Verdict.Occluder : verdicts[after];
            }
        }

        int next = 0;
        foreach (int row in _filter.LongArcs)
        {
            while (next < _unsure.Count && _unsure[next] < row)
            {
                next++;
            }

            if (verdicts[row] == Verdict.Seen && next < _unsure.Count && ends[row] >= starts[_unsure[next]])
            {
                verdicts[row] = Verdict.Occluder;
            }
        }
    }

    /// <summary>
    /// Decides the unsure arcs, one run of overlapping arcs at a time. Returns how many arcs that took.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Settle(Tally tally)
    {
        const int Fetched = 256;
        var verdicts = _filter.Verdicts;
        var codes = _filter.VerdictCodes;
        long runEnd = -1;
        int total = 0;
        for (int next = _unsure.Count == 0 ? verdicts.Length : 0; next < verdicts.Length; total += _unsettled.Count)
        {
            // The segments are far apart in memory; loading many before using any overlaps the cache misses.
            _unsettled.Clear();
            while (_unsettled.Count < Fetched && next < verdicts.Length)
            {
                int skip = codes[next..].IndexOfAnyInRange((uint)Verdict.Unsure, (uint)Verdict.Occluder);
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
                if (_arcs.Starts[row] > runEnd)
                {
                    _envelope.Flush(tally);
                }

                _envelope.Add(
                    _arcs.SegmentOf(row),
                    segment,
                    fromStart: _arcs.Starts[row] == 0,
                    counts: verdicts[row] == Verdict.Unsure);
                runEnd = Math.Max(runEnd, _arcs.Ends[row]);
            }
        }

        _envelope.Flush(tally);
        return total;
    }
}
