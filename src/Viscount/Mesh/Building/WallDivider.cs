using Viscount.Geometry;

namespace Viscount.Mesh;

/// <summary>
/// A segment to be divided into parts. The parts get consecutive segment numbers of their own, in order from the
/// segment's first end.
/// </summary>
/// <remarks>
/// Part p begins where the line of entry p of the segment array crosses the divided segment. Those entries come after
/// all the walls, and block nothing.
/// </remarks>
internal readonly record struct Division(int Segment, int FirstPart, int Parts);

/// <summary>
/// Divides a segment that is already in the mesh: inserts a vertex at each cut, and adds each part's number to the
/// labels of its wall edges.
/// </summary>
internal sealed class WallDivider(VertexTable vertices, EditableMesh edges, WallLabels labels, Delaunay delaunay)
{
    public void Divide(Division division)
    {
        var (s, part, parts) = division;
        int last = part + parts - 1, start = vertices.Ends[2 * s];
        for (int at = start, before = -1; at != vertices.Ends[(2 * s) + 1];)
        {
            int e = edges.Leaving(at);
            while (!edges.IsWall(e) || edges.Target(e) == before || !labels.Contains(edges.Label(e), s))
            {
                e = edges.Turn(e);
            }

            int Side(int vertex) => Predicates.Side(vertices.Segments, part + 1, vertices[vertex]);
            int beforeCut = part == last ? 1 : Side(start) * Side(edges.Target(e));
            if (beforeCut < 0)
            {
                delaunay.InsertCrossing(e, s, part + 1);
            }

            edges.Label(e) = labels.With(edges.Label(e), part);
            (before, at, part) = (at, edges.Target(e), beforeCut > 0 ? part : part + 1);
        }
    }
}
