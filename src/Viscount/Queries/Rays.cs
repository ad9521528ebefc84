using Viscount.Geometry;
using Viscount.Mesh;

namespace Viscount.Queries;

/// <summary>Lines of sight and first hits. One to a thread.</summary>
internal sealed class Rays(PointLocator locator)
{
    private readonly Triangulation _mesh = locator.Mesh;
    private readonly RayCaster _caster = new(locator.Mesh);
    private readonly List<int> _walls = [];

    /// <summary>Whether the open segment between two points touches nothing.</summary>
    public bool IsClear(Point from, Point to)
    {
        if (from.Is(to))
        {
            return true;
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

    private static Point Meeting(Point from, Point direction, Segment wall)
    {
        using var scope = Dyadic.Open();
        var ray = Projective<Dyadic>.Of(from).Cross(new(Dyadic.Of(direction.X), Dyadic.Of(direction.Y), default));
        var p = ray.Cross(Projective<Dyadic>.Of(wall));
        return new(Dyadic.Divide(p.X, p.W, out _), Dyadic.Divide(p.Y, p.W, out _));
    }

    private Hit? FirstHit(Point from, Place place, Point direction)
    {
        var (stop, runsAlong) =
            _caster.Cast(place, new(_mesh.Vertices.Segments, from, 1, 1), Direction.Along(direction));
        if (stop.Wall == _mesh.Labels.Frame)
        {
            return null;
        }

        _walls.Clear();
        if (stop.IsAtVertex)
        {
            _mesh.AddWallsAt(stop.HalfEdge, _walls);
            return new(_mesh.Vertices.Points[_mesh.HalfEdges[stop.HalfEdge].Apex], LeastSegment());
        }

        _walls.Add(stop.Wall);
        int segment = LeastSegment();
        return new(runsAlong ? from : Meeting(from, direction, _mesh.Vertices.Segments[segment]), segment);
    }

    private int LeastSegment()
    {
        int least = int.MaxValue;
        foreach (int wall in _walls)
        {
            for (int rest = wall; rest != _mesh.Labels.Frame;)
            {
                (int segment, rest) = _mesh.Labels.Split(rest);
                least = Math.Min(least, segment);
            }
        }

        return least;
    }
}
