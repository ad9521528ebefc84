using Viscount.Geometry;
using Viscount.Mesh;

namespace Viscount.Engines;

/// <summary>What a ray touches first, after its start.</summary>
/// <param name="HalfEdge">A way whose apex it meets, or −1.</param>
/// <param name="Wall">Otherwise the label of a wall; the frame's if it meets nothing.</param>
/// <param name="AtOnce">Whether it runs along that wall from the start.</param>
internal readonly record struct Impact(int HalfEdge, int Wall, bool AtOnce = false);

/// <summary>Follows single rays through a mesh. One to a thread.</summary>
internal sealed class RayCaster(PointLocator locator)
{
    private readonly Triangulation _mesh = locator.Mesh;
    private readonly List<Window> _around = [];

    public Impact Cast(in Viewpoint viewpoint, in Direction ray)
    {
        var (place, vertices) = (locator.Locate(viewpoint.Observer), _mesh.Vertices);
        Window.Around(_mesh, place, _around);
        int i = 0;
        while (viewpoint.Turn(new(vertices[_around[i].Right]), ray) < 0
            || viewpoint.Turn(ray, new(vertices[_around[i].Left])) <= 0)
        {
            i++;
        }

        if (viewpoint.Turn(new(vertices[_around[i].Right]), ray) == 0)
        {
            return ToNeighbour(place, _around[i].Right);
        }

        int link = _around[i].Link;
        while (link >= 0)
        {
            int side = viewpoint.Turn(ray, new(vertices[_mesh.HalfEdges[link].Apex]));
            if (side == 0)
            {
                return ToVertex(link);
            }

            link = side > 0 ? _mesh.HalfEdges[link].Right : _mesh.HalfEdges[link].Left;
        }

        return new(-1, _mesh.Sides[~link].Label);
    }

    /// <summary>Whether the open segment between two points touches nothing.</summary>
    public bool IsClear(Point from, Point to)
    {
        var segments = _mesh.Vertices.Segments;
        var impact = from.Is(to) ? new(-1, _mesh.Labels.Frame) : Cast(new(segments, from, 1, 1), new(new Site(to)));
        int Sides(int s) => Predicates.Side(segments, s, new(from)) * Predicates.Side(segments, s, new(to));
        if (impact.HalfEdge < 0)
        {
            return !impact.AtOnce
                && (impact.Wall == _mesh.Labels.Frame || Sides(_mesh.Labels.Split(impact.Wall).Segment) >= 0);
        }

        var site = _mesh.Vertices[_mesh.HalfEdges[impact.HalfEdge].Apex];
        return site.IsExact
            ? site.At.Is(to) || site.At.Precedes(to) != from.Precedes(to)
            : Sides(site.First) >= 0 && Sides(site.Second) >= 0;
    }

    public Hit? FirstHit(Point from, Point direction)
    {
        var impact = Cast(new(_mesh.Vertices.Segments, from, 1, 1), Direction.Along(direction));
        if (impact.HalfEdge >= 0)
        {
            List<int> walls = [];
            _mesh.AddWallsAt(impact.HalfEdge, walls);
            return new(_mesh.Vertices.Points[_mesh.HalfEdges[impact.HalfEdge].Apex], walls.Min(Least));
        }

        if (impact.Wall == _mesh.Labels.Frame)
        {
            return null;
        }

        int segment = Least(impact.Wall);
        return new(impact.AtOnce ? from : Meeting(from, direction, _mesh.Vertices.Segments[segment]), segment);
    }

    private static Point Meeting(Point from, Point direction, Segment wall)
    {
        using var scope = Dyadic.Open();
        var p = Projective<Dyadic>.Of(from)
            .Cross(new(Dyadic.Of(direction.X), Dyadic.Of(direction.Y), default))
            .Cross(Projective<Dyadic>.Of(wall));
        return new(Dyadic.Divide(p.X, p.W, out _), Dyadic.Divide(p.Y, p.W, out _));
    }

    private int Least(int label) => _mesh.Labels.SegmentsOf(label).Min();

    // A corner of the frame is infinity.
    private Impact ToVertex(int halfEdge) =>
        new(_mesh.HalfEdges[halfEdge].Apex < VertexTable.Corners ? -1 : halfEdge, _mesh.Labels.Frame);

    /// <summary>For a ray that heads straight for a vertex of the observer's own triangles.</summary>
    private Impact ToNeighbour(Place place, int vertex)
    {
        int halfEdge = place.HalfEdge, along = 0;
        if (place.Contact == Contact.OnVertex)
        {
            while (_mesh.HalfEdges[Triangulation.Next(halfEdge)].Apex != vertex)
            {
                halfEdge = _mesh.Turn(halfEdge);
            }

            along = _mesh.HalfEdges[halfEdge].Left;
        }
        else if (place.Contact == Contact.OnEdge && _mesh.HalfEdges[halfEdge].Apex != vertex)
        {
            int across = _mesh.Through(_mesh.Exit(halfEdge));
            (halfEdge, along) = (across, _mesh.HalfEdges[across].Apex == vertex ? 0 : _mesh.Exit(halfEdge));
        }

        while (_mesh.HalfEdges[halfEdge].Apex != vertex)
        {
            halfEdge = Triangulation.Next(halfEdge);
        }

        return along < 0 ? new(-1, _mesh.Sides[~along].Label, AtOnce: true) : ToVertex(halfEdge);
    }
}
