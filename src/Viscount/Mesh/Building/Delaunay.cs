using Viscount.Geometry;

namespace Viscount.Mesh;

/// <summary>Inserts vertices, and flips edges that are no walls until they are Delaunay.</summary>
/// <remarks>
/// Every flip is of a strictly convex quadrilateral, so the triangulation is always valid. Near ties of the
/// in-circle test are left as they are: they bear on speed alone.
/// </remarks>
internal sealed class Delaunay(VertexTable vertices, EditableMesh edges)
{
    private readonly Stack<int> _suspects = new();
    private uint _coin = 1;

    /// <summary>Inserts every end of a segment.</summary>
    /// <remarks>
    /// Rounds of random samples, each eight times the last and taken in Hilbert order, keep both the expected
    /// number of flips and the walk from one vertex to the next constant.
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
        Settle(vertex);
    }

    /// <summary>Restores the triangles round a vertex that was just put in.</summary>
    private void Settle(int vertex)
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

    /// <summary>Restores the triangles round some new edges, in a number of flips linear in theirs.</summary>
    public void Settle(List<int> fresh)
    {
        foreach (int e in fresh)
        {
            _suspects.Push(e);
        }

        for (long flips = 64L * fresh.Count; flips > 0 && _suspects.TryPop(out int e);)
        {
            if (ShouldFlip(e, mayReachFrame: false))
            {
                edges.Flip(e);
                flips--;
                _suspects.Push(edges.Next(e));
                _suspects.Push(edges.Previous(e));
                _suspects.Push(edges.Next(e ^ 1));
                _suspects.Push(edges.Previous(e ^ 1));
            }
        }

        _suspects.Clear();
    }

    /// <summary>Walks from a half-edge to the vertex's place. Choosing exits at random rules out cycles.</summary>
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

            if (behind * sideOfF * sideOfG != 0)
            {
                edges.SplitTriangle(e, vertex);
            }
            else
            {
                edges.SplitEdge(behind == 0 ? e : sideOfF == 0 ? f : g, vertex);
            }

            Settle(vertex);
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
            // The frame's corners act as if infinitely far, which gives the scene its convex hull.
            return onFrame && (mayReachFrame || !toFrame) && IsConvex(a, b, c, d);
        }

        // For exact points, failing the circle test implies convexity.
        var points = vertices.Points;
        return Circle.SurelyContains(points[a], points[b], points[c], points[d])
            && (Math.Max(Math.Max(a, b), Math.Max(c, d)) < vertices.FirstCrossing || IsConvex(a, b, c, d));
    }

    private bool IsConvex(int a, int b, int c, int d) => vertices.Orient(a, d, c) > 0 && vertices.Orient(b, c, d) > 0;
}
