using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Viscount.Partitions;

/// <summary>
/// Where a tile's words and list bytes start, and its depth: it is 2^Depth cells a side, or has none if negative.
/// </summary>
internal readonly record struct Tile(int FirstWord, int FirstByte, int Depth);

/// <summary>
/// The tiles of a lookup index, and the query. Immutable. <c>docs/index-format.md</c> gives the layout.
/// </summary>
/// <remarks>
/// A query goes from its tile to its cell, past any walls in that cell to a leaf, and tests the leaf's rays. It gives
/// no answer outside the tiles that were built, or too near a stored line for <see cref="PackedLine"/> to tell the
/// side. It gives none either where a number leads outside the table, so opening a file need not walk all of it.
/// </remarks>
internal sealed class LookupTable(TileGrid grid, Tile[] tiles, ReadOnlyMemory<uint> words, ReadOnlyMemory<byte> lists)
{
    public const int MostDepth = 10;

    /// <summary>The most rays in a leaf. With more, too many observers would be too near one of them.</summary>
    public const int MostRays = (1 << RayBits) - 1;

    /// <summary>The bits of each of the three numbers in a leaf's second word.</summary>
    public const int RayBits = 10;

    /// <summary>The low bits of a cell's entry, which say how many cells its node spans.</summary>
    public const int SpanBits = 4;

    /// <summary>The words of a leaf before its rays.</summary>
    public const int LeafHead = 3;

    /// <summary>Set in the first word of a node that cuts along a wall.</summary>
    public const uint CutFlag = 1u << 31;

    /// <summary>The first word of a node that leaves its observers to an engine.</summary>
    public const uint NoAnswer = CutFlag;

    /// <summary>The words after the last leaf, which a vector may read.</summary>
    public const int Overhang = 8;

    public TileGrid Grid => grid;

    public Tile[] Tiles => tiles;

    public ReadOnlyMemory<uint> Words => words;

    public ReadOnlyMemory<byte> Lists => lists;

    public long Bytes => (12L * tiles.Length) + (4L * words.Length) + lists.Length;

    /// <summary>The count, or null. Appends the targets seen to the list, if there is one, in any order.</summary>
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

        // Find the cell, and the observer's place in the square of cells that its node spans. All steps are exact.
        var own = words.Span[tile.FirstWord..];
        (x, y) = ((x - column) * (1 << tile.Depth), (y - row) * (1 << tile.Depth));
        (column, row) = (Truncate(x), Truncate(y));
        uint entry = own[(row << tile.Depth) + column], at = entry >> SpanBits;
        int side = 1 << (int)(entry & ((1 << SpanBits) - 1));
        double units = 2.0 * PackedLine.HalfSide / side;
        var xs = Vector256.Create(Truncate(((x - (column & -side)) * units) + 0.5) - PackedLine.HalfSide);
        var ys = Vector256.Create(Truncate(((y - (row & -side)) * units) + 0.5) - PackedLine.HalfSide);

        while (at + (long)LeafHead + Overhang <= own.Length && own[(int)at] is var head && head != NoAnswer)
        {
            if (head < CutFlag)
            {
                return InLeaf(own[(int)at..], xs, ys, tile.FirstByte, seen);
            }

            var isOwnSide = PackedLine.Test(Vector256.Create((int)own[(int)at + 1]), xs, ys, out var isTooNear);
            if (isTooNear[0] < 0)
            {
                return null;
            }

            at += 2 + ((head - CutFlag - 1) & (uint)(isOwnSide[0] >> 31));
        }

        return null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Truncate(double value) => double.ConvertToIntegerNative<int>(value);

    /// <summary>How many of the rays before one the observer is on the own side of.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int SetBefore(ReadOnlySpan<uint> marks, int ray) =>
        (int)(marks[ray >> 3] >> 8) + BitOperations.PopCount(marks[ray >> 3] & ((1u << (ray & 7)) - 1));

    /// <summary>
    /// Each ray adds a piece of its target on its own side. A target with one ray is seen on that side. One with a
    /// group of rays is seen on the own side of at least some number of them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    private int? InLeaf(ReadOnlySpan<uint> leaf, Vector256<int> xs, Vector256<int> ys, int firstByte, List<int>? seen)
    {
        int rays = (int)(leaf[1] & MostRays), singles = (int)((leaf[1] >> RayBits) & MostRays);
        int groupCount = (int)((leaf[1] >> (2 * RayBits)) & MostRays);
        if (singles > rays || LeafHead + rays + ((groupCount + 1) / 2) + Overhang > leaf.Length)
        {
            return null;
        }

        // For each eight rays, a bit for each, under the number of bits set before.
        Span<uint> marks = stackalloc uint[(MostRays / 8) + 1];
        Vector256<int> remaining = Vector256<int>.Indices - Vector256.Create(rays), anyTooNear = default;
        ref int lines = ref Unsafe.As<uint, int>(ref MemoryMarshal.GetReference(leaf[LeafHead..]));
        for (int i = 0, set = 0; i <= rays; i += 8, remaining += Vector256.Create(8))
        {
            uint bits = PackedLine.Test(Vector256.LoadUnsafe(ref lines, (nuint)i), xs, ys, out var isTooNear)
                .ExtractMostSignificantBits();
            anyTooNear |= isTooNear & remaining;
            marks[i >> 3] = ((uint)set << 8) | bits;
            set += BitOperations.PopCount(bits);
        }

        if (anyTooNear.ExtractMostSignificantBits() != 0)
        {
            return null;
        }

        var groups = MemoryMarshal.Cast<uint, RayGroup>(leaf[(LeafHead + rays)..])[..groupCount];
        int end = singles, before = SetBefore(marks, end), count = (int)leaf[0] + before;
        foreach (var group in groups)
        {
            if ((end += group.Size) > rays)
            {
                return null;
            }

            int set = SetBefore(marks, end);
            count += (group.Needed - 1 - (set - before)) >>> 31;
            before = set;
        }

        return seen is null || List(lists.Span[firstByte..], leaf[2], marks, singles, groups, seen) ? count : null;
    }

    /// <summary>
    /// Lists the targets of a leaf's rays that are seen, and those seen from all of it or of a node above it.
    /// </summary>
    private static bool List(
        ReadOnlySpan<byte> bytes, uint start, ReadOnlySpan<uint> marks, int singles, ReadOnlySpan<RayGroup> groups,
        List<int> seen)
    {
        var reader = new TargetLists.Reader(bytes, start);
        uint above = reader.AddSeen(seen);
        for (int ray = 0, target = 0; ray < singles; ray++)
        {
            target += reader.Next();
            if (((marks[ray >> 3] >> (ray & 7)) & 1) != 0)
            {
                seen.Add(target);
            }
        }

        for (int i = 0, target = 0, first = singles; i < groups.Length; first += groups[i++].Size)
        {
            target += reader.Next();
            if (SetBefore(marks, first + groups[i].Size) - SetBefore(marks, first) >= groups[i].Needed)
            {
                seen.Add(target);
            }
        }

        while (reader.IsSound && above > 0)
        {
            reader = new(bytes, start -= above);
            above = reader.AddSeen(seen);
        }

        return reader.IsSound;
    }
}

/// <summary>The rays of one target in a leaf: how many, and on the own side of how many the target is seen.</summary>
internal readonly record struct RayGroup(byte Size, byte Needed);
