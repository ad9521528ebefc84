using Viscount.Geometry;

namespace Viscount.Engines;

/// <summary>The exact sweep over just those segments that may be in a range and a cone. One to a thread.</summary>
internal sealed class LimitedSweep(Segment[] segments, Rule rule, ViewLimits limits) : Envelope.IJudge
{
    private readonly Envelope _envelope = new(segments, rule);

    /// <summary>Marks what shows within the limits.</summary>
    public SweepWork Run(Tally tally)
    {
        var p = limits.Observer;
        bool narrow = limits.HasCone && limits.Viewpoint.Turn(limits.Right, limits.Left) > 0;
        int added = 0;
        _envelope.Begin(p, this);
        for (int s = 0; s < segments.Length; s++)
        {
            var (a, b) = segments[s];
            if (a.Is(b) || limits.SurelyMisses(a, b) || (narrow && IsBeside(new(new Site(a)), new(new Site(b)))))
            {
                continue;
            }

            int turn = Predicates.Orient(p, a, b);
            if (turn == 0 && rule == Rule.Point && Envelope.StandsOn(p, a, b))
            {
                tally.Mark(s);
            }

            if (turn != 0 || rule == Rule.Point)
            {
                _envelope.AddWhole(s);
                added++;
            }
        }

        _envelope.Flush(tally);
        return new(segments.Length, Sorted: 0, Exact: added, Exposed: 0);
    }

    public bool Shows(Segment wall, Direction right, Direction left)
    {
        bool From(in Direction start) =>
            limits.Reaches(wall, start, limits.EndsAtCone(start, left) ? limits.Left : left);

        // Under the point rule an edge of the cone that has no width beside it still sees what it meets.
        var (fromWindow, fromCone) = limits.Clip(right, left);
        return (fromWindow && From(right)) || (fromCone && From(limits.Right))
            || (rule == Rule.Point && limits.IsShut && limits.EndsAtCone(right, left)
                && limits.Reaches(wall, limits.Left, limits.Left));
    }

    public bool Shows(Segment wall, Direction ray) =>
        limits.Holds(ray) && (wall.IsPoint ? limits.Reaches(new Site(wall.A)) : limits.Reaches(wall, ray, ray));

    private bool IsBeside(in Direction a, in Direction b) =>
        (limits.Viewpoint.Turn(limits.Right, a) < 0 && limits.Viewpoint.Turn(limits.Right, b) < 0)
            || (limits.Viewpoint.Turn(limits.Left, a) > 0 && limits.Viewpoint.Turn(limits.Left, b) > 0);
}
