using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Viscount.Runtime;
using Viscount.Scenes;

namespace Viscount.Engines;

/// <summary>
/// The walls of one view that the horizon has not dropped, in bundles. They are filed by direction, to find the walls
/// that may hide those of each bundle. One to a thread.
/// </summary>
/// <remarks>A wall's number here is eight times its bundle's, plus its lane.</remarks>
internal sealed unsafe class PotentiallyVisibleSet(HeightTree tree)
{
    private const int Width = WallList.Width;

    private Column<Bundle> _bundles;

    // The sectors are 2^_shift angles wide, and share their lists where there are more of them than lists. Each list
    // is a range of the rows, padded to whole vectors.
    private int _shift;
    private int _mask;
    private int[] _listStarts = [];
    private int[] _listEnds = [];
    private Column<Rows> _rows;
    private Column<int> _foundBundles, _found;
    private byte[] _foundLanes = [];
    private long[] _order = [];

    static PotentiallyVisibleSet() => LaneSet.Prepare();

    /// <summary>The number of bundles.</summary>
    public int Count { get; set; }

    public ref readonly Bundle this[int number] => ref _bundles.First[number];

    /// <summary>
    /// For one of the occluders that were last found, the lanes of the bundle that its bounds let it hide.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint LanesOf(int occluder) => _foundLanes[occluder];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Top TopOf(int wall) => tree.TopOf(this[wall >> 3].Group, wall & 7);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SegmentOf(int wall) => tree.Segments[(this[wall >> 3].Group * Width) + (wall & 7)];

    /// <summary>Room for one more bundle, which is kept by raising the count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref Bundle Next()
    {
        if (Count == _bundles.Length)
        {
            _bundles.Grow(Count + (Count / 2) + 32);
        }

        return ref _bundles.First[Count];
    }

