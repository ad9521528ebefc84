using System.Runtime.InteropServices;
using Viscount.Engines;
using Viscount.Mesh;

namespace Viscount.Events;

/// <summary>
/// A critical ray, with how many more pieces of one target are seen from just left and just right of it than from on
/// it.
/// </summary>
/// <param name="From">The vertex at which it starts, which is an end of a segment.</param>
/// <param name="Through">
/// The nearest vertex on the ray's line behind its start. Left and right are those of an observer who stands on the ray
/// and looks back at this vertex.
/// </param>
/// <param name="End">Where it ends: the first vertex or wall that it meets.</param>
/// <param name="Target">The target.</param>
/// <param name="Left">The extra pieces on its left.</param>
/// <param name="Right">The extra pieces on its right.</param>
internal readonly record struct Ray(int From, int Through, Stop End, int Target, int Left, int Right);

/// <summary>
/// Finds the critical rays. What an observer sees changes only when it crosses one of them, or a wall.
/// </summary>
/// <remarks>
/// To an observer on a line, all vertices on that line lie in one direction. From just beside the line they appear in
/// slightly different directions, in order of distance, and a sliver of some wall shows between each two. These slivers
/// are the pieces that a ray adds or removes. Counting them handles any number of collinear vertices, and any walls
/// that meet there, as one case.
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
        _left = new(_mesh.Labels, targetOf);
        _right = new(_mesh.Labels, targetOf);
        _halfEdgeOf = _mesh.HalfEdgesByApex();
        _fewTargets = targetOf is null ? null : EdgesIfFew(targetOf);
    }

    /// <summary>
    /// Adds the rays that start at a vertex. Where a ray ends at a vertex that is not in <paramref name="searched"/>,
    /// also adds its continuation, which no other call would find. Null stands for every end of a segment.
    /// </summary>
    public void AddFrom(int vertex, HashSet<int>? searched, List<Ray> rays)
    {
        foreach (int seen in InView(vertex))
        {
            var (from, through) = (vertex, seen);
            while (Add(from, through, rays) is int end && end < _mesh.Vertices.FirstCrossing
                && searched?.Contains(end) == false)
            {
                (from, through) = (end, from);
            }
        }
    }

    /// <summary>The wall edges that belong to targets, or null if there are more than <see cref="FewEdges"/>.</summary>
    private List<(int From, int To)>? EdgesIfFew(int[] targetOf)
    {
        var edges = _mesh.Sides
            .Where(side => _mesh.Labels.SegmentsOf(side.Label).Any(segment => targetOf[segment] >= 0))
            .Select(side => _mesh.Entry(side.Behind))
            .Where(edge => edge.Left < edge.Right).Take(FewEdges + 1).ToList();
        return edges.Count <= FewEdges ? edges : null;
    }

    /// <summary>
    /// Whether the line is known to miss every target. A ray changes the pieces only of walls that its line touches, so
    /// such a line can be skipped.
    /// </summary>
    private bool MissesAllTargets(int from, int through)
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

    /// <summary>The vertices visible from a vertex, including its neighbours along walls.</summary>
    private List<int> InView(int vertex)
    {
        var (place, visitor) = (new Place(_halfEdgeOf[vertex], Contact.OnVertex), new VertexCollector(_mesh, _inView));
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

    /// <summary>
    /// Adds the ray from one vertex away from another, once for each target whose pieces it changes. Returns the vertex
    /// at which it ends, or null if it ends on a wall or changes no target.
    /// </summary>
    private int? Add(int from, int through, List<Ray> rays)
    {
        if (MissesAllTargets(from, through))
        {
            return null;
        }

        var line = new SightLine(_mesh, from, through);
        var first = line.At(_halfEdgeOf[from]);
        if (first.LeftWall != WallLabels.Open && first.RightWall != WallLabels.Open)
        {
            return null;
        }

        // A ray that runs along a wall is needed too: the wall may be edge-on to every target, in which case the
        // partition is not cut along the wall itself.
        int backdrop = FollowChain(line, first), count = rays.Count;
        CountSlivers(_left, backdrop, mirrored: false);
        CountSlivers(_right, backdrop, mirrored: true);
        Stop? end = null;
        foreach (var (target, left) in _left.Pieces)
        {
            _right.Pieces.Remove(target, out int right);
            Keep(target, left, right);
        }

        foreach (var (target, right) in _right.Pieces)
        {
            Keep(target, 0, right);
        }

        void Keep(int target, int left, int right)
        {
            if (left != 0 || right != 0)
            {
                rays.Add(new(from, through, end ??= line.Reversed.Follow(first.Behind), target, left, right));
            }
        }

        return rays.Count > count && end!.Value.HalfEdge >= 0 ? _mesh.HalfEdges[end.Value.HalfEdge].Apex : null;
    }

    /// <summary>
    /// Lists the vertices on the line, moving away from the observer, until walls block the view past them from both
    /// sides. Returns the label of the wall behind the last.
    /// </summary>
    private int FollowChain(SightLine line, Junction at)
    {
        _chain.Clear();
        for (bool left = false, right = false, leftClosed = false, rightClosed = false; ;)
        {
            // A sight line from the left crosses the line once. It is blocked for good by a wall on the left together
            // with a wall on the right at the same or a later vertex. The same holds with the sides swapped.
            bool hasLeft = at.LeftWall != WallLabels.Open, hasRight = at.RightWall != WallLabels.Open;
            (left, right) = (left || hasLeft, right || hasRight);
            (leftClosed, rightClosed) = (leftClosed || (left && hasRight), rightClosed || (right && hasLeft));
            _chain.Add((at.LeftWall, at.RightWall, line.WallAlong(at.Ahead)));
            if (leftClosed && rightClosed)
            {
                return _mesh.Labels.Frame;
            }

            var stop = line.Follow(at.Ahead);
            if (stop.HalfEdge < 0)
            {
                return stop.Wall;
            }

            at = line.At(stop.HalfEdge);
        }
    }

    /// <summary>
    /// Counts the extra pieces seen from just left of the line, or from just right of it if mirrored.
    /// </summary>
    /// <remarks>
    /// A sight line from the left passes left of the first few vertices, crosses the line, and passes right of the
    /// rest. Each place of crossing gives one sliver. The two outermost are also seen from the line itself.
    /// </remarks>
    private void CountSlivers(PieceTally tally, int backdrop, bool mirrored)
    {
        int Own(int i) => mirrored ? _chain[i].Right : _chain[i].Left;
        int Far(int i) => mirrored ? _chain[i].Left : _chain[i].Right;

        // Lists the slivers in angular order from the observer's own side. The first sight line crosses beyond the last
        // vertex, so the chain is read backwards.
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

    private readonly struct VertexCollector(Triangulation mesh, List<int> vertices) : ExactExpansion.IVisitor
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
