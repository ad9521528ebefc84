using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Viscount.Geometry;
using Viscount.Mesh;

namespace Viscount.Engines;

/// <summary>Lays the movers over a view that was found without them. One to a thread.</summary>
/// <remarks>
/// Movers only take away. <see cref="MoverFilter"/> finds the few that may show, and the sectors that they may cover.
/// The exact <see cref="Envelope"/> of those movers is then compared with the wall of each such sector.
/// </remarks>
internal sealed class MoverOverlay(Triangulation mesh, Blockers blockers)
{
    private readonly Segment[] _segments = blockers.Segments;
    private readonly MoverFilter _filter = new(mesh, blockers);
    private readonly Envelope _envelope = new(blockers.Segments, Rule.Stretch);
    private readonly List<Part> _parts = [];
    private readonly List<int> _shown = [];
    private ViewLimits _limits = null!;
    private Viewpoint _viewpoint;

    /// <summary>What shows in the sectors that movers may cover, counter-clockwise.</summary>
    public ReadOnlySpan<Part> Parts => CollectionsMarshal.AsSpan(_parts);

    /// <summary>The coincident segments that a part shows in range, if any.</summary>
    public ReadOnlySpan<int> SegmentsOf(in Part part) => CollectionsMarshal.AsSpan(_shown)[part.Shown];

    /// <summary>Marks what shows in a view once the movers stand in it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(ReadOnlySpan<Sector> sectors, ViewLimits limits, Tally tally)
    {
        var (observer, vantage, labels) = (limits.Observer, new ConeVantage(mesh.Vertices, limits), mesh.Labels);
        (_limits, _viewpoint) = (limits, new(_segments, observer, 1, 1));
        _parts.Clear();
        _shown.Clear();
        _envelope.Begin(observer);
        foreach (int mover in _filter.Run(sectors, limits))
        {
            _envelope.AddWhole(mover);
        }

        _envelope.Finish();
        var mayBeCovered = _filter.MayBeCovered;
        for (int i = 0, arc = 0; i < sectors.Length; i++)
        {
            int label = sectors[i].Wall;
            if (mayBeCovered[i])
            {
                var right = vantage[sectors[i].Right];
                arc = i > 0 && mayBeCovered[i - 1] ? arc : _envelope.ArcAfter(right);
                arc = Divide(i, label, arc, right, vantage[sectors[i].Left]);
                continue;
            }

            while (blockers.Next(labels, ref label, observer) is >= 0 and int segment)
            {
                tally.Mark(segment);
            }
        }

        foreach (int segment in CollectionsMarshal.AsSpan(_shown))
        {
            tally.Mark(segment);
        }
    }

    /// <summary>
    /// Cuts a sector wherever the nearest mover changes, from the envelope's arc at its start. Returns the arc at the
    /// start of the next.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Divide(int sector, int label, int arc, Direction right, in Direction left)
    {
        for (; ; arc++)
        {
            var (layer, end) = _envelope.Arc(arc);
            int toLeft = _viewpoint.Turn(right, end) > 0 ? _viewpoint.Turn(end, left) : -1;
            Compare(sector, label, layer, right, toLeft > 0 ? end : left);
            if (toLeft <= 0)
            {
                return toLeft == 0 ? arc + 1 : arc;
            }

            right = end;
        }
    }

    /// <summary>Adds whichever of a wall and a layer of movers is the nearer between two directions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Compare(int sector, int label, int layer, in Direction right, in Direction left)
    {
        int none = mesh.Labels.Frame;
        if (label == none || layer == Envelope.Nothing)
        {
            Add(sector, label, layer, right, left);
            return;
        }

        int segment = mesh.Labels.AnySegment(label);
        var (a, b) = _segments[segment];
        var (mover, moverWall) = _envelope.WallOf(layer);
        var wall = Predicates.Orient(_viewpoint.Observer, a, b) > 0 ? new Segment(a, b) : new Segment(b, a);
        int order = (int)Depth.Order(moverWall, wall);
        if (order == (int)DepthOrder.Crossing)
        {
            // Right of the crossing the mover is the nearer if its right end is on the observer's side of the wall.
            var crossing = new Direction(Site.Crossing(_segments, segment, mover));
            order = -Predicates.Orient(wall.A, wall.B, moverWall.A);
            if (_viewpoint.Turn(right, crossing) <= 0)
            {
                order = -order;
            }
            else if (_viewpoint.Turn(crossing, left) > 0)
            {
                Add(sector, order > 0 ? label : none, order < 0 ? layer : Envelope.Nothing, right, crossing);
                Add(sector, order < 0 ? label : none, order > 0 ? layer : Envelope.Nothing, crossing, left);
                return;
            }
        }

        Add(sector, order >= 0 ? label : none, order <= 0 ? layer : Envelope.Nothing, right, left);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(int sector, int label, int layer, in Direction right, in Direction left)
    {
        Debug.Assert(_viewpoint.Turn(right, left) > 0, "A part is wider than a ray and narrower than half a turn.");
        Debug.Assert(
            _parts.Count == 0 || _parts[^1].LastSector <= sector, "Parts are added in the order of their sectors.");
        int first = _shown.Count;
        while (blockers.Next(mesh.Labels, ref label, _viewpoint.Observer) is >= 0 and int segment)
        {
            _shown.Add(segment);
        }

        _envelope.AddSegmentsOf(layer, _shown);
        if (_shown.Count > first && !_limits.Reaches(_segments[_shown[first]], right, left))
        {
            CollectionsMarshal.SetCount(_shown, first);
        }

        // Neighbours that show the same are joined, so that the walls behind a mover leave no trace in an outline.
        if (_shown.Count > first && CollectionsMarshal.AsSpan(_parts) is [.., var last] && last.LastSector >= sector - 1
            && SegmentsOf(last).SequenceEqual(CollectionsMarshal.AsSpan(_shown)[first..]))
        {
            _parts[^1] = last with { LastSector = sector, Left = left };
            CollectionsMarshal.SetCount(_shown, first);
        }
        else
        {
            _parts.Add(new(sector, sector, right, left, first.._shown.Count));
        }
    }

    /// <summary>A part of the view under half a turn wide, and the sectors that it starts and ends in.</summary>
    public readonly record struct Part(int FirstSector, int LastSector, Direction Right, Direction Left, Range Shown);
}
