using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Viscount.Geometry;

/// <summary>Exact geometric signs, for all coordinates up to 2⁵¹⁰. A result of zero is a true degeneracy.</summary>
/// <remarks>
/// Each predicate tries up to three tiers: a filter in doubles, exact products of doubles, then <see cref="Dyadic"/>.
/// </remarks>
internal static class Predicates
{
    // In l − r, each product carries three roundings (two differences and itself), so it is off by at most
    // ((1 + u)³ − 1) of its size. The last subtraction keeps the sign. 4u covers that and the bound's own rounding.
    private const double CrossError = 4 * Approx.Roundoff;

    // A product of two doubles has at most 106 bits. If it is above 2⁻⁹⁶⁸ (4e-292), none of them is below 2⁻¹⁰⁷⁴, so
    // its rounding error is itself a double, which a fused multiply-add finds exactly.
    private const double SmallestSplittable = 1e-280;

    /// <summary>+1 if a, b, c turn left, −1 if they turn right, 0 if they are on one line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Orient(Point a, Point b, Point c)
    {
        double left = (b.X - a.X) * (c.Y - a.Y), right = (b.Y - a.Y) * (c.X - a.X);
        return IsClear(left, right) ? SignOf(left - right) : CrossExactly(a, b, a, c);
    }

    /// <summary>The sign of (b − a) × (d − c): +1 if the second heads to the left of the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Cross(Point a, Point b, Point c, Point d)
    {
        double left = (b.X - a.X) * (d.Y - c.Y), right = (b.Y - a.Y) * (d.X - c.X);
        return IsClear(left, right) ? SignOf(left - right) : CrossExactly(a, b, c, d);
    }

    /// <summary>
    /// The first tier: whether two products of coordinate differences, computed in doubles, are far enough apart that
    /// the exact products compare the same way.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsClear(double left, double right) =>
        Math.Abs(left - right) > (CrossError * (Math.Abs(left) + Math.Abs(right))) + Approx.Underflow;

    /// <summary>
    /// True only if s is wholly right or wholly left of the cone from p through a wall. Uses only the first tier,
    /// without branches, so false proves nothing.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool SurelyBeside(Point p, in Segment wall, in Segment s)
    {
        // The lanes are the right edge against each end, then the left edge against each.
        var from = Vector256.Create(p.X, p.Y, p.X, p.Y);
        Vector256<double> edges = Unsafe.BitCast<Segment, Vector256<double>>(wall) - from;
        Vector256<double> ends = Unsafe.BitCast<Segment, Vector256<double>>(s) - from;
        var left = Vector256.Shuffle(edges, Vector256.Create(0, 0, 2, 2))
            * Vector256.Shuffle(ends, Vector256.Create(1, 3, 1, 3));
        var right = Vector256.Shuffle(edges, Vector256.Create(1, 1, 3, 3))
            * Vector256.Shuffle(ends, Vector256.Create(0, 2, 0, 2));
        var bound = ((Vector256.Abs(left) + Vector256.Abs(right)) * CrossError) + Vector256.Create(Approx.Underflow);
        uint outside = Vector256.GreaterThan((left - right) * Vector256.Create(-1.0, -1, 1, 1), bound)
            .ExtractMostSignificantBits();
        return (outside & (outside >> 1) & 0b0101) != 0;
    }

    /// <summary>
    /// True only if s hides all of a wall from p; both run counter-clockwise about p. Uses only the first tier, without
    /// branches, so false proves nothing.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool SurelyHides(Point p, in Segment wall, in Segment s)
    {
        // Four left turns: each end of the wall is inside the cone through s, and beyond the line of s.
        Vector256<double> x = Vector256.Create(p.X, p.X, s.B.X, s.B.X), y = Vector256.Create(p.Y, p.Y, s.B.Y, s.B.Y);
        var left = (Vector256.Create(s.A.X, wall.B.X, s.A.X, s.A.X) - x)
            * (Vector256.Create(wall.A.Y, s.B.Y, wall.A.Y, wall.B.Y) - y);
        var right = (Vector256.Create(s.A.Y, wall.B.Y, s.A.Y, s.A.Y) - y)
            * (Vector256.Create(wall.A.X, s.B.X, wall.A.X, wall.B.X) - x);
        var bound = ((Vector256.Abs(left) + Vector256.Abs(right)) * CrossError) + Vector256.Create(Approx.Underflow);
        return Vector256.GreaterThanAll(left - right, bound);
    }

