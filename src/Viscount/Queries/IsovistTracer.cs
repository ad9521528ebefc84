using Viscount.Engines;
using Viscount.Geometry;
using Viscount.Mesh;

namespace Viscount.Queries;

/// <summary>Draws and measures one view's sectors, in doubles.</summary>
internal sealed class IsovistTracer(Scene scene, WallLabels labels, ViewLimits limits)
{
    private const double ArcStep = Math.PI / 360;

    private readonly List<Point> _outline = [];
    private readonly Bounds _box = scene.Segments.IsEmpty
        ? Bounds.Empty.Including(limits.Observer)
        : scene.Bounds.Including(limits.Observer);
    private double _area;
    private double _perimeter;
    private bool _isCut;

    public Isovist Trace(List<Sector> sectors, int[] targets, int[]? targetOf)
    {
        double[] degrees = new double[targets.Length];
        if (limits.HasCone)
        {
            LineTo(limits.Observer);
        }

        foreach (var (wall, right, left) in Joined(sectors))
        {
            double angle = wall == labels.Frame
                ? Open(Heading(right), Heading(left))
                : Wall(scene.Segments[labels.Split(wall).Segment], right, left);
            foreach (int target in labels.SegmentsOf(wall)
                .Select(s => targetOf?[s] ?? s)
                .Where(target => target >= 0)
                .Distinct())
            {
                degrees[Array.BinarySearch(targets, target)] += double.RadiansToDegrees(angle);
            }
        }

        if (_outline.Count > 1)
        {
            LineTo(_outline[0]);
            _outline.RemoveAt(_outline.Count - 1);
        }

        if (_isCut && double.IsInfinity(limits.Range))
        {
            TrimSpikes();
        }

        return new([.. _outline], targets, degrees, _area, _perimeter, _isCut);
    }

    private static double Cross(Point u, Point v) => (u.X * v.Y) - (u.Y * v.X);

    private static double Length(Point v) => double.Hypot(v.X, v.Y);

    private static Point Unit(Point v) => Length(v) is > 0 and var length ? new(v.X / length, v.Y / length) : v;

    /// <summary>The angle between two unit vectors, the second at most half a turn to the left.</summary>
    private static double Between(Point u, Point v) => Math.Atan2(Math.Abs(Cross(u, v)), (u.X * v.X) + (u.Y * v.Y));

    private static Point Lerp(Point a, Point b, double t) =>
        t >= 1 ? b : t > 0 ? new(a.X + (t * (b.X - a.X)), a.Y + (t * (b.Y - a.Y))) : a;

    /// <summary>Joins neighbouring sectors of one wall, so that the mesh leaves no trace in the outline.</summary>
    private IEnumerable<Sector> Joined(List<Sector> sectors)
    {
        int start = limits.HasCone ? 0 : Math.Max(0, sectors.FindIndex(sector => sector.Wall != sectors[^1].Wall));
        for (int i = 0; i < sectors.Count; i++)
        {
            var sector = sectors[(start + i) % sectors.Count];
            while (i + 1 < sectors.Count && sectors[(start + i + 1) % sectors.Count] is var next
                && next.Wall == sector.Wall && limits.Viewpoint.Turn(sector.Right, next.Left) > 0)
            {
                (sector, i) = (sector with { Left = next.Left }, i + 1);
            }

            yield return sector;
        }
    }

    /// <summary>
    /// Where the outline runs out along a side of the bounds and back, it encloses nothing, and is no part of the
    /// perimeter.
    /// </summary>
    private void TrimSpikes()
    {
        static bool TurnsBack(Point a, Point b, Point c) =>
            (a.X == b.X && b.X == c.X && (b.Y >= Math.Max(a.Y, c.Y) || b.Y <= Math.Min(a.Y, c.Y)))
            || (a.Y == b.Y && b.Y == c.Y && (b.X >= Math.Max(a.X, c.X) || b.X <= Math.Min(a.X, c.X)));

        // Only a few corners are ever removed, and each removal steps back, since it may bare another.
        for (int i = 0, sound = 0; _outline.Count > 1 && sound < _outline.Count; i %= _outline.Count)
        {
            int count = _outline.Count;
            if (TurnsBack(_outline[(i + count - 1) % count], _outline[i], _outline[(i + 1) % count]))
            {
                _outline.RemoveAt(i);
                (i, sound) = (i + count - 2, 0);
            }
            else
            {
                (i, sound) = (i + 1, sound + 1);
            }
        }

        _perimeter = _outline.Select(
            (corner, i) => Length(limits.Scale.Between(corner, _outline[(i + 1) % _outline.Count])))
            .Sum();
    }

