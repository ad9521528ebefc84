using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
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

    private readonly WindowTable[] _levels = [new(), new()];
    private readonly Vector256<int> _lastExactVertex = Vector256.Create(mesh.Vertices.FirstCrossing - 1);
    private Column<Point> _observers;
    private Column<Triangles> _triangles;
    private int _level;
    private int _room;
    private int _observerCount;
    private double _safeDistance;

    // Distances in vectors are the upper halves of |dx| + |dy|.
    private Vector256<int> _safeDistances;
    private Vector256<int> _farthest;

    static Wavefront() => LaneSet.Prepare();

    /// <summary>The windows that the next step takes.</summary>
    public WindowTable Current => _levels[_level];

    /// <summary>The windows that have reached a wall.</summary>
    public WindowTable Hits { get; } = new();

    /// <summary>The windows that need exact predicates.</summary>
    public WindowTable Undecided { get; } = new();

    private bool Prefetches => Sse.IsSupported && (mesh.IsLarge || (mesh.IsCold && _observerCount == 1));

    /// <summary>Starts loading the sides of the walls that were hit, if they are unlikely to be in the cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void PrefetchHits()
    {
        fixed (WallSide* sides = mesh.Sides)
        {
            foreach (int link in Prefetches ? Hits.Column(Link) : [])
            {
                Sse.Prefetch0(sides + ~link);
            }
        }
    }

    public void Clear()
    {
        Current.Count = Hits.Count = Undecided.Count = _observerCount = 0;
        (_safeDistance, _farthest) = (0, default);
    }

    /// <summary>Adds an observer, and returns its number.</summary>
    public int AddObserver(Point observer)
    {
        _observers.Grow(Tally.MaxObservers);
        _observers.First[_observerCount] = observer;
        _safeDistance = mesh.Vertices.HasRounded ? Math.Max(_safeDistance, Angle.SafeDistance(observer)) : 0;
        _safeDistances = Vector256.Create(Lanes.High(_safeDistance));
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
        Vector256.GreaterThanOrEqualAny(_farthest, Vector256.Create(Lanes.High(distance)));

    /// <summary>
    /// Takes the current windows through some triangles each, and returns the number of all triangles entered.
    /// </summary>
    /// <remarks>
    /// One observer has few windows at a time, so a call for each step would cost a good part of the step.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Advance(int steps)
    {
        var (entered, prefetches) = (0L, Prefetches);
        fixed (HalfEdge* halfEdges = &MemoryMarshal.GetArrayDataReference(mesh.HalfEdges))
        fixed (Point* points = &MemoryMarshal.GetArrayDataReference(mesh.Vertices.Points))
        {
            var (from, to) = (_levels[_level], _levels[_level ^ 1]);
            for (int count; steps > 0 && (count = from.Count) > 0; steps--, (from, to) = (to, from), _level ^= 1)
            {
                entered += count;
                if (count > _room)
                {
                    MakeRoom(count);
                }

                Hits.Reserve(2 * count);
                Undecided.Reserve(count);
                if (prefetches)
                {
                    Prefetch(from.Column(Link), halfEdges, points);
                }

                LookUp(from, halfEdges, points);
                Split(from, to);
            }
        }

        return entered;
    }

    /// <summary>Makes room for a step of twice so many windows, each of which may split in two.</summary>
    private void MakeRoom(int windows)
    {
        _room = 2 * windows;
        Array.ForEach(_levels, level => level.Reserve((2 * _room) - level.Count));
        _triangles.Grow((_room / Width) + 1);
    }

    /// <summary>
    /// Loads the triangle that each window enters. In a loop of its own, more of the cache misses overlap.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void LookUp(WindowTable from, HalfEdge* halfEdges, Point* points)
    {
        var triangles = _triangles.First;
        for (int* links = from.First, end = links + from.Count; links < end; links += Width, triangles++)
        {
            var unused = LoadTwo(halfEdges, points, links, &triangles->Apexes04);
            var vertex = LoadTwo(halfEdges, points, links + 1, &triangles->Apexes15);
            var toRight = LoadTwo(halfEdges, points, links + 2, &triangles->Apexes26);
            var toLeft = LoadTwo(halfEdges, points, links + 3, &triangles->Apexes37);
            Lanes.Transpose(ref unused, ref vertex, ref toRight, ref toLeft);
            triangles->Vertex = vertex;
            triangles->ToRight = toRight;
            triangles->ToLeft = toLeft;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Split(WindowTable from, WindowTable to)
    {
        int* next = to.First, hit = Hits.First + Hits.Count;
        nint stride = from.Stride, nextStride = to.Stride, hitStride = Hits.Stride;
        var remaining = Vector256<int>.Indices - Vector256.Create(from.Count);
        var triangles = _triangles.First;
        for (int* row = from.First, end = row + from.Count; row < end; row += Width, triangles++)
        {
            // Find each apex's direction and distance from its window's observer.
            int* tags = row + (Tag * stride);
            Vector256<double> x0, y0, x1, y1;
            if (_observerCount == 1)
            {
                var observer = Lanes.Load((double*)_observers.First, (double*)_observers.First);
                (x0, y0) = Lanes.Unzip(triangles->Apexes04 - observer, triangles->Apexes15 - observer);
                (x1, y1) = Lanes.Unzip(triangles->Apexes26 - observer, triangles->Apexes37 - observer);
            }
            else
            {
                var observers = _observers.First;
                (x0, y0) = Lanes.Unzip(
                    triangles->Apexes04 - Two(observers, tags), triangles->Apexes15 - Two(observers, tags + 1));
                (x1, y1) = Lanes.Unzip(
                    triangles->Apexes26 - Two(observers, tags + 2), triangles->Apexes37 - Two(observers, tags + 3));
            }

            Vector256<int> apex = Angle.Of(x0, y0, x1, y1), distance = Lanes.Highs(Length(x0, y0), Length(x1, y1));

            // From here on a lane's yes or no is its sign bit.
            Vector256<int> right = Vector256.Load(row + (RightAngle * stride)), tag = Vector256.Load(tags);
            Vector256<int> left = Vector256.Load(row + (LeftAngle * stride)), vertex = triangles->Vertex;
            Vector256<int> leftVertex = Vector256.Load(row + (LeftVertex * stride)), live = remaining;
            var split = new WindowSplit(right, apex, left);
            remaining += Vector256.Create(Width);
            _farthest = Vector256.Max(_farthest, distance & (live >> 31));
            var undecided =
                live & (split.IsTie | Vector256.AndNot(_lastExactVertex - vertex, _safeDistances - distance));
            if (undecided.ExtractMostSignificantBits() != 0)
            {
                int* first = Undecided.First + Undecided.Count;
                Undecided.Count +=
                    (int)Append(first, Undecided.Stride, undecided, Vector256.Load(row), tag, leftVertex);
                live = Vector256.AndNot(live, undecided);
            }

            // A part becomes a hit if its link leads to a wall, which a negative link does.
            Vector256<int> part = Vector256.AndNot(live, split.LacksRightPart), link = triangles->ToRight;
            Vector256<int> partVertex = Lanes.Choose(split.LacksLeftPart, leftVertex, vertex);
            Vector256<int> partAngle = split.EndOfRightPart(apex);
            next += Append(next, nextStride, Vector256.AndNot(part, link), link, tag, partVertex, right, partAngle);
            hit += Append(hit, hitStride, part & link, link, tag, partVertex);

            var apexTag =
                ((vertex + Vector256.Create(VertexBias)) << ObserverBits) | (tag & Vector256.Create(ObserverMask));
            (part, link) = (Vector256.AndNot(live, split.LacksLeftPart), triangles->ToLeft);
            (tag, partAngle) = (Lanes.Choose(split.LacksRightPart, tag, apexTag), split.StartOfLeftPart(apex));
            next += Append(next, nextStride, Vector256.AndNot(part, link), link, tag, leftVertex, partAngle, left);
            hit += Append(hit, hitStride, part & link, link, tag, leftVertex);
        }

        to.EndAt(next);
        Hits.EndAt(hit);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Length(Vector256<double> x, Vector256<double> y) =>
        Vector256.Abs(x) + Vector256.Abs(y);

    /// <summary>The observers of windows 0 and 4.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Two(Point* observers, int* tags) => Lanes.Load(
        (double*)(observers + (uint)(tags[0] & ObserverMask)), (double*)(observers + (uint)(tags[4] & ObserverMask)));

    /// <summary>
    /// Stores the apexes of windows 0 and 4, and returns their half-edges, each after the int that comes before it in
    /// memory. For the first half-edge that is in the array's header; the int after the last is not the array's.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> LoadTwo(HalfEdge* halfEdges, Point* points, int* links, Vector256<double>* apexes)
    {
        int* first = (int*)(halfEdges + (uint)links[0]), second = (int*)(halfEdges + (uint)links[4]);
        *apexes = Lanes.Load((double*)(points + (uint)*first), (double*)(points + (uint)*second));
        return Lanes.Load(first - 1, second - 1);
    }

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

    /// <summary>
    /// The same, with their angles. The rows past the last are looked up too, so no link that is left there is
    /// negative.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nuint Append(
        int* row, nint stride, Vector256<int> chosen, Vector256<int> links, Vector256<int> tags,
        Vector256<int> leftVertices, Vector256<int> rights, Vector256<int> lefts)
    {
        var lanes = new LaneSet(chosen);
        lanes.Store(Vector256.Max(links, default), row);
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

    /// <summary>What eight windows find in the triangles that they enter. Apexes are in pairs, named by lane.</summary>
    private struct Triangles
    {
        public Vector256<double> Apexes04, Apexes15, Apexes26, Apexes37;
        public Vector256<int> Vertex, ToRight, ToLeft;
    }
}
