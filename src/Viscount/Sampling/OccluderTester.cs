using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Viscount.Geometry;
using Viscount.Runtime;

namespace Viscount.Sampling;

/// <summary>Tests targets against their <see cref="OccluderTable"/>s.</summary>
/// <remarks>
/// A test is three dependent loads from anywhere in memory: an offset, a bucket, a segment. Targets therefore go
/// through each stage in groups, and each stage prefetches for the next.
/// </remarks>
internal sealed class OccluderTester(Segment[] scene, int[] targets, ReadOnlyMemory<uint>[] tables) : ITester
{
    private const int Group = 64;

    private readonly ShadowCover _cover = new(scene);
    private readonly Probe[] _probes = new Probe[Group];

    // Copies of each table's header and target, kept together so that reading them does not touch a page for each
    // table.
    private readonly (Segment Target, OccluderTable Table, bool HasEverywhere)[] _heads =
        [
            .. tables.Select(
                (words, i) => (scene[targets[i]], new OccluderTable(words.Span), Everywhere(words.Span).Length > 0)),
        ];

    // The group's targets, directed counter-clockwise about the observer. An occluder is a segment that may hide one of
    // them, and its owner is that target's index in the group.
    private readonly Segment[] _walls = new Segment[Group];
    private int[] _occluders = new int[1024];
    private int[] _owners = new int[1024];

    public void Test(Point observer, int start, Span<bool> seen)
    {
        for (int done = 0; done < seen.Length; done += Group)
        {
            var probes = _probes.AsSpan(0, Math.Min(Group, seen.Length - done));
            FindBuckets(observer, start + done, probes);
            int occluders = CollectOccluders(start + done, probes);
            TestOccluders(observer, start + done, occluders, seen.Slice(done, probes.Length));
        }
    }

    private static ReadOnlySpan<uint> Everywhere(ReadOnlySpan<uint> words) =>
        words[(OccluderTable.Header + (int)words[0] + 1)..(int)words[OccluderTable.Header]];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe void Prefetch<T>(ReadOnlySpan<T> items, int index)
    {
        if (Sse.IsSupported)
        {
            // A prefetch cannot fault, so the memory need not be pinned.
            Sse.Prefetch0(
                (byte*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(items)) + ((long)index * Unsafe.SizeOf<T>()));
        }
    }

    /// <summary>Finds each target's slice and ring, then the bounds of its bucket.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindBuckets(Point p, int start, Span<Probe> probes)
    {
        for (int i = 0; i < probes.Length; i++)
        {
            ref readonly var head = ref _heads[start + i];
            double dx = p.X - head.Target.A.X, dy = p.Y - head.Target.A.Y;
            double far = double.MaxNative(
                Math.Abs(dx) + Math.Abs(dy), Math.Abs(p.X - head.Target.B.X) + Math.Abs(p.Y - head.Target.B.Y));
            probes[i].Slice = head.Table.Slice((uint)Angle.Of(dx, dy));
            probes[i].Ring = head.Table.Ring(Lanes.High(far) + 1);
            probes[i].Start = OccluderTable.Header + (int)(probes[i].Slice >> head.Table.FieldBits);
            Prefetch(tables[start + i].Span, probes[i].Start);
        }

        for (int i = 0; i < probes.Length; i++)
        {
            var words = tables[start + i].Span;
            (probes[i].Start, probes[i].End) = ((int)words[probes[i].Start], (int)words[probes[i].Start + 1]);
            Prefetch(words, probes[i].Start);
            Prefetch(words, probes[i].Start + 15);
        }
    }

