using System.Runtime.CompilerServices;
using Viscount.Geometry;
using Viscount.Runtime;

namespace Viscount.Engines;

/// <summary>Applies a range and a cone to a sweep. One to a thread, aimed anew for each observer.</summary>
/// <remarks>
/// Whatever hides a point within the limits is within them too. So arcs that are surely outside are dropped at once,
/// and those surely inside keep the filter's verdict. The few across a limit are judged exactly, in the envelope.
/// </remarks>
internal sealed class ArcLimits(Segment[] segments, Rule rule, Units units, Arcs arcs) : Envelope.IJudge
{
    private const long Turn = 1L << 32;

    // How far an arc must keep from a cone's edge. It covers the errors of both edges' angles, and a tie between them.
    private const long Clearance = 2 * Angle.Tolerance;

    private readonly ViewLimits _limits = new(segments, units);

    // The cone, as the angle of its right edge and its width.
    private uint _right;
    private long _width;

    // An arc whose far bound is below the first is in range, and one whose near bound is above the second is not.
    private int _inRange;
    private int _outOfRange;

    public void Aim(Point observer, in View view)
    {
        var limits = _limits;
        limits.Aim(observer, view);
        (_inRange, _outOfRange) = (Lanes.High(limits.SureReach), Lanes.High(limits.SureMiss));
        if (limits.HasCone)
        {
            var (right, left) = (limits.Right.Site.At, limits.Left.Site.At);
            _right = (uint)Angle.Of(right.X, right.Y);
            int width = Angle.Of(left.X, left.Y) - (int)_right;
            _width = width is < -Angle.Tolerance or > Angle.Tolerance ? (uint)width : limits.IsNarrow ? 0 : Turn;
        }
    }

    /// <summary>Removes the arcs, from a row on, that are surely outside the limits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void DropOutside(int firstRow)
    {
        var (limits, nears, fars, count, kept) = (_limits, arcs.Nears, arcs.Fars, arcs.Count, firstRow);
        for (int row = firstRow; row < count; row++)
        {
            if (nears[row] > _outOfRange || (limits.HasCone && IsWithin(row, _width, Turn)))
            {
                continue;
            }

            if (fars[row] < _inRange || (segments[arcs.SegmentOf(row)] is var s && !limits.SurelyMisses(s.A, s.B)))
            {
                arcs.Move(row, kept++);
            }
        }

        arcs.Count = kept;
    }

    /// <summary>Makes each seen arc unsure unless all of it is within the limits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void DoubtCrossing(Span<Verdict> verdicts)
    {
        var (limits, fars) = (_limits, arcs.Fars);
        for (int row = ArcFilter.Reach; row < verdicts.Length; row++)
        {
            bool isInside = (!limits.HasCone || IsWithin(row, 0, _width))
                && (fars[row] < _inRange || limits.SurelyReaches(segments[arcs.SegmentOf(row)]));
            if (!isInside && verdicts[row] == Verdict.Seen)
            {
                verdicts[row] = Verdict.Unsure;
            }
        }
    }

    public bool Shows(Segment wall, Direction right, Direction left)
    {
        var limits = _limits;
        bool From(in Direction start) =>
            limits.Reaches(wall, start, limits.EndsAtCone(start, left) ? limits.Left : left);

        // Under the point rule an edge of the cone that has no width beside it still sees what it meets.
        var (fromWindow, fromCone) = limits.Clip(right, left);
        return (fromWindow && From(right)) || (fromCone && From(limits.Right))
            || (rule == Rule.Point && limits.IsShut && limits.EndsAtCone(right, left)
                && limits.Reaches(wall, limits.Left, limits.Left));
    }

    public bool Shows(Segment wall, Direction ray) =>
        _limits.Holds(ray) && (wall.IsPoint ? _limits.Reaches(new Site(wall.A)) : _limits.Reaches(wall, ray, ray));

    /// <summary>Whether an arc is surely between two angles, measured from the cone's right edge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsWithin(int row, long from, long to)
    {
        long start = arcs.Starts[row] - _right, end = start + (arcs.Ends[row] - arcs.Starts[row]);
        return start > from + Clearance && end < to - Clearance;
    }
}
