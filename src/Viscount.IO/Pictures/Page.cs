using Viscount.Scenes;

namespace Viscount.IO.Pictures;

/// <summary>
/// Where part of a scene goes in a picture, the right way up and in true proportions, above a band for a key.
/// </summary>
internal sealed class Page
{
    public const double Margin = 24;
    public const int Paper = 0xFAF9F6, Ink = 0x1D2733, White = 0xFFFFFF;

    private const double LongSide = 1100;
    private const double LeastWidth = 720;
    private const int KeyHeight = 64;

    private readonly Point _pixelsPerUnit;
    private readonly double _left;
    private readonly bool _yGrowsDown;

    public Page(Bounds bounds, Units units, bool yGrowsDown)
    {
        var scale = Scale.At(units, new(bounds.MinX, bounds.MinY + (bounds.Height / 2)));
        double width = bounds.Width * scale.X, height = bounds.Height * scale.Y;
        double zoom = LongSide / Math.Max(width, height);
        zoom = double.IsFinite(zoom) ? zoom : 1;
        (Bounds, _pixelsPerUnit, _yGrowsDown) = (bounds, new(zoom * scale.X, zoom * scale.Y), yGrowsDown);
        Width = (int)Math.Ceiling(Math.Max(width * zoom, LeastWidth) + (2 * Margin));
        KeyTop = (int)Math.Ceiling((height * zoom) + (2 * Margin));
        _left = (Width - (width * zoom)) / 2;
    }

    public Bounds Bounds { get; }

    public int Width { get; }

    public int Height => KeyTop + KeyHeight;

    public int KeyTop { get; }

    /// <summary>The whole pixels that show the bounds.</summary>
    public Bounds Pixels => new(Math.Round(_left), Margin, Math.Round(Width - _left), KeyTop - Margin);

    public Point ToPixels(Point p) => new(
        _left + ((p.X - Bounds.MinX) * _pixelsPerUnit.X),
        Margin + ((_yGrowsDown ? p.Y - Bounds.MinY : Bounds.MaxY - p.Y) * _pixelsPerUnit.Y));

    public Segment ToPixels(Segment segment) => new(ToPixels(segment.A), ToPixels(segment.B));

    public Point[] ToPixels(IEnumerable<Point> points) => [.. points.Select(ToPixels)];
}
