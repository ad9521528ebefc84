using System.Runtime.InteropServices;
using Viscount.Scenes;

namespace Viscount.Queries;

/// <summary>Finds the upper envelope of the tops that an eye sees, and integrates it. One to a thread.</summary>
/// <remarks>
/// A direction is measured clockwise from +y along |x| + |y| = 1, from 0 to 4, which needs no trigonometry. Two tops
/// cross at most once, so envelopes are merged in pairs as in a merge sort.
/// </remarks>
internal sealed class SkylineTracer(Scene scene)
{
    private const double FullTurn = 4;

    // The tangent of the elevation of a wall without a top, at the least, and that of any wall at the most.
    private const double Upright = 1e100;

    // The envelopes that await a merge lie end to end, and the stack has where each starts.
    private readonly List<Arc> _arcs = [];
    private readonly List<Arc> _merged = [];
    private readonly Stack<int> _starts = new();

    private Point _observer, _tilt;
    private Scale _scale;
    private double _eye, _range, _stretch;
    private int _added;

    /// <summary>Starts an observer's skyline, with nothing in it.</summary>
    public void Begin(Point observer, in View view)
    {
        _arcs.Clear();
        _starts.Clear();
        (_observer, _scale, _added) = (observer, Scale.At(scene.Units, observer), 0);
        (_eye, _tilt) = scene.HasHeights
            ? (scene.Relief.ElevationOf(observer, view.Eye), scene.Relief.Curve.TiltAt(observer))
            : default;
        _range = view.Range ?? double.PositiveInfinity;

        // On a Mercator a unit of the plan covers less ground than a unit of height.
        _stretch = (scene.MetresPerUnit / scene.MetresPerUnitAt(observer)) ?? 1;
    }

    /// <summary>Adds the top of a segment, or an edge of the terrain as segment −1.</summary>
    public void Add(Top top, int segment)
    {
        if (top.TryOrient(_observer) && AddClockwise(top.Reversed, segment))
        {
            for (int carry = ++_added; carry % 2 == 0; carry /= 2)
            {
                MergeLastTwo();
            }
        }
    }

    /// <summary>Completes the skyline, and measures it.</summary>
    public SkyView End()
    {
        while (_starts.Count > 1)
        {
            MergeLastTwo();
        }

        return Measure();
    }

    /// <summary>The arcs of the last skyline.</summary>
    public SkylineArc[] Arcs() =>
        [.. _arcs.Select(arc => new SkylineArc(Bearing(arc.From), Bearing(arc.To), arc.Segment, arc.Slope))];

    private static double Dot(Point u, Point v) => (u.X * v.X) + (u.Y * v.Y);

    private static double Cross(Point u, Point v) => (u.X * v.Y) - (u.Y * v.X);

    private static double TurnOf(Point v)
    {
        double east = v.X / (Math.Abs(v.X) + Math.Abs(v.Y));
        return v.Y < 0 ? 2 - east : east < 0 ? FullTurn + east : east;
    }

    private static Point Direction(double turn)
    {
        double east = turn <= 1 ? turn : turn <= 3 ? 2 - turn : turn - FullTurn;
        return new(east, turn is > 1 and < 3 ? Math.Abs(east) - 1 : 1 - Math.Abs(east));
    }

    private static double Bearing(double turn) =>
        double.RadiansToDegrees(Math.Atan2(Direction(turn).X, Direction(turn).Y)) + (turn > 2 ? 360 : 0);

    private double RiseAt(Point p, double elevation) =>
        (elevation - _eye + (_tilt.X * (p.X - _observer.X)) + (_tilt.Y * (p.Y - _observer.Y))) * _stretch;

