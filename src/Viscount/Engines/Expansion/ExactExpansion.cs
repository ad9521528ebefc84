using System.Runtime.CompilerServices;
using Viscount.Mesh;

namespace Viscount.Engines;

/// <summary>Triangular expansion, depth first, with exact predicates. One to a thread.</summary>
/// <remarks>
/// A window is split at each vertex strictly inside it. Windows are open and never empty, so one that reaches a
/// wall shows a stretch of it, and a gap of zero width lets nothing through. A vertex strictly inside a window
/// is in plain view, which is all that the point rule adds.
/// </remarks>
internal sealed class ExactExpansion(PointLocator locator)
{
    private readonly Triangulation _mesh = locator.Mesh;
    private readonly List<Window> _around = [];
    private readonly List<int> _walls = [];
    private Window[] _pending = new Window[64];

    /// <summary>What is done with the things that come into view.</summary>
    public interface IVisitor
    {
        /// <summary>A window is about to enter a triangle. Returns false to drop it.</summary>
        bool Enters(Window window);

        /// <summary>A window has reached a wall. Returns false to stop.</summary>
        bool Wall(int label, Window window);

        /// <summary>A way's apex is in plain view.</summary>
        void Vertex(int halfEdge);
    }

    /// <summary>The steps that the last look took.</summary>
    public long Steps { get; private set; }

    /// <summary>Marks what an observer sees. False if that would take more steps than allowed.</summary>
    public bool Run(Point p, Rule rule, Tally tally, long steps = long.MaxValue)
    {
        if (rule == Rule.Stretch)
        {
            var stretches = new StretchMarker(_mesh.Labels, tally);
            return Look(p, locator.Locate(p), ref stretches, steps);
        }

        var place = locator.Locate(p);
        var points = new PointMarker(this, tally);
        MarkWallsStoodOn(place, tally);
        LookAtNeighbours(place, ref points);
        return Look(p, place, ref points, steps);
    }

    /// <summary>Marks the segments that an observer stands on.</summary>
    public void MarkWallsStoodOn(Place place, Tally tally)
    {
        if (place.Contact == Contact.OnVertex)
        {
            MarkVertex(place.HalfEdge, tally);
        }
        else if (place.Contact == Contact.OnEdge && _mesh.Exit(place.HalfEdge) is < 0 and int wall)
        {
            tally.MarkWall(_mesh.Labels, _mesh.Sides[~wall].Label);
        }
    }

    /// <summary>Marks the segments through a way's apex.</summary>
    public void MarkVertex(int halfEdge, Tally tally)
    {
        _walls.Clear();
        _mesh.AddWallsAt(halfEdge, _walls);
        foreach (int label in _walls)
        {
            tally.MarkWall(_mesh.Labels, label);
        }
    }

    /// <summary>Shows a viewer everything but the vertices of the observer's own triangles.</summary>
    public bool Look<TVisitor>(Point p, Place place, ref TVisitor visitor, long steps = long.MaxValue)
        where TVisitor : struct, IVisitor =>
        Look(new PointEye(_mesh.Vertices, p), place, ref visitor, steps);

    /// <summary>The same for any eye. The walls come in counter-clockwise order.</summary>
    public bool Look<TEye, TVisitor>(TEye eye, Place place, ref TVisitor visitor, long steps = long.MaxValue)
        where TEye : struct, IEye
        where TVisitor : struct, IVisitor
    {
        Window.Around(_mesh, place, _around);
        return LookThrough(eye, _around, ref visitor, steps);
    }

