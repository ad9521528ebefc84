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
    private readonly List<int> _rightBank = [];
    private readonly List<int> _leftBank = [];
    private readonly List<int> _unclosed = [];

    // The segment's ends, and the part of it still to be laid, both in the direction of travel.
    private int _tail;
    private int _head;
    private int _from;
    private int _to;

    /// <summary>
    /// Lays every segment: first those that are edges already, then the rest in rounds of random samples.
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

        budget.EndRound(int.MaxValue);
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
                int wall = Survey(e);
                if (wall >= 0)
                {
                    delaunay.InsertCrossing(wall, s, labels.Split(edges.Label(wall)).Segment);
                    continue;
                }

                e = Retriangulate();
            }

            edges.Label(e) = labels.With(edges.Label(e), s);
            _from = edges.Target(e);
        }
    }

    /// <summary>The half-edge that the segment leaves along, or whose triangle it leaves through.</summary>
    /// <remarks>Tries the two ends by turns, so that a hub with many edges is arrived at and never searched.</remarks>
    private int FindDeparture()
    {
        for (long patience = UsualDegree; ; patience += patience / 2)
        {
            int e = edges.Leaving(_from), side = Side(edges.Target(e));
            for (long i = 0; i < patience; i++)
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
    /// Follows the segment to its next vertex, noting the edges crossed and passed. Returns a wall in the way, or −1.
    /// </summary>
    private int Survey(int departure)
    {
        _crossed.Clear();
        _rightBank.Clear();
        _leftBank.Clear();
        _rightBank.Add(departure);
        _leftBank.Add(edges.Previous(departure));
        int e = edges.Next(departure);
        while (!edges.IsWall(e))
        {
            _crossed.Add(e);
            int right = edges.Next(e ^ 1), left = edges.Next(right), side = Side(edges.Origin(left));
            if (side <= 0)
            {
                _rightBank.Add(right);
            }

            if (side >= 0)
            {
                _leftBank.Add(left);
            }

            if (side == 0)
            {
                return -1;
            }

            e = side < 0 ? left : right;
        }

        return e;
    }

    /// <summary>
    /// Reuses the crossed edges: one along the segment, which is returned, and the rest on its two banks.
    /// </summary>
    private int Retriangulate()
    {
        int along = edges.Join(_crossed[0], _from, edges.Target(_rightBank[^1])), spare = 1;
        _leftBank.Reverse();
        FillBank(_rightBank, along ^ 1, ref spare);
        FillBank(_leftBank, along, ref spare);

        edges.Label(along) = labels.Frame;
        delaunay.Settle(_crossed);
        edges.Label(along) = WallLabels.Open;
        return along;
    }

    /// <summary>
    /// Triangulates a bank in one pass. All of it can be seen from the segment, so every left turn is an ear.
    /// </summary>
    private void FillBank(List<int> bank, int closing, ref int spare)
    {
        _unclosed.Clear();
        foreach (int boundary in bank)
        {
            int e = boundary, end = edges.Target(e);
            edges.Leaving(edges.Origin(e)) = e;
            while (_unclosed.Count > 0 && vertices.Orient(edges.Origin(_unclosed[^1]), edges.Origin(e), end) > 0)
            {
                int before = _unclosed[^1];
                _unclosed.RemoveAt(_unclosed.Count - 1);
                int third = _unclosed.Count == 0 && boundary == bank[^1]
                    ? closing
                    : edges.Join(_crossed[spare++], end, edges.Origin(before));
                edges.Link(before, e, third);
                e = third ^ 1;
            }

            _unclosed.Add(e);
        }
    }

    private int Side(int vertex) => vertex == _to ? 0 : vertices.Orient(_tail, _head, vertex);
}
