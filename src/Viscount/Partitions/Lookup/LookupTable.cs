using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Viscount.Partitions;

/// <summary>
/// Where a tile's data starts in the table's words and in its lists, and the depth of its quadtree. The tile is 2^Depth
/// cells a side. A negative depth means that it was not built.
/// </summary>
internal readonly record struct Tile(int FirstWord, int FirstByte, int Depth);

/// <summary>
/// The data of a lookup index, and the query on it. Immutable. <c>docs/index-format.md</c> gives the layout.
/// </summary>
/// <remarks>
/// <para>
/// A query is point location followed by half-plane tests. A uniform grid gives the observer's tile. Each tile is a
/// quadtree, flattened into a table with an entry for each of its smallest cells, so one read finds the observer's
/// node. If walls pass through that node, it is the root of a small binary space partition (BSP) along them, which the
/// query descends. The leaf that it reaches stores the number of targets seen from everywhere in it, and the critical
/// rays that cross it. The observer's side of each ray decides the remaining targets.
/// </para>
/// <para>
/// The query gives no answer outside the tiles that were built, or so near a stored line that <see cref="PackedLine"/>
/// cannot tell the side. It also gives none if a stored offset points outside the table, so a file need not be
/// validated in full when it is opened.
/// </para>
/// </remarks>
internal sealed class LookupTable(TileGrid grid, Tile[] tiles, ReadOnlyMemory<uint> words, ReadOnlyMemory<byte> lists)
{
    /// <summary>The greatest depth of a tile's quadtree.</summary>
    public const int MostDepth = 10;

    /// <summary>
    /// The most rays in a leaf. With more, too many observers would be too near one of them to be answered.
    /// </summary>
    public const int MostRays = (1 << RayBits) - 1;

    /// <summary>
    /// The width of each of the three counts in a leaf's second word: its rays, single rays and groups.
    /// </summary>
    public const int RayBits = 10;

    /// <summary>
    /// The number of low bits in a cell's entry that hold s, where the cell's node is a square of 2^s cells a side. The
    /// other bits hold the node's offset.
    /// </summary>
    public const int SpanBits = 4;

    /// <summary>The number of words in a leaf's header, which its rays follow.</summary>
    public const int LeafHead = 3;

    /// <summary>
    /// Set in the first word of a BSP node, which splits its region along a wall. The other bits give the offset of one
    /// child.
    /// </summary>
    public const uint CutFlag = 1u << 31;

    /// <summary>The first word of a node that stores nothing, so that an engine must answer its observers.</summary>
    public const uint NoAnswer = CutFlag;

    /// <summary>The words of padding after the last leaf, so that a vector load there stays in bounds.</summary>
    public const int Overhang = 8;

    public TileGrid Grid => grid;

    public Tile[] Tiles => tiles;

    public ReadOnlyMemory<uint> Words => words;

    public ReadOnlyMemory<byte> Lists => lists;

    public long Bytes => (12L * tiles.Length) + (4L * words.Length) + lists.Length;

