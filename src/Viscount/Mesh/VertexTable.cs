using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Viscount.Geometry;
using Viscount.Runtime;

namespace Viscount.Mesh;

/// <summary>
/// A mesh's vertices: the frame's three corners, the segments' distinct ends in Hilbert order, then crossings.
/// </summary>
internal sealed class VertexTable
{
    /// <summary>The number of the frame's corners, which come first.</summary>
    public const int Corners = 3;

    private (int First, int Second)[] _crossings = [];
    private Point[] _points;

    public VertexTable(Segment[] segments)
        : this(segments, segments.Length)
    {
    }

    /// <summary>Takes the ends of the first few segments, which are the walls.</summary>
    public VertexTable(Segment[] segments, int walls)
    {
        Segments = segments;
        Ends = LargeArray.Zeroed<int>(2 * walls);
        var ends = MemoryMarshal.Cast<Segment, Point>(segments.AsSpan(0, walls));
        ulong[] order = HilbertOrder.Sort(ends);
        Count = Corners;
        var last = new Point(double.NaN, double.NaN);
        foreach (ulong item in order)
        {
            int end = (int)item;
            if (!segments[end >> 1].IsPoint)
            {
                Count += ends[end].Is(last) ? 0 : 1;
                (Ends[end], last) = (Count - 1, ends[end]);
            }
        }

        FirstCrossing = Count;
        _points = LargeArray.Uninitialized<Point>(Count + SpareRoom(Count));
        for (int end = 0; end < Ends.Length; end++)
        {
            _points[Ends[end]] = ends[end];
        }

        // The frame holds every legal observer, so none is ever outside the mesh. Its corners lie in no round
        // direction, which keeps them out of ties with grids.
        (_points[0], _points[1], _points[2]) =
            (new(-4.713e150, -2.377e150), new(4.931e150, -2.129e150), new(-0.271e150, 5.303e150));
    }

    public Segment[] Segments { get; }

    /// <summary>The vertex at each end of each segment; 0 for a segment of zero length.</summary>
    public int[] Ends { get; }

    /// <summary>Coordinates by vertex; rounded for crossings. May be longer than <see cref="Count"/>.</summary>
    public Point[] Points => _points;

    public int Count { get; private set; }

    public int FirstCrossing { get; }

    /// <summary>Whether any vertex is a crossing that doubles do not hold.</summary>
    public bool HasRounded { get; private set; }

    public long Bytes => (16L * _points.Length) + (4L * Ends.Length) + (8L * _crossings.Length);

    public Site this[int vertex]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => vertex < FirstCrossing
            ? new(_points[vertex])
            : new(_points[vertex], _crossings[vertex - FirstCrossing].First, _crossings[vertex - FirstCrossing].Second);
    }

    public int AddCrossing(int s, int t)
    {
        if (Count == _points.Length)
        {
            Array.Resize(ref _points, Count + (Count / 2));
        }

        if (Count - FirstCrossing == _crossings.Length)
        {
            Array.Resize(ref _crossings, _points.Length - FirstCrossing);
        }

        var site = Site.Crossing(Segments, s, t);
        HasRounded |= !site.IsExact;
        (_points[Count], _crossings[Count - FirstCrossing]) = (site.At, (site.First, site.Second));
        return Count++;
    }

    /// <summary>The turn of three vertices.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Orient(int a, int b, int c)
    {
        // Differences taken from a corner of the frame would lose all their digits.
        (a, b, c) = a >= Corners ? (a, b, c) : b >= Corners ? (b, c, a) : (c, a, b);
        return Math.Max(a, Math.Max(b, c)) < FirstCrossing
            ? Predicates.Orient(_points[a], _points[b], _points[c])
            : Predicates.Orient(Segments, this[a], this[b], this[c]);
    }

    /// <summary>The turn of a point and two vertices: +1 if from that point b is to the left of a.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Orient(Point p, int a, int b) =>
        Math.Max(a, b) < FirstCrossing ? Predicates.Orient(p, _points[a], _points[b]) : OrientCrossings(p, a, b);

    // Room for the few crossings of a real scene, so that they do not force a copy of everything.
    private static int SpareRoom(int count) => 16 + (count / 64);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int OrientCrossings(Point p, int a, int b) => Predicates.Orient(Segments, new Site(p), this[a], this[b]);
}
