using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Viscount.Geometry;
using Viscount.Mesh;
using Viscount.Runtime;
using static Viscount.Engines.WindowTable;

namespace Viscount.Engines;

/// <summary>
/// The windows of up to 16 observers, all taken one triangle further at each step: triangular expansion, breadth
/// first. One to a thread.
/// </summary>
/// <remarks>
/// Going depth first, the processor mispredicts a branch every other triangle and waits for each load in turn. Here
/// eight windows are split at once, by their <see cref="Angle"/>s, with no branch. Angles are a filter: a window that
/// they cannot decide is moved to <see cref="Undecided"/>, for <see cref="ExactExpansion"/> to follow.
/// </remarks>
internal sealed unsafe class Wavefront(Triangulation mesh)
{
    private const int Width = 8;

    private readonly Point[] _observers = new Point[Tally.MaxObservers];
    private readonly WindowTable[] _levels = [new(), new()];
    private int _level;
    private int _observerCount;
    private double _safeDistance;
    private Vector256<int> _farthest;

    static Wavefront() => LaneSet.Prepare();

    /// <summary>The windows that the next step takes.</summary>
    public WindowTable Current => _levels[_level];

    /// <summary>The windows that have reached a wall.</summary>
    public WindowTable Hits { get; } = new();

    /// <summary>The windows that need exact predicates.</summary>
    public WindowTable Undecided { get; } = new();

    public void Clear()
    {
        Current.Count = Hits.Count = Undecided.Count = _observerCount = 0;
        (_safeDistance, _farthest) = (0, default);
    }

    /// <summary>Adds an observer, and returns its number.</summary>
    public int AddObserver(Point observer)
    {
        _observers[_observerCount] = observer;
        _safeDistance = mesh.Vertices.HasRounded ? Math.Max(_safeDistance, Angle.SafeDistance(observer)) : 0;
        return _observerCount++;
    }

    /// <summary>
    /// Adds a window to start from, with the vectors from its observer along its right and left edges.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Window window, int observer, Point right, Point left)
    {
        if (window.Link < 0)
        {
            Hits.Add(window, observer);
        }
        else if (IsUnsafe(window.Right, right) || IsUnsafe(window.Left, left))
        {
            Undecided.Add(window, observer);
        }
        else
        {
            int row = Current.Add(window, observer);
            Current.Cell(row, RightAngle) = Angle.Of(right.X, right.Y);
            Current.Cell(row, LeftAngle) = Angle.Of(left.X, left.Y);
        }
    }

    /// <summary>False only if every apex met so far has |dx| + |dy| from its observer below a distance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MayHaveReached(double distance) =>
        Vector256.GreaterThanOrEqualAny(_farthest, Vector256.Create(UpperHalf(distance)));

    /// <summary>Takes each current window through its triangle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step()
    {
        WindowTable from = Current, to = _levels[_level ^= 1];
        to.Count = 0;
        to.Reserve(2 * from.Count);
        Hits.Reserve(2 * from.Count);
        Undecided.Reserve(from.Count);

        // The lanes past the last window are loaded too, so they must hold a valid link.
        Vector256<int>.Zero.Store(from.First + from.Count);
        fixed (HalfEdge* halfEdges = mesh.HalfEdges)
        fixed (Point* points = mesh.Vertices.Points, observers = _observers)
        {
            if (Sse.IsSupported && mesh.IsLarge)
            {
                Prefetch(from.Links, halfEdges, points);
            }

            int* next = to.First, hit = Hits.First + Hits.Count;
            nint stride = from.Stride, nextStride = to.Stride, hitStride = Hits.Stride;
            var remaining = Vector256<int>.Indices - Vector256.Create(from.Count);
            for (int* row = from.First, end = row + from.Count; row < end; row += Width)
            {
                // Look up each window's apex, and find its direction and distance from the window's observer.
                int* tags = row + (Tag * stride);
                var (x0, y0) = Sights(halfEdges, points, observers, row, tags);
                var (x1, y1) = Sights(halfEdges, points, observers, row + 2, tags + 2);
                Vector256<int> apex = Angle.Of(x0, y0, x1, y1), distance = Lanes.Highs(Length(x0, y0), Length(x1, y1));
                Vector256<int> unused = Records(halfEdges, row), vertex = Records(halfEdges, row + 1);
                Vector256<int> toRight = Records(halfEdges, row + 2), toLeft = Records(halfEdges, row + 3);
                Lanes.Transpose(ref unused, ref vertex, ref toRight, ref toLeft);

                // From here on a lane's yes or no is its sign bit.
                Vector256<int> right = Vector256.Load(row + (RightAngle * stride));
                Vector256<int> left = Vector256.Load(row + (LeftAngle * stride));
                Vector256<int> tag = Vector256.Load(tags);
                Vector256<int> leftVertex = Vector256.Load(row + (LeftVertex * stride));
                var split = new WindowSplit(right, apex, left);
                var live = remaining;
                remaining += Vector256.Create(Width);
                _farthest = Vector256.Max(_farthest, distance & (live >> 31));
                var undecided = live & (split.IsTie | IsUnsafe(vertex, distance));
                if (undecided.ExtractMostSignificantBits() != 0)
                {
                    int* first = Undecided.First + Undecided.Count;
                    Undecided.Count +=
                        (int)Append(first, Undecided.Stride, undecided, Vector256.Load(row), tag, leftVertex);
                    live = Vector256.AndNot(live, undecided);
                }

                // A part becomes a hit if its link leads to a wall, which a negative link does.
                var part = Vector256.AndNot(live, split.LacksRightPart);
                var endVertex = Lanes.Choose(split.LacksLeftPart, leftVertex, vertex);
                next += Append(
                    next, nextStride, Vector256.AndNot(part, toRight), toRight, tag, endVertex, right,
                    split.EndOfRightPart(apex));
                hit += Append(hit, hitStride, part & toRight, toRight, tag, endVertex);

                part = Vector256.AndNot(live, split.LacksLeftPart);
                var apexTag =
                    ((vertex + Vector256.Create(VertexBias)) << ObserverBits) | (tag & Vector256.Create(ObserverMask));
                tag = Lanes.Choose(split.LacksRightPart, tag, apexTag);
                next += Append(
                    next, nextStride, Vector256.AndNot(part, toLeft), toLeft, tag, leftVertex,
                    split.StartOfLeftPart(apex), left);
                hit += Append(hit, hitStride, part & toLeft, toLeft, tag, leftVertex);
            }

            (to.Count, Hits.Count) = ((int)(next - to.First), (int)(hit - Hits.First));
        }
    }

