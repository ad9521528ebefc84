using System.Runtime.InteropServices;
using Viscount.Engines;
using Viscount.Mesh;

namespace Viscount.Events;

/// <summary>
/// A critical ray, and the pieces of one target that show just left and just right of it but not on it.
/// </summary>
/// <param name="From">The vertex at which it starts, which is an end of a segment.</param>
/// <param name="Through">
/// The next vertex in line. The ray heads away from it; its left is the observer's, who looks towards it.
/// </param>
/// <param name="End">The next vertex or wall.</param>
/// <param name="Target">The target.</param>
/// <param name="Left">The extra pieces on its left.</param>
/// <param name="Right">The extra pieces on its right.</param>
internal readonly record struct Ray(int From, int Through, Stop End, int Target, int Left, int Right);

/// <summary>Finds the critical rays: the only places, walls aside, where the view changes.</summary>
/// <remarks>
/// From just beside a line, its vertices fan out in the order of their distance, and a little of some wall shows
/// between each two. Those slivers are what the ray changes, however many vertices are in line and whatever meets
/// there.
/// </remarks>
internal sealed class RayFinder
{
    // Testing a line against this many edges is quicker than following it.
    private const int FewEdges = 64;

    private readonly Triangulation _mesh;
    private readonly List<(int From, int To)>? _fewTargets;
    private readonly ExactExpansion _expansion;
    private readonly PieceTally _left;
    private readonly PieceTally _right;
    private readonly int[] _halfEdgeOf;
    private readonly List<int> _inView = [];
    private readonly List<(int Left, int Right, int Onward)> _chain = [];
    private readonly List<int> _slivers = [];

    public RayFinder(PointLocator locator, int[]? targetOf)
    {
        (_mesh, _expansion) = (locator.Mesh, new(locator));
        (_left, _right, _halfEdgeOf) =
            (new(_mesh.Labels, targetOf), new(_mesh.Labels, targetOf), _mesh.HalfEdgesByApex());
        _fewTargets = targetOf is null ? null : EdgesIfFew(targetOf);
    }

    /// <summary>
    /// Adds the rays that start at a vertex, and their continuations past vertices that are not searched themselves.
    /// </summary>
    public void AddFrom(int vertex, HashSet<int> searched, List<Ray> rays)
    {
        foreach (int seen in InView(vertex))
        {
            for (int from = vertex, through = seen;
                Add(from, through, rays) is >= 0 and int end && end < _mesh.Vertices.FirstCrossing
                    && !searched.Contains(end);)
            {
                (from, through) = (end, from);
            }
        }
    }

    /// <summary>The edges of the mesh that belong to targets, or null if they are many.</summary>
    private List<(int From, int To)>? EdgesIfFew(int[] targetOf)
    {
        var edges = _mesh.Sides
            .Where(side => _mesh.Labels.SegmentsOf(side.Label).Any(segment => targetOf[segment] >= 0))
            .Select(side => _mesh.Entry(side.Behind))
            .Where(edge => edge.Left < edge.Right).Take(FewEdges + 1).ToList();
        return edges.Count <= FewEdges ? edges : null;
    }

    /// <summary>A sliver is of a wall that the line touches, so a line that touches no target changes none.</summary>
    private bool PassesBesideTheTargets(int from, int through)
    {
        foreach (var (a, b) in CollectionsMarshal.AsSpan(_fewTargets))
        {
            if (_mesh.Vertices.Orient(from, through, a) * _mesh.Vertices.Orient(from, through, b) <= 0)
            {
                return false;
            }
        }

        return _fewTargets is not null;
    }

    /// <summary>The vertices in plain view of one, and those at the other end of its walls.</summary>
    private List<int> InView(int vertex)
    {
        var (place, visitor) = (new Place(_halfEdgeOf[vertex], Contact.OnVertex), new Lister(_mesh, _inView));
        _inView.Clear();
        int halfEdge = place.HalfEdge;
        do
        {
            visitor.Vertex(Triangulation.Next(halfEdge));
        }
        while ((halfEdge = _mesh.Turn(halfEdge)) != place.HalfEdge);
        _expansion.Look(_mesh.Vertices.Points[vertex], place, ref visitor);
        return _inView;
    }

