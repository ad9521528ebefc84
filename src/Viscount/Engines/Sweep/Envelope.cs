using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Viscount.Geometry;

namespace Viscount.Engines;

/// <summary>
/// The exact lower envelope of segments about an observer: the nearest ones in each direction, counter-clockwise from
/// +x.
/// </summary>
/// <remarks>
/// Each segment starts as an envelope of its own, and envelopes of equally many segments are merged in one pass, as in
/// a bottom-up merge sort. That takes O(n log n) without crossings, and a factor α(n) more with any number of them.
/// </remarks>
internal sealed class Envelope(Segment[] segments, Rule rule)
{
    /// <summary>The layer of a direction in which there is no segment.</summary>
    public const int Nothing = -1;

    // Past every legal coordinate, so a point this far along x gives the direction +x from any observer.
    private const double FarAlongX = 2 * Point.MaxCoordinate;

    // The envelopes that await a merge are stored one after another in _breaks; _starts has the offset of each.
    private readonly List<Breakpoint> _breaks = [];
    private readonly List<Breakpoint> _merged = [];
    private readonly Stack<int> _starts = new();
    private readonly List<Layer> _layers = [];
    private readonly Stack<int> _unmarked = new();
    private Point _observer;
    private IJudge? _judge;
    private int _added;

    /// <summary>Says which parts of the envelope count, where a view has limits.</summary>
    public interface IJudge
    {
        /// <summary>For a wall that is nearest between two rays.</summary>
        bool Shows(Segment wall, Direction right, Direction left);

        /// <summary>For a wall, or a point, that is nearest on one ray.</summary>
        bool Shows(Segment wall, Direction ray);
    }

    // A breakpoint at the end of the turn is the first one again.
    private int ArcCount => _breaks.Count - (_breaks[^1].Ray.Half == 2 ? 1 : 0);

    /// <summary>Whether a point's direction is in the first half turn: from +x up to, but without, −x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsUpper(Point observer, Point p) => p.Y > observer.Y || (p.Y == observer.Y && p.X > observer.X);

    /// <summary>Whether the counter-clockwise turn from right to left reaches +x.</summary>
    public static bool Wraps(Point observer, Point right, Point left) =>
        !IsUpper(observer, right) && IsUpper(observer, left);

    /// <summary>Whether an observer on the line of a and b is between them or on one.</summary>
    public static bool StandsOn(Point observer, Point a, Point b) =>
        a.Is(observer) || b.Is(observer) || a.Precedes(observer) != b.Precedes(observer);

    public void Begin(Point observer, IJudge? judge = null)
    {
        (_observer, _judge) = (observer, judge);
        Clear();
    }

    /// <summary>Adds a segment that counts, on both sides of +x if it crosses that direction.</summary>
    public void AddWhole(int segment)
    {
        var (a, b) = segments[segment];
        int turn = Predicates.Orient(_observer, a, b);
        Add(segment, segments[segment], fromStart: true, counts: true);
        if (turn != 0 && Wraps(_observer, turn > 0 ? a : b, turn > 0 ? b : a))
        {
            Add(segment, segments[segment], fromStart: false, counts: true);
        }
    }

    /// <summary>
    /// Adds a segment. If it crosses the +x direction, only one side is added: the one that starts at +x if fromStart
    /// is set, and otherwise the one that ends there.
    /// </summary>
    /// <remarks>
    /// The segment is marked only if counts is set, and then the caller must also add every segment that could hide it.
    /// </remarks>
    public void Add(int segment, Segment ends, bool fromStart, bool counts)
    {
        var (a, b) = ends;
        int turn = Predicates.Orient(_observer, a, b);
        if (turn != 0)
        {
            var (right, left) = turn > 0 ? (a, b) : (b, a);
            var east = new Site(new Point(FarAlongX, _observer.Y));
            bool wraps = Wraps(_observer, right, left);
            AddLayer(
                new(new(right, left), segment, counts),
                wraps && fromStart ? new(east, 0) : Towards(right),
                wraps && !fromStart ? new(east, 2) : Towards(left));
            return;
        }

        // Edge-on, under the point rule: it blocks its one or two rays from its nearest point on.
        var nearest = StandsOn(_observer, a, b) ? _observer : IsNearer(a, b) ? a : b;
        foreach (var end in (ReadOnlySpan<Point>)[a, b])
        {
            if (!end.Is(_observer))
            {
                AddLayer(new(new(nearest, nearest), segment, counts), Towards(end), Towards(end));
            }
        }
    }

    /// <summary>Merges all that was added into one envelope, whose arcs can then be read.</summary>
    public void Finish()
    {
        while (_starts.Count > 1)
        {
            MergeLastTwo();
        }
    }

