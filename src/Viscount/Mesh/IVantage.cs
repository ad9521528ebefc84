using System.Runtime.CompilerServices;

namespace Viscount.Mesh;

/// <summary>
/// An observer known only by the angular order in which it sees a mesh's vertices. It need not be a point that doubles
/// hold.
/// </summary>
internal interface IVantage
{
    /// <summary>+1 if vertex b is seen to the left of vertex a, −1 if to the right, 0 if in line with it.</summary>
    int Turn(int a, int b);
}

/// <summary>The vantage of an observer at a point with double coordinates.</summary>
internal readonly struct PointVantage(VertexTable vertices, Point at) : IVantage
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Turn(int a, int b) => vertices.Orient(at, a, b);
}
