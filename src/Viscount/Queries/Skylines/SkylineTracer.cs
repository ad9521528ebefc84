using System.Runtime.CompilerServices;
using Viscount.Scenes;
using static Viscount.Queries.SkyArc;

namespace Viscount.Queries;

/// <summary>Turns the tops that an eye sees into arcs, and those into its skyline. One to a thread.</summary>
internal sealed class SkylineTracer(Scene scene)
{
    // The tangent of the elevation of a wall without a top, at the least, and that of any wall at the most.
    private const double Upright = 1e100;

    private readonly SkyEnvelope _envelope = new();

    private Point _observer, _tilt;
    private Scale _scale;
    private double _eye, _range, _stretch;

    /// <summary>Starts an observer's skyline, with nothing in it.</summary>
    public void Begin(Point observer, in View view)
    {
        _envelope.Clear();
        (_observer, _scale) = (observer, Scale.At(scene.Units, observer));
        (_eye, _tilt) = scene.HasHeights
            ? (scene.Relief.ElevationOf(observer, view.Eye), scene.Relief.Curve.TiltAt(observer))
            : default;
        _range = view.Range ?? double.PositiveInfinity;

        // On a Mercator a unit of the plan covers less ground than a unit of height.
        _stretch = (scene.MetresPerUnit / scene.MetresPerUnitAt(observer)) ?? 1;
    }

    /// <summary>Adds the top of a segment, or an edge of the terrain as segment −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Top top, int segment)
    {
        if (top.TryOrient(_observer))
        {
            AddClockwise(top.Reversed, segment);
        }
    }

    /// <summary>Completes the skyline, and measures it.</summary>
    public SkyView End()
    {
        _envelope.Find();
        return SkyIntegrals.Measure(_envelope.Arcs);
    }

    /// <summary>The arcs of the last skyline.</summary>
    public SkylineArc[] Arcs() =>
        Array.ConvertAll(
            _envelope.Arcs.ToArray(), arc =>
                new SkylineArc(Bearing(arc.From), Bearing(arc.To), arc.Segment, arc.Slope));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double RiseAt(Point p, double elevation) =>
        (elevation - _eye + (_tilt.X * (p.X - _observer.X)) + (_tilt.Y * (p.Y - _observer.Y))) * _stretch;

    /// <summary>Adds the part of a top that is in range and above the eye, if that has any width.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddClockwise(in Top top, int segment)
    {
        var (a, b) = top.Ends;
        double riseA = RiseAt(a, top.AtA), riseB = RiseAt(b, top.AtB), range = _range;
        if (riseA <= 0 && riseB <= 0)
        {
            return;
        }

        Point first = _scale.Between(_observer, a), last = _scale.Between(_observer, b), along = _scale.Between(a, b);
        double length = Length(along);
        along = new(along.X / length, along.Y / length);

        // The wall runs clockwise, so the way towards it is on its left. The nearer end gives the better distance.
        var towards = new Point(-along.Y, along.X);
        var (start, end) = (Dot(along, first), Dot(along, last));
        bool isFirstNearer = Math.Abs(start) < Math.Abs(end);
        double distance = Math.Max(Dot(towards, isFirstNearer ? first : last), 0);
        double grade = riseA == riseB ? 0 : Math.Clamp((riseB - riseA) / length, -Upright, Upright);
        double rise = isFirstNearer ? riseA - (grade * start) : riseB - (grade * end);
        double halfChord = double.IsFinite(range)
            ? Math.Sqrt(Math.Max(range - distance, 0)) * Math.Sqrt(range + distance)
            : range;
        var foot = new Point(towards.X * distance, towards.Y * distance);
        double least = riseA < 0 ? Math.Max(-rise / grade, -halfChord) : -halfChord;
        double most = riseB < 0 ? Math.Min(-rise / grade, halfChord) : halfChord;
        double from = TurnOf(start < least ? new(foot.X + (along.X * least), foot.Y + (along.Y * least)) : first);
        double to = TurnOf(end > most ? new(foot.X + (along.X * most), foot.Y + (along.Y * most)) : last);

        // Rounding can put the ends of a sliver the wrong way round, which would make it almost a full turn.
        if (Math.Max(start, least) > Math.Min(end, most) || to - from + (to < from ? FullTurn : 0) is not (> 0 and < 3))
        {
            return;
        }

        double tangent = rise == 0 ? 0 : Math.Clamp(rise / distance, -Upright, Upright);
        var slope = new Point((towards.X * tangent) + (along.X * grade), (towards.Y * tangent) + (along.Y * grade));
        var arc = new SkyArc(from, to, segment, slope);
        if (from > to && to > 0)
        {
            _envelope.Add(arc with { From = 0 });
        }

        if (from < FullTurn)
        {
            _envelope.Add(from < to ? arc : arc with { To = FullTurn });
        }
    }
}
