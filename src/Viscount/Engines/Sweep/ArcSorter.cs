using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Viscount.Runtime;

namespace Viscount.Engines;

/// <summary>
/// Sorts arcs by their starts in two passes: into angular sectors that fit the cache, and then within each sector into
/// buckets that hold about one arc each.
/// </summary>
/// <remarks>
/// The first pass moves whole arcs, writing each sector sequentially. The second moves only 64-bit items, each with an
/// arc's start in its upper half and the arc's position in its lower half.
/// </remarks>
internal sealed unsafe class ArcSorter
{
    private const int SectorBits = 11;
    private const int MaxSectorCountBits = 10;

    // A far observer has nearly the whole scene in one sector, where several buckets for each arc would take too much
    // memory.
    private const int CrowdedSector = 1 << 16;

    private readonly int[] _sectors = new int[(1 << MaxSectorCountBits) + 1];
    private uint[] _starts = [];
    private Payload[] _payloads = [];
    private ulong[] _sector = [];
    private int[] _buckets = [];

    /// <summary>Sorts a table in place, leaving some rows blank before the first arc.</summary>
    public void Sort(Arcs arcs, int blankRows)
    {
        arcs.Reserve(arcs.Count + blankRows);
        if (_starts.Length < arcs.Count)
        {
            _starts = LargeArray.Uninitialized<uint>(arcs.Starts.Length);
            _payloads = LargeArray.Uninitialized<Payload>(arcs.Starts.Length);
        }

        int bits = Math.Clamp(BitOperations.Log2((uint)arcs.Count) - SectorBits, 1, MaxSectorCountBits);
        SplitIntoSectors(arcs, bits);
        arcs.Count = blankRows;
        for (int sector = 0, start = 0; sector < 1 << bits; start = _sectors[sector++])
        {
            if (start < _sectors[sector])
            {
                var order = SortSector(_starts.AsSpan(start.._sectors[sector]));
                Gather(order, _payloads.AsSpan(start.._sectors[sector]), arcs);
            }
        }

        Debug.Assert(IsAscending(arcs.Starts.AsSpan(blankRows..arcs.Count)), "The arcs are sorted by start.");
    }

