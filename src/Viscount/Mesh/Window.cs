using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Viscount.Mesh;

/// <summary>
/// The directions strictly between vertex Right and vertex Left, as an observer sees them, about to follow a link. A
/// window is never empty, and is under half a turn wide.
/// </summary>
internal readonly record struct Window(int Link, int Right, int Left)
{
    /// <summary>
    /// Lists the far edges of the triangles that touch a place. Their windows go once round it, counter-clockwise.
    /// </summary>
    public static void Around(Triangulation mesh, Place place, List<Window> windows)
    {
        windows.Clear();
        int halfEdge = place.HalfEdge;
        switch (place.Contact)
        {
            case Contact.Inside:
                windows.Add(Opposite(mesh, halfEdge));
                AddAhead(mesh, halfEdge, windows);
                break;
            case Contact.OnEdge:
                AddAhead(mesh, halfEdge, windows);
                AddAhead(mesh, mesh.Through(mesh.Exit(halfEdge)), windows);
                break;
            default:
                do
                {
                    windows.Add(Opposite(mesh, halfEdge));
                }
                while ((halfEdge = mesh.Turn(halfEdge)) != place.HalfEdge);
                windows.Reverse();
                break;
        }
    }

    /// <summary>
    /// Lists, from right to left, the parts of the windows round a vantage that face a segment: none if it is edge-on.
    /// </summary>
    public static void Facing<TVantage>(
        VertexTable vertices, TVantage vantage, List<Window> around, int segment, List<Window> parts)
        where TVantage : struct, IVantage
    {
        parts.Clear();
        int right = vertices.Ends[2 * segment], left = vertices.Ends[(2 * segment) + 1];
        int turn = vantage.Turn(right, left);
        if (turn == 0)
        {
            return;
        }

        (right, left) = turn < 0 ? (left, right) : (right, left);
        var windows = CollectionsMarshal.AsSpan(around);
        int i = 0;
        while (vantage.Turn(windows[i].Right, right) < 0 || vantage.Turn(right, windows[i].Left) <= 0)
        {
            i++;
        }

        for (; vantage.Turn(windows[i].Left, left) > 0; (right, i) = (windows[i].Left, (i + 1) % windows.Length))
        {
            parts.Add(windows[i] with { Right = right });
        }

        parts.Add(new(windows[i].Link, right, left));
    }

    /// <summary>The window of a half-edge's own edge, for an observer inside its triangle or on its apex.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Window Opposite(Triangulation mesh, int halfEdge)
    {
        // Looking out through the edge, its left and right ends change places.
        var (right, left) = mesh.Entry(halfEdge);
        return new(mesh.Exit(halfEdge), right, left);
    }

    private static void AddAhead(Triangulation mesh, int halfEdge, List<Window> windows)
    {
        windows.Add(Opposite(mesh, Triangulation.Next(halfEdge)));
        windows.Add(Opposite(mesh, Triangulation.Previous(halfEdge)));
    }
}
