using Viscount.Scenes;

namespace Viscount.IO.Features;

/// <summary>Gathers the edges of a building's roofs, each once, less those that have no length in plan.</summary>
/// <remarks>
/// The edges that outline it in plan come first, as closed rings, by which masks and pictures know its footprint. The
/// others all run eastwards, so that they close none.
/// </remarks>
internal sealed class Roofs
{
    // For each edge in plan, taken eastwards: the tops over it, and how many more faces lie on its left than its right.
    private readonly OrderedDictionary<Segment, (List<(double A, double B)> Tops, int Balance)> _edges = [];

    // Whether some faces may be floors. An edge that is under another is then left out.
    private bool _hasFloors;

    /// <summary>1 if a ring runs anticlockwise seen from above, −1 if clockwise, and 0 if it is upright.</summary>
    public static int Turn(ReadOnlySpan<Vertex3> ring)
    {
        var (area, size) = (0.0, 0.0);
        for (int i = 2; i < ring.Length; i++)
        {
            var (o, a, b) = (ring[0].At, ring[i - 1].At, ring[i].At);
            double left = (a.X - o.X) * (b.Y - o.Y), right = (a.Y - o.Y) * (b.X - o.X);
            (area, size) = (area + (left - right), size + Math.Abs(left) + Math.Abs(right));
        }

        // Whole numbers of a usual size are summed exactly, and any area that they have is far above this.
        return Math.Abs(area) > 1e-14 * size ? Math.Sign(area) : 0;
    }

    /// <summary>Adds a face: its outer ring and then its holes, closed or not.</summary>
    /// <param name="face">The rings.</param>
    /// <param name="turn">
    /// The turn of the outer ring of a roof, or null for a face that may be a wall or a floor.
    /// </param>
    public void Add(IReadOnlyList<Vertex3[]> face, int? turn)
    {
        _hasFloors |= turn is null;
        foreach (var (number, ring) in face.Index())
        {
            int side = number == 0 ? turn ?? Turn(ring) : -Turn(ring);
            for (int i = 0; i < ring.Length; i++)
            {
                var top = new Top(ring[i], ring[(i + 1) % ring.Length]);
                bool isEastwards = top.Ends.A.Precedes(top.Ends.B);
                top = isEastwards ? top : top.Reversed;
                if (!top.Ends.IsPoint)
                {
                    var (tops, balance) = _edges.GetValueOrDefault(top.Ends, ([], 0));
                    tops.Add((top.AtA, top.AtB));
                    _edges[top.Ends] = (tops, balance + (isEastwards ? side : -side));
                }
            }
        }
    }

    public void AddTo(Shape shape)
    {
        List<Top> outline = [], others = [];
        foreach (var (ends, (all, balance)) in _edges)
        {
            var tops = all.Distinct().OrderByDescending(top => top.A + top.B).ToList();
            foreach (var (i, (a, b)) in tops.Index())
            {
                var top = new Top(ends, a, b);
                if (i == 0 && balance != 0)
                {
                    outline.Add(balance > 0 ? top : top.Reversed);
                }
                else if (i == 0 || !_hasFloors || a > tops[0].A || b > tops[0].B)
                {
                    others.Add(top);
                }
            }
        }

        var leaving = outline.GroupBy(top => top.Ends.A).ToDictionary(from => from.Key, from => new Queue<Top>(from));
        foreach (var first in outline)
        {
            for (var at = first.Ends.A; leaving.TryGetValue(at, out var next) && next.TryDequeue(out var top);)
            {
                Join(top, at.Is(first.Ends.A) ? PartKind.Boundary : null);
                at = top.Ends.B;
            }
        }

        others.ForEach(top => Join(top, PartKind.Line));

        void Join(Top top, PartKind? begins)
        {
            if (begins is { } kind)
            {
                shape.Begin(kind);
            }

            shape.Join(new(top.Ends.A, top.AtA), new(top.Ends.B, top.AtB));
        }
    }
}
