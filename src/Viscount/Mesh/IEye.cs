using System.Runtime.CompilerServices;

namespace Viscount.Mesh;

/// <summary>
/// An observer, known only by how it sees a mesh's vertices. It need not be a point that doubles hold.
/// </summary>
internal interface IEye
{
    /// <summary>+1 if vertex b is seen to the left of vertex a, −1 if to the right, 0 if in line with it.</summary>
    int Turn(int a, int b);
}

internal readonly struct PointEye(VertexTable vertices, Point at) : IEye
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Turn(int a, int b) => vertices.Orient(at, a, b);
}
