using System.Runtime.CompilerServices;
using Viscount.Scenes;

namespace Viscount.Queries;

/// <summary>Draws an isovist's outline counter-clockwise, and measures it, in doubles. One to a thread.</summary>
/// <remarks>
/// Corners are in the scene's coordinates. A heading is a vector from the observer in lengths (metres, for a scene in
/// degrees), of about unit size so that products neither overflow nor underflow.
/// </remarks>
internal sealed class IsovistPen(Scene scene)
{
    private const double ArcStep = Math.PI / 360;

    private IsovistBuffer _isovist = null!;
    private List<Point> _outline = null!;
    private Point _observer;
    private Scale _scale;
    private double _range;
    private double _doubleArea;
    private double _perimeter;

    // The last corner; NaN before the first.
    private Point _last;

    private bool HasRange => _range < double.PositiveInfinity;

    private Bounds Box => (scene.Segments.IsEmpty ? Bounds.Empty : scene.Bounds).Including(_observer);

    public void Begin(Point observer, double range, IsovistBuffer isovist)
    {
        (_observer, _scale, _range) = (observer, Scale.At(scene.Units, observer), range);
        (_isovist, _outline, _doubleArea, _perimeter) = (isovist, isovist.Corners, 0, 0);
        _last = new(double.NaN, double.NaN);
    }

    /// <summary>The heading of a vector in the scene's coordinates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Point Heading(Point vector)
    {
        var (x, y) = _scale.Between(default, vector);
        double size = Math.Abs(x) + Math.Abs(y);
        return size > 0 ? new(x / size, y / size) : default;
    }

    /// <summary>Where a heading meets a wall.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Point Meeting(in Segment wall, Point heading)
    {
        double toA = Math.Abs(Cross(heading, Local(wall.A))), toB = Math.Abs(Cross(heading, Local(wall.B)));
        return Lerp(wall.A, wall.B, toA / (toA + toB));
    }

    /// <summary>Draws a stretch of wall between two headings, with arcs where it is out of range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Wall(int label, Point from, Point to, Point right, Point left)
    {
        if (HasRange && (Length(Local(from)) >= _range || Length(Local(to)) >= _range))
        {
            (right, left) = WallPartlyInRange(from, to, right, left);
        }
        else
        {
            LineTo(from);
            LineTo(to);
        }

        _isovist.Stretches.Add(new(label, Math.Abs(Cross(right, left)), Dot(right, left)));
    }

