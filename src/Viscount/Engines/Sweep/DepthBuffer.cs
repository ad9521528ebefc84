using System.Numerics;
using System.Runtime.CompilerServices;

namespace Viscount.Engines;

/// <summary>
/// A coarse depth buffer round the observer, which drops most of an occluded scene before it is sorted.
/// </summary>
/// <remarks>
/// The circle is divided into equal bins. As in a sparse table for range queries, row k has an entry for every run of
/// 2^k bins. Any arc is the union of two such runs, so it costs two writes and two reads whatever its width.
/// </remarks>
internal sealed class DepthBuffer(int segmentCount)
{
    private readonly int _bits = Math.Clamp(BitOperations.Log2((uint)segmentCount | 1) - 4, 3, 14);
    private int[]? _table;

    /// <summary>Removes arcs that are surely hidden.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Cull(Arcs arcs)
    {
        int bits = _bits, shift = 32 - bits, kept = 0;
        int[] table = _table ??= new int[(bits + 1) << bits];
        var (starts, ends, nears, fars, count) = (arcs.Starts, arcs.Ends, arcs.Nears, arcs.Fars, arcs.Count);
        Array.Fill(table, int.MaxValue);
        for (int i = 0; i < count; i++)
        {
            int first = (int)(((long)starts[i] + Arcs.Margin) >> shift) + 1;
            int end = (int)(((long)ends[i] - Arcs.Margin) >> shift);
            if (first < end)
            {
                int row = BitOperations.Log2((uint)(end - first));
                ref int head = ref table[(row << bits) + first], tail = ref table[(row << bits) + end - (1 << row)];
                (head, tail) = (Math.Min(head, fars[i]), Math.Min(tail, fars[i]));
            }
        }

        Propagate(table);
        for (int i = 0; i < count; i++)
        {
            int first = (int)(starts[i] >> shift), end = (int)(ends[i] >> shift) + 1;
            int row = BitOperations.Log2((uint)(end - first));
            if (nears[i] <= table[(row << bits) + first] || nears[i] <= table[(row << bits) + end - (1 << row)])
            {
                arcs.Move(i, kept++);
            }
        }

        arcs.Count = kept;
    }

    /// <summary>
    /// Pushes minima down the rows, so that each bin has a distance beyond which all of it is hidden. Then pulls maxima
    /// up, so that each run has such a distance too.
    /// </summary>
    private void Propagate(int[] table)
    {
        int bins = 1 << _bits;
        for (int row = _bits; row > 0; row--)
        {
            for (int bin = 0, half = 1 << (row - 1), below = (row - 1) << _bits; bin + (2 * half) <= bins; bin++)
            {
                table[below + bin] = Math.Min(table[below + bin], table[below + bins + bin]);
                table[below + bin + half] = Math.Min(table[below + bin + half], table[below + bins + bin]);
            }
        }

        for (int row = 1; row <= _bits; row++)
        {
            for (int bin = 0, half = 1 << (row - 1), below = (row - 1) << _bits; bin + (2 * half) <= bins; bin++)
            {
                table[below + bins + bin] = Math.Max(table[below + bin], table[below + bin + half]);
            }
        }
    }
}
