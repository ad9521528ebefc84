using System.Runtime.CompilerServices;

namespace Viscount.Mesh;

/// <summary>
/// An open cone of view, under half a turn wide, from vertex Right to vertex Left, about to follow a link.
/// </summary>
internal readonly record struct Window(int Link, int Right, int Left)
{
    /// <summary>
    /// Lists the far edges of the triangles that touch a place. Their cones go once round it, counter-clockwise.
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

    private static void AddAhead(Triangulation mesh, int halfEdge, List<Window> windows)
    {
        windows.Add(Opposite(mesh, Triangulation.Next(halfEdge)));
        windows.Add(Opposite(mesh, Triangulation.Previous(halfEdge)));
    }

    /// <summary>The window of the edge opposite a way's apex, from inside its triangle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Window Opposite(Triangulation mesh, int halfEdge)
    {
        var previous = mesh.HalfEdges[Triangulation.Previous(halfEdge)];
        return new(previous.Right, mesh.HalfEdges[Triangulation.Next(halfEdge)].Apex, previous.Apex);
    }
}
