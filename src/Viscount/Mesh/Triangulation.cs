using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Viscount.Runtime;

namespace Viscount.Mesh;

/// <summary>
/// An edge as the entrance to one of its two triangles: the vertex opposite, and where the triangle's other two edges,
/// right and left of that apex, lead.
/// </summary>
/// <remarks>
/// A link says where an edge leads. It is the number of the half-edge that enters the next triangle or, at a wall, the
/// complement of the number of a <see cref="WallSide"/>. The frame counts as a wall, and a half-edge that leaves
/// the convex hull has links straight to it; <see cref="Triangulation.Exit"/> gives the neighbours there too.
/// </remarks>
[StructLayout(LayoutKind.Sequential)]
internal record struct HalfEdge(int Apex, int Right, int Left);

/// <summary>
/// One side of a wall edge: its <see cref="WallLabels"/> label, and the half-edge into the triangle behind it.
/// </summary>
internal record struct WallSide(int Label, int Behind);

/// <summary>A constrained Delaunay triangulation of a scene inside a frame that holds every legal observer.</summary>
/// <remarks>
/// Triangle t has the half-edges 3t, 3t + 1 and 3t + 2, whose apexes are its corners, counter-clockwise. Triangles
/// follow the vertices' Hilbert order. Immutable.
/// </remarks>
internal sealed class Triangulation
{
    private Triangulation(VertexTable vertices, WallLabels labels, EditableMesh edges)
    {
        (Vertices, Labels) = (vertices, labels);
        HalfEdges = LargeArray.Uninitialized<HalfEdge>(edges.Count - VertexTable.Corners);
        int wallSides = NumberHalfEdges(edges);
        var hull = HalfEdgesOutOfHull();
        Sides = LargeArray.Uninitialized<WallSide>(wallSides + (2 * hull.Count));
        LinkHalfEdges(edges);
        EndViewsAtHull(hull, wallSides);
        while (Sides[~Beyond].Label != labels.Frame)
        {
            Beyond--;
        }
    }

    public VertexTable Vertices { get; }

    public WallLabels Labels { get; }

    public HalfEdge[] HalfEdges { get; }

    public WallSide[] Sides { get; }

    /// <summary>A link to a side of the frame, for a window that shows no wall.</summary>
    public int Beyond { get; } = ~0;

    /// <summary>Whether the mesh is too large for the cache.</summary>
    public bool IsLarge => HalfEdges.Length > 2_000_000;

    /// <summary>
    /// Whether it is too large for a core's own cache, so that a lone observer finds little of its view there.
    /// </summary>
    public bool IsCold => HalfEdges.Length > 200_000;

    public long Bytes => Vertices.Bytes + Labels.Bytes + (12L * HalfEdges.Length) + (8L * Sides.Length);

    /// <exception cref="MemoryLimitException">The mesh will not fit the limit.</exception>
    public static Triangulation Build(Segment[] segments, long memoryLimit, CancellationToken cancellation = default) =>
        Build(segments, [], memoryLimit, cancellation);

    /// <summary>Builds a mesh in which some segments are divided into parts.</summary>
    public static Triangulation Build(
        Segment[] segments, Division[] divisions, long memoryLimit, CancellationToken cancellation)
    {
        var vertices = divisions is [var first, ..]
            ? new VertexTable(segments, first.FirstPart)
            : new VertexTable(segments);
        LargeArray.Reclaim(segments.Length);
        var labels = new WallLabels(segments.Length);
        var budget = new MeshBudget(vertices, labels, memoryLimit);
        var edges = new EditableMesh(vertices.Points.Length, labels.Frame);
        var delaunay = new Delaunay(vertices, edges);
        delaunay.InsertEnds(cancellation);
        new WallInserter(vertices, edges, labels, delaunay, budget).InsertAll(cancellation);
        Array.ForEach(divisions, new WallDivider(vertices, edges, labels, delaunay).Divide);
        return new Triangulation(vertices, labels, edges);
    }

    /// <summary>The half-edge whose apex is the next corner counter-clockwise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Next(int halfEdge) => (uint)halfEdge % 3 == 2 ? halfEdge - 2 : halfEdge + 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Previous(int halfEdge) => (uint)halfEdge % 3 == 0 ? halfEdge + 2 : halfEdge - 1;

    /// <summary>The ends of a half-edge, left and right as seen on entering its triangle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Left, int Right) Entry(int halfEdge) =>
        (HalfEdges[Next(halfEdge)].Apex, HalfEdges[Previous(halfEdge)].Apex);

    /// <summary>The link back out through a half-edge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Exit(int halfEdge)
    {
        // The other two half-edges both hold this link. One of them may be cut short at the hull, and so be negative.
        int first = HalfEdges[Previous(halfEdge)].Right, second = HalfEdges[Next(halfEdge)].Left;
        Debug.Assert(Through(first) == Through(second), "Both links cross the same edge.");
        return Math.Max(first, second);
    }

    /// <summary>The half-edge that a link leads to, through a wall if need be.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Through(int link) => link >= 0 ? link : Sides[~link].Behind;

