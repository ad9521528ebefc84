using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Viscount.Runtime;
using Viscount.Scenes;

namespace Viscount.Queries;

/// <summary>Draws an isovist's outline counter-clockwise, and measures it, in doubles. One to a thread.</summary>
/// <remarks>
/// Corners are in the scene's coordinates. A heading is a vector from the observer in lengths (metres, for a scene in
/// degrees), of about unit size so that products neither overflow nor underflow.
/// </remarks>
internal sealed class IsovistPen(Units units)
{
    private const double ArcStep = Math.PI / 360;

    // Two ends and the box's four corners, or two ends and the starts of two arcs.
    private const int MostCornersInSector = 6;

    private IsovistBuffer _isovist = null!;
    private Point _observer;
    private Scale _scale;
    private double _range;
    private Bounds _box;
    private double _doubleArea;
    private double _perimeter;

    // The corners so far, the last of them or else NaN, and the one up to which the outline has been measured.
    private Point[] _corners = [];
    private int _count;
    private Vector128<double> _last;
    private int _measured;
    private int _roomBesideArcs;
    private WallAngle[] _stretches = [];
    private int _stretchCount;
    private int _roomForStretches;

    private bool HasRange => _range < double.PositiveInfinity;

    /// <summary>Starts the outline of a view of so many sectors, which a box cuts off if no range does.</summary>
    public void Begin(Point observer, double range, Bounds box, int sectors, IsovistBuffer isovist)
    {
        (_box, _stretchCount, _roomForStretches) = (box, 0, sectors);
        _roomBesideArcs = (MostCornersInSector * sectors) + 2;
        Reserve(ref _corners, _roomBesideArcs);
        Reserve(ref _stretches, sectors);
        (_observer, _scale, _range) = (observer, Scale.At(units, observer), range);
        (_isovist, _count, _measured, _doubleArea, _perimeter) = (isovist, 0, 0, 0, 0);
        _last = Vector128.Create(double.NaN);
        isovist.From = (observer, _scale, range);
    }

    /// <summary>The heading of a vector in the scene's coordinates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Point Heading(Point vector)
    {
        var (x, y) = _scale.Between(default, vector);
        double size = Math.Abs(x) + Math.Abs(y);
        return size > 0 ? new(x / size, y / size) : default;
    }

    /// <summary>
    /// Where a heading meets a wall: it divides the wall in the ratio of its distances from the ends.
    /// </summary>
    public Point Meeting(in Segment wall, Point heading)
    {
        double toA = Math.Abs(Cross(heading, Local(wall.A))), toB = Math.Abs(Cross(heading, Local(wall.B)));
        return Lerp(wall.A, wall.B, toA / (toA + toB));
    }

    /// <summary>
    /// Draws the stretch of a wall in range between the rays through two points, each an end of the wall or in front of
    /// it. Returns false, and draws nothing, if one may be in the middle of the wall, or if the numbers are extreme.
    /// </summary>
    /// <remarks>
    /// This is <see cref="Meeting"/> for both rays at once, a lane each, with no branch on which they are.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryWall(int label, in Segment wall, in Point right, in Point left)
    {
        var scale = Vector128.Create(_scale.X, _scale.Y);
        var ends = Unsafe.BitCast<Segment, Vector256<double>>(wall);
        Vector128<double> a = ends.GetLower(), b = ends.GetUpper(), observer = Load(_observer);
        Vector128<double> toA = a - observer, toB = b - observer, toRight = Load(right) - observer;
        Vector128<double> toLeft = Load(left) - observer;
        Vector128<double> xs = Lanes.Firsts(toRight, toLeft), ys = Lanes.Seconds(toRight, toLeft);

        // Twice the areas of the triangles that each point makes with the observer and an end. Towards an end, one is
        // exactly 0. Together they reach the wall's whole triangle only for a point on the wall. The margin is a
        // hundred times their rounding errors.
        var fromA = Vector128.Abs((xs * Lanes.Seconds(toA, toA)) - (ys * Lanes.Firsts(toA, toA)));
        var fromB = Vector128.Abs((xs * Lanes.Seconds(toB, toB)) - (ys * Lanes.Firsts(toB, toB)));
        Vector128<double> both = fromA + fromB, least = Vector128.MinNative(fromA, fromB);
        double size = Vector128.Sum(Vector128.Abs(toA) + Vector128.Abs(toB));
        double whole = Math.Abs(Cross(toA, toB)) - (1e-13 * size * size);
        var isPlain = Vector128.Equals(least, default) | Vector128.LessThan(both, Vector128.Create(whole));
        double sine = Math.Abs(Cross(toRight * scale, toLeft * scale));
        double cosine = Vector128.Sum(toRight * scale * (toLeft * scale));
        if ((isPlain & Vector128.GreaterThan(both, Vector128.Create(1e-200))).ExtractMostSignificantBits() != 0b11
            || sine + Math.Abs(cosine) is not (> 1e-200 and < 1e200))
        {
            return false;
        }

        // Measuring from the nearer end makes the ends exact.
        Vector128<double> shares = least / both, isNearB = Vector128.LessThan(fromB, fromA);
        LineTo(Towards(a, b, Lanes.Firsts(shares, shares), Lanes.Firsts(isNearB, isNearB)));
        LineTo(Towards(a, b, Lanes.Seconds(shares, shares), Lanes.Seconds(isNearB, isNearB)));
        AddStretch(label, cosine / sine);
        return true;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector128<double> Towards(
            Vector128<double> a, Vector128<double> b, Vector128<double> share, Vector128<double> fromB) =>
            Vector128.ConditionalSelect(fromB, b - (share * (b - a)), a + (share * (b - a)));
    }

