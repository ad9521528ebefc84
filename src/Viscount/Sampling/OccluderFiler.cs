using System.Runtime.CompilerServices;
using Viscount.Engines;
using Viscount.Runtime;

namespace Viscount.Sampling;

/// <summary>Builds <see cref="OccluderTable"/>s. One to a thread.</summary>
/// <remarks>
/// If S hides a point q of the target from p, then p = s + t(s − q) for some s in S and t > 0. So p − A is a positive
/// sum of vectors from the target to S, and lies in the cone of the four that join their ends.
/// </remarks>
internal sealed class OccluderFiler(Segment[] scene)
{
    // Covers the error in a segment's angle and in the observer's.
    private const int Padding = 2;

    private const int SegmentsPerBucket = 7;
    private const int LargestSlab = 1 << 24;

    // A small table may repeat segments freely; a large one keeps repeats to a fifth of its size.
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

    /// <summary>Files some occluders of a target, or all other segments if none are named.</summary>
    public ReadOnlyMemory<uint> File(int target, int[]? occluders)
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

        // A target's points are at most this far from its first end, and rounding cannot take the bound below that.
        double reach = (Math.Abs(b.X - a.X) + Math.Abs(b.Y - a.Y)) * 1.001;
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
                    // It touches the target or reaches round it, or may.
                    _everywhere.Add((uint)s);
                    continue;
                }

                double near = double.MaxNative(BitConverter.Int64BitsToDouble((long)nearA[i] << 32) - reach, 0);
                _shadows[count++] = new(
                    (uint)(aa[i] + least - Padding), (uint)width, (int)(BitConverter.DoubleToInt64Bits(near) >> 32), s);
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
            // From here on a shadow is its first and last slice; the last is counted on past a full turn.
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

        return memory;
    }

    /// <summary>
    /// Cuts tables from slabs large enough for huge pages: a test touches every table, and would miss a page in each.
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
