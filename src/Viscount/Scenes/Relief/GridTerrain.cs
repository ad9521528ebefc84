using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Viscount.Scenes;

/// <summary>Terrain from a raster. Its tree of boxes is a pyramid of least and greatest elevations.</summary>
/// <remarks>
/// A leaf is the square between four vertices, and a block of level L is 2^L of those a side, named by its north-west
/// vertex. Levels from 1 up are stored, in floats that are rounded outwards.
/// </remarks>
internal sealed class GridTerrain : Terrain
{
    private readonly double[] _xs, _ys;
    private readonly Elevations _elevations;

    // For each level from 2 up and each of its blocks, the least elevation in each quarter, then the greatest.
    private Vector256<float>[][] _pyramid = [];

    // With a warp, for each level, the most by which a block's vertices lie outside the box of its corners.
    private double[] _bulges = [];

    /// <summary>Takes the arrays over without copying.</summary>
    public GridTerrain(Lattice lattice, Elevations elevations, Warp? warp = null)
    {
        if (lattice is not { Columns: > 1, Rows: > 1, CellCount: <= MaxCells } || lattice.CellCount != elevations.Length
            || (warp is not null && warp.Steps.Length != 2 * elevations.Length))
        {
            throw new ArgumentException(
                $"Terrain needs at least two rows and two columns, and at most {MaxCells} cells.", nameof(elevations));
        }

        (Lattice, _elevations, Warp) = (lattice, elevations, warp);
        _xs = [.. Enumerable.Range(0, lattice.Columns).Select(lattice.X)];
        _ys = [.. Enumerable.Range(0, lattice.Rows).Select(lattice.Y)];
        var (bounds, lowest, highest) =
            (warp is null ? lattice.Centres : Bounds.Empty, double.MaxValue, double.MinValue);
        for (int i = 0; i < elevations.Length; i++)
        {
            double z = elevations[i];
            (lowest, highest) = (z < lowest ? z : lowest, z > highest ? z : highest);
            bounds = warp is null ? bounds : bounds.Including(warp[i]);
        }

        (Bounds, Lowest, Highest) = (bounds, lowest, highest);
        if (!bounds.IsInRange || !_xs.Zip(_xs.Skip(1)).Concat(_ys.Skip(1).Zip(_ys)).All(two => two.First < two.Second))
        {
            throw new ArgumentException(
                "The terrain's cells must lie within ±1e150, and be large enough to tell apart.", nameof(lattice));
        }

        if (!(lowest <= highest && Math.Max(-lowest, highest) <= Point.MaxCoordinate))
        {
            throw new ArgumentException(
                "The terrain must have an elevation somewhere, and none past ±1e150.", nameof(elevations));
        }
    }

    /// <summary>The cells, which with a warp are in the raster's own coordinates.</summary>
    public Lattice Lattice { get; }

    public Elevations Elevations => _elevations;

    public Warp? Warp { get; }

    public override long CellCount => Lattice.CellCount;

    internal override Block Root => new(BitOperations.Log2((uint)Math.Max(LastColumn, LastRow) - 1) + 1, 0, 0);

    private int LastColumn => _xs.Length - 1;

    private int LastRow => _ys.Length - 1;

    /// <summary>A vertex, not lowered.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vertex3 VertexAt(int column, int row) => new(PlaceOf(column, row), _elevations[(row * _xs.Length) + column]);