    /// <summary>The number of the arc just left of a direction. The envelope must not be empty.</summary>
    public int ArcAfter(in Direction direction)
    {
        var viewpoint = new Viewpoint(segments, _observer, 1, 1);
        var east = Direction.Along(new(1, 0));
        int side = viewpoint.Turn(east, direction), low = 0, high = ArcCount;
        int half = side > 0 || (side == 0 && viewpoint.IsSame(east, direction)) ? 0 : 1;
        while (low < high)
        {
            int middle = (low + high) / 2;
            var ray = _breaks[middle].Ray;
            bool isBefore = ray.Half != half ? ray.Half < half : viewpoint.Turn(new(ray.Through), direction) >= 0;
            (low, high) = isBefore ? (middle + 1, high) : (low, middle);
        }

        return low + ArcCount - 1;
    }

    /// <summary>The nearest layer in an arc, and the arc's left end. The numbers go round and round.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Layer, Direction End) Arc(int arc)
    {
        var (breaks, count) = (_breaks, ArcCount);
        while (arc >= count)
        {
            arc -= count;
        }

        return (breaks[arc].After, new(breaks[arc + 1 == count ? 0 : arc + 1].Ray.Through));
    }

    /// <summary>One of a layer's segments, and its ends in counter-clockwise order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Segment, Segment Wall) WallOf(int layer) => (_layers[layer].Segment, _layers[layer].Wall);

    /// <summary>Lists the coincident segments of a layer.</summary>
    public void AddSegmentsOf(int layer, List<int> found)
    {
        // Each merge adds at most one level, so this goes no deeper than the logarithm of the segments.
        if (layer != Nothing && _layers[layer].First == Nothing)
        {
            found.Add(_layers[layer].Segment);
        }
        else if (layer != Nothing)
        {
            AddSegmentsOf(_layers[layer].First, found);
            AddSegmentsOf(_layers[layer].Second, found);
        }
    }

    /// <summary>Marks the segments on the envelope of all that was added, and empties it.</summary>
    public void Flush(Tally tally)
    {
        Finish();
        var breaks = CollectionsMarshal.AsSpan(_breaks);
        Debug.Assert(breaks.IsEmpty || breaks[^1].After == Nothing, "Every layer ends by the last breakpoint.");
        for (int i = 0; i < breaks.Length; i++)
        {
            var (ray, on, after) = breaks[i];
            if (after != Nothing
                && _judge?.Shows(_layers[after].Wall, new(ray.Through), new(breaks[i + 1].Ray.Through)) != false)
            {
                Mark(after, tally);
            }

            // The last ray is the first again, and is judged there.
            if (on != Nothing && ray.Half < 2 && _judge?.Shows(_layers[on].Wall, new(ray.Through)) != false)
            {
                Mark(on, tally);
            }
        }

        Clear();
    }

