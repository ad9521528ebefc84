using System.Diagnostics;

namespace Viscount.Mesh;

/// <summary>Makes each segment a chain of wall edges, adding a vertex wherever it crosses an earlier wall.</summary>
/// <remarks>
/// A crossing lies exactly on both segments, so a third segment through the same point meets it as a vertex,
/// and an overlapping one runs along the same edges.
/// </remarks>
internal sealed class WallInserter(
    VertexTable vertices, EditableMesh edges, WallLabels labels, Delaunay delaunay, MeshBudget budget)
{
    private const int UsualDegree = 12;

    private readonly List<int> _crossed = [];
    private readonly List<int> _rightChain = [];
    private readonly List<int> _leftChain = [];
    private readonly List<int> _stack = [];

    // The segment's ends, and the part of it still to be inserted, both in the direction of travel.
    private int _tail;
    private int _head;
    private int _from;
    private int _to;

    /// <summary>
    /// Inserts every segment: first those that are edges already, then the rest in rounds of random samples.
    /// </summary>
    public void InsertAll(CancellationToken cancellation)
    {
        int[] ends = vertices.Ends;
        List<int>[] rounds =
            [.. Enumerable.Range(0, InsertionRounds.Count(ends.Length / 2, 2)).Select(_ => new List<int>())];
        foreach (int s in SegmentsInHilbertOrder())
        {
            if (ends[2 * s] != 0 && !TryLabelEdge(s, ends[2 * s], ends[(2 * s) + 1]))
            {
                rounds[Math.Min(InsertionRounds.Of(s, 2), rounds.Length - 1)].Add(s);
            }
        }

        budget.BeginRounds();
        for (int round = rounds.Length - 1; round >= 0; round--)
        {
            foreach (int s in rounds[round])
            {
                cancellation.ThrowIfCancellationRequested();
                Insert(s);
                budget.Check();
            }

            budget.EndRound(round);
        }
    }

    private int[] SegmentsInHilbertOrder()
    {
        int[] ends = vertices.Ends, starts = new int[vertices.Count + 1], order = new int[ends.Length / 2];
        for (int s = 0; s < order.Length; s++)
        {
            starts[ends[2 * s] + 1]++;
        }

        for (int vertex = 1; vertex < starts.Length; vertex++)
        {
            starts[vertex] += starts[vertex - 1];
        }

        for (int s = 0; s < order.Length; s++)
        {
            order[starts[ends[2 * s]]++] = s;
        }

        return order;
    }

    private bool TryLabelEdge(int s, int a, int b)
    {
        int first = edges.Leaving(a), e = first;
        for (int tries = UsualDegree; edges.Target(e) != b;)
        {
            if ((e = edges.Turn(e)) == first || --tries == 0)
            {
                return false;
            }
        }

        edges.Label(e) = labels.With(edges.Label(e), s);
        return true;
    }

    private void Insert(int s)
    {
        (_from, _to) = (_tail, _head) = (vertices.Ends[2 * s], vertices.Ends[(2 * s) + 1]);
        while (_from != _to)
        {
            int e = FindDeparture();
            if (Side(edges.Target(e)) != 0)
            {
                if (WalkToNextVertex(e) is int wall)
                {
                    delaunay.InsertCrossing(wall, s, labels.AnySegment(edges.Label(wall)));
                    continue;
                }

                e = Retriangulate();
            }

            edges.Label(e) = labels.With(edges.Label(e), s);
            _from = edges.Target(e);
        }
    }

    /// <summary>The half-edge that the segment leaves along, or whose triangle it leaves through.</summary>
    /// <remarks>
    /// Alternates between the two ends with a growing number of tries, so that the time depends on the end with fewer
    /// edges.
    /// </remarks>
    private int FindDeparture()
    {
        for (long tries = UsualDegree; ; tries += tries / 2)
        {
            int e = edges.Leaving(_from), side = Side(edges.Target(e));
            for (long i = 0; i < tries; i++)
            {
                int next = edges.Turn(e), nextSide = Side(edges.Target(next));
                if (side <= 0 && nextSide > 0)
                {
                    return e;
                }

                (e, side) = (next, nextSide);
            }

            (_from, _to, _tail, _head) = (_to, _from, _head, _tail);
        }
    }

    /// <summary>
    /// Follows the segment to the next vertex on it, and records the edges that it crosses and the chains of edges to
    /// its right and left. Returns the first wall edge in the way, or null if there is none.
    /// </summary>
    private int? WalkToNextVertex(int departure)
    {
        _crossed.Clear();
        _rightChain.Clear();
        _leftChain.Clear();
        _rightChain.Add(departure);
        _leftChain.Add(edges.Previous(departure));
        int e = edges.Next(departure);
        while (!edges.IsWall(e))
        {
            _crossed.Add(e);
            int right = edges.Next(e ^ 1), left = edges.Next(right), side = Side(edges.Origin(left));
            if (side <= 0)
            {
                _rightChain.Add(right);
            }

            if (side >= 0)
            {
                _leftChain.Add(left);
            }

            if (side == 0)
            {
                return null;
            }

            e = side < 0 ? left : right;
        }

        return e;
    }

    /// <summary>
    /// Replaces the crossed edges, reusing their numbers: one runs along the segment and is returned, and the rest
    /// triangulate the cavities on its two sides.
    /// </summary>
    private int Retriangulate()
    {
        int along = edges.Join(_crossed[0], _from, edges.Target(_rightChain[^1])), spare = 1;
        _leftChain.Reverse();
        FillCavity(_rightChain, along ^ 1, ref spare);
        FillCavity(_leftChain, along, ref spare);
        Debug.Assert(spare == _crossed.Count, "The cavities take exactly as many edges as were crossed.");

        // A temporary label keeps the new edge from being flipped.
        edges.Label(along) = labels.Frame;
        delaunay.Legalize(_crossed);
        edges.Label(along) = WallLabels.Open;
        return along;
    }

    /// <summary>
    /// Triangulates the cavity between the segment and a chain in one pass. The whole chain is visible from the
    /// segment, so every left turn is an ear.
    /// </summary>
    private void FillCavity(List<int> chain, int closing, ref int spare)
    {
        _stack.Clear();
        foreach (int boundary in chain)
        {
            int e = boundary, end = edges.Target(e);
            edges.Leaving(edges.Origin(e)) = e;
            while (_stack.Count > 0 && vertices.Orient(edges.Origin(_stack[^1]), edges.Origin(e), end) > 0)
            {
                int before = _stack[^1];
                _stack.RemoveAt(_stack.Count - 1);
                int third = _stack.Count == 0 && boundary == chain[^1]
                    ? closing
                    : edges.Join(_crossed[spare++], end, edges.Origin(before));
                edges.Link(before, e, third);
                e = third ^ 1;
            }

            _stack.Add(e);
        }

        Debug.Assert(_stack.Count == 1 && _stack[0] == (closing ^ 1), "The last triangle closes the cavity.");
    }

    private int Side(int vertex) => vertex == _to ? 0 : vertices.Orient(_tail, _head, vertex);
}
