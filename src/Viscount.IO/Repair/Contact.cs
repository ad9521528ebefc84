using Viscount.Geometry;

namespace Viscount.IO.Repair;

/// <summary>Exact relations between two segments, neither of zero length.</summary>
internal static class Contact
{
    /// <summary>Whether they meet in one point that is an end of neither.</summary>
    public static bool Cross(Segment s, Segment t) => Straddle(s, t) < 0 && Straddle(t, s) < 0;

    /// <summary>Whether they have any point in common.</summary>
    public static bool Touch(Segment s, Segment t) =>
        Collinear(s, t)
            ? Common(s, t) is var (from, to) && !to.Precedes(from)
            : Straddle(s, t) <= 0 && Straddle(t, s) <= 0;

    /// <summary>The stretch that they share, or null if they share a point at most.</summary>
    public static Segment? Overlap(Segment s, Segment t) =>
        Common(s, t) is var common && common.A.Precedes(common.B) && Collinear(s, t) ? common : null;

    /// <summary>The crossing of two segments that <see cref="Cross"/>, rounded to doubles.</summary>
    public static Point Crossing(Segment s, Segment t) => Site.Crossing([s, t], 0, 1).At;

    /// <summary>The segment with its lesser end first.</summary>
    public static Segment Ordered(Segment s) => s.B.Precedes(s.A) ? new(s.B, s.A) : s;

    private static int Straddle(Segment line, Segment s) =>
        Predicates.Orient(line.A, line.B, s.A) * Predicates.Orient(line.A, line.B, s.B);

    private static bool Collinear(Segment s, Segment t) =>
        Predicates.Orient(s.A, s.B, t.A) == 0 && Predicates.Orient(s.A, s.B, t.B) == 0;

    /// <summary>From the later start to the earlier end.</summary>
    private static Segment Common(Segment s, Segment t)
    {
        (s, t) = (Ordered(s), Ordered(t));
        return new(s.A.Precedes(t.A) ? t.A : s.A, s.B.Precedes(t.B) ? s.B : t.B);
    }
}