    /// <summary>
    /// The number of targets that an observer sees, or null if the table cannot tell. If a list is given, appends those
    /// targets to it in no particular order.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public int? LookUp(Point observer, List<int>? seen)
    {
        var (x, y) = grid.ToGrid(observer);
        if (!(x >= 0 && x < grid.Columns && y >= 0 && y < grid.Rows))
        {
            return null;
        }

        int column = Truncate(x), row = Truncate(y);
        var tile = tiles[(row * grid.Columns) + column];
        if (tile.Depth < 0)
        {
            return null;
        }

        // Find the cell, which takes no rounding. Then express the observer in the integer coordinates of PackedLine,
        // relative to the centre of the square that the cell's node covers.
        var tileWords = words.Span[tile.FirstWord..];
        (x, y) = ((x - column) * (1 << tile.Depth), (y - row) * (1 << tile.Depth));
        (column, row) = (Truncate(x), Truncate(y));
        uint entry = tileWords[(row << tile.Depth) + column], node = entry >> SpanBits;
        int side = 1 << (int)(entry & ((1 << SpanBits) - 1));
        double unitsPerCell = 2.0 * PackedLine.HalfSide / side;
        var xs = Vector256.Create(Truncate(((x - (column & -side)) * unitsPerCell) + 0.5) - PackedLine.HalfSide);
        var ys = Vector256.Create(Truncate(((y - (row & -side)) * unitsPerCell) + 0.5) - PackedLine.HalfSide);

        // Descend the BSP to a leaf.
        while (node + (long)LeafHead + Overhang <= tileWords.Length
            && tileWords[(int)node] is var header && header != NoAnswer)
        {
            if (header < CutFlag)
            {
                return CountInLeaf(tileWords[(int)node..], xs, ys, tile.FirstByte, seen);
            }

            var isOwnSide =
                PackedLine.Test(Vector256.Create((int)tileWords[(int)node + 1]), xs, ys, out var isTooNear);
            if (isTooNear[0] < 0)
            {
                return null;
            }

            // The child for the line's own side is at the stored offset. The other follows this node's two words.
            node += 2 + ((header - CutFlag - 1) & (uint)(isOwnSide[0] >> 31));
        }

        return null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Truncate(double value) => double.ConvertToIntegerNative<int>(value);

    /// <summary>
    /// The rank query on a leaf's bit vector: among the rays before the given one, how many have the observer on their
    /// own side.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Rank(ReadOnlySpan<uint> sideBits, int ray) =>
        (int)(sideBits[ray >> 3] >> 8) + BitOperations.PopCount(sideBits[ray >> 3] & ((1u << (ray & 7)) - 1));

    /// <summary>
    /// Tests the observer against every ray of a leaf, eight at a time, and counts the targets seen. Null if the
    /// observer is too near a ray, or the leaf is corrupt.
    /// </summary>
    /// <remarks>
    /// An observer on a ray's own side sees one more piece of that ray's target than one on the other side. If the
    /// target has a single ray in the leaf, it is therefore seen exactly on that side. If it has a
    /// <see cref="RayGroup"/>, it is seen when the observer is on the own side of at least a stored number of them.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    private int? CountInLeaf(
        ReadOnlySpan<uint> leaf, Vector256<int> xs, Vector256<int> ys, int firstByte, List<int>? seen)
    {
        int rays = (int)(leaf[1] & MostRays), singles = (int)((leaf[1] >> RayBits) & MostRays);
        int groupCount = (int)((leaf[1] >> (2 * RayBits)) & MostRays);
        if (singles > rays || LeafHead + rays + ((groupCount + 1) / 2) + Overhang > leaf.Length)
        {
            return null;
        }

        // One word for each eight rays. Its low byte has a bit for each ray, set if the observer is on its own side.
        // The higher bits count the set bits of all earlier words, so that a rank takes constant time.
        Span<uint> sideBits = stackalloc uint[(MostRays / 8) + 1];
        Vector256<int> remaining = Vector256<int>.Indices - Vector256.Create(rays), anyTooNear = default;
        ref int lines = ref Unsafe.As<uint, int>(ref MemoryMarshal.GetReference(leaf[LeafHead..]));
        for (int i = 0, rank = 0; i <= rays; i += 8, remaining += Vector256.Create(8))
        {
            uint bits = PackedLine.Test(Vector256.LoadUnsafe(ref lines, (nuint)i), xs, ys, out var isTooNear)
                .ExtractMostSignificantBits();
            anyTooNear |= isTooNear & remaining;
            sideBits[i >> 3] = ((uint)rank << 8) | bits;
            rank += BitOperations.PopCount(bits);
        }

        if (anyTooNear.ExtractMostSignificantBits() != 0)
        {
            return null;
        }

        var groups = MemoryMarshal.Cast<uint, RayGroup>(leaf[(LeafHead + rays)..])[..groupCount];
        int end = singles, before = Rank(sideBits, end), count = (int)leaf[0] + before;
        foreach (var group in groups)
        {
            if ((end += group.Size) > rays)
            {
                return null;
            }

            int rank = Rank(sideBits, end);
            count += (group.Needed - 1 - (rank - before)) >>> 31;
            before = rank;
        }

        return seen is null || TryList(lists.Span[firstByte..], leaf[2], sideBits, singles, groups, seen)
            ? count
            : null;
    }

    /// <summary>
    /// Appends the targets seen: those that the leaf's rays reveal to the observer, and those seen from everywhere in
    /// the leaf, which are in its own record and its ancestors'. False if the lists are corrupt.
    /// </summary>
    private static bool TryList(
        ReadOnlySpan<byte> bytes, uint start, ReadOnlySpan<uint> sideBits, int singles,
        ReadOnlySpan<RayGroup> groups, List<int> seen)
    {
        var reader = new TargetLists.Reader(bytes, start);
        uint parentOffset = reader.AppendTargets(seen);
        for (int ray = 0, target = 0; ray < singles; ray++)
        {
            target += reader.Next();
            if (((sideBits[ray >> 3] >> (ray & 7)) & 1) != 0)
            {
                seen.Add(target);
            }
        }

        for (int i = 0, target = 0, first = singles; i < groups.Length; first += groups[i++].Size)
        {
            target += reader.Next();
            if (Rank(sideBits, first + groups[i].Size) - Rank(sideBits, first) >= groups[i].Needed)
            {
                seen.Add(target);
            }
        }

        while (reader.IsValid && parentOffset > 0)
        {
            reader = new(bytes, start -= parentOffset);
            parentOffset = reader.AppendTargets(seen);
        }

        return reader.IsValid;
    }
}

/// <summary>The rays of a target that has several in one leaf.</summary>
/// <param name="Size">The number of rays.</param>
/// <param name="Needed">The target is seen if the observer is on the own side of at least this many.</param>
internal readonly record struct RayGroup(byte Size, byte Needed);
