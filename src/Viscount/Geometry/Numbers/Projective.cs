namespace Viscount.Geometry;

/// <summary>Homogeneous coordinates: the point (X/W, Y/W), or the line X·x + Y·y + W = 0.</summary>
internal readonly record struct Projective<T>(T X, T Y, T W)
    where T : struct, IReal<T>
{
    public static Projective<T> operator -(Projective<T> p) => new(-p.X, -p.Y, -p.W);

    public static Projective<T> Of(Point p) => new(T.Of(p.X), T.Of(p.Y), T.Of(1));

    /// <summary>The line from A to B, positive on its left.</summary>
    public static Projective<T> Of(Segment s)
    {
        T ax = T.Of(s.A.X), ay = T.Of(s.A.Y), bx = T.Of(s.B.X), by = T.Of(s.B.Y);
        return new(ay - by, bx - ax, (ax * by) - (ay * bx));
    }

    /// <summary>The line through two points, or the point on two lines.</summary>
    public Projective<T> Cross(in Projective<T> o) =>
        new((Y * o.W) - (W * o.Y), (W * o.X) - (X * o.W), (X * o.Y) - (Y * o.X));

    public T Dot(in Projective<T> o) => (X * o.X) + (Y * o.Y) + (W * o.W);
}
