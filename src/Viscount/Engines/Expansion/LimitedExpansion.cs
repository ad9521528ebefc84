using Viscount.Geometry;
using Viscount.Mesh;

namespace Viscount.Engines;

/// <summary>A part of a view between two rays: the wall that it shows in range, or the frame's label if none.</summary>
internal readonly record struct Sector(int Wall, Direction Right, Direction Left);

/// <summary>Triangular expansion that starts inside a cone and stops at a range. One to a thread.</summary>
internal sealed class LimitedExpansion(PointLocator locator, ViewLimits limits)
{
    private readonly Triangulation _mesh = locator.Mesh;
    private readonly ExactExpansion _expansion = new(locator);
    private readonly RayCaster _caster = new(locator);
    private readonly List<Window> _around = [];
    private readonly List<Window> _clipped = [];

    /// <summary>
    /// Marks what shows through the lens, and lists the sectors counter-clockwise if asked to. False if the steps ran
    /// out.
    /// </summary>
    public bool Run(Rule rule, Tally tally, List<Sector>? sectors, long steps = long.MaxValue)
    {
        var (place, eye) = (locator.Locate(limits.Observer), new ConeEye(_mesh.Vertices, limits));
        var visitor = new Viewer(this, limits, eye, rule, tally, sectors);
        Clip(place, eye);
        if (rule == Rule.Point)
        {
            _expansion.MarkWallsStoodOn(place, tally);
            _expansion.LookAtNeighbours(place, ref visitor);

            // Windows are open, but the cone is closed.
            foreach (var edge in limits.HasCone ? [limits.Right, limits.Left] : ReadOnlySpan<Direction>.Empty)
            {
                MarkImpact(edge, ref visitor, tally);
            }
        }

        return _expansion.LookThrough(eye, _clipped, ref visitor, steps);
    }

    private void MarkImpact(in Direction ray, ref Viewer visitor, Tally tally)
    {
        var impact = _caster.Cast(limits.Viewpoint, ray);
        if (impact.HalfEdge >= 0)
        {
            visitor.Vertex(impact.HalfEdge);
        }
        else if (!impact.AtOnce && impact.Wall != _mesh.Labels.Frame && limits.Reaches(WallOf(impact.Wall), ray, ray))
        {
            tally.MarkWall(_mesh.Labels, impact.Wall);
        }
    }

    private Segment WallOf(int label) => _mesh.Vertices.Segments[_mesh.Labels.Split(label).Segment];

    /// <summary>Cuts the observer's windows to the cone, and starts them at its right edge.</summary>
    private void Clip(Place place, ConeEye eye)
    {
        Window.Around(_mesh, place, _around);
        _clipped.Clear();
        int first = 0;
        void Add(Window window, int start)
        {
            first = limits.HasCone && (start < 0 || limits.Viewpoint.IsSame(eye[start], limits.Right))
                ? _clipped.Count
                : first;
            _clipped.Add(new(
                window.Link, start, limits.EndsAtCone(eye[start], eye[window.Left]) ? ConeEye.LeftEdge : window.Left));
        }

        foreach (var window in _around)
        {
            var (fromWindow, fromCone) = limits.Clip(eye[window.Right], eye[window.Left]);
            if (fromWindow)
            {
                Add(window, window.Right);
            }

            if (fromCone)
            {
                Add(window, ConeEye.RightEdge);
            }
        }

        _clipped.Reverse(0, first);
        _clipped.Reverse(first, _clipped.Count - first);
        _clipped.Reverse();
    }

    private readonly struct Viewer(
        LimitedExpansion owner, ViewLimits limits, ConeEye eye, Rule rule, Tally tally,
        List<Sector>? sectors) : ExactExpansion.IVisitor
    {
        private readonly Triangulation _mesh = owner._mesh;

        public bool Enters(Window window)
        {
            var (points, (left, right)) = (_mesh.Vertices.Points, _mesh.Entry(window.Link));
            if (!limits.SurelyMisses(points[left], points[right]))
            {
                return true;
            }

            sectors?.Add(new(_mesh.Labels.Frame, eye[window.Right], eye[window.Left]));
            return false;
        }

        public bool Wall(int label, Window window)
        {
            Direction right = eye[window.Right], left = eye[window.Left];
            label = label != _mesh.Labels.Frame && limits.Reaches(owner.WallOf(label), right, left)
                ? label
                : _mesh.Labels.Frame;
            tally.MarkWall(_mesh.Labels, label);
            sectors?.Add(new(label, right, left));
            return true;
        }

        public void Vertex(int halfEdge)
        {
            if (rule == Rule.Point && eye[_mesh.HalfEdges[halfEdge].Apex] is var to && limits.Holds(to)
                && limits.Reaches(to.Site))
            {
                owner._expansion.MarkVertex(halfEdge, tally);
            }
        }
    }
}