    /// <summary><see cref="Orient(Point, Point, Point)"/> for points that may be crossings.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Orient(Segment[] segments, in Site a, in Site b, in Site c) =>
        (a.First & b.First & c.First) < 0 ? Orient(a.At, b.At, c.At) : OrientCrossings(segments, a, b, c);

    /// <summary>+1 if a point is left of the line of segment s, −1 if right, 0 if on it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Side(Segment[] segments, int s, in Site p) =>
        Orient(segments, new Site(segments[s].A), new Site(segments[s].B), p);

    /// <summary>
    /// The second tier, for differences that doubles hold exactly, as on grids and between nearby points. Null if it
    /// cannot decide the sign.
    /// </summary>
    internal static int? CrossOfExactDifferences(Point a, Point b, Point c, Point d)
    {
        double ux = b.X - a.X, uy = b.Y - a.Y, vx = d.X - c.X, vy = d.Y - c.Y;

        // A rounded difference has the true sign, so products of unlike sign, or two zeros, need no more.
        int leftSign = Math.Sign(ux) * Math.Sign(vy), rightSign = Math.Sign(uy) * Math.Sign(vx);
        if (leftSign != rightSign || leftSign == 0)
        {
            return Math.Sign(leftSign - rightSign);
        }

        double left = ux * vy, right = uy * vx;
        if (Math.Abs(left) < SmallestSplittable
            || !(IsExact(b.X, a.X) && IsExact(b.Y, a.Y) && IsExact(d.X, c.X) && IsExact(d.Y, c.Y)))
        {
            return null;
        }

        // Rounding keeps order, so only equal products need their rounding errors compared.
        return Math.Sign(
            left != right
                ? left - right
                : Math.FusedMultiplyAdd(ux, vy, -left) - Math.FusedMultiplyAdd(uy, vx, -right));
    }

    /// <summary>The first tier for sites that may be rounded crossings. 0 if it cannot decide the sign.</summary>
    internal static int OrientRounded(in Site a, in Site b, in Site c)
    {
        Approx ax = a.X, ay = a.Y;
        return (((b.X - ax) * (c.Y - ay)) - ((b.Y - ay) * (c.X - ax))).CertainSign;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int CrossExactly(Point a, Point b, Point c, Point d) =>
        a.Is(c) && b.Is(d) ? 0 : CrossOfExactDifferences(a, b, c, d) ?? CrossInFull(a, b, c, d);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int CrossInFull(Point a, Point b, Point c, Point d)
    {
        static Dyadic Difference(double to, double from) => Dyadic.Of(to) - Dyadic.Of(from);
        using var scope = Dyadic.Open();
        return ((Difference(b.X, a.X) * Difference(d.Y, c.Y)) - (Difference(b.Y, a.Y) * Difference(d.X, c.X))).Sign;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int OrientCrossings(Segment[] segments, in Site a, in Site b, in Site c)
    {
        int sign = OrientRounded(a, b, c);
        return sign != 0 ? sign : OrientCrossingsInFull(segments, a, b, c);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int OrientCrossingsInFull(Segment[] segments, Site a, Site b, Site c)
    {
        // Nearly all collinear triples lie on one input segment by construction, which takes no arithmetic to see.
        bool AllFrom(int s) => a.IsMadeFrom(segments, s) && b.IsMadeFrom(segments, s) && c.IsMadeFrom(segments, s);
        var crossing = !a.IsExact ? a : !b.IsExact ? b : c;
        if (a.Is(b) || b.Is(c) || a.Is(c) || AllFrom(crossing.First) || AllFrom(crossing.Second))
        {
            return 0;
        }

        using var scope = Dyadic.Open();
        return a.Lift<Dyadic>(segments).Cross(b.Lift<Dyadic>(segments)).Dot(c.Lift<Dyadic>(segments)).Sign;
    }

    /// <summary>The sign of a nonzero number, read from its sign bit: a comparison would compile to a branch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int SignOf(double value) => (int)(BitConverter.DoubleToInt64Bits(value) >> 63) | 1;

    // Whether to − from is computed without rounding. Undoing a rounded sum by its larger operand is always exact (as
    // in Fast2Sum), so one of the two checks reveals any error.
    private static bool IsExact(double to, double from) => to - (to - from) == from && (to - from) + from == to;
}