    /// <summary>Draws a stretch of wall between two headings, with arcs where it is out of range.</summary>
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

        AddStretch(label, Dot(right, left) / Math.Abs(Cross(right, left)));
    }

    /// <summary>Says that the last stretch of wall shows some segments that its label does not name.</summary>
    public void Credit(ReadOnlySpan<int> segments)
    {
        Reserve(ref _stretches, _roomForStretches += segments.Length);
        foreach (int segment in segments)
        {
            AddStretch(~segment, 0);
        }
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

        var box = _box;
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

    public void LineTo(Point p) => LineTo(Vector128.Create(p.X, p.Y));

    public void Close()
    {
        if (_isovist.IsCut && !HasRange)
        {
            TrimSpikes();
        }

        if (_count > 1)
        {
            LineTo(_corners[0]);
            Measure();
            _count--;
        }

        _isovist.Stretches.AddRange(_stretches.AsSpan(0, _stretchCount));
        _isovist.Corners.AddRange(_corners.AsSpan(0, _count));

        (_isovist.Area, _isovist.Perimeter) = (_doubleArea / 2, _perimeter);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Cross(Point u, Point v) => (u.X * v.Y) - (u.Y * v.X);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Dot(Point u, Point v) => (u.X * v.X) + (u.Y * v.Y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<double> Load(in Point p) =>
        Vector128.LoadUnsafe(ref Unsafe.As<Point, double>(ref Unsafe.AsRef(in p)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Cross(Vector128<double> u, Vector128<double> v)
    {
        var products = u * Vector128.Shuffle(v, Vector128.Create(1, 0));
        return products[0] - products[1];
    }

    private static void Reserve<T>(ref T[] items, int length)
    {
        if (items.Length < length)
        {
            Array.Resize(ref items, 2 * length);
        }
    }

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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void LineTo(Vector128<double> corner)
    {
        // Whether a corner repeats the last cannot be predicted, so it is written either way, and kept by counting it.
        Unsafe.As<Point, Vector128<double>>(ref _corners[_count]) = corner;
        _count += (int)(6 - Vector128.Equals(corner, _last).ExtractMostSignificantBits()) >> 2;
        _last = corner;
    }

    // Field by field: copying a record that was just written would stall until the division that made it is done.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddStretch(int label, double cotangent)
    {
        ref var stretch = ref _stretches[_stretchCount++];
        stretch.Label = label;
        stretch.Cotangent = cotangent;
    }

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
        Reserve(ref _corners, _count + steps + _roomBesideArcs);
        LineTo(At(right, _range));
        Measure();
        for (int step = 1; step <= steps; step++)
        {
            right = step == steps ? left : new((right.X * cos) - (right.Y * sin), (right.X * sin) + (right.Y * cos));
            LineTo(At(right, _range));
        }

        _measured = _count - 1;
        _doubleArea += angle * _range * _range;
        _perimeter += angle * _range;
    }

    /// <summary>Adds the straight edges since the last measurement to the area and the perimeter.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Measure()
    {
        var corners = _corners.AsSpan(_measured.._count);
        double doubleArea = 0, perimeter = 0;
        var (observer, scale) = (Load(_observer), Vector128.Create(_scale.X, _scale.Y));
        for (int i = 1; i < corners.Length; i++)
        {
            Vector128<double> from = Load(corners[i - 1]), to = Load(corners[i]), edge = (to - from) * scale;
            doubleArea += Cross((from - observer) * scale, (to - observer) * scale);
            perimeter += Length(new(edge[0], edge[1]));
        }

        (_doubleArea, _perimeter, _measured) = (_doubleArea + doubleArea, _perimeter + perimeter, _count - 1);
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
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TrimSpikes()
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static bool TurnsBack(Point a, Point b, Point c) =>
            (a.X == b.X && b.X == c.X && (b.Y >= Math.Max(a.Y, c.Y) || b.Y <= Math.Min(a.Y, c.Y)))
            || (a.Y == b.Y && b.Y == c.Y && (b.X >= Math.Max(a.X, c.X) || b.X <= Math.Min(a.X, c.X)));

        // Each removal may leave another spike before it.
        var (corners, first, end) = (_corners, 0, 0);
        foreach (var corner in corners.AsSpan(0, _count))
        {
            while (end > 1 && TurnsBack(corners[end - 2], corners[end - 1], corner))
            {
                end--;
            }

            corners[end++] = corner;
        }

        // The last spikes are where the outline closes.
        for (int before = 0; end - first > 1 && end - first != before;)
        {
            before = end - first;
            end -= TurnsBack(corners[end - 2], corners[end - 1], corners[first]) ? 1 : 0;
            first += end - first > 1 && TurnsBack(corners[end - 1], corners[first], corners[first + 1]) ? 1 : 0;
        }

        corners.AsSpan(first..end).CopyTo(corners);
        (_count, _last) = (end - first, end > first ? Load(corners[end - first - 1]) : _last);
    }
}
