namespace Viscount.IO.Dxf;

/// <summary>
/// A point or direction of a drawing. Heights are kept until the end, because a tilted block turns them into x and y.
/// </summary>
internal readonly record struct DxfVector(double X, double Y, double Z)
{
    public static DxfVector Up => new(0, 0, 1);

    public double Length => double.Hypot(double.Hypot(X, Y), Z);

    public static DxfVector operator +(DxfVector a, DxfVector b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static DxfVector operator -(DxfVector a, DxfVector b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    public static DxfVector operator *(DxfVector a, double factor) => new(a.X * factor, a.Y * factor, a.Z * factor);

    /// <summary>The unit vector at an angle from +x, exact at right angles.</summary>
    public static DxfVector Direction(double degrees)
    {
        double halfTurns = degrees % 360 / 180;
        return new(double.CosPi(halfTurns), double.SinPi(halfTurns), 0);
    }

    /// <summary>Turned about the z axis, as +x is turned to <paramref name="direction"/>.</summary>
    public DxfVector Turned(DxfVector direction) =>
        new((X * direction.X) - (Y * direction.Y), (X * direction.Y) + (Y * direction.X), Z);

    public double Dot(DxfVector b) => (X * b.X) + (Y * b.Y) + (Z * b.Z);

    public DxfVector Cross(DxfVector b) => new((Y * b.Z) - (Z * b.Y), (Z * b.X) - (X * b.Z), (X * b.Y) - (Y * b.X));

    /// <summary>Scaled to length 1. Some exporters write no direction as zeros, which gives <see cref="Up"/>.</summary>
    public DxfVector Unit()
    {
        double length = Length;
        return length == 0 ? Up : new(X / length, Y / length, Z / length);
    }
}
