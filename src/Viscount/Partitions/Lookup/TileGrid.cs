using System.Runtime.CompilerServices;
using Viscount.Geometry;

namespace Viscount.Partitions;

/// <summary>
/// A wall or a critical ray in grid coordinates: the points X + tDx, Y + tDy for t from 0 to Length, with |Dx| + |Dy| =
/// 1. A ray adds so many pieces of its target for an observer left of its direction, and so many for one right of it.
/// </summary>
internal readonly record struct Stroke(
    double X, double Y, double Dx, double Dy, double Length, int Target = -1, int Left = 0, int Right = 0)
{
    /// <summary>Positive for a point on the left: from 0.7 to 1 times its distance from the line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Side(double x, double y) => (Dx * (y - Y)) - (Dy * (x - X));
}

/// <summary>
/// Square tiles over a scene. In grid coordinates the origin is their lower left corner, and a tile's side is 1.
/// </summary>
/// <param name="Origin">That corner.</param>
/// <param name="Scale">The tiles to one unit of the scene's coordinates.</param>
/// <param name="Columns">The tiles in a row.</param>
/// <param name="Rows">The rows of tiles.</param>
internal readonly record struct TileGrid(Point Origin, double Scale, int Columns, int Rows)
{
    /// <summary>The most tiles along a side.</summary>
    public const int MostAlongSide = 1 << 10;

    /// <summary>
    /// A distance that covers every rounding error in grid coordinates. Those are under 2¹¹, and each step from the
    /// input to a test adds a few u of that, so under 2⁻³⁷ in all. It is still far below half a
    /// <see cref="PackedLine"/> unit of the smallest cell, which is over 2⁻²⁶.
    /// </summary>
    public const double Margin = 1.0 / (1L << 32);

    private const int SegmentsInTile = 8;

    public int Count => Columns * Rows;

    /// <summary>A grid over a scene and a narrow border. It has no tiles if the scene has next to no extent.</summary>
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

    /// <summary>The same for a point that may be a crossing, whose rounded coordinates could be too coarse.</summary>
    public Point ToGrid(Segment[] segments, in Site site)
    {
        var offset = site.From(segments, Origin);
        return new(offset.X * Scale, offset.Y * Scale);
    }

    /// <summary>A point of the scene near one of the grid.</summary>
    public Point ToScene(double x, double y) => new(Origin.X + (x / Scale), Origin.Y + (y / Scale));

    /// <summary>Lists the tiles that a stroke passes through or very near.</summary>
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
