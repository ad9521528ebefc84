using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Viscount.Runtime;

namespace Viscount.Engines;

/// <summary>A wall that the horizon has not dropped, with its <see cref="Silhouettes"/>' bounds.</summary>
internal struct Candidate
{
    /// <summary>Its ends, counter-clockwise about the observer.</summary>
    public Segment Ends;
    public double Height;
    public int Segment;
    public int Rank;
    public int Start;
    public uint Width;
    public float MostNearness, LeastNearness, MostSlope, LeastSlope;
}

/// <summary>
/// The candidates of one view, filed by direction, to find those that may hide each. One to a thread.
/// </summary>
internal sealed unsafe class Candidates
{
    private const int Width = 8;

    private Candidate[] _all = new Candidate[256];

    // The sectors are 2^_shift angles wide, and share their lists where there are more of them than lists. Each list
    // is a range of the columns below, padded to whole vectors.
    private int _shift;
    private int _mask;
    private int[] _listStarts = [];
    private int[] _listEnds = [];
    private Column<Rows> _rows;
    private int[] _lastFoundFor = [];

    public int Count { get; set; }

    public ref readonly Candidate this[int number] => ref _all[number];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref Candidate Add()
    {
        if (Count == _all.Length)
        {
            Array.Resize(ref _all, Count + (Count / 2));
        }

        return ref _all[Count++];
    }

    /// <summary>Files every candidate in the sectors that it touches.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void File()
    {
        // Sectors a little wider than the mean candidate keep both the lists and the copies few.
        var all = _all.AsSpan(0, Count);
        long total = 0;
        foreach (ref readonly var candidate in all)
        {
            total += candidate.Width;
        }

        _shift = Math.Min(BitOperations.Log2((ulong)(total / Math.Max(Count, 1)) | 1) + 1, 31);
        _mask = (1 << Math.Min(32 - _shift, BitOperations.Log2((uint)Count | 1))) - 1;
        if (_lastFoundFor.Length < _all.Length)
        {
            (_listStarts, _listEnds, _lastFoundFor) =
                (new int[_all.Length], new int[_all.Length], new int[_all.Length]);
        }

        Span<int> starts = _listStarts.AsSpan(0, _mask + 1), ends = _listEnds.AsSpan(0, _mask + 1);
        ends.Clear();
        foreach (ref readonly var candidate in all)
        {
            for (var (sector, last) = SectorsOf(candidate); sector <= last; sector++)
            {
                ends[(int)sector & _mask]++;
            }
        }

        int rows = 0;
        for (int list = 0; list < starts.Length; list++)
        {
            (starts[list], ends[list], rows) = (rows, rows, rows + ((ends[list] + Width - 1) & -Width));
        }

        _rows.Grow(_rows.Length < rows / Width ? (rows / Width) + (rows / (4 * Width)) : 0);
        for (int number = 0; number < all.Length; number++)
        {
            ref readonly var candidate = ref all[number];
            for (var (sector, last) = SectorsOf(candidate); sector <= last; sector++)
            {
                int row = ends[(int)sector & _mask]++;
                var eight = _rows.First + (row >> 3);
                int lane = row & (Width - 1);
                ((int*)&eight->Start)[lane] = candidate.Start;
                ((uint*)&eight->Width)[lane] = candidate.Width;
                ((int*)&eight->Rank)[lane] = candidate.Rank;
                ((float*)&eight->MostNearness)[lane] = candidate.MostNearness;
                ((float*)&eight->MostSlope)[lane] = candidate.MostSlope;
                ((int*)&eight->Number)[lane] = number;
            }
        }

        _lastFoundFor.AsSpan(0, Count).Fill(-1);
    }

    /// <summary>
    /// Lists, once each, the other candidates that share directions with one, may be nearer and steeper, and have a
    /// height of at least some rank. Returns how many, which the list must have room for.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int FindOccluders(int target, int leastRank, Span<int> found)
    {
        ref readonly var wall = ref _all[target];
        Vector256<int> start = Vector256.Create(wall.Start), rank = Vector256.Create(leastRank - 1);
        Vector256<float> nearness = Vector256.Create(wall.LeastNearness), slope = Vector256.Create(wall.LeastSlope);
        var (width, lastFoundFor, count) = (Vector256.Create(wall.Width), _lastFoundFor, 0);
        lastFoundFor[target] = target;
        for (var (sector, last) = SectorsOf(wall); sector <= last; sector++)
        {
            int list = (int)sector & _mask, left = _listEnds[list] - _listStarts[list];
            for (var rows = _rows.First + (_listStarts[list] >> 3); left > 0; left -= Width, rows++)
            {
                var overlaps = Vector256.LessThanOrEqual((rows->Start - start).AsUInt32(), width)
                    | Vector256.LessThanOrEqual((start - rows->Start).AsUInt32(), rows->Width);
                var mayHide = Vector256.GreaterThanOrEqual(rows->MostNearness, nearness)
                    & Vector256.GreaterThanOrEqual(rows->MostSlope, slope);
                var isLive = Vector256<int>.Indices - Vector256.Create(left);
                uint lanes = (overlaps.AsInt32() & mayHide.AsInt32() & (rank - rows->Rank)
                    & isLive).ExtractMostSignificantBits();
                for (; lanes != 0; lanes &= lanes - 1)
                {
                    int other = found[count] = ((int*)&rows->Number)[BitOperations.TrailingZeroCount(lanes)];
                    count += -(lastFoundFor[other] ^ target) >>> 31 | (lastFoundFor[other] >>> 31);
                    lastFoundFor[other] = target;
                }
            }
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (long First, long Last) SectorsOf(in Candidate candidate)
    {
        long first = (uint)candidate.Start >> _shift;
        return (first, Math.Min(((uint)candidate.Start + (long)candidate.Width) >> _shift, first + _mask));
    }

    /// <summary>Eight rows of a list.</summary>
    private struct Rows
    {
        public Vector256<int> Start;
        public Vector256<uint> Width;
        public Vector256<int> Rank;
        public Vector256<float> MostNearness, MostSlope;
        public Vector256<int> Number;
    }
}
