using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Viscount.Geometry;
using Viscount.Mesh;

namespace Viscount.Engines;

/// <summary>
/// The expansion engine: finds the walls that up to 16 observers see, each within its own range and cone. Counts,
/// lists and isovists all come from here. One to a thread.
/// </summary>
/// <remarks>
/// A cone only cuts the windows that an observer starts with. A <see cref="Wavefront"/> takes those to the walls, and
/// <see cref="ExactExpansion"/> follows the few that it cannot decide. A range stops windows on the way, and is tested
/// exactly at the walls. The point rule needs the vertices in view as well, so it follows every window exactly.
/// A window that reaches a wall which does not block its observer starts again behind it.
/// </remarks>
internal sealed class ViewExpansion(PointLocator locator, Units units, Rule rule, Blockers? blockers = null)
{
    // So many hits are marked at once. They still fit the first-level cache.
    private const int HitsAtOnce = 1024;

    // Testing windows against the range, or hits for open walls, costs as much as a step, so it is not done every time.
    private const int StepsBetweenTests = 4;

    private readonly Triangulation _mesh = locator.Mesh;
    private readonly Wavefront _wavefront = new(locator.Mesh);
    private readonly ExactExpansion _exact = new(locator);
    private readonly ViewLimits?[] _limits = new ViewLimits[Tally.MaxObservers];
    private readonly List<Window> _around = [];
    private readonly List<Window> _clipped = [];
    private readonly List<int> _walls = [];
    private Tally? _tally;
    private List<Window> _starts = [];
    private bool _keepsHits;

    // Whether some walls may not block, and how many of the hits are known to be on walls that do.
    private bool _hasSwitched;
    private int _blockedHits;

    // The least of the observers' SureReach, and whether any vertex so far may be past it.
    private double _sureReach;
    private bool _mayBeOutOfRange;

    /// <summary>The windows of the last <see cref="Trace"/>, in no order.</summary>
    public WindowTable Windows => _wavefront.Hits;

    private Rule Rule => rule;

    private RayCaster Caster => field ??= new(_mesh);

    private Sectors Sectors => field ??= new(_mesh);

    /// <summary>Starts a run, which marks into a tally that has begun. The stretch rule can do without one.</summary>
    public void Begin(Tally? tally)
    {
        (_hasSwitched, _blockedHits) = (blockers is { HasSwitched: true }, 0);
        _wavefront.Clear();
        (_tally, _sureReach, _mayBeOutOfRange, _keepsHits) = (tally, double.PositiveInfinity, false, false);
    }

    /// <summary>Adds the next observer of the run.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Point p, Place place, in View view)
    {
        int observer = _wavefront.AddObserver(p);
        var limits = _limits[observer] ??= new(blockers?.Segments ?? _mesh.Vertices.Segments, units);
        limits.Aim(p, view);
        Window.Around(_mesh, place, _around);
        var vantage = new ConeVantage(_mesh.Vertices, limits);
        _starts = limits.HasCone ? _clipped : _around;
        if (limits.HasCone)
        {
            vantage.Clip(_around, _clipped);
        }

        if (limits.HasRange)
        {
            _sureReach = Math.Min(_sureReach, limits.SureReach);
            foreach (var window in _around)
            {
                _mayBeOutOfRange |= !limits.SurelyReaches(_mesh.Vertices.Points[window.Right]);
            }
        }

        if (rule == Rule.Point)
        {
            MarkPointsAtStart(place, observer);
        }

        foreach (var window in CollectionsMarshal.AsSpan(_starts))
        {
            Start(vantage, window, observer);
        }
    }

    /// <summary>
    /// Marks what the observers see. False if that takes more steps, of one window each, than allowed.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Run(long steps = long.MaxValue)
    {
        do
        {
            if (!Advance(ref steps))
            {
                return false;
            }

            PassOpenWalls();
        }
        while (_wavefront.Current.Count + _wavefront.Undecided.Count > 0);
        MarkHits();
        return true;
    }

