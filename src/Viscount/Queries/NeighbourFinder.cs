using Viscount.Engines;
using Viscount.Mesh;

namespace Viscount.Queries;

/// <summary>Finds a vertex's neighbours in the visibility graph. One to a thread.</summary>
internal sealed class NeighbourFinder(PointLocator locator)
{
    private readonly ExactExpansion _expansion = new(locator);
    private readonly List<int> _found = [];

    /// <summary>
    /// The endpoints in plain view of a half-edge's apex that are numbered after it, so that each pair comes once.
    /// </summary>
    public int[] Later(int halfEdge)
    {
        var mesh = locator.Mesh;
        int vertex = mesh.HalfEdges[halfEdge].Apex;
        var place = new Place(halfEdge, Contact.OnVertex);
        var collector = new Collector(mesh.HalfEdges, vertex, mesh.Vertices.FirstCrossing, _found);
        _found.Clear();
        _expansion.LookAtNeighbours(place, ref collector);
        _expansion.Look(mesh.Vertices.Points[vertex], place, ref collector);
        return [.. _found];
    }

    private readonly struct Collector(HalfEdge[] halfEdges, int after, int before, List<int> found)
        : ExactExpansion.IVisitor
    {
        public bool Enters(Window window) => true;

        public bool Wall(int label, Window window) => true;

        public void Vertex(int halfEdge)
        {
            if (halfEdges[halfEdge].Apex is int vertex && vertex > after && vertex < before)
            {
                found.Add(vertex);
            }
        }
    }
}
