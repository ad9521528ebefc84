using Viscount.Analysis;
using Viscount.Scenes;

namespace Viscount;

/// <summary>
/// Chooses the cells of a map: by whether their centres are inside a scene's closed rings, or by a fill.
/// </summary>
/// <remarks>
/// A centre is inside where more shells than holes surround it. One on a ring goes with the points just east of it, or
/// just north on a horizontal wall, so a wall between two buildings leaves no seam. Immutable and thread-safe.
/// </remarks>
public sealed class MapMask
{
    /// <summary>The most cells in the grid of a fill.</summary>
    public const int MaxFillCells = 200_000_000;

    private MapMask(Fill fill) => (Fill, Edges, RingOf, IsHole) = (fill, [], [], []);

    private MapMask(Scene scene, bool keepsInside)
    {
        ArgumentNullException.ThrowIfNull(scene);
        var rings = Outlines.Of(scene);
        KeepsInside = keepsInside;
        IsHole = [.. rings.Select(ring => ring.IsHole)];
        RingOf = [.. rings.SelectMany((ring, number) => Enumerable.Repeat(number, ring.Corners.Length - 1))];
        Edges =
        [
            .. rings.SelectMany(ring => ring.Corners.Zip(
                ring.Corners.Skip(1), (a, b) => a.Y < b.Y ? new Segment(a.X, a.Y, b.X, b.Y) : new(b.X, b.Y, a.X, a.Y))),
        ];
    }

    /// <summary>Whether the scene has a closed ring. Without one, every cell is outside.</summary>
    public bool HasRings => Edges.Length > 0;

    internal bool KeepsInside { get; }

    internal Fill? Fill { get; }

    /// <summary>The edges of all rings, each pointing north.</summary>
    internal Segment[] Edges { get; }

    /// <summary>For each edge, the number of its ring.</summary>
    internal int[] RingOf { get; }

    /// <summary>For each ring, whether it is a hole.</summary>
    internal bool[] IsHole { get; }

    /// <summary>Keeps only the cells inside, such as the floor of a level.</summary>
    public static MapMask KeepInside(Scene scene) => new(scene, keepsInside: true);

    /// <summary>Keeps only the cells outside, such as the streets of a town.</summary>
    public static MapMask KeepOutside(Scene scene) => new(scene, keepsInside: false);

    /// <summary>
    /// Keeps the space round one point: the cells that are reached from its own by steps to any of eight neighbours
    /// whose centres see each other. Every wall stops a step, however low it is. The mask serves this grid alone.
    /// </summary>
    /// <param name="visibility">The scene, as its doors stand.</param>
    /// <param name="grid">The cells.</param>
    /// <param name="seed">The point.</param>
    /// <param name="within">A mask whose cells alone are entered, or null.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ArgumentOutOfRangeException">
    /// The seed is outside the grid, or that has over <see cref="MaxFillCells"/>.
    /// </exception>
    public static MapMask KeepFill(
        Visibility visibility, MapGrid grid, Point seed, MapMask? within = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(visibility);
        ArgumentNullException.ThrowIfNull(grid);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(grid.CellCount, MaxFillCells, nameof(grid));
        var flat = visibility.Scene.HasHeights
            ? new(visibility.Scene.WithGround(null).WithHeights(null), new() { MemoryLimit = visibility.MemoryLimit })
            : visibility;
        return grid.CellAt(seed) is >= 0 and long cell
            ? new(new Fill(flat, grid, (int)cell, within, cancellation))
            : throw new ArgumentOutOfRangeException(nameof(seed), "The point to fill from is outside the grid.");
    }
}
