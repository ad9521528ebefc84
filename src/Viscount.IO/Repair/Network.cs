using System.Globalization;
using NetTopologySuite.Index.Strtree;
using Envelope = NetTopologySuite.Geometries.Envelope;

namespace Viscount.IO.Repair;

/// <summary>
/// A scene's segments of positive length, joined at their ends and indexed by their boxes. Not thread-safe.
/// </summary>
internal sealed class Network
{
    private const long BaseWork = 5_000_000;
    private const long WorkPerSearch = 200;

    private readonly STRtree<int> _tree = new();
    private readonly Dictionary<Point, Vertex> _byOrigin = [];
    private readonly (Vertex A, Vertex B)[] _ends;
    private readonly string _name;
    private long _work;
    private long _limit = BaseWork;

    public Network(Scene scene, string name)
    {
        (Scene, _name, _ends) = (scene, name, new (Vertex, Vertex)[scene.Segments.Length]);
        for (int s = 0; s < _ends.Length; s++)
        {
            if (scene.Segments[s] is { IsPoint: false } segment)
            {
                _ends[s] = (Attach(segment.A, s), Attach(segment.B, s));
                _tree.Insert(Box(segment), s);
            }
        }
    }

    public Scene Scene { get; }

    /// <summary>In the order in which the scene first names them.</summary>
    public List<Vertex> Vertices { get; } = [];

    /// <summary>A segment of positive length, where it now lies.</summary>
    public Segment this[int s] => new(_ends[s].A.At, _ends[s].B.At);

    /// <summary>
    /// About how much memory a scene's network takes. An end counts as shared only with the segment before it.
    /// </summary>
    public static long EstimateBytes(Scene scene)
    {
        const long BytesPerSegment = 140, BytesPerVertex = 200;
        var segments = scene.Segments;
        long vertices = 2L * segments.Length;
        for (int s = 1; s < segments.Length; s++)
        {
            vertices -= segments[s].A.Is(segments[s - 1].B) ? 1 : 0;
        }

        return (BytesPerSegment * segments.Length) + (BytesPerVertex * vertices);
    }

    public Vertex[] Ends(int s) => [_ends[s].A, _ends[s].B];

    public Ruler From(Point p) => new(Scene.Units, p);

    /// <summary>Where a point of the scene now lies.</summary>
    public Point Now(Point origin) => _byOrigin.TryGetValue(origin, out var v) && !v.At.Is(origin) ? v.At : origin;

    /// <summary>The later segments whose boxes meet that of a segment, in order.</summary>
    public IEnumerable<int> After(int s) => _tree.Query(Box(Scene.Segments[s])).Where(t => t > s).Order();

    /// <summary>
    /// The segments within reach of a vertex that do not end at it, in order, given that none has moved farther than
    /// the drift.
    /// </summary>
    public List<int> Near(Vertex v, double reach, double drift = 0)
    {
        var (ruler, boxes) = (From(v.At), BoxesNear(v, reach + drift));
        _limit += WorkPerSearch;
        Spend(boxes.Count);
        List<int> near = [.. boxes.Where(t => _ends[t].A != v && _ends[t].B != v && ruler.To(this[t]) <= reach)];
        near.Sort();
        return near;
    }

    /// <summary>
    /// The segments connected to a vertex by a path that stays within reach of it. They are fine detail, such as a
    /// curve, and so do not count as near misses.
    /// </summary>
    public HashSet<int> Own(Vertex v, double reach)
    {
        var (ruler, own, seen, waiting) =
            (From(v.At), new HashSet<int>(), new HashSet<Vertex> { v }, new Stack<Vertex>([v]));
        while (waiting.TryPop(out var next))
        {
            Spend(4L * next.Segments.Count);
            foreach (int s in next.Segments)
            {
                var other = _ends[s].A == next ? _ends[s].B : _ends[s].A;
                if (own.Add(s) && ruler.To(other.At) <= reach && seen.Add(other))
                {
                    waiting.Push(other);
                }
            }
        }

        return own;
    }

    /// <summary>Whether any of some segments has a point in common with a wall.</summary>
    public bool Touch(IReadOnlyCollection<int> segments, int wall)
    {
        Spend(segments.Count);
        return segments.Any(s => Contact.Touch(this[s], this[wall]));
    }

    /// <summary>
    /// The nearby walls at which a vertex leaves a gap: no segment connected to it touches such a wall, or touches
    /// another that joins it within reach.
    /// </summary>
    public List<int> Missed(Vertex v, List<int> near, double reach)
    {
        if (near.Count == 0)
        {
            return near;
        }

        var (own, ruler) = (Own(v, reach), From(v.At));
        var met = near.Where(t => own.Contains(t) || Touch(own, t)).ToHashSet();
        return [
            .. near.Where(t => !met.Contains(t)
                && !Ends(t).Any(end => ruler.To(end.At) <= reach && end.Segments.Exists(met.Contains))),
        ];
    }

    /// <summary>Hands the segments of one vertex to another.</summary>
    public void Merge(Vertex from, Vertex into)
    {
        foreach (int s in from.Segments)
        {
            _ends[s] = _ends[s].A == from ? (into, _ends[s].B) : (_ends[s].A, into);
        }

        into.Segments.AddRange(from.Segments);
        from.Segments.Clear();
        (from.At, _byOrigin[from.Origin]) = (into.At, into);
    }

    /// <summary>
    /// Estimates the work from a sample of vertices, and refuses the scene at once if half of its vertices would take
    /// twice the limit.
    /// </summary>
    public void Foresee(double reach)
    {
        const int Sample = 63;
        if (Vertices.Count > Sample)
        {
            long median = Enumerable.Range(0, Sample)
                .Select(i => BoxesNear(Vertices[(int)((long)i * Vertices.Count / Sample)], reach).Count)
                .Order()
                .ElementAt(Sample / 2);
            if (median * Vertices.Count > 4 * (BaseWork + (WorkPerSearch * Vertices.Count)))
            {
                throw TooCrowded();
            }
        }
    }

    /// <summary>Counts comparisons, and refuses a scene in which their number is far from linear.</summary>
    public void Spend(long comparisons)
    {
        if ((_work += comparisons) > _limit)
        {
            throw TooCrowded();
        }
    }

    private static Envelope Box(Segment s) => new(s.A.X, s.B.X, s.A.Y, s.B.Y);

    private InputException TooCrowded() => new(_name, null, string.Create(
        CultureInfo.InvariantCulture,
        $"so many segments lie near each other that looking for near misses passes the limit of {BaseWork:N0} "
            + $"comparisons and {WorkPerSearch} for each end; use a smaller distance, or a part of the scene"));

    private IList<int> BoxesNear(Vertex v, double reach)
    {
        var (scale, (x, y)) = (From(v.At).Scale, v.At);
        double pad = reach * 1.01, dx = Math.Min(pad / scale.X, 1e151), dy = Math.Min(pad / scale.Y, 1e151);
        return _tree.Query(new Envelope(x - dx, x + dx, y - dy, y + dy));
    }

    private Vertex Attach(Point p, int s)
    {
        if (!_byOrigin.TryGetValue(p, out var v))
        {
            Vertices.Add(_byOrigin[p] = v = new(Vertices.Count, p));
        }

        v.Segments.Add(s);
        return v;
    }
}
