using System.Diagnostics;

namespace Viscount.Mesh;

/// <summary>A directed line, known only by the side of it that each vertex of a mesh is on.</summary>
internal interface ILine
{
    /// <summary>+1 if a vertex is left of the line, −1 if right, 0 if on it.</summary>
    int Side(int vertex);
}

/// <summary>Where a walk along a line stops: at a vertex, or else at a wall edge. The frame counts as a wall.</summary>
/// <param name="HalfEdge">
/// A half-edge whose apex is the vertex. Negative at a wall: its link, if the walk crossed triangles to it.
/// </param>
/// <param name="Wall">The wall's label, or <see cref="WallLabels.Open"/> at a vertex.</param>
/// <param name="Right">The end of the wall edge that is right of the line.</param>
/// <param name="Left">The end that is left of it.</param>
internal readonly record struct Stop(int HalfEdge, int Wall, int Right, int Left)
{
    public bool IsAtVertex => HalfEdge >= 0;
}

/// <summary>The walk along a line through a mesh, which rays, lines of sight and critical rays all take.</summary>
internal static class LineWalk
{
    /// <summary>Follows a line from an edge that it crosses, to the next vertex or wall.</summary>
    public static Stop Follow<TLine>(Triangulation mesh, in TLine line, Window crossed)
        where TLine : struct, ILine
    {
        var (link, right, left) = crossed;
        Debug.Assert(line.Side(right) < 0 && line.Side(left) > 0, "The line passes between the edge's ends.");
        while (link >= 0)
        {
            int apex = mesh.HalfEdges[link].Apex, side = line.Side(apex);
            if (side == 0)
            {
                return StopAt(mesh, link);
            }

            // A critical ray must end at a side of the frame, so the walk goes on past the convex hull.
            (link, right, left) = side > 0
                ? (mesh.Exit(Triangulation.Next(link)), right, apex)
                : (mesh.Exit(Triangulation.Previous(link)), apex, left);
        }

        return new(link, mesh.Sides[~link].Label, right, left);
    }

    /// <summary>The stop at a half-edge's apex. A corner of the frame stands for infinity, as its sides do.</summary>
    public static Stop StopAt(Triangulation mesh, int halfEdge) =>
        mesh.HalfEdges[halfEdge].Apex is < VertexTable.Corners and int corner
            ? new(-1, mesh.Labels.Frame, corner, (corner + 1) % VertexTable.Corners)
            : new(halfEdge, WallLabels.Open, -1, -1);
}
