using Viscount.Geometry;

namespace Viscount.Mesh;

/// <summary>Finds what a ray from any point touches first, of the walls that block there. One to a thread.</summary>
internal sealed class RayCaster(Triangulation mesh, Blockers? blockers = null)
{
    private readonly List<Window> _around = [];
    private readonly List<int> _walls = [];

    /// <summary>Where a ray stops, and whether that is a wall that it runs along from its very start.</summary>
    public (Stop Stop, bool RunsAlong) Cast(Place place, in Viewpoint start, in Direction direction)
    {
        var ray = new RayLine(mesh.Vertices, start, direction);
        while (true)
        {
            Window.Around(mesh, place, _around);
            int i = 0;
            while (ray.Side(_around[i].Right) > 0 || ray.Side(_around[i].Left) <= 0)
            {
                i++;
            }

            var (stop, runsAlong) = ray.Side(_around[i].Right) == 0
                ? ToNeighbour(place, _around[i].Right, start.Observer)
                : (LineWalk.Follow(mesh, ray, _around[i]), false);
            while (!stop.IsAtVertex && !Blocks(stop.Wall, start.Observer))
            {
                stop = LineWalk.Follow(mesh, ray, new(mesh.Through(stop.HalfEdge), stop.Right, stop.Left));
            }

            if (!stop.IsAtVertex || blockers is null || AnyBlocksAt(stop.HalfEdge, start.Observer))
            {
                return (stop, runsAlong);
            }

            place = new(stop.HalfEdge, Contact.OnVertex);
        }
    }

    private bool Blocks(int label, Point observer) => blockers?.Blocks(mesh.Labels, label, observer) ?? true;

    private bool AnyBlocksAt(int halfEdge, Point observer)
    {
        _walls.Clear();
        mesh.AddWallsAt(halfEdge, _walls);
        foreach (int label in _walls)
        {
            if (Blocks(label, observer))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>For a ray that heads straight for a vertex of the triangles that it starts in.</summary>
    private (Stop Stop, bool RunsAlong) ToNeighbour(Place place, int vertex, Point observer)
    {
        // The link across the edge that the ray runs along; 0, which is no wall, where it runs along none.
        int halfEdge = place.HalfEdge, along = 0;
        if (place.Contact == Contact.OnVertex)
        {
            while (mesh.HalfEdges[Triangulation.Next(halfEdge)].Apex != vertex)
            {
                halfEdge = mesh.Turn(halfEdge);
            }

            along = mesh.HalfEdges[halfEdge].Left;
        }
        else if (place.Contact == Contact.OnEdge && mesh.HalfEdges[halfEdge].Apex != vertex)
        {
            int twin = mesh.Through(mesh.Exit(halfEdge));
            (halfEdge, along) = (twin, mesh.HalfEdges[twin].Apex == vertex ? 0 : mesh.Exit(halfEdge));
        }

        while (mesh.HalfEdges[halfEdge].Apex != vertex)
        {
            halfEdge = Triangulation.Next(halfEdge);
        }

        return along < 0 && Blocks(mesh.Sides[~along].Label, observer)
            ? (new(-1, mesh.Sides[~along].Label, vertex, vertex), true)
            : (LineWalk.StopAt(mesh, halfEdge), false);
    }

    private readonly struct RayLine(VertexTable vertices, Viewpoint start, Direction direction) : ILine
    {
        public int Side(int vertex) => start.Turn(direction, new(vertices[vertex]));
    }
}
