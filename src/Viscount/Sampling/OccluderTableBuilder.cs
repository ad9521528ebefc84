using System.Diagnostics;
using System.Runtime.CompilerServices;
using Viscount.Engines;
using Viscount.Runtime;

namespace Viscount.Sampling;

/// <summary>Builds <see cref="OccluderTable"/>s. Each thread needs its own.</summary>
/// <remarks>
/// Let the target run from A to B. If a segment S hides its point q from an observer p, then p = s + t(s − q) for some
/// s in S and t > 0. So p − A = (s − A) + t(s − q) is a positive combination of vectors from the target to S, and lies
/// in the cone spanned by the four vectors from the target's ends to those of S. That cone is S's shadow.
/// </remarks>
internal sealed class OccluderTableBuilder(Segment[] scene)
{
    // Widens each shadow on both sides, in units of Angle. The shadow's edge and the observer's direction each err by
    // at most 1/2 + 2⁻²⁰ units. Together that is just over 1, so 2 is the least whole number that covers both.
    private const int Padding = 2;

    // |dx| + |dy| times this factor is three roundings deep, so it errs by about 3 · 2⁻⁵³ of itself. The factor adds
    // far more than that, which makes the product an upper bound on the exact length.
    private const double RoundUp = 1.001;

    private const int SegmentsPerBucket = 7;
    private const int LargestSlab = 1 << 24;

    // A segment is repeated in each bucket that its shadow overlaps. A table may grow to this many entries by repeats;
    // a larger one keeps them to a fifth of its segments.
    private const int FreeRepeats = 4096;

    private readonly Projection _fromA = new();
    private readonly Projection _fromB = new();
    private readonly Segment[] _block = new Segment[Projection.Block];
    private readonly List<uint> _everywhere = [];
    private Shadow[] _shadows = [];
    private Memory<uint> _slab;
    private long _taken;
    private int _count;
    private double _turns;

