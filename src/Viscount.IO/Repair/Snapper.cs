using System.Globalization;
using Viscount.Geometry;

namespace Viscount.IO.Repair;

/// <summary>Closes gaps and trims stubs by moving vertices.</summary>
/// <remarks>
/// Segments keep their numbers and objects, and none shrinks to a point. No point ends farther than the reach from
/// where it began. An end that is moved to a wall touches it exactly: it lies on it, or just past it.
/// </remarks>
internal sealed class Snapper
{
    private const int MaxRounds = 16;

    // A computed nearest point or crossing is off its wall by a few roundings of the wall's largest coordinate.
    private const double Rounding = 16 * Approx.Roundoff;

    private readonly Network _network;
    private readonly double _reach;

    /// <summary>
    /// For each vertex that others were merged into, their original places. Such a vertex is never itself merged.
    /// </summary>
    private readonly Dictionary<Vertex, List<Point>> _anchors = [];

    private Snapper(Network network, double reach) => (_network, _reach) = (network, reach);

    /// <summary>The healed scene. What moved, and what is still open, is reported in one sentence.</summary>
    public static Scene Snap(Scene scene, double reach, string name, Action<string>? report)
    {
        var network = new Network(scene, name);
        var snapper = new Snapper(network, reach);

        // A vertex and a wall each move by the reach at most, so no other vertex can come within reach of a wall.
        network.Foresee(3 * reach);
        var suspects = network.Vertices.FindAll(v => network.Near(v, 3 * reach).Count > 0);
        snapper.JoinEnds(suspects);

        // Moving an end tilts its segment, which can open a junction along it for the next round to close.
        bool moved = true;
        for (int round = 0; moved && round < MaxRounds; round++)
        {
            moved = false;
            foreach (var v in suspects)
            {
                moved |= snapper.MoveToWall(v);
            }
        }

        var healed = scene.WithSegments(
            Array.ConvertAll(scene.SegmentArray, s => new Segment(network.Now(s.A), network.Now(s.B))));
        report?.Invoke($"{name}: {snapper.Describe(Checker.Gaps(new(healed, name), reach))}.");
        return healed;
    }

    /// <summary>Merges the closest vertices first; the one with fewer segments moves, or else the later one.</summary>
    private void JoinEnds(List<Vertex> suspects)
    {
        var pairs = new List<(double Distance, int First, int Second)>();
        foreach (var v in suspects)
        {
            var (ruler, own) = (_network.From(v.At), _network.Own(v, _reach));
            var ends = _network.Near(v, _reach).Where(t => !own.Contains(t)).SelectMany(_network.Ends).Distinct();
            int before = pairs.Count;
            pairs.AddRange(ends.Where(end => end.Number > v.Number && ruler.To(end.At) <= _reach)
                .Select(end => (ruler.To(end.At), v.Number, end.Number)));
            _network.Spend(4L * (pairs.Count - before));
        }

        pairs.Sort();
        foreach (var (_, first, second) in pairs)
        {
            var (stays, moves) = (_network.Vertices[first], _network.Vertices[second]);
            if (_anchors.ContainsKey(moves)
                || (!_anchors.ContainsKey(stays) && moves.Segments.Count > stays.Segments.Count))
            {
                (stays, moves) = (moves, stays);
            }

            if (stays.Segments.Count > 0 && moves.Segments.Count > 0 && !_anchors.ContainsKey(moves)
                && InReach(moves, stays.At) && !AreLinked(stays, moves))
            {
                _network.Merge(moves, stays);
                _anchors.TryAdd(stays, []);
                _anchors[stays].Add(moves.Origin);
            }
        }
    }

    /// <summary>
    /// Whether the two are joined by a segment, or by a path within reach, which merging them would collapse.
    /// </summary>
    private bool AreLinked(Vertex a, Vertex b) =>
        a.Segments.Intersect(b.Segments).Any() || _network.Own(a, _reach).IsSupersetOf(b.Segments);