    private Point Local(Point p) => limits.Scale.Between(limits.Observer, p);

    private Point Heading(in Direction d) =>
        Unit(limits.Scale.Between(d.IsVector ? default : limits.Observer, d.Site.At));

    private Point At(Point heading, double distance) =>
        new(
            limits.Observer.X + (heading.X * distance / limits.Scale.X),
            limits.Observer.Y + (heading.Y * distance / limits.Scale.Y));

    /// <summary>
    /// Draws what shows of a wall, with arcs where it is out of range. Returns the angle of the part in range.
    /// </summary>
    private double Wall(Segment wall, in Direction right, in Direction left)
    {
        Point Meeting(in Direction ray)
        {
            bool isOnWall =
                !ray.IsVector && Predicates.Orient(scene.SegmentArray, new(wall.A), new(wall.B), ray.Site) == 0;
            double toA = Math.Abs(Cross(Heading(ray), Local(wall.A)));
            double toB = Math.Abs(Cross(Heading(ray), Local(wall.B)));
            return isOnWall ? ray.Site.At : Lerp(wall.A, wall.B, toA / (toA + toB));
        }

        Point from = Meeting(right), to = Meeting(left), first = Heading(right), last = Heading(left), a = Local(from);

        // Where the wall's line enters and leaves the circle, as lengths along it.
        Point along = limits.Scale.Between(from, to), unit = Unit(along);
        double foot = -((a.X * unit.X) + (a.Y * unit.Y)), gap = Math.Abs(Cross(a, unit)), length = Length(along);
        double half = Math.Sqrt(Math.Max(0, limits.Range - gap)) * Math.Sqrt(limits.Range + gap);
        if (foot - half > 0)
        {
            Point entry = Lerp(from, to, (foot - half) / length), heading = Unit(Local(entry));
            Open(first, heading);
            first = heading;
            LineTo(entry);
        }
        else
        {
            LineTo(from);
        }

        var exit = foot + half < length ? Lerp(from, to, (foot + half) / length) : to;
        LineTo(exit);
        if (!exit.Is(to))
        {
            Open(Unit(Local(exit)), last);
            last = Unit(Local(exit));
        }

        return Between(first, last);
    }

    /// <summary>Draws a part of the view that shows no wall, and so takes up no target's angle.</summary>
    private double Open(Point right, Point left)
    {
        _isCut = true;
        if (double.IsFinite(limits.Range))
        {
            Arc(right, left);
            return 0;
        }

        LineTo(OnBox(right));
        Point[] corners =
        [
            new(_box.MinX, _box.MinY), new(_box.MaxX, _box.MinY), new(_box.MaxX, _box.MaxY), new(_box.MinX, _box.MaxY),
        ];
        foreach (var corner in corners.Where(c => Cross(right, Local(c)) > 0 && Cross(Local(c), left) > 0)
            .OrderBy(c => Between(right, Unit(Local(c)))))
        {
            LineTo(corner);
        }

        LineTo(OnBox(left));
        return 0;
    }

    private void Arc(Point right, Point left)
    {
        double angle = Between(right, left), start = Math.Atan2(right.Y, right.X);
        LineTo(At(right, limits.Range));
        for (int step = 1, steps = (int)Math.Ceiling(angle / ArcStep); step <= steps; step++)
        {
            var (sin, cos) = Math.SinCos(start + (angle * step / steps));
            _outline.Add(At(step == steps ? left : new(cos, sin), limits.Range));
        }

        (_area, _perimeter) = (_area + (angle * limits.Range * limits.Range / 2), _perimeter + (angle * limits.Range));
    }

    private Point OnBox(Point heading)
    {
        var side = new Point(heading.X > 0 ? _box.MaxX : _box.MinX, heading.Y > 0 ? _box.MaxY : _box.MinY);
        double toX = heading.X == 0 ? double.PositiveInfinity : Local(side).X / heading.X;
        double toY = heading.Y == 0 ? double.PositiveInfinity : Local(side).Y / heading.Y;
        var end = At(heading, Math.Min(toX, toY));
        return toX <= toY
            ? new(side.X, Math.Clamp(end.Y, _box.MinY, _box.MaxY))
            : new(Math.Clamp(end.X, _box.MinX, _box.MaxX), side.Y);
    }

    private void LineTo(Point p)
    {
        if (_outline is [.., var last])
        {
            if (last.Is(p))
            {
                return;
            }

            (_area, _perimeter) =
                (_area + (Cross(Local(last), Local(p)) / 2), _perimeter + Length(limits.Scale.Between(last, p)));
        }

        _outline.Add(p);
    }
}