    /// <summary>
    /// Collects the entries whose shadow covers the observer's slice and whose ring is not beyond the observer's.
    /// Returns their number.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int CollectOccluders(int start, Span<Probe> probes)
    {
        int count = 0;
        for (int i = 0; i < probes.Length; i++)
        {
            ref readonly var head = ref _heads[start + i];
            ReadOnlySpan<uint> words = tables[start + i].Span;
            ReadOnlySpan<uint> everywhere = head.HasEverywhere ? Everywhere(words) : default;
            int at = probes[i].Start, end = probes[i].End, bits = head.Table.FieldBits;
            uint mask = head.Table.FieldMask, slice = probes[i].Slice & mask, ring = probes[i].Ring;
            if (_occluders.Length <= count + everywhere.Length + end - at)
            {
                Array.Resize(ref _occluders, 2 * (count + everywhere.Length + end - at));
                Array.Resize(ref _owners, _occluders.Length);
            }

            var (occluders, owners) = (_occluders, _owners);
            foreach (uint segment in everywhere)
            {
                (occluders[count], owners[count++]) = ((int)segment, i);
            }

            for (; Vector256.IsHardwareAccelerated && at < end && at + 16 <= words.Length; at += 16)
            {
                uint hits = Matches(words[at..], bits, mask, slice, ring)
                    | (Matches(words[(at + 8)..], bits, mask, slice, ring) << 8);
                hits &= (1u << Math.Min(end - at, 16)) - 1;

                // Writes three occluders each time but counts only the real ones, so that the loop nearly always runs
                // once and its branch is predictable.
                do
                {
                    for (int k = 0; k < 3; k++, hits &= hits - 1)
                    {
                        (occluders[count], owners[count]) =
                            ((int)(words[at + (BitOperations.TrailingZeroCount(hits) & 15)] >> (3 * bits)), i);
                        count += (int)((0 - hits) >> 31);
                    }
                }
                while (hits != 0);
            }

            for (; at < end; at++)
            {
                uint entry = words[at];
                (occluders[count], owners[count]) = ((int)(entry >> (3 * bits)), i);
                count += (int)(~((slice - (entry & mask)) | (((entry >> bits) & mask) - slice)
                    | (ring - ((entry >> (2 * bits)) & mask))) >> 31);
            }
        }

        foreach (int segment in _occluders.AsSpan(0, count))
        {
            Prefetch<Segment>(scene, segment);
        }

        return count;
    }

    /// <summary>
    /// Drops the occluders that pass beside their targets, with no branch, and tests the rest exactly.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TestOccluders(Point p, int start, int count, Span<bool> seen)
    {
        var (occluders, owners, walls, kept) = (_occluders, _owners, _walls, 0);
        for (int i = 0; i < seen.Length; i++)
        {
            var ends = MemoryMarshal.Cast<Segment, Point>(new ReadOnlySpan<Segment>(in _heads[start + i].Target));
            int turn = Predicates.Orient(p, ends[0], ends[1]);
            (walls[i], seen[i]) = (new(ends[turn >>> 31], ends[~turn >>> 31]), turn != 0);
        }

        for (int i = 0; i < count; i++)
        {
            var (segment, owner) = (occluders[kept], owners[kept]) = (occluders[i], owners[i]);
            kept += 1 - Unsafe.BitCast<bool, byte>(
                Vector256.IsHardwareAccelerated && Predicates.SurelyBeside(p, walls[owner], scene[segment]));
        }

        for (int first = 0, end = 1; first < kept; first = end++)
        {
            int owner = owners[first];
            while (end < kept && owners[end] == owner)
            {
                end++;
            }

            seen[owner] =
                seen[owner] && _cover.Sees(p, targets[start + owner], walls[owner], occluders.AsSpan(first..end));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Matches(ReadOnlySpan<uint> entries, int bits, uint mask, uint slice, uint ring)
    {
        Vector256<uint> entry = Vector256.Create(entries), field = Vector256.Create(mask), at = Vector256.Create(slice);
        return (~((at - (entry & field)) | (((entry >> bits) & field) - at)
            | (Vector256.Create(ring) - ((entry >> (2 * bits)) & field)))).ExtractMostSignificantBits();
    }

    private record struct Probe(uint Slice, uint Ring, int Start, int End);
}
