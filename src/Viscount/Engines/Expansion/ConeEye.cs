using System.Runtime.CompilerServices;
using Viscount.Geometry;
using Viscount.Mesh;

namespace Viscount.Engines;

/// <summary>An eye to which a cone's two edges are vertices with negative numbers.</summary>
internal readonly struct ConeEye(VertexTable vertices, ViewLimits limits) : IEye
{
    public const int RightEdge = -1;
    public const int LeftEdge = -2;

    public Direction this[int vertex] => vertex >= 0 ? new(vertices[vertex])
        : vertex == RightEdge ? limits.Right
        : limits.Left;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Turn(int a, int b) =>
        (a | b) >= 0 ? vertices.Orient(limits.Observer, a, b) : limits.Viewpoint.Turn(this[a], this[b]);
}