    /// <summary>Draws a part of the view, under half a turn, that shows no wall.</summary>
    public void Open(Point right, Point left)
    {
        _isovist.IsCut = true;
        if (HasRange)
        {
            Arc(Unit(right), Unit(left));
            return;
        }

        var box = Box;
        ReadOnlySpan<Point> corners =
            [new(box.MaxX, box.MaxY), new(box.MinX, box.MaxY), new(box.MinX, box.MinY), new(box.MaxX, box.MinY)];

        // The corners go round from the one in the quadrant of the first heading.
        int first = right switch { { X: > 0, Y: >= 0 } => 0, { Y: > 0 } => 1, { X: < 0 } => 2, _ => 3 };
        LineTo(OnBox(box, Unit(right)));
        for (int i = first; i < first + corners.Length; i++)
        {
            var corner = corners[i % corners.Length];
            if (Cross(right, Local(corner)) > 0 && Cross(Local(corner), left) > 0)
            {
                LineTo(corner);
            }
        }

        LineTo(OnBox(box, Unit(left)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void LineTo(Point p)
    {
        if (_last.Is(p))
        {
            return;
        }

        if (_outline.Count > 0)
        {
            _doubleArea += Cross(Local(_last), Local(p));
            _perimeter += Length(_scale.Between(_last, p));
        }

        _outline.Add(_last = p);
    }

    public void Close()
    {
        if (_outline.Count > 1)
        {
            LineTo(_outline[0]);
            _outline.RemoveAt(_outline.Count - 1);
        }

        if (_isovist.IsCut && !HasRange)
        {
            TrimSpikes();
        }

        (_isovist.Area, _isovist.Perimeter) = (_doubleArea / 2, _perimeter);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Cross(Point u, Point v) => (u.X * v.Y) - (u.Y * v.X);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Dot(Point u, Point v) => (u.X * v.X) + (u.Y * v.Y);

    // Hypot is several times slower, and is needed only where the square overflows or underflows.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Length(Point v) =>
        Dot(v, v) is > 1e-280 and < 1e280 and var square ? Math.Sqrt(square) : double.Hypot(v.X, v.Y);

    private static Point Unit(Point v) => Length(v) is > 0 and var length ? new(v.X / length, v.Y / length) : v;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Point Lerp(Point a, Point b, double t) =>
        t >= 1 ? b : t > 0 ? new(a.X + (t * (b.X - a.X)), a.Y + (t * (b.Y - a.Y))) : a;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Point Local(Point p) => _scale.Between(_observer, p);

    private Point At(Point unit, double distance) =>
        new(_observer.X + (unit.X * distance / _scale.X), _observer.Y + (unit.Y * distance / _scale.Y));

    /// <summary>Returns the headings of the part that is in range.</summary>
    private (Point Right, Point Left) WallPartlyInRange(Point from, Point to, Point right, Point left)
    {
        // The wall's line is inside the circle for half a chord on either side of the point nearest to the observer.
        Point start = Local(from), along = _scale.Between(from, to), unit = Unit(along);
        double nearest = -Dot(start, unit), gap = Math.Abs(Cross(start, unit)), length = Length(along);
        double halfChord = Math.Sqrt(Math.Max(0, _range - gap)) * Math.Sqrt(_range + gap);
        var entry = from;
        if (nearest - halfChord > 0)
        {
            entry = Lerp(from, to, (nearest - halfChord) / length);
            Open(right, Unit(Local(entry)));
            right = Unit(Local(entry));
        }

        var exit = nearest + halfChord < length ? Lerp(from, to, (nearest + halfChord) / length) : to;
        LineTo(entry);
        LineTo(exit);
        if (exit.Is(to))
        {
            return (right, left);
        }

        Open(Unit(Local(exit)), left);
        return (right, Unit(Local(exit)));
    }

    private void Arc(Point right, Point left)
    {
        double angle = Math.Atan2(Math.Abs(Cross(right, left)), Dot(right, left));
        int steps = (int)Math.Ceiling(angle / ArcStep);
        var (sin, cos) = Math.SinCos(angle / Math.Max(steps, 1));
        LineTo(At(right, _range));
        for (int step = 1; step <= steps; step++)
        {
            right = step == steps ? left : new((right.X * cos) - (right.Y * sin), (right.X * sin) + (right.Y * cos));
            _outline.Add(_last = At(right, _range));
        }

        _doubleArea += angle * _range * _range;
        _perimeter += angle * _range;
    }

    private Point OnBox(in Bounds box, Point unit)
    {
        var side = new Point(unit.X > 0 ? box.MaxX : box.MinX, unit.Y > 0 ? box.MaxY : box.MinY);
        double toX = unit.X == 0 ? double.PositiveInfinity : Local(side).X / unit.X;
        double toY = unit.Y == 0 ? double.PositiveInfinity : Local(side).Y / unit.Y;
        var end = At(unit, Math.Min(toX, toY));
        return toX <= toY
            ? new(side.X, Math.Clamp(end.Y, box.MinY, box.MaxY))
            : new(Math.Clamp(end.X, box.MinX, box.MaxX), side.Y);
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

        // Only a few corners are ever removed. Each removal steps back, since it may leave another spike.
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

        _perimeter = 0;
        for (int i = 0; i < _outline.Count; i++)
        {
            _perimeter += Length(_scale.Between(_outline[i], _outline[(i + 1) % _outline.Count]));
        }
    }
}
