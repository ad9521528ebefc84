using System.Runtime.Intrinsics;
using Viscount.Scenes;

namespace Viscount;

/// <summary>The surface of the ground, made of triangles. Immutable and thread-safe.</summary>
/// <remarks>
/// Every edge is a wall that blocks, has no number and is never a target. A raster's cell centres are the vertices, and
/// each square of four is cut from south-west to north-east. An edge with an end that has no elevation is absent. A
/// raster takes 4 or 8 bytes a cell, and 3 more in each scene that is asked about.
/// </remarks>
public abstract class Terrain
{
    /// <summary>The most cells that a raster can have.</summary>
    public const int MaxCells = 500_000_000;

    /// <summary>The most edges that a leaf has.</summary>
    internal const int MostEdges = 5;

    private protected Terrain()
    {
    }

    /// <summary>The smallest rectangle that holds every vertex, with or without an elevation.</summary>
    public Bounds Bounds { get; private protected init; }

    /// <summary>The least elevation.</summary>
    public double Lowest { get; private protected init; }

    /// <summary>The greatest elevation.</summary>
    public double Highest { get; private protected init; }

    /// <summary>The number of a raster's cells, or of a network's triangles.</summary>
    public abstract long CellCount { get; }

    /// <summary>The curve that lowers its edges and boxes.</summary>
    internal Curve Curve { get; private set; }

    /// <summary>The root of its tree of boxes, in which each block has four quarters.</summary>
    internal abstract Block Root { get; }

    /// <summary>The extent of a typical cell.</summary>
    internal double CellSize => Math.Max(Bounds.Width, Bounds.Height) / Math.Sqrt(CellCount);

    /// <summary>Copies a raster.</summary>
    /// <param name="bounds">The outer sides of its cells, in the scene's coordinates.</param>
    /// <param name="columns">The number of cells in a row.</param>
    /// <param name="elevations">Row by row from north to south, with NaN where there is none.</param>
    /// <exception cref="ArgumentException">
    /// It has under two rows or columns, over <see cref="MaxCells"/>, or no elevation; or a number is out of range.
    /// </exception>
    public static Terrain FromGrid(Bounds bounds, int columns, ReadOnlySpan<double> elevations)
    {
        var (rows, rest) = Math.DivRem(elevations.Length, Math.Max(columns, 1));
        return rest == 0
            ? new GridTerrain(
                new(new(bounds.MinX, bounds.MaxY), bounds.Width / columns, bounds.Height / rows, 0, 0, columns, rows),
                new(elevations.ToArray()))
            : throw new ArgumentException(
                $"{elevations.Length} elevations do not make whole rows of {columns}.", nameof(elevations));
    }

    /// <summary>The same terrain, sharing its vertices, with a tree of boxes for a curve.</summary>
    internal Terrain Prepare(Curve curve)
    {
        var copy = (Terrain)MemberwiseClone();
        copy.Curve = curve;
        copy.BuildTree();
        return copy;
    }

    internal abstract Block Quarter(Block block, int number);

    /// <summary>The boxes of the quarters of a block that is no leaf.</summary>
    internal abstract void Split(Block block, out Quarters quarters);

    /// <summary>
    /// Writes the corners of a leaf, or of a raster's block, as a strip of one or two triangles. They are not lowered.
    /// Returns their number.
    /// </summary>
    internal abstract int CornersOf(Block block, Span<Vertex3> corners);

    /// <summary>A leaf that holds a point if any does, where that takes no search.</summary>
    internal virtual Block? LeafAt(Point point) => null;

    /// <summary>The vertex that is at a point, not lowered, where that takes no search; else null.</summary>
    internal virtual Vertex3? VertexAt(Point point) => null;

    /// <summary>
    /// Writes a leaf's lowered edges, but for those that it leaves to its neighbours. Returns their number.
    /// </summary>
    internal virtual int EdgesOf(Block leaf, Span<Top> edges)
    {
        Span<Vertex3> corners = stackalloc Vertex3[4];
        foreach (ref var corner in corners[..CornersOf(leaf, corners)])
        {
            corner = corner with { Z = corner.Z - Curve.Drop(corner.At) };
        }

        // Edge i of a strip joins corner i / 2 to the next corner, or for odd i to the one after that.
        int count = 0;
        for (int i = 0, end = HasFarEdges(leaf) ? MostEdges : 3; i < end; i++)
        {
            edges[count] = new(corners[i / 2], corners[(i / 2) + 1 + (i % 2)]);
            count += double.IsNaN(edges[count].AtA + edges[count].AtB) || edges[count].Ends.IsPoint ? 0 : 1;
        }

        return count;
    }

    /// <summary>Every lowered edge, some of them twice, for the oracle.</summary>
    internal IEnumerable<Top> AllEdges(Block? within = null)
    {
        var block = within ?? Root;
        if (block.IsLeaf)
        {
            var edges = new Top[MostEdges];
            return edges[..EdgesOf(block, edges)];
        }

        Split(block, out var quarters);
        return Enumerable.Range(0, 4).Where(i => (quarters.Present >> i & 1) != 0)
            .SelectMany(i => AllEdges(Quarter(block, i)));
    }

    /// <summary>Whether the two edges at a leaf's fourth corner belong to it.</summary>
    private protected virtual bool HasFarEdges(Block leaf) => false;

    private protected abstract void BuildTree();

    /// <summary>A node of the tree: the leaves are at level 0.</summary>
    internal readonly record struct Block(int Level, int Column, int Row)
    {
        public bool IsLeaf => Level == 0;
    }

    /// <summary>Four boxes, with bounds on the lowered elevations in each.</summary>
    internal struct Quarters
    {
        public Vector256<double> MinX, MinY, MaxX, MaxY;

        /// <summary>Negative infinity in a quarter that has no vertex with an elevation.</summary>
        public Vector256<double> High;

        /// <summary>
        /// Edges that are nowhere lower join all of a quarter's corners. Negative infinity where that is not sure.
        /// </summary>
        public Vector256<double> Low;

        /// <summary>A bit for each quarter that has a vertex with an elevation.</summary>
        public readonly uint Present =>
            Vector256.GreaterThan(High, Vector256.Create(double.NegativeInfinity)).ExtractMostSignificantBits();

        public readonly Bounds this[int i] => new(MinX[i], MinY[i], MaxX[i], MaxY[i]);

        public void Set(int i, Bounds box) =>
            (MinX, MinY, MaxX, MaxY) = (
                MinX.WithElement(i, box.MinX), MinY.WithElement(i, box.MinY),
                MaxX.WithElement(i, box.MaxX), MaxY.WithElement(i, box.MaxY));
    }
}
