using Viscount.Geometry;
using Viscount.Mesh;

namespace Viscount.Queries;

/// <summary>Lines of sight and first hits. One to a thread.</summary>
internal sealed class Rays(PointLocator locator, Blockers? blockers = null)
{
    private readonly Triangulation _mesh = locator.Mesh;
    private readonly RayCaster _caster = new(locator.Mesh, blockers);
    private readonly List<int> _walls = [];

    /// <summary>Whether the open segment between two points touches nothing.</summary>
    public bool IsClear(Point from, Point to)
    {
        if (from.Is(to))
        {
            return true;
        }

        if (blockers is not null && MoverRays.Touch(blockers.Movers, from, to))
        {
            return false;
        }

        var segments = _mesh.Vertices.Segments;
        var (stop, runsAlong) = _caster.Cast(locator.Locate(from), new(segments, from, 1, 1), new(new Site(to)));
        bool EndsBefore(int s) => Predicates.Side(segments, s, new(from)) * Predicates.Side(segments, s, new(to)) >= 0;
        if (!stop.IsAtVertex)
        {
            return !runsAlong && (stop.Wall == _mesh.Labels.Frame || EndsBefore(_mesh.Labels.AnySegment(stop.Wall)));
        }

        var vertex = _mesh.Vertices[_mesh.HalfEdges[stop.HalfEdge].Apex];
        return vertex.IsExact
            ? vertex.At.Is(to) || vertex.At.Precedes(to) != from.Precedes(to)
            : EndsBefore(vertex.First) && EndsBefore(vertex.Second);
    }

    /// <summary>The first hit of each of some rays from one point.</summary>
    public void FirstHits(Point from, ReadOnlySpan<Point> directions, Span<Hit?> hits)
    {
        var place = locator.Locate(from);
        for (int i = 0; i < directions.Length; i++)
        {
            hits[i] = FirstHit(from, place, directions[i]);
        }
    }

    /// <summary>Where a ray's line meets a wall's, which is not parallel, with W positive.</summary>
    public static Projective<Dyadic> Meeting(Point from, Point direction, Segment wall)
    {
        var ray = Projective<Dyadic>.Of(from).Cross(new(Dyadic.Of(direction.X), Dyadic.Of(direction.Y), default));
        var p = ray.Cross(Projective<Dyadic>.Of(wall));
        return p.W.Sign > 0 ? p : -p;
    }

    private Hit? FirstHit(Point from, Place place, Point direction)
    {
        var segments = _mesh.Vertices.Segments;
        var (stop, runsAlong) = _caster.Cast(place, new(segments, from, 1, 1), Direction.Along(direction));
        _walls.Clear();
        if (stop.IsAtVertex)
        {
            _mesh.AddWallsAt(stop.HalfEdge, _walls);
        }
        else
        {
            _walls.Add(stop.Wall);
        }

        using var scope = Dyadic.Open();
        int segment = LeastSegment(from);
        var hit = stop.IsAtVertex ? _mesh.Vertices[_mesh.HalfEdges[stop.HalfEdge].Apex].Lift<Dyadic>(segments)
            : segment < 0 ? default
            : runsAlong ? Projective<Dyadic>.Of(from)
            : Meeting(from, direction, segments[segment]);
        if (blockers is { MoverCount: > 0 })
        {
            MoverRays.Shorten(blockers, from, direction, ref hit, ref segment);
        }

        return segment < 0
            ? null
            : new(new(Dyadic.Divide(hit.X, hit.W, out _), Dyadic.Divide(hit.Y, hit.W, out _)), segment);
    }

    /// <summary>The least number of a segment in the walls found that blocks an observer, or −1.</summary>
    private int LeastSegment(Point observer)
    {
        uint least = uint.MaxValue;
        foreach (int wall in _walls)
        {
            for (int rest = wall; rest != _mesh.Labels.Frame;)
            {
                (int segment, rest) = _mesh.Labels.Split(rest);
                least = blockers?.Blocks(segment, observer) == false ? least : Math.Min(least, (uint)segment);
            }
        }

        return (int)least;
    }
}
