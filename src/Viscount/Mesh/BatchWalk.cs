using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace Viscount.Mesh;

/// <summary>
/// Walks many points towards their triangles in step, so that in a large mesh their cache misses overlap.
/// </summary>
/// <remarks>
/// It works in plain doubles and may stop short or go astray. That bears on speed alone: an exact walk starts where it
/// ends.
/// </remarks>
internal static unsafe class BatchWalk
{
    /// <summary>The most points to take at once.</summary>
    public const int Abreast = 64;

    private const int Rounds = 12;

    /// <summary>Replaces each point's half-edge by one into a triangle that is nearer to it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Approach(Triangulation mesh, ReadOnlySpan<Point> observers, Span<int> found)
    {
        Span<int> walkers = stackalloc int[Abreast], links = stackalloc int[Abreast];
        for (int i = 0; i < observers.Length; i++)
        {
            (walkers[i], links[i]) = (i, found[i]);
        }

        fixed (HalfEdge* halfEdges = mesh.HalfEdges)
        fixed (Point* points = mesh.Vertices.Points)
        fixed (WallSide* sides = mesh.Sides)
        {
            for (int round = 0, count = observers.Length; round < Rounds && count > 0; round++)
            {
                Enter(mesh, halfEdges, points, links[..count]);
                int going = 0;
                for (int i = 0; i < count; i++)
                {
                    HalfEdge* corners = halfEdges + (found[walkers[i]] = links[i]);
                    Point p = observers[walkers[i]], a = points[corners[0].Apex], b = points[corners[1].Apex];
                    Point c = points[corners[2].Apex];
                    int pastFirst = IsPast(p, a, b), pastSecond = IsPast(p, b, c);
                    int exit = corners[~pastFirst & (2 + pastSecond)].Left;
                    Prefetch(sides + (~exit & (exit >> 31)));
                    (walkers[going], links[going]) = (walkers[i], exit);
                    going -= pastFirst | pastSecond | IsPast(p, c, a);
                }

                count = going;
            }
        }
    }

    /// <summary>
    /// Turns each link into the first half-edge of the triangle that it leads to, and starts loading that.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Enter(Triangulation mesh, HalfEdge* halfEdges, Point* points, Span<int> links)
    {
        foreach (ref int link in links)
        {
            link = (int)((uint)mesh.Through(link) / 3 * 3);
            Prefetch(halfEdges + link);
            Prefetch((byte*)(halfEdges + link + 3) - 1);
        }

        foreach (int halfEdge in links)
        {
            Prefetch(points + halfEdges[halfEdge].Apex);
            Prefetch(points + halfEdges[halfEdge + 1].Apex);
            Prefetch(points + halfEdges[halfEdge + 2].Apex);
        }
    }

    /// <summary>
    /// −1 if p seems to be right of the edge from a to b, else 0, with no branch. Never −1 at the frame, which is far
    /// from every observer.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int IsPast(Point p, Point a, Point b) =>
        (int)(BitConverter.DoubleToInt64Bits(((a.X - p.X) * (b.Y - p.Y)) - ((a.Y - p.Y) * (b.X - p.X))) >> 63);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Prefetch(void* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(address);
        }
    }
}
