using Viscount.Geometry;
using Viscount.Mesh;

namespace Viscount.Partitions;

/// <summary>The point from which the pieces in view from a cell are counted.</summary>
/// <remarks>
/// A cell may be too thin to contain any point with double coordinates. Its reference point is therefore symbolic: c₀ +
/// ε(c₁ − c₀) + ε²(c₂ − c₀), for its first three corners and an infinitely small ε. That point is strictly inside the
/// cell and on no line. It lies on the same side of a line as the first of the three corners that is off it.
/// </remarks>
internal readonly struct ReferencePoint(LineTable lines, VertexTable vertices, CellSide[] cell) : IVantage
{
    /// <summary>A point with double coordinates that is near it.</summary>
    public Point Near => lines.Approximate(cell[0].Start);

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
