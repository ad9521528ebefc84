using System.Runtime.CompilerServices;
using Viscount.Geometry;
using Viscount.Runtime;

namespace Viscount.Engines;

/// <summary>A table of arcs: bounds on the directions and distances at which an observer meets each segment.</summary>
/// <remarks>
/// Starts and ends are unsigned <see cref="Angle"/>s. A segment's true directions lie strictly between the two, and
/// include all from start + <see cref="Margin"/> to end − <see cref="Margin"/>. A segment that crosses the +x direction
/// has two arcs. Distances are encoded as in <see cref="Projection"/>.
/// </remarks>
internal sealed class Arcs
{
    /// <summary>
    /// Added at each end of an arc. The ends of segments are exact points, so their angles err by at most 0.5 + 2⁻²⁰
    /// units (see <see cref="Angle"/>).
    /// </summary>
    public const uint Padding = 1;

    /// <summary>How far inside a padded end the true end may be: the padding plus the angle's error.</summary>
    public const uint Margin = 2 * Padding;

    /// <summary>Spare rows after those reserved, so that a vector load or store may run past the last arc.</summary>
    public const int Overhang = 64;

    public uint[] Starts = [];
    public uint[] Ends = [];
    public int[] Nears = [];
    public int[] Fars = [];

    /// <summary>
    /// The segment's number, or its bitwise complement if the segment could be counted twice: it may have a second arc,
    /// or be marked already.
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
