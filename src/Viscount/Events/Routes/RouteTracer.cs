using System.Runtime.InteropServices;
using Viscount.Mesh;
using Viscount.Scenes;

namespace Viscount.Events;

/// <summary>
/// The changes along part of a route, in order. The first is at its start, from nothing seen, and the last at its end,
/// to nothing seen; those two may change no target.
/// </summary>
internal sealed class RouteChanges
{
    /// <summary>On which edge and how far along it each change is, and where its targets end in the list.</summary>
    public List<(int Edge, double Time, int End)> Places { get; } = [];

    /// <summary>The targets that come into view or leave it.</summary>
    public List<int> Targets { get; } = [];
}

/// <summary>Finds where along a route the visible targets change, triangle by triangle. One to a thread.</summary>
internal sealed class RouteTracer
{
    private readonly PointLocator _locator;
    private readonly int[]? _targetOf;
    private readonly Timeline _timeline;
    private readonly MovingExpansion _expansion;
    private readonly Comparison<(int Moment, int Label, int Gain)> _byTime;
    private readonly List<Window> _around = [];
    private readonly List<Glimpse> _glimpses = [];
    private readonly List<(int Moment, int Label, int Gain)> _events = [];

    // For each target, the gaps that it shows through and whether it was seen at the last change.
    private readonly int[] _gaps;
    private readonly bool[] _seen;
    private readonly List<int> _touched = [];

    public RouteTracer(PointLocator locator, TargetSet targets)
    {
        (_locator, _targetOf, _timeline) = (locator, targets.OfSegment, new(locator.Mesh.Vertices));
        (_expansion, _gaps, _seen) = (new(locator.Mesh, _timeline), new int[targets.End], new bool[targets.End]);
        _byTime = (a, b) => _timeline.Compare(a.Moment, b.Moment);
    }

    /// <summary>Traces some edges of a path in which no point repeats the one before.</summary>
    public RouteChanges Trace(Point[] path, int firstEdge, int edges, CancellationToken cancellation)
    {
        var changes = new RouteChanges();
        for (int edge = firstEdge; edge < firstEdge + edges; edge++)
        {
            _timeline.Begin(path[edge], path[edge + 1]);
            for (int from = Timeline.Start; from != Timeline.End;)
            {
                if (cancellation.IsCancellationRequested)
                {
                    // Between triangles no gaps are counted, so this leaves the tracer ready for another route.
                    Record(edge, from, changes, always: false);
                    cancellation.ThrowIfCancellationRequested();
                }

                from = _timeline.KeepOnly(CrossTriangle(edge, from, changes));
            }
        }

        Record(firstEdge + edges - 1, Timeline.End, changes, always: true);
        return changes;
    }

    /// <summary>
    /// Goes on from a moment until the observer leaves its triangle, or the edge that it runs along, and returns that
    /// moment. Everything seen is then counted out, but no change is recorded until what shows next is counted in.
    /// </summary>
    private int CrossTriangle(int edge, int from, RouteChanges changes)
    {
        int to = Timeline.End;
        Window.Around(_locator.Mesh, _locator.Locate(_timeline.After(from), _timeline.PlaceAt(from)), _around);
        foreach (var window in _around)
        {
            to = _timeline.Cut(from, to, window.Right, window.Left, out _);
        }

        _glimpses.Clear();
        foreach (var window in _around)
        {
            _expansion.Follow(window, from, to, _glimpses);
        }

        _events.Clear();
        foreach (var (label, first, last) in _glimpses)
        {
            if (first == from)
            {
                Count(label, 1);
            }
            else
            {
                _events.Add((first, label, 1));
            }

            if (last != to)
            {
                _events.Add((last, label, -1));
            }
        }

        Record(edge, from, changes, always: changes.Places.Count == 0);
        var events = CollectionsMarshal.AsSpan(_events);
        events.Sort(_byTime);
        for (int i = 0; i < events.Length; i++)
        {
            Count(events[i].Label, events[i].Gain);
            if (i + 1 == events.Length || _byTime(events[i], events[i + 1]) != 0)
            {
                Record(edge, events[i].Moment, changes, always: false);
            }
        }

        foreach (var glimpse in _glimpses)
        {
            if (glimpse.To == to)
            {
                Count(glimpse.Label, -1);
            }
        }

        return to;
    }

    private void Count(int label, int gain)
    {
        for (var labels = _locator.Mesh.Labels; label != labels.Frame;)
        {
            (int segment, label) = labels.Split(label);
            if ((_targetOf?[segment] ?? segment) is >= 0 and int target)
            {
                _gaps[target] += gain;
                _touched.Add(target);
            }
        }
    }

    private void Record(int edge, int moment, RouteChanges changes, bool always)
    {
        int before = changes.Targets.Count;
        foreach (int target in _touched)
        {
            if (_seen[target] != _gaps[target] > 0)
            {
                _seen[target] = !_seen[target];
                changes.Targets.Add(target);
            }
        }

        _touched.Clear();
        if (always || changes.Targets.Count > before)
        {
            changes.Places.Add((edge, _timeline.TimeOf(moment), changes.Targets.Count));
        }
    }
}