    /// <summary>The next half-edge clockwise round the same apex, which must not be a corner of the frame.</summary>
    public int Turn(int halfEdge) => Previous(Through(HalfEdges[halfEdge].Left));

    /// <summary>
    /// Adds the label of each wall edge that ends at a half-edge's apex; none for a corner of the frame.
    /// </summary>
    public void AddWallsAt(int halfEdge, List<int> labels)
    {
        for (int spoke = halfEdge; HalfEdges[halfEdge].Apex >= VertexTable.Corners;)
        {
            if (HalfEdges[spoke].Left is < 0 and int wall)
            {
                labels.Add(Sides[~wall].Label);
            }

            if ((spoke = Turn(spoke)) == halfEdge)
            {
                return;
            }
        }
    }

    /// <summary>For each vertex, a half-edge that has it as apex.</summary>
    public int[] HalfEdgesByApex()
    {
        int[] halfEdgeOf = LargeArray.Uninitialized<int>(Vertices.Count);
        for (int halfEdge = 0; halfEdge < HalfEdges.Length; halfEdge++)
        {
            halfEdgeOf[HalfEdges[halfEdge].Apex] = halfEdge;
        }

        return halfEdgeOf;
    }

    /// <summary>
    /// Numbers each triangle at its last vertex, and leaves each half-edge's final number in its Next. Returns the
    /// number of wall sides.
    /// </summary>
    private int NumberHalfEdges(EditableMesh edges)
    {
        int count = 0, sides = 0;
        void Number(int e)
        {
            for (int i = 0; i < 3; i++, e = edges.Next(e))
            {
                HalfEdges[count++] = new HalfEdge(edges.Apex(e), Right: e, Left: 0);
                sides += edges.IsWall(e) ? 1 : 0;
            }
        }

        if (Vertices.Count == VertexTable.Corners)
        {
            Number(0);
        }

        for (int vertex = VertexTable.Corners; vertex < Vertices.Count; vertex++)
        {
            int first = edges.Leaving(vertex), e = first;
            do
            {
                if (edges.Target(e) < vertex && edges.Apex(e) < vertex)
                {
                    Number(e);
                }
            }
            while ((e = edges.Turn(e)) != first);
        }

        for (int halfEdge = 0; halfEdge < HalfEdges.Length; halfEdge++)
        {
            edges.Next(HalfEdges[halfEdge].Right) = halfEdge;
        }

        return sides;
    }

    /// <summary>The half-edges from two vertices of the scene to a corner of the frame.</summary>
    private List<int> HalfEdgesOutOfHull()
    {
        List<int> hull = [];
        for (int halfEdge = 0; halfEdge < HalfEdges.Length; halfEdge++)
        {
            if (HalfEdges[halfEdge].Apex < VertexTable.Corners
                && Entry(halfEdge) is ( >= VertexTable.Corners, >= VertexTable.Corners))
            {
                hull.Add(halfEdge);
            }
        }

        return hull;
    }

    /// <summary>
    /// Links the half-edges that leave the convex hull straight to the frame. A view that gets there can meet nothing
    /// more, and would otherwise cross up to one thin triangle for each vertex of the hull.
    /// </summary>
    private void EndViewsAtHull(List<int> hull, int side)
    {
        // The outline can fail to be convex where coordinates come near the frame's.
        bool isConvex = hull.TrueForAll(halfEdge =>
        {
            var (left, right) = Entry(halfEdge);
            int next = HalfEdges[halfEdge].Right;
            while (HalfEdges[next].Apex < VertexTable.Corners)
            {
                next = HalfEdges[next].Right;
            }

            return Vertices.Orient(left, right, HalfEdges[next].Apex) <= 0;
        });

        foreach (int halfEdge in hull)
        {
            ref var ahead = ref HalfEdges[halfEdge];
            (Sides[side], Sides[side + 1]) = (new(Labels.Frame, ahead.Right), new(Labels.Frame, ahead.Left));
            ahead = isConvex ? new(ahead.Apex, ~side, ~(side + 1)) : ahead;
            side += 2;
        }
    }

    private void LinkHalfEdges(EditableMesh edges)
    {
        int sides = 0;
        int Link(int e)
        {
            if (!edges.IsWall(e))
            {
                return edges.Next(e ^ 1);
            }

            Sides[sides] = new WallSide(edges.Label(e), edges.Next(e ^ 1));
            return ~sides++;
        }

        for (int halfEdge = 0; halfEdge < HalfEdges.Length; halfEdge += 3)
        {
            int first = Link(HalfEdges[halfEdge].Right), second = Link(HalfEdges[halfEdge + 1].Right);
            int third = Link(HalfEdges[halfEdge + 2].Right);
            (HalfEdges[halfEdge].Right, HalfEdges[halfEdge].Left) = (second, third);
            (HalfEdges[halfEdge + 1].Right, HalfEdges[halfEdge + 1].Left) = (third, first);
            (HalfEdges[halfEdge + 2].Right, HalfEdges[halfEdge + 2].Left) = (first, second);
        }
    }
}
