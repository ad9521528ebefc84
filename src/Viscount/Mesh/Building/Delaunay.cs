using System.Diagnostics;
using Viscount.Geometry;

namespace Viscount.Mesh;

/// <summary>Inserts vertices, and flips edges other than walls until they are Delaunay.</summary>
/// <remarks>
/// Only strictly convex quadrilaterals are flipped, so the triangulation is always valid. Near ties of the in-circle
/// test are left unflipped, which can affect the speed of queries but not their answers.
/// </remarks>
internal sealed class Delaunay(VertexTable vertices, EditableMesh edges)
{
    private readonly Stack<int> _toCheck = new();
    private uint _coin = 1;

    /// <summary>Inserts every end of a segment.</summary>
    /// <remarks>
    /// A biased randomised insertion order (BRIO): rounds of random samples, each eight times the last and taken in
    /// Hilbert order. That keeps both the expected number of flips and the walk from one vertex to the next constant.
    /// </remarks>
    public void InsertEnds(CancellationToken cancellation)
    {
        int near = 0;
        for (int round = InsertionRounds.Count(vertices.FirstCrossing, 3) - 1, first = round; round >= 0; round--)
        {
            for (int vertex = VertexTable.Corners; vertex < vertices.FirstCrossing; vertex++)
            {
                if (Math.Min(InsertionRounds.Of(vertex, 3), first) == round)
                {
                    cancellation.ThrowIfCancellationRequested();
                    Insert(vertex, near);
                    near = edges.Leaving(vertex);
                }
            }
        }
    }

    /// <summary>Inserts the crossing of two segments, which is on an edge. That edge then ends there.</summary>
    public void InsertCrossing(int e, int s, int t)
    {
        int vertex = vertices.AddCrossing(s, t);
        edges.Reserve(vertices.Points.Length);
        edges.SplitEdge(e, vertex);
        Legalize(vertex);
    }

    /// <summary>Flips edges until the triangles round a newly inserted vertex are Delaunay.</summary>
    private void Legalize(int vertex)
    {
        int first = edges.Leaving(vertex), spoke = first;
        while (true)
        {
            // A flip adds a spoke just after this one, so this triangle is looked at again.
            int rim = edges.Next(spoke);
            if (ShouldFlip(rim, mayReachFrame: true))
            {
                edges.Flip(rim);
            }
            else if ((spoke = edges.Next(rim) ^ 1) == first)
            {
                return;
            }
        }
    }

    /// <summary>Flips edges near some new ones towards Delaunay, with at most 64 flips for each new edge.</summary>
    public void Legalize(List<int> fresh)
    {
        foreach (int e in fresh)
        {
            _toCheck.Push(e);
        }

        for (long flips = 64L * fresh.Count; flips > 0 && _toCheck.TryPop(out int e);)
        {
            if (ShouldFlip(e, mayReachFrame: false))
            {
                edges.Flip(e);
                flips--;
                _toCheck.Push(edges.Next(e));
                _toCheck.Push(edges.Previous(e));
                _toCheck.Push(edges.Next(e ^ 1));
                _toCheck.Push(edges.Previous(e ^ 1));
            }
        }

        _toCheck.Clear();
    }

    /// <summary>
    /// Locates a vertex by walking from half-edge e, and inserts it. Trying the exits of each triangle in random order
    /// keeps the walk from cycling for ever.
    /// </summary>
    private void Insert(int vertex, int e)
    {
        var points = vertices.Points;
        var p = points[vertex];
        int Side(int h) => Predicates.Orient(p, points[edges.Origin(h)], points[edges.Target(h)]);

        int behind = Side(e);
        (e, behind) = behind < 0 ? (e ^ 1, 1) : (e, behind);
        while (true)
        {
            int f = edges.Next(e), g = edges.Next(f);
            (f, g) = InsertionRounds.Toss(ref _coin) ? (f, g) : (g, f);
            int sideOfF = Side(f), sideOfG = sideOfF < 0 ? 0 : Side(g);
            if (sideOfF < 0 || sideOfG < 0)
            {
                (e, behind) = ((sideOfF < 0 ? f : g) ^ 1, 1);
                continue;
            }

            Debug.Assert(behind + sideOfF + sideOfG >= 2, "The vertex is in the triangle, and not at a corner of it.");
            if (behind * sideOfF * sideOfG != 0)
            {
                edges.SplitTriangle(e, vertex);
            }
            else
            {
                edges.SplitEdge(behind == 0 ? e : sideOfF == 0 ? f : g, vertex);
            }

            Legalize(vertex);
            return;
        }
    }

    private bool ShouldFlip(int e, bool mayReachFrame)
    {
        if (edges.IsWall(e))
        {
            return false;
        }

        int a = edges.Origin(e), b = edges.Target(e), c = edges.Apex(e), d = edges.Apex(e ^ 1);
        bool onFrame = Math.Min(a, b) < VertexTable.Corners, toFrame = Math.Min(c, d) < VertexTable.Corners;
        if (onFrame || toFrame)
        {
            // The corners of the enclosing triangle (the frame) are treated as infinitely far away, so that the edges
            // of the scene's convex hull appear in the mesh.
            return onFrame && (mayReachFrame || !toFrame) && IsConvex(a, b, c, d);
        }

        // If d is inside the circle, the quadrilateral is convex. Crossings have rounded coordinates, so with one of
        // those convexity must be checked exactly.
        var points = vertices.Points;
        return Circle.SurelyContains(points[a], points[b], points[c], points[d])
            && (Math.Max(Math.Max(a, b), Math.Max(c, d)) < vertices.FirstCrossing || IsConvex(a, b, c, d));
    }

    private bool IsConvex(int a, int b, int c, int d) => vertices.Orient(a, d, c) > 0 && vertices.Orient(b, c, d) > 0;
}