    /// <summary>The upper 32 bits of a double that is not negative, which order as the doubles do.</summary>
    private static int UpperHalf(double distance) => (int)(BitConverter.DoubleToInt64Bits(distance) >> 32);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Length(Vector256<double> x, Vector256<double> y) =>
        Vector256.Abs(x) + Vector256.Abs(y);

    /// <summary>The vectors from observer to apex of windows 0, 1, 4 and 5.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector256<double> X, Vector256<double> Y) Sights(
        HalfEdge* halfEdges, Point* points, Point* observers, int* links, int* tags) =>
        Lanes.Unzip(
            TwoSights(halfEdges, points, observers, links, tags),
            TwoSights(halfEdges, points, observers, links + 1, tags + 1));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> TwoSights(
        HalfEdge* halfEdges, Point* points, Point* observers, int* links, int* tags) =>
        Lanes.Load(
            (double*)(points + (uint)halfEdges[(uint)links[0]].Apex),
            (double*)(points + (uint)halfEdges[(uint)links[4]].Apex))
        - Lanes.Load(
            (double*)(observers + (uint)(tags[0] & ObserverMask)),
            (double*)(observers + (uint)(tags[4] & ObserverMask)));

    /// <summary>
    /// The half-edges of windows 0 and 4, each after the int that comes before it in memory. For the first half-edge
    /// that int is in the array's header; starting at the half-edge would read past the end of the array.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Records(HalfEdge* halfEdges, int* links) =>
        Lanes.Load((int*)(halfEdges + (uint)links[0]) - 1, (int*)(halfEdges + (uint)links[4]) - 1);

    /// <summary>Writes the chosen lanes as rows of a table, and returns their number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nuint Append(
        int* row, nint stride, Vector256<int> chosen, Vector256<int> links, Vector256<int> tags,
        Vector256<int> leftVertices)
    {
        var lanes = new LaneSet(chosen);
        lanes.Store(links, row);
        lanes.Store(tags, row + (Tag * stride));
        lanes.Store(leftVertices, row + (LeftVertex * stride));
        return lanes.Count;
    }

    /// <summary>The same, with their angles.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nuint Append(
        int* row, nint stride, Vector256<int> chosen, Vector256<int> links, Vector256<int> tags,
        Vector256<int> leftVertices, Vector256<int> rights, Vector256<int> lefts)
    {
        var lanes = new LaneSet(chosen);
        lanes.Store(links, row);
        lanes.Store(tags, row + (Tag * stride));
        lanes.Store(leftVertices, row + (LeftVertex * stride));
        lanes.Store(rights, row + (RightAngle * stride));
        lanes.Store(lefts, row + (LeftAngle * stride));
        return lanes.Count;
    }

    /// <summary>
    /// Starts loading what a step needs from a mesh too large for the cache, so that the waits overlap.
    /// </summary>
    private static void Prefetch(ReadOnlySpan<int> links, HalfEdge* halfEdges, Point* points)
    {
        // Triangles are in spatial order, so the cache lines on either side of a half-edge hold the next few steps.
        foreach (int link in links)
        {
            Sse.Prefetch1((byte*)(halfEdges + (uint)link) - 32);
            Sse.Prefetch1((byte*)(halfEdges + (uint)link) + 32);
        }

        foreach (int link in links)
        {
            Sse.Prefetch1(points + (uint)halfEdges[(uint)link].Apex);
        }
    }

    /// <summary>
    /// Whether a vertex is a crossing so near that rounding its coordinates may have spoilt its angle.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsUnsafe(int vertex, Point sight) =>
        vertex >= mesh.Vertices.FirstCrossing && Math.Abs(sight.X) + Math.Abs(sight.Y) <= _safeDistance;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<int> IsUnsafe(Vector256<int> vertices, Vector256<int> distances) =>
        Vector256.AndNot(
            Vector256.Create(mesh.Vertices.FirstCrossing - 1) - vertices,
            Vector256.Create(UpperHalf(_safeDistance)) - distances);
}
