using System.Runtime.InteropServices;
using Viscount.Engines;
using Viscount.Events;
using Viscount.Geometry;
using Viscount.Mesh;

namespace Viscount.Partitions;

/// <summary>Counts the pieces visible from a cell's reference point, by one triangular expansion.</summary>
/// <remarks>
/// A cell may be too thin to contain any point with double coordinates. Its reference point is therefore symbolic: c₀ +
/// ε(c₁ − c₀) + ε²(c₂ − c₀), for its first three corners and an infinitely small ε. That point is strictly inside the
/// cell and on no line. It lies on the same side of a line as the first of the three corners that is off it.
/// </remarks>
internal sealed class PieceCounter(PointLocator locator, LineTable lines, int[]? targetOf)
{
    private readonly ExactExpansion _expansion = new(locator);
    private readonly PieceTally _tally = new(locator.Mesh.Labels, targetOf);
    private readonly List<int> _walls = [];

    /// <summary>
    /// The number of visible pieces of each target. If a segment is given, looks only towards it. The result is valid
    /// until the next call.
    /// </summary>
    public Dictionary<int, int> Count(CellSide[] cell, int? onlySegment)
    {
        var eye = new ReferencePoint(lines, locator.Mesh.Vertices, cell);
        var place = locator.Locate(eye, lines.Approximate(cell[0].Start));
        var visitor = new WallCollector(_walls);
        _walls.Clear();
        _tally.Pieces.Clear();
        _ = onlySegment is int segment
            ? _expansion.LookTowards(eye, place, segment, ref visitor)
            : _expansion.Look(eye, place, ref visitor);

        // A full view is a cycle, in which the last wall precedes the first.
        int before = onlySegment is null ? _walls[^1] : locator.Mesh.Labels.Frame;
        _tally.Add(CollectionsMarshal.AsSpan(_walls), before);
        return _tally.Pieces;
    }

    private readonly struct ReferencePoint(LineTable lines, VertexTable vertices, CellSide[] cell) : IEye
    {
        public int Turn(int a, int b)
        {
            int turn = 0;
            for (int i = 0; turn == 0 && a != b; i++)
            {
                // Passes the higher-numbered vertex first. The lowest numbers are the frame's far-off corners, and
                // differences taken from one of those would lose all precision.
                turn = a > b
                    ? lines.Orient(cell[i].Start, vertices[a], vertices[b])
                    : -lines.Orient(cell[i].Start, vertices[b], vertices[a]);
            }

            return turn;
        }
    }

    private readonly struct WallCollector(List<int> walls) : ExactExpansion.IVisitor
    {
        public bool Enters(Window window) => true;

        public bool Wall(int label, Window window)
        {
            walls.Add(label);
            return true;
        }

        public void Vertex(int halfEdge)
        {
        }
    }
}
