using System.Runtime.InteropServices;
using Viscount.Geometry;

namespace Viscount.Engines;

/// <summary>The nearest segments in each direction, in exact arithmetic, from +x once round the observer.</summary>
/// <remarks>
/// Each segment is an envelope of its own, and envelopes of equal weight are merged in one sweep, as in a merge sort.
/// That takes O(n log n) without crossings and a factor α(n) more with them, however many there are.
/// </remarks>
internal sealed class Envelope(Segment[] segments, Rule rule)
{
    private const int Nothing = -1;

    // Past every legal coordinate, so a point this far along x gives the direction +x from any observer.
    private const double FarEast = 2 * Point.MaxCoordinate;

    // The envelopes awaiting a merge lie end to end; the stack has where each starts.
    private readonly List<Break> _breaks = [];
    private readonly List<Break> _merged = [];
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

    /// <summary>Whether a point's direction is in the first half turn: from +x up to, but without, −x.</summary>
    public static bool IsUpper(Point observer, Point p) => p.Y > observer.Y || (p.Y == observer.Y && p.X > observer.X);

    /// <summary>Whether the counter-clockwise turn from right to left reaches +x.</summary>
    public static bool Wraps(Point observer, Point right, Point left) =>
        !IsUpper(observer, right) && IsUpper(observer, left);

    /// <summary>Whether an observer on the line of a and b is between them or on one.</summary>
    public static bool StandsOn(Point observer, Point a, Point b) =>
        a.Is(observer) || b.Is(observer) || a.Precedes(observer) != b.Precedes(observer);

    public void Begin(Point observer, IJudge? judge = null) => (_observer, _judge) = (observer, judge);

    /// <summary>Adds a segment. Of one across +x, adds the part from +x on, or else the part up to it.</summary>
    /// <remarks>Only one that counts is ever marked: whatever could hide it must be added too.</remarks>
    public void Add(int segment, Segment ends, bool fromStart, bool counts)
    {
        var (a, b) = ends;
        int turn = Predicates.Orient(_observer, a, b);
        if (turn != 0)
        {
            var (right, left) = turn > 0 ? (a, b) : (b, a);
            var east = new Site(new Point(FarEast, _observer.Y));
            bool wraps = Wraps(_observer, right, left);
            AddPiece(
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
                AddPiece(new(new(nearest, nearest), segment, counts), Towards(end), Towards(end));
            }
        }
    }

    /// <summary>Marks the segments on the envelope of all that was added, and empties it.</summary>
    public void Flush(Tally tally)
    {
        while (_starts.Count > 1)
        {
            MergeLastTwo();
        }

        var breaks = CollectionsMarshal.AsSpan(_breaks);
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

        _breaks.Clear();
        _starts.Clear();
        _layers.Clear();
        _added = 0;
    }

    private Ray Towards(Point p) => new(new Site(p), IsUpper(_observer, p) ? 0 : 1);

    /// <summary>For two points on one ray.</summary>
    private bool IsNearer(Point a, Point b) => !b.Is(_observer) && !a.Is(b) && a.Precedes(b) == _observer.Precedes(b);

    private int Compare(in Ray a, in Ray b) =>
        a.Half != b.Half ? a.Half - b.Half
            : a.Through.Is(b.Through) ? 0
            : Predicates.Orient(segments, new Site(_observer), b.Through, a.Through);

    private void AddPiece(Layer piece, Ray from, Ray to)
    {
        int layer = _layers.Count, on = rule == Rule.Point ? layer : Nothing;
        _layers.Add(piece);
        _starts.Push(_breaks.Count);
        if (Compare(from, to) < 0)
        {
            _breaks.Add(new(from, on, layer));
        }

        _breaks.Add(new(to, on, Nothing));
        for (int carry = ++_added; carry % 2 == 0; carry /= 2)
        {
            MergeLastTwo();
        }
    }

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
                Close(from, to, first, second);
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
    /// Gives the last merged break the nearer of two layers as far as a ray, with a new break if they cross.
    /// </summary>
    private void Close(in Ray from, in Ray to, int first, int second)
    {
        int order = first == Nothing ? 1
            : second == Nothing ? -1
            : Depth.Order(_layers[first].Wall, _layers[second].Wall);
        int last = order;
        if (order == Depth.Crossed)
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
            int half = Predicates.Orient(
                segments, new Site(_observer), new Site(new Point(FarEast, _observer.Y)), crossing) > 0
                ? 0
                : 1;
            _merged.Add(new(
                new(crossing, half),
                rule == Rule.Point ? Nearer(0, first, second) : Nothing,
                Nearer(last, first, second)));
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

    private int Nearer(int order, int first, int second)
    {
        if (order != 0)
        {
            return order < 0 ? first : second;
        }

        _layers.Add(_layers[first] with { Counts = false, First = first, Second = second });
        return _layers.Count - 1;
    }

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
    private record struct Break(Ray Ray, int On, int After);

    /// <summary>
    /// Segments at one depth: a single one, or the union of two layers. The wall stands for them all; it runs
    /// counter-clockwise, or is the nearest point of a segment that is edge-on.
    /// </summary>
    private readonly record struct Layer(
        Segment Wall, int Segment, bool Counts, int First = Nothing, int Second = Nothing);
}