    internal override Block Quarter(Block block, int number) =>
        new(
            block.Level - 1,
            block.Column + ((number & 1) << (block.Level - 1)),
            block.Row + ((number >> 1) << (block.Level - 1)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal override void Split(Block block, out Quarters quarters)
    {
        var (level, west, north) = block;
        int half = 1 << (level - 1);
        int middle = Math.Min(west + half, LastColumn), east = Math.Min(west + (2 * half), LastColumn);
        int centre = Math.Min(north + half, LastRow), south = Math.Min(north + (2 * half), LastRow);
        quarters.MinX = Vector256.Create(_xs[west], _xs[middle], _xs[west], _xs[middle]);
        quarters.MaxX = Vector256.Create(_xs[middle], _xs[east], _xs[middle], _xs[east]);
        quarters.MinY = Vector256.Create(_ys[centre], _ys[centre], _ys[south], _ys[south]);
        quarters.MaxY = Vector256.Create(_ys[north], _ys[north], _ys[centre], _ys[centre]);
        if (level > 1)
        {
            (quarters.Low, quarters.High) = Vector256.Widen(_pyramid[level][IndexOf(block)]);
        }
        else
        {
            // Every vertex of the four leaves is read once. A void is below all else, so it also makes the least.
            var (n, c, s) = (RowOf(north), RowOf(centre), RowOf(south));
            Vector256<double> nw = Vector256.Create(n.West, c.West), ne = Vector256.Create(n.East, c.East);
            Vector256<double> sw = Vector256.Create(c.West, s.West), se = Vector256.Create(c.East, s.East);
            quarters.Low = Vector256.MinNative(Vector256.MinNative(nw, ne), Vector256.MinNative(sw, se));
            quarters.High = Vector256.ConditionalSelect(
                Vector256.LessThan(quarters.MinX, quarters.MaxX) & Vector256.LessThan(quarters.MinY, quarters.MaxY),
                Vector256.MaxNative(Vector256.MaxNative(nw, ne), Vector256.MaxNative(sw, se)),
                Vector256.Create(double.NegativeInfinity));
        }

        for (int i = 0; Warp is not null && i < 4; i++)
        {
            quarters.Set(i, BoxOfCorners(Quarter(block, i)).Widened(_bulges[level - 1], _bulges[level - 1]));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        (Vector128<double> West, Vector128<double> East) RowOf(int row)
        {
            double between = Lowered(middle, row);
            return (Vector128.Create(Lowered(west, row), between), Vector128.Create(between, Lowered(east, row)));
        }
    }

    internal override int CornersOf(Block block, Span<Vertex3> corners)
    {
        var (west, north, east, south) = SidesOf(block);
        (corners[0], corners[1]) = (VertexAt(west, north), VertexAt(west, south));
        (corners[2], corners[3]) = (VertexAt(east, north), VertexAt(east, south));
        return 4;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal override int EdgesOf(Block leaf, Span<Top> edges)
    {
        // Most leaves have three edges and no void, and searches go through very many.
        var (_, west, north) = leaf;
        double corner = Lowered(west, north), below = Lowered(west, north + 1), beside = Lowered(west + 1, north);
        if (HasFarEdges(leaf) || Warp is not null || !double.IsFinite(corner + below + beside))
        {
            return base.EdgesOf(leaf, edges);
        }

        Point nw = PlaceOf(west, north), sw = PlaceOf(west, north + 1), ne = PlaceOf(west + 1, north);
        (edges[0], edges[1], edges[2]) =
            (new(new(nw, sw), corner, below), new(new(nw, ne), corner, beside), new(new(sw, ne), below, beside));
        return 3;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal override Vertex3? VertexAt(Point point)
    {
        int column = (int)(Lattice.ColumnAt(point.X) + 0.5), row = (int)(Lattice.RowAt(point.Y) + 0.5);
        return (uint)column <= LastColumn && (uint)row <= LastRow && PlaceOf(column, row).Is(point)
            ? VertexAt(column, row)
            : null;
    }

    internal override Block? LeafAt(Point point)
    {
        if (Warp is not null)
        {
            return null;
        }

        // Rounding can put the guess in a neighbouring square.
        int column = (int)Math.Clamp(Lattice.ColumnAt(point.X), 0, LastColumn - 1);
        int row = (int)Math.Clamp(Lattice.RowAt(point.Y), 0, LastRow - 1);
        column += point.X < _xs[column] ? -1 : point.X > _xs[column + 1] ? 1 : 0;
        row += point.Y > _ys[row] ? -1 : point.Y < _ys[row + 1] ? 1 : 0;
        return new(0, Math.Clamp(column, 0, LastColumn - 1), Math.Clamp(row, 0, LastRow - 1));
    }

    private protected override bool HasFarEdges(Block leaf) => leaf.Column + 1 == LastColumn || leaf.Row + 1 == LastRow;

    private protected override void BuildTree()
    {
        _bulges = new double[Root.Level + 1];
        _pyramid = new Vector256<float>[Root.Level + 1][];
        for (int level = 2; level <= Root.Level; level++)
        {
            _pyramid[level] = new Vector256<float>[IndexOf(new(level, LastColumn - 1, LastRow - 1)) + 1];
        }

        Measure(Root);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Point PlaceOf(int column, int row) =>
        Warp is null ? new(_xs[column], _ys[row]) : Warp[(row * _xs.Length) + column];

    /// <summary>A vertex's lowered elevation, or negative infinity for a void.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Lowered(int column, int row)
    {
        var (at, z) = VertexAt(column, row);
        return double.IsNaN(z) ? double.NegativeInfinity : z - Curve.Drop(at);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int IndexOf(Block block) =>
        ((block.Row >> block.Level) * (((LastColumn - 1) >> block.Level) + 1)) + (block.Column >> block.Level);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int West, int North, int East, int South) SidesOf(Block block) =>
        (Math.Min(block.Column, LastColumn), Math.Min(block.Row, LastRow),
            Math.Min(block.Column + (1 << block.Level), LastColumn), Math.Min(block.Row + (1 << block.Level), LastRow));

    private Bounds BoxOfCorners(Block block)
    {
        var (west, north, east, south) = SidesOf(block);
        return Bounds.Empty.Including(PlaceOf(west, north)).Including(PlaceOf(east, north))
            .Including(PlaceOf(west, south)).Including(PlaceOf(east, south));
    }

    /// <summary>
    /// Fills in the pyramid within a block. Returns its range of elevations and, with a warp, its box.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (float Low, float High, Bounds Box) Measure(Block block)
    {
        var (low, high, box) = (double.PositiveInfinity, double.NegativeInfinity, Bounds.Empty);
        var (west, north, east, south) = SidesOf(block);
        if (west == east || north == south)
        {
            return ((float)low, (float)high, box);
        }

        for (int row = north; block.Level == 1 && row <= south; row++)
        {
            for (int column = west; column <= east; column++)
            {
                double z = Lowered(column, row);
                (low, high) = (double.MinNative(low, z), double.MaxNative(high, z));
                box = Warp is null ? box : box.Including(PlaceOf(column, row));
            }
        }

        for (int i = 0; block.Level > 1 && i < 4; i++)
        {
            var quarter = Measure(Quarter(block, i));
            ref var ranges = ref _pyramid[block.Level][IndexOf(block)];
            ranges = ranges.WithElement(i, quarter.Low).WithElement(4 + i, quarter.High);
            (low, high) = (double.MinNative(low, quarter.Low), double.MaxNative(high, quarter.High));
            box = box.Union(quarter.Box);
        }

        if (Warp is not null)
        {
            // Doubling the bulge covers the rounding of this subtraction, and of the one that widens a box.
            var corners = BoxOfCorners(block);
            double bulge = Math.Max(
                Math.Max(corners.MinX - box.MinX, corners.MinY - box.MinY),
                Math.Max(box.MaxX - corners.MaxX, box.MaxY - corners.MaxY));
            _bulges[block.Level] = Math.Max(_bulges[block.Level], 2 * bulge);
        }

        return (-RoundUp(-low), RoundUp(high), box);
    }

    private static float RoundUp(double value) =>
        (float)value < value ? MathF.BitIncrement((float)value) : (float)value;
}
