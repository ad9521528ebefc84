using System.Runtime.CompilerServices;
using Viscount.Geometry;
using Viscount.Runtime;

namespace Viscount.Engines;

/// <summary>A table of arcs: bounds on the directions and distances at which an observer meets each segment.</summary>
/// <remarks>
/// A segment is strictly between its start and end, which are unsigned <see cref="Angle"/>s, and covers all of that
/// but a <see cref="Margin"/> at each end. One across +x has two arcs. Distances are as in <see cref="Projection"/>.
/// </remarks>
internal sealed class Arcs
{
    /// <summary>What is added at each end to cover an angle's error.</summary>
    public const uint Padding = 1;

    public const uint Margin = 2 * Padding;

    /// <summary>The rows kept past those reserved, so that a vector may overhang.</summary>
    public const int Overhang = 64;

    public uint[] Starts = [];
    public uint[] Ends = [];
    public int[] Nears = [];
    public int[] Fars = [];

    /// <summary>
    /// The segment's number; its complement where the segment may have another arc, or a mark already.
    /// </summary>
    public int[] Segments = [];

    public int Count { get; set; }

    public int SegmentOf(int row) => Segments[row] ^ (Segments[row] >> 31);

    /// <summary>Makes room, keeping the rows below <see cref="Count"/>.</summary>
    public void Reserve(int rows)
    {
        if (Starts.Length < rows + Overhang)
        {
            int size = rows + (rows / (Count == 0 ? 32 : 4)) + (2 * Overhang);
            (Starts, Ends, Nears, Fars, Segments) =
                (Grown(Starts, size), Grown(Ends, size), Grown(Nears, size), Grown(Fars, size), Grown(Segments, size));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Move(int from, int to) =>
        (Starts[to], Ends[to], Nears[to], Fars[to], Segments[to]) =
            (Starts[from], Ends[from], Nears[from], Fars[from], Segments[from]);

    private T[] Grown<T>(T[] column, int size)
    {
        var grown = LargeArray.Uninitialized<T>(size);
        column.AsSpan(0, Count).CopyTo(grown);
        return grown;
    }
}