    private static bool IsAscending(ReadOnlySpan<uint> starts)
    {
        for (int i = 1; i < starts.Length; i++)
        {
            if (starts[i] < starts[i - 1])
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Replaces counts by their running sums, eight or four at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void PrefixSums(Span<int> counts)
    {
        var wideCarry = Vector256<int>.Zero;
        int i = 0;
        if (Avx2.IsSupported)
        {
            foreach (ref var eight in MemoryMarshal.Cast<int, Vector256<int>>(counts))
            {
                var sums = eight + Avx2.ShiftLeftLogical128BitLane(eight, 4);
                sums += Avx2.ShiftLeftLogical128BitLane(sums, 8);
                Vector256<int> halves = Avx2.Shuffle(sums, 0xFF), swapped = Avx2.Permute2x128(halves, halves, 1);
                eight = sums + Avx2.Blend(default, swapped, 0xF0) + wideCarry;
                wideCarry += halves + swapped;
            }

            i = counts.Length & ~7;
        }

        var carry = wideCarry.GetLower();
        for (; Vector128.IsHardwareAccelerated && i + 4 <= counts.Length; i += 4)
        {
            var sums = Vector128.LoadUnsafe(ref counts[i]);
            sums += Vector128.Shuffle(sums, Vector128.Create(4, 0, 1, 2));
            sums += Vector128.Shuffle(sums, Vector128.Create(4, 4, 0, 1));
            (sums + carry).StoreUnsafe(ref counts[i]);
            carry += Vector128.Shuffle(sums, Vector128.Create(3));
        }

        for (int sum = carry[0]; i < counts.Length; i++)
        {
            counts[i] = sum += counts[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Gather(ReadOnlySpan<ulong> items, ReadOnlySpan<Payload> payloads, Arcs to)
    {
        fixed (uint* starts = &to.Starts[to.Count], ends = &to.Ends[to.Count])
        fixed (int* nears = &to.Nears[to.Count], fars = &to.Fars[to.Count], segments = &to.Segments[to.Count])
        fixed (ulong* first = items)
        fixed (Payload* pinned = payloads)
        {
            int i = 0;
            for (; Avx2.IsSupported && i + 8 <= items.Length; i += 8)
            {
                var rows = (Vector128<int>*)pinned;
                uint* from = (uint*)(first + i);
                Vector256<int> a = Lanes.Load((int*)(rows + from[0]), (int*)(rows + from[8]));
                Vector256<int> b = Lanes.Load((int*)(rows + from[2]), (int*)(rows + from[10]));
                Vector256<int> c = Lanes.Load((int*)(rows + from[4]), (int*)(rows + from[12]));
                Vector256<int> d = Lanes.Load((int*)(rows + from[6]), (int*)(rows + from[14]));
                Lanes.Transpose(ref a, ref b, ref c, ref d);
                Lanes.Halve(from).High.Store((int*)starts + i);
                a.Store((int*)ends + i);
                b.Store(nears + i);
                c.Store(fars + i);
                d.Store(segments + i);
            }

            for (; i < items.Length; i++)
            {
                ref readonly var arc = ref payloads[(int)items[i]];
                nuint at = (uint)i;
                (starts[at], ends[at], nears[at], fars[at], segments[at]) =
                    ((uint)(items[i] >> 32), arc.End, arc.Near, arc.Far, arc.Segment);
            }
        }

        to.Count += items.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Put(uint start, Vector128<int> others, int* next, int shift, uint* starts, Payload* payloads)
    {
        uint at = (uint)next[start >> shift]++;
        starts[at] = start;
        ((Vector128<int>*)payloads)[at] = others;
    }

    /// <summary>The bits in which some starts differ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint VaryingBits(ReadOnlySpan<uint> starts)
    {
        Vector<uint> first = new(starts[0]), lanes = default;
        foreach (var some in MemoryMarshal.Cast<uint, Vector<uint>>(starts))
        {
            lanes |= some ^ first;
        }

        uint varying = 0;
        for (int i = 0; i < Vector<uint>.Count; i++)
        {
            varying |= lanes[i] | (starts[Math.Max(starts.Length - 1 - i, 0)] ^ starts[0]);
        }

        return varying;
    }

    /// <summary>Insertion sort, unless the starts are so bunched that it would take quadratic time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void InsertionSort(Span<ulong> items)
    {
        long moves = 8L * items.Length;
        ulong greatest = 0;
        for (int i = 0; i < items.Length; i++)
        {
            ulong item = items[i];
            if (item >= greatest)
            {
                greatest = item;
                continue;
            }

            int j = i;
            do
            {
                items[j] = items[j - 1];
            }
            while (--j > 0 && item < items[j - 1]);

            items[j] = item;
            if ((moves -= i - j) < 0)
            {
                items.Sort();
                return;
            }
        }
    }

    /// <summary>A counting sort, which leaves the end of each sector in its counter.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SplitIntoSectors(Arcs from, int bits)
    {
        var starts = from.Starts.AsSpan(0, from.Count);
        int shift = 32 - bits;
        var counters = _sectors.AsSpan(0, (1 << bits) + 1);
        counters.Clear();
        fixed (int* next = counters, nears = from.Nears, fars = from.Fars, segments = from.Segments)
        fixed (uint* ends = from.Ends, oldStarts = from.Starts, newStarts = _starts)
        fixed (Payload* payloads = _payloads)
        {
            foreach (uint start in starts)
            {
                (next + 1)[start >> shift]++;
            }

            PrefixSums(counters);
            int row = 0;
            for (; Avx2.IsSupported && row + 8 <= starts.Length; row += 8)
            {
                Vector256<int> a = Vector256.Load((int*)ends + row), b = Vector256.Load(nears + row);
                Vector256<int> c = Vector256.Load(fars + row), d = Vector256.Load(segments + row);
                Lanes.Transpose(ref a, ref b, ref c, ref d);
                uint* eight = oldStarts + row;
                Put(eight[0], a.GetLower(), next, shift, newStarts, payloads);
                Put(eight[1], b.GetLower(), next, shift, newStarts, payloads);
                Put(eight[2], c.GetLower(), next, shift, newStarts, payloads);
                Put(eight[3], d.GetLower(), next, shift, newStarts, payloads);
                Put(eight[4], a.GetUpper(), next, shift, newStarts, payloads);
                Put(eight[5], b.GetUpper(), next, shift, newStarts, payloads);
                Put(eight[6], c.GetUpper(), next, shift, newStarts, payloads);
                Put(eight[7], d.GetUpper(), next, shift, newStarts, payloads);
            }

            for (; row < starts.Length; row++)
            {
                uint start = starts[row], at = (uint)next[start >> shift]++;
                newStarts[at] = start;
                payloads[at] = new(ends[(uint)row], nears[(uint)row], fars[(uint)row], segments[(uint)row]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<ulong> SortSector(ReadOnlySpan<uint> starts)
    {
        // Bucket by the highest bits that differ. Seen from far away, all the starts share their top bits.
        int bits = BitOperations.Log2((uint)starts.Length) + (starts.Length < CrowdedSector ? 2 : -1);
        int top = 1 + BitOperations.Log2(VaryingBits(starts)), shift = Math.Max(0, top - bits);
        uint mask = (1u << (top - shift)) - 1;
        _sector = _sector.Length < starts.Length ? new ulong[starts.Length + (starts.Length / 4)] : _sector;
        _buckets = _buckets.Length < mask + 2 ? new int[mask + 2] : _buckets;

        var counters = _buckets.AsSpan(0, (int)mask + 2);
        counters.Clear();
        fixed (int* next = counters)
        fixed (ulong* sorted = _sector)
        {
            foreach (uint start in starts)
            {
                (next + 1)[(start >> shift) & mask]++;
            }

            PrefixSums(counters);
            for (int i = 0; i < starts.Length; i++)
            {
                sorted[(uint)next[(starts[i] >> shift) & mask]++] = RadixSort.Item(starts[i], i);
            }
        }

        InsertionSort(_sector.AsSpan(0, starts.Length));
        return _sector.AsSpan(0, starts.Length);
    }

    /// <summary>All the fields of an arc except its start: 128 bits, which one instruction can move.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct Payload(uint End, int Near, int Far, int Segment);
}