    /// <summary>Builds a target's table from the given occluders, or from all other segments if that is null.</summary>
    public ReadOnlyMemory<uint> Build(int target, int[]? occluders)
    {
        Measure(target, occluders);
        int farthest = 0;
        for (int i = 0; i < _count; i += 1 + (_count / 256))
        {
            farthest = Math.Max(farthest, _shadows[i].Near);
        }

        double buckets = Math.Min(
            (double)_count / (_count > FreeRepeats ? SegmentsPerBucket : 2),
            Math.Max(_count / 5, FreeRepeats - _count) / _turns);
        var table = new OccluderTable(
            (uint)Math.Max(1, double.IsNaN(buckets) ? 0 : buckets), OccluderTable.NumberBitsFor(scene.Length), 0);
        return Fill(table with { LeastKey = OccluderTable.Key(farthest) - (int)table.FieldMask });
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Measure(int target, int[]? occluders)
    {
        var (a, b) = scene[target];
        int total = scene[target].IsPoint ? 0 : occluders?.Length ?? scene.Length, count = 0;
        _shadows = _shadows.Length < total ? LargeArray.Uninitialized<Shadow>(total) : _shadows;
        _everywhere.Clear();
        long covered = 0;

        // An upper bound on |dx| + |dy| from the target's first end to any of its points.
        double reach = (Math.Abs(b.X - a.X) + Math.Abs(b.Y - a.Y)) * RoundUp;
        for (int first = 0; first < total; first += Projection.Block)
        {
            int length = Math.Min(Projection.Block, total - first);
            for (int i = 0; occluders is not null && i < length; i++)
            {
                _block[i] = scene[occluders[first + i]];
            }

            var block = occluders is null ? scene.AsSpan(first, length) : _block.AsSpan(0, length);
            _fromA.Fill(block, a);
            _fromB.Fill(block, b);
            var (aa, ab, ba, bb, nearA, nearB) =
                (_fromA.AnglesA, _fromA.AnglesB, _fromB.AnglesA, _fromB.AnglesB, _fromA.Nears, _fromB.Nears);
            for (int i = 0; i < length; i++)
            {
                int s = occluders?[first + i] ?? (first + i);
                long u = ab[i] - aa[i], v = ba[i] - aa[i], w = bb[i] - aa[i];
                long least = Min(Min(u, v), Min(w, 0)), width = -Min(Min(-u, -v), Min(-w, 0)) - least + (2 * Padding);
                if ((nearA[i] | nearB[i]) < 0 || width >= int.MaxValue - (2 * Padding))
                {
                    // The segment may touch the target, or its shadow may span half a turn. It is tested for every
                    // observer.
                    _everywhere.Add((uint)s);
                    continue;
                }

                double near = double.MaxNative(BitConverter.Int64BitsToDouble((long)nearA[i] << 32) - reach, 0);
                _shadows[count++] = new(
                    (uint)(aa[i] + least - Padding), (uint)width, Lanes.High(near), s);
                covered += width;
            }
        }

        _everywhere.Remove((uint)target);
        (_count, _turns) = (count, covered / (double)(1L << 32));
    }

    // A comparison here would compile to a branch, mispredicted half the time.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Min(long a, long b) => b + ((a - b) & ((a - b) >> 63));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlyMemory<uint> Fill(OccluderTable table)
    {
        int bits = table.FieldBits;
        uint buckets = table.Buckets, mask = table.FieldMask;
        uint size = OccluderTable.Header + buckets + 1 + (uint)_everywhere.Count;
        uint[] next = new uint[buckets + 1];
        var shadows = _shadows.AsSpan(0, _count);
        foreach (ref var shadow in shadows)
        {
            // Converts the shadow from a start and a width to its first and last slice. If it wraps past a full turn,
            // the last slice keeps counting upwards.
            uint end = shadow.From + shadow.To;
            (shadow.From, shadow.To) =
                (table.Slice(shadow.From), table.Slice(end) + (end < shadow.From ? buckets << bits : 0));
            for (uint bucket = shadow.From >> bits; bucket <= shadow.To >> bits; bucket++)
            {
                next[bucket < buckets ? bucket : bucket - buckets]++;
            }
        }

        foreach (ref uint offset in next.AsSpan())
        {
            (offset, size) = (size, size + offset);
        }

        var memory = Take((int)size);
        var words = memory.Span;
        (words[0], words[1], words[2]) = (buckets, (uint)table.NumberBits, (uint)table.LeastKey);
        next.CopyTo(words[OccluderTable.Header..]);
        _everywhere.CopyTo(words[(OccluderTable.Header + next.Length)..]);
        foreach (var (from, to, near, segment) in shadows)
        {
            uint ring = table.Ring(near), bucket = from >> bits, first = from & mask;
            for (; bucket < to >> bits; bucket++, first = 0)
            {
                words[(int)next[bucket < buckets ? bucket : bucket - buckets]++] =
                    table.Entry(segment, ring, first, mask);
            }

            words[(int)next[bucket < buckets ? bucket : bucket - buckets]++] =
                table.Entry(segment, ring, first, to & mask);
        }

        Debug.Assert(OccluderTable.IsValid(words, scene.Length), "A table that is built can be read from a file.");
        return memory;
    }

    /// <summary>
    /// Allocates a table from a shared array that is large enough for huge pages. A query reads every table, and would
    /// otherwise have a TLB miss in each.
    /// </summary>
    private Memory<uint> Take(int words)
    {
        if (_slab.Length < words)
        {
            _slab = LargeArray.Uninitialized<uint>((int)Math.Max(words, Math.Min(_taken / 2, LargestSlab)));
        }

        var table = _slab[..words];
        (_slab, _taken) = (_slab[words..], _taken + words);
        return table;
    }

    /// <summary>
    /// The directions in which a segment may hide the target, as a start and a width, and its least distance.
    /// </summary>
    private struct Shadow(uint from, uint to, int near, int segment)
    {
        public uint From = from;
        public uint To = to;

        public readonly int Near => near;

        public readonly void Deconstruct(out uint first, out uint last, out int distance, out int number) =>
            (first, last, distance, number) = (From, To, near, segment);
    }
}
