using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Viscount.Geometry;

/// <summary>The order of two segments on every ray that meets both. The first three values are signs.</summary>
internal enum DepthOrder
{
    FirstNearer = -1,
    Collinear = 0,
    SecondNearer = 1,

    /// <summary>The segments cross, so their order depends on the ray. Touching is not crossing.</summary>
    Crossing = 2,
}

/// <summary>
/// Which of two segments an observer meets first. Each must run counter-clockwise about the observer.
/// </summary>
internal static class Depth
{
    /// <summary>Which of s and t is nearer on the rays that meet both.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static DepthOrder Order(in Segment s, in Segment t)
    {
        // The observer is left of each segment, so whatever is wholly left of one is in front of it.
        int a = Predicates.Orient(s.A, s.B, t.A), b = Predicates.Orient(s.A, s.B, t.B);
        if (a * b >= 0)
        {
            return (DepthOrder)Math.Sign(a + b);
        }

        (a, b) = (Predicates.Orient(t.A, t.B, s.A), Predicates.Orient(t.A, t.B, s.B));
        return a * b >= 0 ? (DepthOrder)(-Math.Sign(a + b)) : DepthOrder.Crossing;
    }

    /// <summary>
    /// On the ray through a point, which must meet both: −1 if s is first, +1 if t is, 0 if they meet on it.
    /// </summary>
    public static int OrderAlong(Segment[] segments, Point observer, in Site through, Segment s, Segment t)
    {
        Debug.Assert(Predicates.Orient(s.A, s.B, observer) > 0, "s runs counter-clockwise about the observer.");
        Debug.Assert(Predicates.Orient(t.A, t.B, observer) > 0, "t runs counter-clockwise about the observer.");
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
    /// A value with the sign of the distance to s minus the distance to t. The ray o + λd meets a segment at λ = ((A −
    /// o) × (B − A)) / (d × (B − A)). Both denominators are positive, so the fractions can be cross-multiplied.
    /// </summary>
    private static T Difference<T>(Point o, Projective<T> through, Segment s, Segment t)
        where T : struct, IReal<T>
    {
        T ox = T.Of(o.X), oy = T.Of(o.Y), dx = through.X - (ox * through.W), dy = through.Y - (oy * through.W);
        (T Numerator, T Denominator) Distance(Segment wall)
        {
            T ax = T.Of(wall.A.X), ay = T.Of(wall.A.Y), ux = T.Of(wall.B.X) - ax, uy = T.Of(wall.B.Y) - ay;
            return (((ax - ox) * uy) - ((ay - oy) * ux), (dx * uy) - (dy * ux));
        }

        var (toS, toT) = (Distance(s), Distance(t));
        return (toS.Numerator * toT.Denominator) - (toT.Numerator * toS.Denominator);
    }
}