    /// <summary>
    /// Closes the narrowest gap at a vertex that can be closed, or else trims its stub. Says whether it moved.
    /// </summary>
    private bool MoveToWall(Vertex v)
    {
        if (v.Segments.Count == 0 || _network.Near(v, _reach, _reach) is not [_, ..] near)
        {
            return false;
        }

        var ruler = _network.From(v.At);
        var met = near.FindAll(t => _network.Touch(v.Segments, t));
        foreach (int t in _network.Missed(v, near, _reach).OrderBy(t => ruler.To(_network[t])))
        {
            if (TryMove(v, ruler.Foot(_network[t]), t, -Side(t, v.At), met))
            {
                return true;
            }
        }

        // Only the outermost wall is trimmed to, so the segment still reaches the others.
        _network.Spend((long)met.Count * v.Segments.Count);
        var (tip, wall) = (default(Point), -1);
        foreach (int t in met)
        {
            foreach (int s in v.Segments.Where(s => Contact.Cross(_network[s], _network[t])))
            {
                var at = Contact.Crossing(_network[s], _network[t]);
                (tip, wall) = wall < 0 || ruler.To(at) < ruler.To(tip) ? (at, t) : (tip, wall);
            }
        }

        return wall >= 0 && ruler.To(tip) <= _reach && !IsRoundingAway(v.At, _network[wall])
            && TryMove(v, v.Segments.Count == 1 ? tip : ruler.Foot(_network[wall]), wall, Side(wall, v.At), met);
    }

    /// <summary>
    /// Moves a vertex onto a wall or just past it, provided that its segments then touch the wall and still touch
    /// everything that they touched before.
    /// </summary>
    private bool TryMove(Vertex v, Point target, int wall, int side, List<int> met)
    {
        var (from, to) = (v.At, Nudge(target, wall, side));
        if (to.Is(from) || !to.IsInRange || !InReach(v, to))
        {
            return false;
        }

        v.At = to;
        bool holds =
            !v.Segments.Exists(s => _network[s].IsPoint) && met.Append(wall).All(t => _network.Touch(v.Segments, t));
        v.At = holds ? to : from;
        return holds;
    }

    /// <summary>
    /// Nudges a point across a wall's line, doubling the step each time, until it is on the line or on the given side.
    /// </summary>
    private Point Nudge(Point p, int wall, int side)
    {
        var (a, b) = _network[wall];
        int x = side * Math.Sign(a.Y - b.Y), y = side * Math.Sign(b.X - a.X);
        double size = Math.Max(Math.Abs(p.X), Math.Abs(p.Y));
        var moved = p;
        for (double step = Math.BitIncrement(size) - size; side != 0 && Side(wall, moved) == -side; step *= 2)
        {
            moved = new(p.X + (x * step), p.Y + (y * step));
        }

        return moved;
    }

    private static bool IsRoundingAway(Point p, Segment wall)
    {
        double size = Math.Max(
            Math.Max(Math.Abs(wall.A.X), Math.Abs(wall.A.Y)), Math.Max(Math.Abs(wall.B.X), Math.Abs(wall.B.Y)));
        return new Ruler(Units.Planar, p).To(wall) <= Rounding * size;
    }

    private int Side(int wall, Point p) => Predicates.Orient(_network[wall].A, _network[wall].B, p);

    private bool InReach(Vertex v, Point to) =>
        _network.From(v.Origin).To(to) <= _reach
            && (!_anchors.TryGetValue(v, out var origins)
                || origins.TrueForAll(origin => _network.From(origin).To(to) <= _reach));

    private string Describe(List<SceneFinding> open)
    {
        string unit = _network.Scene.Units == Units.Degrees ? " m" : "";
        double Moved(Vertex v) => _network.From(v.Origin).To(_network.Now(v.Origin));
        var moved = _network.Vertices.FindAll(v => !_network.Now(v.Origin).Is(v.Origin));
        int joined = moved.Count(v => v.Segments.Count == 0);
        string what = moved.MaxBy(Moved) is not { } farthest ? "nothing" : string.Create(
            CultureInfo.InvariantCulture,
            $"{moved.Count:N0} {(moved.Count == 1 ? "point" : "points")} ({joined:N0} to ends, "
                + $"{moved.Count - joined:N0} to walls), the farthest by {Moved(farthest):G3}{unit} from "
                + $"{farthest.Origin}");
        string left = open.Count == 0
            ? ""
            : FormattableString.Invariant(
                $"; {open.Count:N0} {(open.Count == 1 ? "gap stays" : "gaps stay")} open, the first at {open[0].At}");
        return FormattableString.Invariant($"snapping within {_reach}{unit} moved {what}{left}");
    }
}