    /// <summary>
    /// Returns one observer's view counter-clockwise, valid until the next run, and marks what it sees in a tally that
    /// has begun, if there is one. Unless sectors on one wall are joined, every vertex in view bounds one.
    /// </summary>
    public ReadOnlySpan<Sector> Trace(Point p, in View view, Tally? tally, bool joins = true)
    {
        Begin(tally);
        _keepsHits = true;
        Add(p, locator.Locate(p), view);
        Run();
        var limits = LimitsOf(0);
        int start = _starts.Count > 0 ? _starts[0].Right : 0;
        return Sectors.InOrder(new(_mesh.Vertices, limits), _wavefront.Hits, start, isAllRound: !limits.HasCone, joins);
    }

    /// <summary>The limits of an observer of the last run.</summary>
    public ViewLimits LimitsOf(int observer) => _limits[observer]!;

    /// <summary>Takes the windows to the walls: first all that angles decide, then the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Advance(ref long steps)
    {
        var (wavefront, hasRange) = (_wavefront, _sureReach < double.PositiveInfinity);
        while (wavefront.Current.Count > 0)
        {
            if ((steps -= wavefront.Advance(StepsBetweenTests)) < 0)
            {
                return false;
            }

            PassOpenWalls();
            _mayBeOutOfRange = _mayBeOutOfRange || (hasRange && wavefront.MayHaveReached(_sureReach));
            if (_mayBeOutOfRange)
            {
                StopWindowsOutOfRange();
            }

            MarkHitsIfMany();
        }

        _mayBeOutOfRange |= hasRange && wavefront.Undecided.Count > 0;
        for (int row = 0; row < wavefront.Undecided.Count; row++)
        {
            var visitor = new Visitor(this, wavefront.Undecided.ObserverOf(row));
            if (!_exact.Follow(
                new ConeVantage(_mesh.Vertices, visitor.Limits), wavefront.Undecided[row], ref visitor, ref steps))
            {
                return false;
            }
        }

        wavefront.Undecided.Count = 0;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Start(ConeVantage vantage, Window window, int observer)
    {
        if (rule == Rule.Stretch && Vector128.IsHardwareAccelerated)
        {
            _wavefront.Add(window, observer, vantage.Towards(window.Right), vantage.Towards(window.Left));
        }
        else
        {
            _wavefront.Undecided.Add(window, observer);
        }
    }

    /// <summary>Takes back the new hits on walls that do not block, and sends their windows on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void PassOpenWalls()
    {
        if (_hasSwitched)
        {
            PassOpenWalls(blockers!, _wavefront.Hits);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void PassOpenWalls(Blockers walls, WindowTable hits)
    {
        var blocking = walls.OfSegments;
        var sides = _mesh.Sides;
        for (int row = hits.Count - 1, first = _blockedHits; row >= first; row--)
        {
            var (label, behind) = sides[~hits.First[row]];
            if (((uint)label >= (uint)blocking.Length || blocking[label] != Blocking.Both)
                && hits.ObserverOf(row) is int observer
                && !walls.Blocks(_mesh.Labels, label, LimitsOf(observer).Observer))
            {
                Start(new(_mesh.Vertices, LimitsOf(observer)), hits[row] with { Link = behind }, observer);
                hits.RemoveAt(row);
            }
        }

        _blockedHits = hits.Count;
    }

    /// <summary>
    /// Whether the edge that a window is about to cross is surely out of range. If so, ends the window.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool StopIfOutOfRange(Window window, int observer)
    {
        var (points, (left, right)) = (_mesh.Vertices.Points, _mesh.Entry(window.Link));
        bool stops = LimitsOf(observer).SurelyMisses(points[left], points[right]);
        if (stops && _keepsHits)
        {
            _wavefront.Hits.Add(window with { Link = _mesh.Beyond }, observer);
        }

        return stops;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StopWindowsOutOfRange()
    {
        var windows = _wavefront.Current;
        for (int row = windows.Count - 1; row >= 0; row--)
        {
            if (StopIfOutOfRange(windows[row], windows.ObserverOf(row)))
            {
                windows.RemoveAt(row);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MarkHitsIfMany()
    {
        if (_wavefront.Hits.Count >= HitsAtOnce && !_keepsHits)
        {
            PassOpenWalls();
            MarkHits();
            _wavefront.Hits.Count = _blockedHits = 0;
        }
    }

    /// <summary>Marks the walls that were hit in range. The other hits become hits on the frame.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void MarkHits()
    {
        var hits = _wavefront.Hits;
        _wavefront.PrefetchHits();
        for (int row = 0; _mayBeOutOfRange && row < hits.Count; row++)
        {
            int label = _mesh.Sides[~hits.First[row]].Label;
            if (label != _mesh.Labels.Frame && !Reaches(WallOf(label), hits, row))
            {
                hits.First[row] = _mesh.Beyond;
            }
        }

        _tally?.MarkWalls(_mesh, new WindowTable.WallHits(hits), hits.Count, coincidentToo: !_hasSwitched);

        // Of coincident segments, only those that block are seen.
        for (int row = 0; _hasSwitched && _tally is not null && _mesh.Labels.LinkCount > 0 && row < hits.Count; row++)
        {
            int label = _mesh.Sides[~hits.First[row]].Label, observer = hits.ObserverOf(row);
            for (bool isList = label > _mesh.Labels.Frame;
                isList && blockers!.Next(_mesh.Labels, ref label, LimitsOf(observer).Observer) is >= 0 and int segment;)
            {
                _tally.Mark(segment, observer);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Reaches(in Segment wall, WindowTable hits, int row)
    {
        var limits = LimitsOf(hits.ObserverOf(row));
        if (!limits.HasRange || limits.SurelyReaches(wall))
        {
            return true;
        }

        var vantage = new ConeVantage(_mesh.Vertices, limits);
        return limits.Reaches(wall, vantage[hits[row].Right], vantage[hits[row].Left]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref readonly Segment WallOf(int label) => ref _mesh.Vertices.Segments[_mesh.Labels.AnySegment(label)];

    /// <summary>Under the point rule, marks what no window leads to.</summary>
    private void MarkPointsAtStart(Place place, int observer)
    {
        if (place.Contact == Contact.OnVertex)
        {
            MarkWallsAt(place.HalfEdge, observer);
        }
        else if (place.Contact == Contact.OnEdge && _mesh.Exit(place.HalfEdge) is < 0 and int stoodOn)
        {
            _tally!.MarkWall(_mesh.Labels, _mesh.Sides[~stoodOn].Label, observer);
        }

        var visitor = new Visitor(this, observer);
        _exact.LookAtNeighbours(place, ref visitor);

        // Windows are open, but the cone includes its edges.
        var limits = LimitsOf(observer);
        foreach (var edge in limits.HasCone ? [limits.Right, limits.Left] : ReadOnlySpan<Direction>.Empty)
        {
            var (stop, runsAlong) = Caster.Cast(place, limits.Viewpoint, edge);
            if (stop.IsAtVertex)
            {
                visitor.Vertex(stop.HalfEdge);
            }
            else if (!runsAlong && stop.Wall != _mesh.Labels.Frame && limits.Reaches(WallOf(stop.Wall), edge, edge))
            {
                _tally!.MarkWall(_mesh.Labels, stop.Wall, observer);
            }
        }
    }

    /// <summary>
    /// Under the point rule, marks the segments through a half-edge's apex if it is within the limits.
    /// </summary>
    private void MarkVertexInView(int halfEdge, int observer)
    {
        var (limits, vertex) = (LimitsOf(observer), _mesh.Vertices[_mesh.HalfEdges[halfEdge].Apex]);
        if (limits.Holds(new(vertex)) && limits.Reaches(vertex))
        {
            MarkWallsAt(halfEdge, observer);
        }
    }

    private void MarkWallsAt(int halfEdge, int observer)
    {
        _walls.Clear();
        _mesh.AddWallsAt(halfEdge, _walls);
        foreach (int label in _walls)
        {
            _tally!.MarkWall(_mesh.Labels, label, observer);
        }
    }

    private readonly struct Visitor(ViewExpansion run, int observer) : ExactExpansion.IVisitor
    {
        private readonly bool _hasRange = run.LimitsOf(observer).HasRange;

        public ViewLimits Limits => run.LimitsOf(observer);

        public bool Enters(Window window) => !_hasRange || !run.StopIfOutOfRange(window, observer);

        public bool Wall(int label, Window window)
        {
            run._wavefront.Hits.Add(window, observer);
            run.MarkHitsIfMany();
            return true;
        }

        public void Vertex(int halfEdge)
        {
            if (run.Rule == Rule.Point)
            {
                run.MarkVertexInView(halfEdge, observer);
            }
        }
    }
}