    /// <summary>Adds one ray for each target that it changes. Returns the vertex at which they end, or −1.</summary>
    private int Add(int from, int through, List<Ray> rays)
    {
        if (PassesBesideTheTargets(from, through))
        {
            return -1;
        }

        var line = new SightLine(_mesh, from, through);
        var first = line.At(_halfEdgeOf[from]);
        if (first.LeftWall != WallLabels.Open && first.RightWall != WallLabels.Open)
        {
            return -1;
        }

        // A ray along a wall is kept too: that wall may be edge-on to the targets, and so be left out.
        int backdrop = FollowChain(line, first), count = rays.Count;
        CountSlivers(_left, backdrop, mirrored: false);
        CountSlivers(_right, backdrop, mirrored: true);
        Stop? end = null;
        foreach (int target in _left.Pieces.Keys.Concat(
            _right.Pieces.Keys.Where(target => !_left.Pieces.ContainsKey(target))))
        {
            if ((_left.Pieces.GetValueOrDefault(target), _right.Pieces.GetValueOrDefault(target)) is not (0, 0)
                and var (left, right))
            {
                rays.Add(new(from, through, end ??= line.Follow(first.Behind, -1), target, left, right));
            }
        }

        return rays.Count > count && end!.Value.HalfEdge >= 0 ? _mesh.HalfEdges[end.Value.HalfEdge].Apex : -1;
    }

    /// <summary>
    /// Lists the line's vertices until no sliver can show past them. Returns the wall behind the last.
    /// </summary>
    private int FollowChain(SightLine line, Junction at)
    {
        _chain.Clear();
        for (bool left = false, right = false, leftClosed = false, rightClosed = false; ;)
        {
            // A look from the left can still pass the right walls that come before the first left one, and likewise
            // mirrored.
            bool hasLeft = at.LeftWall != WallLabels.Open, hasRight = at.RightWall != WallLabels.Open;
            (left, right) = (left || hasLeft, right || hasRight);
            (leftClosed, rightClosed) = (leftClosed || (left && hasRight), rightClosed || (right && hasLeft));
            _chain.Add((at.LeftWall, at.RightWall, line.WallAlong(at.Ahead)));
            if (leftClosed && rightClosed)
            {
                return _mesh.Labels.Frame;
            }

            var stop = line.Follow(at.Ahead, 1);
            if (stop.HalfEdge < 0)
            {
                return stop.Wall;
            }

            at = line.At(stop.HalfEdge);
        }
    }

    /// <summary>
    /// A look from the left stays left of the first few vertices, crosses the line, and passes right of the rest.
    /// The first and last of those views are also had from the line itself.
    /// </summary>
    private void CountSlivers(PieceTally tally, int backdrop, bool mirrored)
    {
        int Own(int i) => mirrored ? _chain[i].Right : _chain[i].Left;
        int Far(int i) => mirrored ? _chain[i].Left : _chain[i].Right;

        // Slivers are listed from the outermost on the observer's own side inwards, so from the far end of the chain
        // back.
        int blocked = 0;
        while (blocked < _chain.Count && Own(blocked) == WallLabels.Open)
        {
            blocked++;
        }

        _slivers.Clear();
        _slivers.Add(blocked < _chain.Count ? Own(blocked) : backdrop);
        for (int i = _chain.Count - 1, behind = backdrop; i >= 0; i--)
        {
            behind = Far(i) != WallLabels.Open ? Far(i) : behind;
            if (i <= blocked)
            {
                _slivers.Add(i > 0 && _chain[i - 1].Onward != WallLabels.Open ? _chain[i - 1].Onward : behind);
            }
        }

        tally.Pieces.Clear();
        tally.Add(CollectionsMarshal.AsSpan(_slivers)[1..], _slivers[0]);
        tally.Add([_slivers[^1]], _slivers[0], weight: -1);
    }

    private readonly struct Lister(Triangulation mesh, List<int> vertices) : ExactExpansion.IVisitor
    {
        public bool Enters(Window window) => true;

        public bool Wall(int label, Window window) => true;

        public void Vertex(int halfEdge)
        {
            if (mesh.HalfEdges[halfEdge].Apex >= VertexTable.Corners)
            {
                vertices.Add(mesh.HalfEdges[halfEdge].Apex);
            }
        }
    }
}
