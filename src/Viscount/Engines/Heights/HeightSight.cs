using Viscount.Geometry;

namespace Viscount.Engines;

/// <summary>The open segment between two points at two heights, and whether it touches any wall.</summary>
internal readonly struct HeightSight(Point from, double fromHeight, Point to, double toHeight)
{
    public bool IsClear(HeightTree tree) =>
        tree.Groups.Length == 0 || (from.Is(to) && fromHeight == toHeight) || !Touches(tree, tree.Groups.Length - 1);

    private bool Touches(HeightTree tree, int number)
    {
        ref readonly var group = ref tree.Groups[number];
        for (int lane = 0; lane < group.Count; lane++)
        {
            if (group.Height[lane] >= Math.Min(fromHeight, toHeight) && OverlapsBoxOf(group[lane])
                && (number < tree.WallGroups
                    ? Touches(group[lane], group.Height[lane])
                    : !PassesBeside(group[lane]) && Touches(tree, group.First + lane)))
            {
                return true;
            }
        }

        return false;
    }

    private bool OverlapsBoxOf(Segment s) =>
        Math.Max(s.A.X, s.B.X) >= Math.Min(from.X, to.X) && Math.Min(s.A.X, s.B.X) <= Math.Max(from.X, to.X)
        && Math.Max(s.A.Y, s.B.Y) >= Math.Min(from.Y, to.Y) && Math.Min(s.A.Y, s.B.Y) <= Math.Max(from.Y, to.Y);

    private bool PassesBeside(Segment box)
    {
        // The diagonal that lies across the line has the corners that are furthest to either side.
        var (a, b) = to.X > from.X == to.Y > from.Y
            ? (new Point(box.A.X, box.B.Y), new Point(box.B.X, box.A.Y))
            : (box.A, box.B);
        return Predicates.Orient(from, to, a) * Predicates.Orient(from, to, b) > 0;
    }

    /// <summary>For a wall whose box the segment's overlaps, and whose top is not below both its ends.</summary>
    private bool Touches(Segment wall, double height)
    {
        int sideOfFrom = Predicates.Orient(wall.A, wall.B, from), sideOfTo = Predicates.Orient(wall.A, wall.B, to);
        if (sideOfFrom == 0 && sideOfTo == 0)
        {
            return TouchesAlong(wall, height);
        }

        if (sideOfFrom * sideOfTo >= 0 || Predicates.Orient(from, to, wall.A) * Predicates.Orient(from, to, wall.B) > 0)
        {
            return false;
        }

        using var scope = Dyadic.Open();
        var line = Projective<Dyadic>.Of(sideOfFrom > 0 ? wall : new(wall.B, wall.A));
        return Clearance(line.Dot(Projective<Dyadic>.Of(from)), -line.Dot(Projective<Dyadic>.Of(to)), height) <= 0;
    }

    /// <summary>
    /// For a segment in the wall's own plane. It is lowest over the wall at one end of their overlap.
    /// </summary>
    private bool TouchesAlong(Segment wall, double height)
    {
        if (from.Is(to))
        {
            return Math.Min(fromHeight, toHeight) < height;
        }

        bool alongX = from.X != to.X;
        double sign = (alongX ? from.X < to.X : from.Y < to.Y) ? 1 : -1;
        double Along(Point p) => sign * (alongX ? p.X : p.Y);
        double start = Along(from), end = Along(to);
        double first = Math.Max(Math.Min(Along(wall.A), Along(wall.B)), start);
        double last = Math.Min(Math.Max(Along(wall.A), Along(wall.B)), end);
        double lowest = fromHeight <= toHeight ? first : last;
        if (first == end || last == start)
        {
            return false;
        }

        // The segment's own ends are no part of it, so it must be level, or lower than the top there.
        using var scope = Dyadic.Open();
        int clearance = Clearance(Dyadic.Of(lowest) - Dyadic.Of(start), Dyadic.Of(end) - Dyadic.Of(lowest), height);
        return clearance < 0 || (clearance == 0 && (fromHeight == toHeight || (lowest != start && lowest != end)));
    }

    /// <summary>
    /// The sign of the segment's height above a top, at a place so far from its start and from its end.
    /// </summary>
    private int Clearance(Dyadic before, Dyadic after, double height) => double.IsInfinity(height)
        ? -1
        : ((after * (Dyadic.Of(fromHeight) - Dyadic.Of(height)))
            + (before * (Dyadic.Of(toHeight) - Dyadic.Of(height)))).Sign;
}
