using Viscount.Geometry;
using Viscount.Scenes;

namespace Viscount.Engines;

/// <summary>The open segment between two points in space, and whether it touches any wall or the terrain.</summary>
internal readonly struct HeightSight(Vertex3 start, Vertex3 end) : IEdgeVisitor
{
    private readonly Top _line = new(start, end);

    private Point From => _line.Ends.A;

    private Point To => _line.Ends.B;

    public bool IsClear(HeightTree tree, Terrain? terrain)
    {
        if (From.Is(To) && _line.AtA == _line.AtB)
        {
            return true;
        }

        var (sight, shaft) = (this, Shaft.To(new(From, _line.AtA, 0), new(new(To, To), _line.AtB, _line.AtB), 0, 0));
        return !shaft.Search(tree, ref sight) && (terrain is null || !shaft.Search(terrain, ref sight));
    }

    /// <summary>Whether it touches the wall under a top.</summary>
    public bool Visit(in Top edge) => edge.High >= _line.Low && OverlapsBoxOf(edge.Ends) && Touches(edge);

    /// <summary>
    /// How far one top is above another where they cross in plan, times the cross product of their directions.
    /// </summary>
    private static T Clearance<T>(in Top upper, in Top lower)
        where T : struct, IReal<T>
    {
        static (T X, T Y, T Z) Between(Point from, double fromZ, Point to, double toZ) =>
            (T.Of(to.X) - T.Of(from.X), T.Of(to.Y) - T.Of(from.Y), T.Of(toZ) - T.Of(fromZ));
        var u = Between(upper.Ends.A, upper.AtA, upper.Ends.B, upper.AtB);
        var v = Between(lower.Ends.A, lower.AtA, lower.Ends.B, lower.AtB);
        var w = Between(lower.Ends.A, lower.AtA, upper.Ends.A, upper.AtA);
        return (w.X * ((u.Y * v.Z) - (u.Z * v.Y))) + (w.Y * ((u.Z * v.X) - (u.X * v.Z)))
            + (w.Z * ((u.X * v.Y) - (u.Y * v.X)));
    }

    private bool OverlapsBoxOf(Segment s) =>
        Math.Max(s.A.X, s.B.X) >= Math.Min(From.X, To.X) && Math.Min(s.A.X, s.B.X) <= Math.Max(From.X, To.X)
        && Math.Max(s.A.Y, s.B.Y) >= Math.Min(From.Y, To.Y) && Math.Min(s.A.Y, s.B.Y) <= Math.Max(From.Y, To.Y);

    /// <summary>For a wall whose box the segment's overlaps.</summary>
    private bool Touches(in Top top)
    {
        var (a, b) = top.Ends;
        int sideOfFrom = Predicates.Orient(a, b, From), sideOfTo = Predicates.Orient(a, b, To);
        if (sideOfFrom == 0 && sideOfTo == 0)
        {
            return TouchesAlong(top);
        }

        if (sideOfFrom * sideOfTo >= 0 || Predicates.Orient(From, To, a) * Predicates.Orient(From, To, b) > 0)
        {
            return false;
        }

        if (top.Low >= _line.High)
        {
            return true;
        }

        // The cross product of the directions has the sign of the side on which the segment starts.
        int sign = Clearance<Approx>(_line, top).CertainSign;
        if (sign == 0)
        {
            using var scope = Dyadic.Open();
            sign = Clearance<Dyadic>(_line, top).Sign;
        }

        return sign != sideOfFrom;
    }

    /// <summary>
    /// For a segment in the wall's own plane. It is lowest against the top at one end of their overlap.
    /// </summary>
    private bool TouchesAlong(Top top)
    {
        bool alongX = top.Ends.A.X != top.Ends.B.X;
        double sign = (alongX ? From.X <= To.X : From.Y <= To.Y) ? 1 : -1;
        double Along(Point p) => sign * (alongX ? p.X : p.Y);
        top = Along(top.Ends.A) < Along(top.Ends.B) ? top : top.Reversed;
        var (line, start, end, a, b) = (_line, Along(From), Along(To), Along(top.Ends.A), Along(top.Ends.B));
        double first = Math.Max(a, start), last = Math.Min(b, end);
        if (start < end && (first == end || last == start))
        {
            return false;
        }

        if (double.IsInfinity(top.AtA))
        {
            return true;
        }

        // An elevation at a place, times the length of its segment.
        static Dyadic At(double place, double from, double fromZ, double to, double toZ) =>
            ((Dyadic.Of(to) - Dyadic.Of(place)) * Dyadic.Of(fromZ))
            + ((Dyadic.Of(place) - Dyadic.Of(from)) * Dyadic.Of(toZ));
        using var scope = Dyadic.Open();
        var length = Dyadic.Of(b) - Dyadic.Of(a);
        if (start == end)
        {
            return ((Dyadic.Of(line.Low) * length) - At(start, a, top.AtA, b, top.AtB)).Sign < 0;
        }

        int SignAt(double place) =>
            ((At(place, start, line.AtA, end, line.AtB) * length)
                - (At(place, a, top.AtA, b, top.AtB) * (Dyadic.Of(end) - Dyadic.Of(start)))).Sign;

        // The segment's own ends are no part of it, so to graze the top there alone is not to touch it.
        var (atFirst, atLast) = (SignAt(first), SignAt(last));
        return atFirst < 0 || atLast < 0
            || (atFirst == 0 && (first != start || atLast == 0)) || (atLast == 0 && last != end);
    }
}