    /// <summary>Files every bundle in the sectors that it touches.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void File()
    {
        // Sectors a little narrower than the mean bundle keep both the lists and the copies few.
        var all = new ReadOnlySpan<Bundle>(_bundles.First, Count);
        long total = 0;
        foreach (ref readonly var bundle in all)
        {
            total += bundle.Extent.Width;
        }

        _shift = Math.Min(BitOperations.Log2((ulong)(total / Math.Max(Count, 1)) | 1), 31);
        _mask = (1 << Math.Min(32 - _shift, BitOperations.Log2((uint)Count | 1))) - 1;
        if (_listStarts.Length < _bundles.Length + Width)
        {
            // A bundle can be found twice, and whole vectors are stored.
            int room = _bundles.Length + Width;
            _foundLanes = new byte[2 * room * Width];
            _foundBundles.Grow(2 * room);
            _found.Grow(2 * room * Width);
            (_listEnds, _listStarts) = (new int[room], new int[room]);
        }

        Span<int> starts = _listStarts.AsSpan(0, _mask + 1), ends = _listEnds.AsSpan(0, _mask + 1);
        ends.Clear();
        foreach (ref readonly var bundle in all)
        {
            for (var (sector, last) = SectorsOf(bundle.Extent); sector <= last; sector++)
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
        var order = OrderOfFiling();
        for (int i = 0; i < all.Length; i++)
        {
            int number = order.IsEmpty ? i : (int)order[i];
            ref readonly var bundle = ref all[number].Extent;
            int isFirst = int.MinValue;
            for (var (sector, last) = SectorsOf(bundle); sector <= last; sector++, isFirst = 0)
            {
                int row = ends[(int)sector & _mask]++;
                Debug.Assert(row < Width * _rows.Length, "The rows have room for every list.");
                var eight = _rows.First + (row >> 3);
                int lane = row & (Width - 1);
                ((int*)&eight->Start)[lane] = bundle.Start;
                ((uint*)&eight->Width)[lane] = bundle.Width;
                ((int*)&eight->Rank)[lane] = bundle.MostRank;
                ((float*)&eight->MostNearness)[lane] = bundle.MostNearness;
                ((float*)&eight->MostSlope)[lane] = bundle.MostSlope;
                ((int*)&eight->Number)[lane] = number | isFirst;
            }
        }
    }

    /// <summary>
    /// Lists the walls that share directions with one of some walls of a bundle, and may be near, steep and high enough
    /// to hide some of it. One can be listed twice.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> FindOccluders(int target, uint lanes)
    {
        ref readonly var bundle = ref this[target];
        var extent = bundle.Extent;
        if (lanes != bundle.Live)
        {
            bundle.Measure(lanes, out extent);
        }

        return new ReadOnlySpan<int>(
            _found.First, KeepWalls(target, lanes, FindWalls(extent, bundle.Stack, FindBundles(extent, bundle.Stack))));
    }

    /// <summary>
    /// The bundles' numbers, in the low halves, with those of each stack together. Empty if any order will do.
    /// </summary>
    private ReadOnlySpan<long> OrderOfFiling()
    {
        if (!tree.HasStacks)
        {
            return [];
        }

        _order = _order.Length < Count ? new long[_bundles.Length] : _order;
        for (int number = 0; number < Count; number++)
        {
            _order[number] = ((long)this[number].Stack << 32) | (uint)number;
        }

        Array.Sort(_order, 0, Count);
        return _order.AsSpan(0, Count);
    }

    /// <summary>
    /// Finds the first whole vector of a list's rows, and the one past the last, whose bundles are all in a stack.
    /// </summary>
    private (int First, int End) RowsOfStack(int list, int stack)
    {
        int FirstFrom(int least)
        {
            var (low, high) = (_listStarts[list], _listEnds[list]);
            while (low < high)
            {
                int middle = (low + high) / 2, number = _rows.First[middle >> 3].Number[middle & 7] & int.MaxValue;
                (low, high) = this[number].Stack < least ? (middle + 1, high) : (low, middle);
            }

            return low;
        }

        return ((FirstFrom(stack) + Width - 1) >> 3, FirstFrom(stack + 1) >> 3);
    }

    /// <summary>Finds the bundles whose bounds let them hide some of a bundle, and returns how many.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FindBundles(in Extent bundle, int stack)
    {
        int count = 0, isFirstSector = -1;
        for (var (sector, last) = SectorsOf(bundle); sector <= last; sector++, isFirstSector = 0)
        {
            int list = (int)sector & _mask, first = _listStarts[list];

            // Walls on one line hide nothing of each other, so the bundle's own stack is passed over.
            if (stack != 0 && RowsOfStack(list, stack) is var (from, to) && from < to)
            {
                (count, first) = (Scan(bundle, first, from * Width, isFirstSector, count), to * Width);
            }

            count = Scan(bundle, first, _listEnds[list], isFirstSector, count);
        }

        return count;
    }

    /// <summary>
    /// Adds those of some rows to the bundles found. Past the first sector, only those that start there are new.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Scan(in Extent bundle, int first, int end, int isFirstSector, int count)
    {
        var (wanted, left) = (new Hideable(bundle), end - first);
        for (var rows = _rows.First + (first >> 3); left > 0; left -= Width, rows++)
        {
            uint lanes = (wanted.By(rows->Start, rows->Width, rows->Rank, rows->MostNearness, rows->MostSlope)
                & (Vector256.Create(isFirstSector) | rows->Number) & (Vector256<int>.Indices - Vector256.Create(left)))
                .ExtractMostSignificantBits();
            Debug.Assert(count + BitOperations.PopCount(lanes) <= 2 * Count, "No bundle is found more than twice.");
            new LaneSet((byte)lanes).Store(rows->Number & Vector256.Create(int.MaxValue), _foundBundles.First + count);
            count += BitOperations.PopCount(lanes);
        }

        return count;
    }

    /// <summary>Finds the walls in those bundles that pass the same test.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FindWalls(in Extent bundle, int stack, int bundles)
    {
        var (wanted, count) = (new Hideable(bundle), 0);
        foreach (int number in new Span<int>(_foundBundles.First, bundles))
        {
            var other = _bundles.First + number;
            ref readonly var walls = ref other->Walls;
            uint lanes = (stack != 0 && other->Stack == stack ? 0 : other->Hiding)
                & wanted.By(walls.Start, walls.Width, other->Rank, walls.MostNearness, walls.MostSlope)
                    .ExtractMostSignificantBits();
            new LaneSet((byte)lanes).Store(Vector256.CreateSequence(number * Width, 1), _found.First + count);
            count += BitOperations.PopCount(lanes);
        }

        return count;
    }

    /// <summary>Keeps those that pass it for some one wall of the bundle that is not on their own line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int KeepWalls(int target, uint targets, int walls)
    {
        ref readonly var own = ref this[target].Walls;
        var wanted = new Hideable(own.Start, own.Width, this[target].RanksThatHide, own.LeastNearness, own.LeastSlope);
        var found = new Span<int>(_found.First, walls);
        var (foundLanes, lines) = (_foundLanes, this[target].Line);
        int count = 0;
        foreach (int number in found)
        {
            var (bundle, lane) = (number >> 3, number & 7);
            ref readonly var other = ref this[bundle];
            uint lanes = wanted.By(
                Lanes.Spread(other.Walls.Start, lane),
                Lanes.Spread(other.Walls.Width, lane),
                Lanes.Spread(other.Rank, lane),
                Lanes.Spread(other.Walls.MostNearness, lane),
                Lanes.Spread(other.Walls.MostSlope, lane)).ExtractMostSignificantBits();
            lanes &= targets & ~Vector256.Equals(lines, Lanes.Spread(other.Line, lane)).ExtractMostSignificantBits();
            (found[count], foundLanes[count]) = (number, (byte)lanes);
            count += lanes != 0 ? 1 : 0;
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (long First, long Last) SectorsOf(in Extent bundle)
    {
        long first = (uint)bundle.Start >> _shift;
        return (first, Math.Min(((uint)bundle.Start + (long)bundle.Width) >> _shift, first + _mask));
    }

    /// <summary>The bounds of what may be hidden: of a bundle in every lane, or of each of its walls.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Hideable(
        Vector256<int> ownStart,
        Vector256<uint> ownWidth,
        Vector256<int> leastRank,
        Vector256<float> leastNearness,
        Vector256<float> leastSlope)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Hideable(in Extent bundle)
            : this(
                Vector256.Create(bundle.Start),
                Vector256.Create(bundle.Width),
                Vector256.Create(bundle.LeastRankThatHides),
                Vector256.Create(bundle.LeastNearness),
                Vector256.Create(bundle.LeastSlope))
        {
        }

        /// <summary>Negative in each lane where something with these bounds may hide any of it.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector256<int> By(
            Vector256<int> start, Vector256<uint> width, Vector256<int> rank, Vector256<float> nearness,
            Vector256<float> slope)
        {
            // Taking the least is the quickest way to compare numbers without a sign.
            Vector256<uint> ahead = (start - ownStart).AsUInt32(), behind = (ownStart - start).AsUInt32();
            var overlaps = Vector256.Equals(Vector256.Min(ahead, ownWidth), ahead)
                | Vector256.Equals(Vector256.Min(behind, width), behind);
            var reaches = Vector256.GreaterThanOrEqual(nearness, leastNearness)
                & Vector256.GreaterThanOrEqual(slope, leastSlope);
            return Vector256.AndNot(overlaps.AsInt32() & reaches.AsInt32(), rank - leastRank);
        }
    }

    /// <summary>Eight rows of a list. A bundle's number has the sign bit set in the sector where it starts.</summary>
    private struct Rows
    {
        public Vector256<int> Start;
        public Vector256<uint> Width;
        public Vector256<int> Rank;
        public Vector256<float> MostNearness, MostSlope;
        public Vector256<int> Number;
    }
}
