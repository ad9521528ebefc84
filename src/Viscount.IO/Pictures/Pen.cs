using Viscount.Analysis;

namespace Viscount.IO.Pictures;

/// <summary>
/// Draws antialiased strokes with round ends, a row of pixels at a time. Coordinates are pixels, with y up and the top
/// side at 0.
/// </summary>
internal sealed class Pen(Segment[] strokes, double width, int colour, int columns)
{
    private readonly RowSweep _sweep = new(strokes);
    private readonly float[] _cover = new float[columns];

    /// <summary>Draws over a row of 0xRRGGBB pixels. Rows come from the top down.</summary>
    public void Draw(int row, Span<int> pixels)
    {
        // A stroke thinner than a pixel is drawn a pixel wide, and fainter.
        double y = -(row + 0.5), reach = (Math.Max(width, 1) / 2) + 0.5, strength = Math.Min(width, 1);
        var (left, right) = (columns, -1);
        foreach (int stroke in _sweep.Meeting(y - reach, y + reach))
        {
            var (a, b) = strokes[stroke];
            double dx = b.X - a.X, dy = b.Y - a.Y, square = (dx * dx) + (dy * dy);
            double from = dy == 0 ? a.X : a.X + (dx * Math.Clamp((y - reach - a.Y) / dy, 0, 1));
            double to = dy == 0 ? b.X : a.X + (dx * Math.Clamp((y + reach - a.Y) / dy, 0, 1));
            int last = (int)Math.Clamp(Math.Max(from, to) + reach, -1, columns - 1);
            int first = (int)Math.Clamp(Math.Min(from, to) - reach, 0, columns);
            (left, right) = (Math.Min(left, first), Math.Max(right, last));
            for (int column = first; column <= last; column++)
            {
                double px = column + 0.5 - a.X, py = y - a.Y;
                double along = square > 0 ? Math.Clamp(((px * dx) + (py * dy)) / square, 0, 1) : 0;
                (px, py) = (px - (along * dx), py - (along * dy));
                _cover[column] =
                    Math.Max(_cover[column], (float)(strength * Math.Min(reach - Math.Sqrt((px * px) + (py * py)), 1)));
            }
        }

        for (int column = left; column <= right; column++)
        {
            if (_cover[column] > 0)
            {
                (pixels[column], _cover[column]) = (Blend(pixels[column], colour, _cover[column]), 0);
            }
        }
    }

    /// <summary>The colour of a pixel of which a share is painted over.</summary>
    public static int Blend(int below, int colour, float cover)
    {
        int Channel(int shift) =>
            (int)(float.Lerp((below >> shift) & 255, (colour >> shift) & 255, cover) + 0.5f) << shift;
        return Channel(16) | Channel(8) | Channel(0);
    }
}