    /// <summary>
    /// Starts an envelope with the part of a top that is in range and above the eye. False if that has no width.
    /// </summary>
    private bool AddClockwise(in Top top, int segment)
    {
        var (a, b) = top.Ends;
        double riseA = RiseAt(a, top.AtA), riseB = RiseAt(b, top.AtB), range = _range;
        if (riseA <= 0 && riseB <= 0)
        {
            return false;
        }

        Point first = _scale.Between(_observer, a), last = _scale.Between(_observer, b), along = _scale.Between(a, b);
        double length = double.Hypot(along.X, along.Y);
        along = new(along.X / length, along.Y / length);

        // The wall runs clockwise, so the way towards it is on its left. The nearer end gives the better distance.
        var towards = new Point(-along.Y, along.X);
        var (start, end) = (Dot(along, first), Dot(along, last));
        bool isFirstNearer = Math.Abs(start) < Math.Abs(end);
        double distance = Math.Max(Dot(towards, isFirstNearer ? first : last), 0);
        double grade = riseA == riseB ? 0 : Math.Clamp((riseB - riseA) / length, -Upright, Upright);
        double rise = isFirstNearer ? riseA - (grade * start) : riseB - (grade * end);
        double halfChord = Math.Sqrt(Math.Max(range - distance, 0)) * Math.Sqrt(range + distance);
        Point At(double offset) =>
            new((towards.X * distance) + (along.X * offset), (towards.Y * distance) + (along.Y * offset));
        double least = riseA < 0 ? Math.Max(-rise / grade, -halfChord) : -halfChord;
        double most = riseB < 0 ? Math.Min(-rise / grade, halfChord) : halfChord;
        double from = TurnOf(start < least ? At(least) : first), to = TurnOf(end > most ? At(most) : last);

        // Rounding can put the ends of a sliver the wrong way round, which would make it almost a full turn.
        if (Math.Max(start, least) > Math.Min(end, most) || to - from + (to < from ? FullTurn : 0) is not (> 0 and < 3))
        {
            return false;
        }

        double tangent = rise == 0 ? 0 : Math.Clamp(rise / distance, -Upright, Upright);
        var slope = new Point((towards.X * tangent) + (along.X * grade), (towards.Y * tangent) + (along.Y * grade));
        var arc = new Arc(from, to, segment, slope);
        _starts.Push(_arcs.Count);
        _arcs.AddRange(from < to ? [arc] : [arc with { From = 0 }, arc with { To = FullTurn }]);
        return true;
    }

    private void MergeLastTwo()
    {
        int middle = _starts.Pop(), start = _starts.Peek(), i = start, j = middle;
        var arcs = CollectionsMarshal.AsSpan(_arcs);
        var none = new Arc(FullTurn, FullTurn, -1, default);
        _merged.Clear();
        for (double at = 0; i < middle || j < arcs.Length;)
        {
            Arc a = i < middle ? arcs[i] : none, b = j < arcs.Length ? arcs[j] : none;
            at = Math.Max(at, Math.Min(a.From, b.From));
            double end = Math.Min(a.From > at ? a.From : a.To, b.From > at ? b.From : b.To);
            if (a.From <= at && b.From <= at)
            {
                KeepHigher(a, b, at, end);
            }
            else
            {
                Keep(a.From <= at ? a : b, at, end);
            }

            (i, j, at) = (i + (i < middle && a.To <= end ? 1 : 0), j + (j < arcs.Length && b.To <= end ? 1 : 0), end);
        }

        CollectionsMarshal.SetCount(_arcs, start);
        _arcs.AddRange(CollectionsMarshal.AsSpan(_merged));
    }

    private void KeepHigher(in Arc a, in Arc b, double from, double to)
    {
        // The tops are level with each other at right angles to the difference of their slopes.
        var lead = new Point(a.Slope.X - b.Slope.X, a.Slope.Y - b.Slope.Y);
        double crossing = TurnOf(new(-lead.Y, lead.X)) % 2;
        crossing += crossing <= from ? 2 : 0;
        double middle = crossing > from && crossing < to ? crossing : to;
        Keep(Dot(lead, Direction((from + middle) / 2)) >= 0 ? a : b, from, middle);
        Keep(Dot(lead, Direction((middle + to) / 2)) >= 0 ? a : b, middle, to);
    }

    private void Keep(in Arc arc, double from, double to)
    {
        if (_merged is [.., var last] && last.Segment == arc.Segment && last.To == from && last.Slope.Is(arc.Slope))
        {
            _merged[^1] = last with { To = to };
        }
        else if (from < to)
        {
            _merged.Add(arc with { From = from, To = to });
        }
    }

    /// <summary>
    /// At an angle ψ from the way towards a wall, tan β = K cos ψ. With S² = 1 + K², the integral of cos²β is then
    /// atan(tan ψ / S) / S, and that of sin β is asin(K sin ψ / S).
    /// </summary>
    private SkyView Measure()
    {
        double shaded = 0, covered = 0;
        foreach (var arc in _arcs)
        {
            double k = double.Hypot(arc.Slope.X, arc.Slope.Y), s = double.Hypot(1, k);
            foreach (var (turn, sign) in (ReadOnlySpan<(double, int)>)[(arc.From, -1), (arc.To, 1)])
            {
                // These are K sin ψ and K cos ψ, times the length of the direction.
                var direction = Direction(turn);
                double sin = Cross(direction, arc.Slope), cos = Math.Max(Dot(direction, arc.Slope), 0);
                shaded += sign * (Math.Atan2(sin, cos) - (Math.Atan2(sin, s * cos) / s));
                covered += sign * Math.Atan2(sin, Math.Sqrt(Dot(direction, direction) + (cos * cos)));
            }
        }

        return new(1 - (shaded / Math.Tau), 1 - (covered / Math.Tau));
    }

    /// <summary>The directions in which one wall is highest. Its slope is as in <see cref="SkylineArc"/>.</summary>
    private readonly record struct Arc(double From, double To, int Segment, Point Slope);
}
