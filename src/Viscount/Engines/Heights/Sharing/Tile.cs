namespace Viscount.Engines;

/// <summary>Some eyes with one range: the box that they stand in, and their least and greatest elevation.</summary>
internal readonly record struct Tile(Bounds Box, double Low, double High, double Range)
{
    public Tile(Point observer, double eye, double range)
        : this(new Bounds(observer.X, observer.Y, observer.X, observer.Y), eye, eye, range)
    {
    }

    public bool IsOneEye => Box.Width == 0 && Box.Height == 0 && Low == High;

    public Tile Including(in Tile other) =>
        new(
            Box.Including(new(other.Box.MinX, other.Box.MinY)).Including(new(other.Box.MaxX, other.Box.MaxY)),
            double.MinNative(Low, other.Low),
            double.MaxNative(High, other.High),
            Range);

    public bool Holds(in Tile other) => other.Range == Range && Including(other) == this;
}
