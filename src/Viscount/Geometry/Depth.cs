namespace Viscount.Geometry;

/// <summary>
/// Which of two segments an observer meets first. Each must run counter-clockwise about the observer.
/// </summary>
internal static class Depth
{
    /// <summary><see cref="Order"/> for segments that cross, whose order depends on the ray.</summary>
    public const int Crossed = 2;

    /// <summary>
    /// On every ray that meets both: −1 if s is first, +1 if t is, 0 if they are on one line, else
    /// <see cref="Crossed"/>. Segments that only touch are not crossed.
    /// </summary>
    public static int Order(Segment s, Segment t)
    {
        // The observer is on the left of each.
        int a = Predicates.Orient(s.A, s.B, t.A), b = Predicates.Orient(s.A, s.B, t.B);
        if (a * b >= 0)
        {
            return Math.Sign(a + b);
        }

        (a, b) = (Predicates.Orient(t.A, t.B, s.A), Predicates.Orient(t.A, t.B, s.B));
        return a * b >= 0 ? -Math.Sign(a + b) : Crossed;
    }

    /// <summary>
    /// On the ray through a point, which must meet both: −1 if s is first, +1 if t is, 0 if they meet on it.
    /// </summary>
    public static int OrderAlong(Segment[] segments, Point observer, in Site through, Segment s, Segment t)
    {
        if (through.IsExact && (through.At.Is(s.A) || through.At.Is(s.B)))
        {
            return -Predicates.Orient(t.A, t.B, through.At);
        }

        if (through.IsExact && (through.At.Is(t.A) || through.At.Is(t.B)))
        {
            return Predicates.Orient(s.A, s.B, through.At);
        }

        int sign = Difference(observer, new Projective<Approx>(through.X, through.Y, Approx.Of(1)), s, t).CertainSign;
        if (sign != 0)
        {
            return sign;
        }

        using var scope = Dyadic.Open();
        return Difference(observer, through.Lift<Dyadic>(segments), s, t).Sign;
    }

    /// <summary>
    /// A segment lies at (A − o) × (B − A) over d × (B − A) along direction d, and both are positive.
    /// </summary>
    private static T Difference<T>(Point o, Projective<T> through, Segment s, Segment t)
        where T : struct, IReal<T>
    {
        T ox = T.Of(o.X), oy = T.Of(o.Y), dx = through.X - (ox * through.W), dy = through.Y - (oy * through.W);
        (T Top, T Bottom) Distance(Segment wall)
        {
            T ax = T.Of(wall.A.X), ay = T.Of(wall.A.Y), ux = T.Of(wall.B.X) - ax, uy = T.Of(wall.B.Y) - ay;
            return (((ax - ox) * uy) - ((ay - oy) * ux), (dx * uy) - (dy * ux));
        }

        var (toS, toT) = (Distance(s), Distance(t));
        return (toS.Top * toT.Bottom) - (toT.Top * toS.Bottom);
    }
}