    private void Clear()
    {
        _breaks.Clear();
        _starts.Clear();
        _layers.Clear();
        _added = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Ray Towards(Point p) => new(new Site(p), IsUpper(_observer, p) ? 0 : 1);

    /// <summary>For two points on one ray.</summary>
    private bool IsNearer(Point a, Point b) => !b.Is(_observer) && !a.Is(b) && a.Precedes(b) == _observer.Precedes(b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Compare(in Ray a, in Ray b) =>
        a.Half != b.Half ? a.Half - b.Half
            : a.Through.Is(b.Through) ? 0
            : a.Through.IsExact && b.Through.IsExact ? Predicates.Orient(_observer, b.Through.At, a.Through.At)
            : Predicates.Orient(segments, new Site(_observer), b.Through, a.Through);

    private void AddLayer(Layer added, Ray from, Ray to)
    {
        Debug.Assert(Compare(from, to) <= 0, "A layer runs counter-clockwise and does not cross +x.");
        int layer = _layers.Count, on = rule == Rule.Point ? layer : Nothing;
        _layers.Add(added);
        _starts.Push(_breaks.Count);
        if (Compare(from, to) < 0)
        {
            _breaks.Add(new(from, on, layer));
        }

        _breaks.Add(new(to, on, Nothing));

        // Merge like the carries of a binary counter, so that merged envelopes hold equally many segments.
        for (int carry = ++_added; carry % 2 == 0; carry /= 2)
        {
            MergeLastTwo();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MergeLastTwo()
    {
        var all = CollectionsMarshal.AsSpan(_breaks);
        int middle = _starts.Pop(), start = _starts.Peek(), i = start, j = middle, first = Nothing, second = Nothing;
        _merged.Clear();
        for (Ray from = default; i < middle || j < all.Length;)
        {
            int order = i == middle ? 1 : j == all.Length ? -1 : Compare(all[i].Ray, all[j].Ray);
            var to = order <= 0 ? all[i].Ray : all[j].Ray;
            if (_merged.Count > 0)
            {
                FinishInterval(from, to, first, second);
            }

            int onFirst = first, onSecond = second;
            if (order <= 0)
            {
                (onFirst, first) = (all[i].On, all[i++].After);
            }

            if (order >= 0)
            {
                (onSecond, second) = (all[j].On, all[j++].After);
            }

            _merged.Add(new(from = to, rule == Rule.Point ? NearerOn(to, onFirst, onSecond) : Nothing, Nothing));
        }

        _breaks.RemoveRange(start, _breaks.Count - start);
        _breaks.AddRange(CollectionsMarshal.AsSpan(_merged));
    }

    /// <summary>
    /// Records which of two layers is nearer between the last merged breakpoint and the next ray. If they cross in that
    /// interval, adds a breakpoint at the crossing.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FinishInterval(in Ray from, in Ray to, int first, int second)
    {
        var depth = first == Nothing ? DepthOrder.SecondNearer
            : second == Nothing ? DepthOrder.FirstNearer
            : Depth.Order(_layers[first].Wall, _layers[second].Wall);

        // The order at the start of the interval and at its end, as signs.
        int order = (int)depth, last = order;
        if (depth == DepthOrder.Crossing)
        {
            (order, last) = (OrderOn(from, first, second), OrderOn(to, first, second));
            (order, last) = (order == 0 ? last : order, last == 0 ? order : last);
        }

        var merged = CollectionsMarshal.AsSpan(_merged);
        int nearer = merged[^1].After = Nearer(order, first, second);
        if (merged.Length > 1 && merged[^2].After == nearer && (rule == Rule.Stretch || merged[^1].On == nearer))
        {
            _merged.RemoveAt(merged.Length - 1);
        }

        if (last != order)
        {
            var crossing = Site.Crossing(segments, _layers[first].Segment, _layers[second].Segment);
            var east = new Site(new Point(FarAlongX, _observer.Y));
            int half = Predicates.Orient(segments, new Site(_observer), east, crossing) > 0 ? 0 : 1;
            int on = rule == Rule.Point ? Nearer(0, first, second) : Nothing;
            _merged.Add(new(new(crossing, half), on, Nearer(last, first, second)));
        }
    }

    private int NearerOn(in Ray ray, int first, int second) =>
        first == Nothing ? second : second == Nothing ? first : Nearer(OrderOn(ray, first, second), first, second);

    private int OrderOn(in Ray ray, int first, int second)
    {
        Segment s = _layers[first].Wall, t = _layers[second].Wall;
        return (s.IsPoint, t.IsPoint) switch
        {
            (true, true) => s.A.Is(t.A) ? 0 : IsNearer(s.A, t.A) ? -1 : 1,
            (true, false) => -Predicates.Orient(t.A, t.B, s.A),
            (false, true) => Predicates.Orient(s.A, s.B, t.A),
            _ => Depth.OrderAlong(segments, _observer, ray.Through, s, t),
        };
    }

    /// <summary>The nearer of two layers, given the sign of their order. A tie makes a new layer of both.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Nearer(int order, int first, int second) =>
        order < 0 ? first : order > 0 ? second : Join(first, second);

    private int Join(int first, int second)
    {

        _layers.Add(_layers[first] with { Counts = false, First = first, Second = second });
        return _layers.Count - 1;
    }

    /// <summary>Marks every segment in a layer, and empties it so that no layer is walked twice.</summary>
    private void Mark(int layer, Tally tally)
    {
        do
        {
            if (layer != Nothing && _layers[layer] is var found && (found.Counts || found.First != Nothing))
            {
                if (found.Counts)
                {
                    tally.Mark(found.Segment);
                }

                _layers[layer] = found with { Counts = false, First = Nothing };
                _unmarked.Push(found.First);
                _unmarked.Push(found.Second);
            }
        }
        while (_unmarked.TryPop(out layer));
    }

    /// <summary>A direction, with the half turn that it is in; 2 for +x at the end of the turn.</summary>
    private readonly record struct Ray(Site Through, int Half);

    /// <summary>
    /// A ray at which the envelope changes: the layer nearest on it (for the point rule), and just after it.
    /// </summary>
    private record struct Breakpoint(Ray Ray, int On, int After);

    /// <summary>
    /// Segments at the same depth: a single one, or the union of the layers First and Second. Wall is the geometry used
    /// for all of them. It runs counter-clockwise, or is just the nearest point of a segment seen edge-on.
    /// </summary>
    private readonly record struct Layer(
        Segment Wall, int Segment, bool Counts, int First = Nothing, int Second = Nothing);
}
