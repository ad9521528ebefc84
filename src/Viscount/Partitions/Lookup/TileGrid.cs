using System.Runtime.CompilerServices;
using Viscount.Geometry;

namespace Viscount.Partitions;

/// <summary>
/// A wall or a critical ray, as a directed line segment in grid coordinates: the points (X + t·Dx, Y + t·Dy) for t from
/// 0 to Length. The direction is normalized so that |Dx| + |Dy| = 1.
/// </summary>
/// <remarks>
/// For a wall, Target is −1. For a ray, an observer just left of it sees Left more pieces of the target than one
/// exactly on it, and an observer just right of it sees Right more.
/// </remarks>
internal readonly record struct Stroke(
    double X, double Y, double Dx, double Dy, double Length, int Target = -1, int Left = 0, int Right = 0)
{
    /// <summary>
    /// The signed distance of a point from the line, positive on the left, times a factor from 0.7 to 1 that depends on
    /// the direction.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Side(double x, double y) => (Dx * (y - Y)) - (Dy * (x - X));
}

/// <summary>
/// A uniform grid of square tiles over a scene. In <b>grid coordinates</b> the origin is the grid's lower left corner,
/// and a tile's side is 1.
/// </summary>
/// <param name="Origin">The lower left corner, in the scene's coordinates.</param>
/// <param name="Scale">The number of tiles to one unit of the scene's coordinates.</param>
/// <param name="Columns">The number of tiles in a row.</param>
/// <param name="Rows">The number of rows.</param>
internal readonly record struct TileGrid(Point Origin, double Scale, int Columns, int Rows)
{
    /// <summary>The most tiles along a side.</summary>
    public const int MostAlongSide = 1 << 10;

    /// <summary>A distance that exceeds every rounding error in grid coordinates.</summary>
    /// <remarks>
    /// Grid coordinates are under 2¹¹. Each operation between the input and a test adds an error of a few unit
    /// roundoffs (2⁻⁵³) of that, which comes to under 2⁻³⁷ in all. The margin is still far below the half unit that
    /// <see cref="PackedLine"/> keeps clear of a line, which is over 2⁻²⁶ even in the smallest cell.
    /// </remarks>
    public const double Margin = 1.0 / (1L << 32);

    // The grid is sized to have about this many segments to a tile, on average.
    private const int SegmentsInTile = 8;

    public int Count => Columns * Rows;

    /// <summary>
    /// A grid that covers a scene and a narrow border round it. It has no tiles if the scene has almost no extent.
    /// </summary>
    public static TileGrid Over(Scene scene)
    {
        var box = scene.Bounds;
        double border = Math.Max(box.Width, box.Height) / 64, width = box.Width + (2 * border);
        double height = box.Height + (2 * border);
        if (border < 1e-200)
        {
            return new(default, 1, 0, 0);
        }

        double tiles = Math.Max(16, scene.Segments.Length / SegmentsInTile);
        double scale =
            Math.Min(Math.Sqrt(tiles / width) / Math.Sqrt(height), (MostAlongSide - 1) / Math.Max(width, height));
        var origin = new Point(box.MinX - border, box.MinY - border);
        return new(
            origin,
            scale,
            (int)((box.MaxX + border - origin.X) * scale) + 1,
            (int)((box.MaxY + border - origin.Y) * scale) + 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Point ToGrid(Point p) => new((p.X - Origin.X) * Scale, (p.Y - Origin.Y) * Scale);

    /// <summary>
    /// Converts a site to grid coordinates. A crossing is computed from its two segments, since its rounded coordinates
    /// could be off by more than the margin.
    /// </summary>
    public Point ToGrid(Segment[] segments, in Site site)
    {
        var offset = site.From(segments, Origin);
        return new(offset.X * Scale, offset.Y * Scale);
    }

    /// <summary>
    /// Converts grid coordinates to the scene's. The result is rounded, and need not convert back to the same point.
    /// </summary>
    public Point ToScene(double x, double y) => new(Origin.X + (x / Scale), Origin.Y + (y / Scale));

    /// <summary>
    /// Lists the tiles that a wall or ray passes through or very near: a conservative rasterization, row by row.
    /// </summary>
    public void TilesAlong(in Stroke stroke, List<int> tiles)
    {
        const double Near = 16 * Margin;
        tiles.Clear();
        double endY = stroke.Y + (stroke.Length * stroke.Dy);
        int lastRow = Math.Min((int)(Math.Max(stroke.Y, endY) + Near), Rows - 1);
        for (int row = Math.Max((int)(Math.Min(stroke.Y, endY) - Near), 0); row <= lastRow; row++)
        {
            double from = 0, to = stroke.Length;
            if (stroke.Dy != 0)
            {
                from = Math.Clamp((row - Near - stroke.Y) / stroke.Dy, 0, stroke.Length);
                to = Math.Clamp((row + 1 + Near - stroke.Y) / stroke.Dy, 0, stroke.Length);
            }

            (from, to) = (stroke.X + (from * stroke.Dx), stroke.X + (to * stroke.Dx));
            int last = Math.Min((int)Math.Floor(Math.Max(from, to) + Near), Columns - 1);
            for (int column = Math.Max((int)(Math.Min(from, to) - Near), 0); column <= last; column++)
            {
                tiles.Add((row * Columns) + column);
            }
        }
    }
}
