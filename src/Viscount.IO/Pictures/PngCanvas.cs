using Viscount.Analysis;

namespace Viscount.IO.Pictures;

/// <summary>Paints a picture in memory, antialiased, and writes it as PNG.</summary>
internal sealed class PngCanvas(Stream stream, int width, int height) : ICanvas
{
    /// <summary>A polygon is measured exactly along this many lines across each row of pixels.</summary>
    private const int ScanLines = 8;

    private readonly int[] _pixels = [.. Enumerable.Repeat(Page.Paper, width * height)];
    private readonly float[] _cover = new float[width];
    private readonly List<double> _crossings = [];

    public void Layer(string id, Paint usual = default)
    {
    }

    public void Polygon(IEnumerable<Point[]> rings, Paint paint, string? title = null)
    {
        Segment[] edges =
            [.. rings.SelectMany(ring => ring.Select((p, i) => new Segment(p, ring[(i + 1) % ring.Length])))];
        if (paint.Fill is { } colour)
        {
            Fill(Array.ConvertAll(edges, Flip), colour, (float)paint.Opacity);
        }

        Lines(edges, paint);
    }

    public void Lines(IEnumerable<Segment> segments, Paint paint, string? title = null)
    {
        if (paint.Stroke is { } colour)
        {
            Stroke([.. segments.Select(Flip)], colour, paint.Width);
        }
    }

    public void Image(Bounds box, Func<Point, int?> colourAt)
    {
        for (int y = (int)box.MinY; y < box.MaxY; y++)
        {
            for (int x = (int)box.MinX; x < box.MaxX; x++)
            {
                Row(y)[x] = colourAt(new(x + 0.5, y + 0.5)) ?? Row(y)[x];
            }
        }
    }

    public void Circle(Point centre, double radius, Paint paint, string? title = null)
    {
        const int Corners = 32;
        Point Corner(int i) => new(
            centre.X + (radius * double.CosPi(2.0 * i / Corners)),
            centre.Y + (radius * double.SinPi(2.0 * i / Corners)));
        Polygon([[.. Enumerable.Range(0, Corners).Select(Corner)]], paint);
    }

    public void Text(string text, Point at, TextStyle style)
    {
        double size = style.DigitHeight, weight = size / (style.IsBold ? 6.5 : 9);
        var start = new Point(at.X - (style.Anchor * Lettering.Width(text, size)), 0.5 - Math.Round(at.Y));
        Segment[] strokes = [.. Lettering.Strokes(text, start, size)];
        if (style.HasHalo)
        {
            Stroke(strokes, Page.White, weight + 4);
        }

        Stroke(strokes, Page.Ink, weight);
    }

    public bool CanShow(string text) => Lettering.HasLettersOf(text);

    public void Finish()
    {
        var png = new PngRows(stream, width, height);
        for (int row = 0; row < height; row++)
        {
            png.Write(Row(row));
        }

        png.Finish();
    }

    /// <summary>To the coordinates of a <see cref="Pen"/> and a <see cref="RowSweep"/>, in which y grows up.</summary>
    private static Segment Flip(Segment s) => new(s.A.X, -s.A.Y, s.B.X, -s.B.Y);

    private Span<int> Row(int row) => _pixels.AsSpan(row * width, width);

    /// <summary>The rows within a distance of some flipped segments. The end is excluded.</summary>
    private (int First, int End) RowsNear(Segment[] segments, double reach)
    {
        var box = segments.Aggregate(Bounds.Empty, (so, s) => so.Including(s.A).Including(s.B));
        return ((int)Math.Clamp(-box.MaxY - reach, 0, height), (int)Math.Clamp(1 + reach - box.MinY, 0, height));
    }

    private void Stroke(Segment[] strokes, int colour, double weight)
    {
        var pen = new Pen(strokes, weight, colour, width);
        for (var (row, end) = RowsNear(strokes, weight + 1); row < end; row++)
        {
            pen.Draw(row, Row(row));
        }
    }

    private void Fill(Segment[] edges, int colour, float opacity)
    {
        var sweep = new RowSweep(edges);
        for (var (row, end) = RowsNear(edges, 0); row < end; row++)
        {
            var near = sweep.Meeting(-row - 1, -row);
            var (left, right) = (width, 0);
            for (int line = 0; line < ScanLines; line++)
            {
                FindCrossings(edges, near, -row - ((line + 0.5) / ScanLines));
                for (int i = 0; i + 1 < _crossings.Count; i += 2)
                {
                    var (from, to) = (_crossings[i], _crossings[i + 1]);
                    (left, right) = (Math.Min(left, (int)from), Math.Max(right, (int)Math.Ceiling(to)));
                    for (int column = (int)from; column < to; column++)
                    {
                        _cover[column] += (float)(Math.Min(to, column + 1) - Math.Max(from, column)) / ScanLines;
                    }
                }
            }

            var pixels = Row(row);
            for (int column = left; column < right; column++)
            {
                (pixels[column], _cover[column]) = (Pen.Blend(pixels[column], colour, opacity * _cover[column]), 0);
            }
        }
    }

    /// <summary>Finds where edges cross a level, from left to right, and clamped to the picture.</summary>
    private void FindCrossings(Segment[] edges, List<int> near, double y)
    {
        _crossings.Clear();
        foreach (int edge in near)
        {
            var (a, b) = edges[edge];
            if (a.Y > y != b.Y > y)
            {
                _crossings.Add(Math.Clamp(double.Lerp(a.X, b.X, (y - a.Y) / (b.Y - a.Y)), 0, width));
            }
        }

        _crossings.Sort();
    }
}
