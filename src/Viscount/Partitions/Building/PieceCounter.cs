using System.Runtime.InteropServices;
using Viscount.Engines;
using Viscount.Events;
using Viscount.Geometry;
using Viscount.Mesh;

namespace Viscount.Partitions;

/// <summary>Counts visible pieces from a cell's reference point, by one expansion.</summary>
/// <remarks>
/// A cell may be too thin to hold any double. Its reference point is therefore c₀ + ε(c₁ − c₀) + ε²(c₂ − c₀), for its
/// first three corners and an infinitely small ε: strictly inside, and on no line. The first corner off a line gives
/// its side.
/// </remarks>
internal sealed class PieceCounter(PointLocator locator, LineTable lines, int[]? targetOf)
{
    private readonly ExactExpansion _expansion = new(locator);
    private readonly PieceTally _tally = new(locator.Mesh.Labels, targetOf);
    private readonly List<int> _walls = [];

    /// <summary>
    /// The pieces of each target in view; only of those on one segment, if that is not −1. Valid until the next call.
    /// </summary>
    public Dictionary<int, int> Count(CellSide[] cell, int segment)
    {
        var eye = new Reference(lines, locator.Mesh.Vertices, cell);
        var place = locator.Locate(eye, lines.Approximate(cell[0].Start));
        var visitor = new Lister(_walls);
        _walls.Clear();
        _tally.Pieces.Clear();
        _ = segment < 0
            ? _expansion.Look(eye, place, ref visitor)
            : _expansion.LookTowards(eye, place, segment, ref visitor);
        _tally.Add(CollectionsMarshal.AsSpan(_walls), segment < 0 ? _walls[^1] : locator.Mesh.Labels.Frame);
        return _tally.Pieces;
    }

    private readonly struct Reference(LineTable lines, VertexTable vertices, CellSide[] cell) : IEye
    {
        public int Turn(int a, int b)
        {
            int turn = 0;
            for (int i = 0; turn == 0 && a != b; i++)
            {
                // The frame's corners come first, and differences taken from one would lose all their digits.
                turn = a > b
                    ? lines.Orient(cell[i].Start, vertices[a], vertices[b])
                    : -lines.Orient(cell[i].Start, vertices[b], vertices[a]);
            }

            return turn;
        }
    }

    private readonly struct Lister(List<int> walls) : ExactExpansion.IVisitor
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
