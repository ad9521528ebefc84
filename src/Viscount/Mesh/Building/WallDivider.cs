using Viscount.Geometry;

namespace Viscount.Mesh;

/// <summary>A segment to be divided into pieces, which are numbered like segments, from its first end on.</summary>
/// <remarks>
/// Piece p begins where the line of "segment" p cuts it. Such cutters come after all the walls, and block nothing.
/// </remarks>
internal readonly record struct Division(int Segment, int FirstPiece, int Pieces);

/// <summary>Puts a vertex at each cut of a laid segment, and adds each piece's number to the labels along it.</summary>
internal sealed class WallDivider(VertexTable vertices, EditableMesh edges, WallLabels labels, Delaunay delaunay)
{
    public void Divide(Division division)
    {
        var (s, piece, pieces) = division;
        int last = piece + pieces - 1, start = vertices.Ends[2 * s];
        for (int at = start, before = -1; at != vertices.Ends[(2 * s) + 1];)
        {
            int e = edges.Leaving(at);
            while (!edges.IsWall(e) || edges.Target(e) == before || !labels.Contains(edges.Label(e), s))
            {
                e = edges.Turn(e);
            }

            int Side(int vertex) => Predicates.Side(vertices.Segments, piece + 1, vertices[vertex]);
            int beforeCut = piece == last ? 1 : Side(start) * Side(edges.Target(e));
            if (beforeCut < 0)
            {
                delaunay.InsertCrossing(e, s, piece + 1);
            }

            edges.Label(e) = labels.With(edges.Label(e), piece);
            (before, at, piece) = (at, edges.Target(e), beforeCut > 0 ? piece : piece + 1);
        }
    }
}
