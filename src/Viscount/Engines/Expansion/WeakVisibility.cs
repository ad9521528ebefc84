using System.Runtime.InteropServices;
using Viscount.Mesh;

namespace Viscount.Engines;

/// <summary>Finds what can be seen from anywhere on a wall edge, exactly. One to a thread.</summary>
/// <remarks>
/// This is triangular expansion with a beam in place of a cone: the set of all lines from that edge through the edges
/// crossed so far. Among lines that is a convex polygon, each side of which is a vertex that they must pass on one
/// side, and each corner a line through two such vertices. An apex cuts it in two.
/// </remarks>
internal sealed class WeakVisibility(Triangulation mesh)
{
    // The pending beams' corners lie end to end, the last pushed last.
    private readonly List<Tangent> _tangents = [];
    private readonly Stack<(int Link, int First)> _pending = new();
    private readonly List<Tangent> _beam = [];
    private readonly List<int> _sides = [];

    /// <summary>For each of some segments, the half-edges into the triangles along both of its sides.</summary>
    public static List<int>[] HalfEdgesBeside(Triangulation mesh, int[] segments)
    {
        var found = segments.Distinct().ToDictionary(s => s, _ => new List<int>());
        foreach (var side in mesh.Sides)
        {
            for (int label = side.Label; label != mesh.Labels.Frame;)
            {
                (int s, label) = mesh.Labels.Split(label);
                found.GetValueOrDefault(s)?.Add(side.Behind);
            }
        }

        return Array.ConvertAll(segments, s => found[s]);
    }

    /// <summary>
    /// Adds the label of every wall that an open set of rays from a half-edge hits first.
    /// False if the steps ran out first.
    /// </summary>
    public bool Collect(int halfEdge, HashSet<int> labels, ref long steps)
    {
        var (left, right) = mesh.Entry(halfEdge);
        _pending.Clear();
        _tangents.Clear();
        _tangents.Add(new(left, right, right));
        _tangents.Add(new(right, left, left));
        _pending.Push((halfEdge, 0));
        while (_pending.TryPop(out var beam) && --steps >= 0)
        {
            _beam.Clear();
            _beam.AddRange(CollectionsMarshal.AsSpan(_tangents)[beam.First..]);
            CollectionsMarshal.SetCount(_tangents, beam.First);
            if (beam.Link < 0)
            {
                labels.Add(mesh.Sides[~beam.Link].Label);
                continue;
            }

            var ahead = mesh.HalfEdges[beam.Link];
            _sides.Clear();
            foreach (var corner in _beam)
            {
                _sides.Add(mesh.Vertices.Orient(corner.From, corner.To, ahead.Apex));
            }

            Keep(1, ahead.Apex, ahead.Right);
            Keep(-1, ahead.Apex, ahead.Left);
        }

        return steps >= 0;
    }

    /// <summary>Sends on the lines that have the apex on one side, unless they are too few to have an area.</summary>
    private void Keep(int side, int apex, int link)
    {
        if (!_sides.Contains(side))
        {
            return;
        }

        _pending.Push((link, _tangents.Count));
        for (int i = 0; i < _beam.Count; i++)
        {
            int here = side * _sides[i], next = side * _sides[i + 1 == _beam.Count ? 0 : i + 1];
            var corner = _beam[i];
            if (here >= 0)
            {
                _tangents.Add(here == 0 && next < 0 ? corner with { Pivot = apex } : corner);
            }

            if (here * next < 0)
            {
                _tangents.Add(new(corner.Pivot, apex, here > 0 ? apex : corner.Pivot));
            }
        }
    }

    /// <summary>
    /// The line from one vertex to another, and the vertex about which it turns into the next corner.
    /// </summary>
    private readonly record struct Tangent(int From, int To, int Pivot);
}
