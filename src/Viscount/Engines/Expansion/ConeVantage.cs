using System.Runtime.CompilerServices;
using Viscount.Geometry;
using Viscount.Mesh;

namespace Viscount.Engines;

/// <summary>
/// The vantage of an observer who may have a cone, whose two edges it treats as vertices with negative numbers.
/// </summary>
internal readonly struct ConeVantage(VertexTable vertices, ViewLimits limits) : IVantage
{
    public const int RightEdge = -1;
    public const int LeftEdge = -2;

    public Direction this[int vertex] =>
        vertex >= 0 ? new(vertices[vertex]) : vertex == RightEdge ? limits.Right : limits.Left;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Turn(int a, int b) => (a | b) >= 0 ? vertices.Orient(limits.Observer, a, b) : TurnAtEdge(a, b);

    /// <summary>The vector towards a vertex, rounded, in the scene's coordinates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Point Towards(int vertex) => vertex >= 0
        ? new(vertices.Points[vertex].X - limits.Observer.X, vertices.Points[vertex].Y - limits.Observer.Y)
        : (vertex == RightEdge ? limits.Right : limits.Left).Site.At;

    /// <summary>
    /// Lists the parts of the windows round the observer that are in the cone, from its right edge on.
    /// </summary>
    public void Clip(List<Window> around, List<Window> parts)
    {
        parts.Clear();
        int first = 0;
        foreach (var window in around)
        {
            Direction right = this[window.Right], left = this[window.Left];
            var (fromWindow, fromCone) = limits.Clip(right, left);
            if (fromWindow)
            {
                first = limits.Viewpoint.IsSame(right, limits.Right) ? parts.Count : first;
                parts.Add(window with { Left = limits.EndsAtCone(right, left) ? LeftEdge : window.Left });
            }

            if (fromCone)
            {
                first = parts.Count;
                parts.Add(new(window.Link, RightEdge, limits.EndsAtCone(limits.Right, left) ? LeftEdge : window.Left));
            }
        }

        // Three reversals rotate the list.
        parts.Reverse(0, first);
        parts.Reverse(first, parts.Count - first);
        parts.Reverse();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int TurnAtEdge(int a, int b) => limits.Viewpoint.Turn(this[a], this[b]);
}
