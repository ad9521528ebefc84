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
    private readonly List<Window> _facing = [];
    private Window[] _pending = new Window[64];

    /// <summary>What is done with the things that come into view.</summary>
    public interface IVisitor
    {
        /// <summary>A window is about to enter a triangle. Returns false to drop it.</summary>
        bool Enters(Window window);

        /// <summary>A window has reached a wall. Returns false to stop.</summary>
        bool Wall(int label, Window window);

        /// <summary>A half-edge's apex is in plain view.</summary>
        void Vertex(int halfEdge);
    }

    /// <summary>Shows a visitor everything but the vertices of the observer's own triangles.</summary>
    public bool Look<TVisitor>(Point p, Place place, ref TVisitor visitor)
        where TVisitor : struct, IVisitor =>
        Look(new PointVantage(_mesh.Vertices, p), place, ref visitor);

    /// <summary>The same for any vantage. The walls come in counter-clockwise order.</summary>
    public bool Look<TVantage, TVisitor>(TVantage vantage, Place place, ref TVisitor visitor)
        where TVantage : struct, IVantage
        where TVisitor : struct, IVisitor
    {
        Window.Around(_mesh, place, _around);
        return FollowEach(vantage, _around, ref visitor);
    }

    /// <summary>Shows a visitor, from right to left, the directions that a segment spans. False if it stops.</summary>
    public bool LookTowards<TVantage, TVisitor>(TVantage vantage, Place place, int segment, ref TVisitor visitor)
        where TVantage : struct, IVantage
        where TVisitor : struct, IVisitor
    {
        Window.Around(_mesh, place, _around);
        Window.Facing(_mesh.Vertices, vantage, _around, segment, _facing);
        return FollowEach(vantage, _facing, ref visitor);
    }

    /// <summary>Shows a visitor the vertices of the observer's own triangles, unless a wall runs up to them.</summary>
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

    /// <summary>Whether an observer sees a stretch of any of some segments. Looks only in their directions.</summary>
    public bool SeesAny(Point p, Place place, ReadOnlySpan<int> segments)
    {
        foreach (int s in segments)
        {
            var seeker = new Seeker(_mesh.Labels, s);
            if (!LookTowards(new PointVantage(_mesh.Vertices, p), place, s, ref seeker))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Follows one window to the walls, from right to left, and counts down a step for each triangle entered. False if
    /// the visitor stops it or the steps run out.
    /// </summary>
    public bool Follow<TVantage, TVisitor>(TVantage vantage, Window start, ref TVisitor visitor, ref long steps)
        where TVantage : struct, IVantage
        where TVisitor : struct, IVisitor
    {
        var halfEdges = _mesh.HalfEdges;
        var (link, right, left) = start;
        for (int depth = 0; ; (link, right, left) = _pending[--depth])
        {
            int taken = 0;
            for (; link >= 0 && visitor.Enters(new(link, right, left)); taken++)
            {
                var ahead = halfEdges[link];
                if (vantage.Turn(right, ahead.Apex) <= 0)
                {
                    link = ahead.Left;
                    continue;
                }

                if (vantage.Turn(ahead.Apex, left) > 0)
                {
                    if (depth == _pending.Length)
                    {
                        Array.Resize(ref _pending, 2 * depth);
                    }

                    visitor.Vertex(link);
                    _pending[depth++] = new(ahead.Left, ahead.Apex, left);
                    left = ahead.Apex;
                }

                link = ahead.Right;
            }

            if ((steps -= taken) < 0 || (link < 0 && !visitor.Wall(_mesh.Sides[~link].Label, new(link, right, left))))
            {
                return false;
            }

            if (depth == 0)
            {
                return true;
            }
        }
    }

    private bool FollowEach<TVantage, TVisitor>(TVantage vantage, List<Window> windows, ref TVisitor visitor)
        where TVantage : struct, IVantage
        where TVisitor : struct, IVisitor
    {
        long steps = long.MaxValue;
        foreach (var window in windows)
        {
            if (!Follow(vantage, window, ref visitor, ref steps))
            {
                return false;
            }
        }

        return true;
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
