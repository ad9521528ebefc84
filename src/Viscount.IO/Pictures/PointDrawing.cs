namespace Viscount.IO.Pictures;

/// <summary>
/// Draws points that are targets by how many observers see them: a floor as its cells, and others as dots.
/// </summary>
internal static class PointDrawing
{
    private const int Blind = 0xE8351E;

    // More dots than this would make a huge file and hide one another, so each gets a pixel.
    private const int MostDots = 20_000;

    public static void Draw(TargetPoints points, IReadOnlyList<long> counts, ICanvas canvas, Page page, Key key)
    {
        // The scale is paled, so that walls, markers and blind spots stand out on it.
        var scale = new ColourScale(1, Math.Max(counts.DefaultIfEmpty().Max(), 1)) { Paleness = 0.4f, Start = 0.3 };
        int ColourOf(int point) => counts[point] == 0 ? Blind : scale.ColourAt(scale.Share(counts[point]));
        canvas.Layer("points");
        if (points.Grid is null && counts.Count <= MostDots)
        {
            double radius = Math.Clamp(150 / Math.Sqrt(counts.Count), 1.5, 5);
            foreach (int point in Enumerable.Range(0, counts.Count)
                .Where(point => page.Bounds.Holds(points.Places[point])))
            {
                canvas.Circle(page.ToPixels(points.Places[point]), radius, new(ColourOf(point)),
                    $"point {point}: {Key.Whole(counts[point])}");
            }
        }
        else if (page.Pixels is { Width: > 0, Height: > 0 } box)
        {
            int[] shown = Rasterize(points, counts, page);
            canvas.Image(
                box, p => shown[((int)p.Y * page.Width) + (int)p.X] is >= 0 and int point ? ColourOf(point) : null);
        }

        key.Samples.Add(("seen by none", Blind, 12));
        key.Scale = counts.Any(count => count > 0) ? ("observers", scale) : null;
    }

    /// <summary>For each pixel of the page, the least seen point whose cell covers it, or −1.</summary>
    private static int[] Rasterize(TargetPoints points, IReadOnlyList<long> counts, Page page)
    {
        int[] shown = new int[page.Width * page.Height];
        Array.Fill(shown, -1);
        double halfWidth = (points.Grid?.CellWidth ?? 0) / 2, halfHeight = (points.Grid?.CellHeight ?? 0) / 2;
        for (int point = 0; point < counts.Count; point++)
        {
            var (x, y) = points.Places[point];
            var cell = Bounds.Empty.Including(page.ToPixels(new Point(x - halfWidth, y - halfHeight)))
                .Including(page.ToPixels(new Point(x + halfWidth, y + halfHeight)));
            static (int First, int End) Span(double from, double to, int size) =>
                ((int)Math.Clamp(Math.Round(from), 0, size),
                    (int)Math.Clamp(Math.Max(Math.Round(to), Math.Round(from) + 1), 0, size));
            var (columns, rows) = (Span(cell.MinX, cell.MaxX, page.Width), Span(cell.MinY, cell.MaxY, page.Height));
            for (int row = rows.First; row < rows.End; row++)
            {
                foreach (ref int old in shown.AsSpan((row * page.Width) + columns.First, columns.End - columns.First))
                {
                    old = old < 0 || counts[point] < counts[old] ? point : old;
                }
            }
        }

        return shown;
    }
}