    /// <summary>Follows some windows in turn. False if the viewer or the steps stopped it.</summary>
    public bool LookThrough<TEye, TVisitor>(TEye eye, List<Window> windows, ref TVisitor visitor, long steps)
        where TEye : struct, IEye
        where TVisitor : struct, IVisitor
    {
        Steps = 0;
        foreach (var window in windows)
        {
            if (!Expand(eye, window, ref visitor, steps))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Shows a viewer the vertices of the observer's own triangles, unless a wall runs up to them.</summary>
    public void LookAtNeighbours<TVisitor>(Place place, ref TVisitor visitor)
        where TVisitor : struct, IVisitor
    {
        int halfEdge = place.HalfEdge;
        if (place.Contact == Contact.OnVertex)
        {
            do
            {
                if (_mesh.HalfEdges[halfEdge].Left >= 0)
                {
                    visitor.Vertex(Triangulation.Next(halfEdge));
                }
            }
            while ((halfEdge = _mesh.Turn(halfEdge)) != place.HalfEdge);
            return;
        }

        visitor.Vertex(halfEdge);
        if (place.Contact == Contact.OnEdge)
        {
            visitor.Vertex(_mesh.Through(_mesh.Exit(halfEdge)));
        }

        if (place.Contact == Contact.Inside || _mesh.Exit(halfEdge) >= 0)
        {
            visitor.Vertex(Triangulation.Next(halfEdge));
            visitor.Vertex(Triangulation.Previous(halfEdge));
        }
    }

    /// <summary>
    /// Whether an observer sees a stretch of any of some segments. Follows only the cones that they span.
    /// </summary>
    public bool SeesAny(Point p, Place place, ReadOnlySpan<int> segments)
    {
        foreach (int s in segments)
        {
            var seeker = new Seeker(_mesh.Labels, s);
            if (!LookTowards(new PointEye(_mesh.Vertices, p), place, s, ref seeker))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Shows a viewer, from right to left, the cone that a segment spans. False if the viewer stopped it.
    /// </summary>
    public bool LookTowards<TEye, TVisitor>(TEye eye, Place place, int segment, ref TVisitor visitor)
        where TEye : struct, IEye
        where TVisitor : struct, IVisitor
    {
        int right = _mesh.Vertices.Ends[2 * segment], left = _mesh.Vertices.Ends[(2 * segment) + 1];
        int turn = eye.Turn(right, left);
        if (turn == 0)
        {
            return true;
        }

        (right, left) = turn < 0 ? (left, right) : (right, left);
        Window.Around(_mesh, place, _around);
        int i = 0;
        while (eye.Turn(_around[i].Right, right) < 0 || eye.Turn(right, _around[i].Left) <= 0)
        {
            i++;
        }

        for (bool more = true; more; (right, i) = (_around[i].Left, (i + 1) % _around.Count))
        {
            more = eye.Turn(_around[i].Left, left) > 0;
            if (!Expand(eye, new(_around[i].Link, right, more ? _around[i].Left : left), ref visitor, long.MaxValue))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// Follows one window to the walls, from right to left. False if the viewer or the steps stopped it.
    /// </summary>
    private bool Expand<TEye, TVisitor>(TEye eye, Window start, ref TVisitor visitor, long steps)
        where TEye : struct, IEye
        where TVisitor : struct, IVisitor
    {
        var halfEdges = _mesh.HalfEdges;
        var (link, right, left) = start;
        for (int depth = 0; ; (link, right, left) = _pending[--depth])
        {
            int taken = 0;
            for (; link >= 0 && visitor.Enters(new(link, right, left)); taken++)
            {
                var halfEdge = halfEdges[link];
                if (eye.Turn(right, halfEdge.Apex) <= 0)
                {
                    link = halfEdge.Left;
                    continue;
                }

                if (eye.Turn(halfEdge.Apex, left) > 0)
                {
                    if (depth == _pending.Length)
                    {
                        Array.Resize(ref _pending, 2 * depth);
                    }

                    visitor.Vertex(link);
                    _pending[depth++] = new(halfEdge.Left, halfEdge.Apex, left);
                    left = halfEdge.Apex;
                }

                link = halfEdge.Right;
            }

            if ((Steps += taken) > steps
                || (link < 0 && !visitor.Wall(_mesh.Sides[~link].Label, new(link, right, left))))
            {
                return false;
            }

            if (depth == 0)
            {
                return true;
            }
        }
    }

    private readonly struct StretchMarker(WallLabels labels, Tally tally) : IVisitor
    {
        public bool Enters(Window window) => true;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool Wall(int label, Window window)
        {
            tally.MarkWall(labels, label);
            return true;
        }

        public void Vertex(int halfEdge)
        {
        }
    }

    private readonly struct PointMarker(ExactExpansion owner, Tally tally) : IVisitor
    {
        public bool Enters(Window window) => true;

        public bool Wall(int label, Window window) => new StretchMarker(owner._mesh.Labels, tally).Wall(label, window);

        public void Vertex(int halfEdge) => owner.MarkVertex(halfEdge, tally);
    }

    private readonly struct Seeker(WallLabels labels, int segment) : IVisitor
    {
        public bool Enters(Window window) => true;

        public bool Wall(int label, Window window) => !labels.Contains(label, segment);

        public void Vertex(int halfEdge)
        {
        }
    }
}
