using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Viscount.Geometry;
using Viscount.Mesh;
using Viscount.Runtime;

namespace Viscount.Engines;

/// <summary>
/// Triangular expansion for a packet: up to 16 observers in one triangle, with no range or cone. One to a thread.
/// </summary>
/// <remarks>
/// Observers so close together look through nearly the same triangles. Each has one lane of a vector, so a triangle is
/// loaded and a wall is marked once for all of them. As in a <see cref="Wavefront"/>, the order is breadth first and
/// directions are <see cref="Angle"/>s. An observer for whom angles cannot decide something is left unanswered.
/// A row takes one vector for up to eight observers, else two. Each step is compiled for both: its <c>TBits</c> is byte
/// or ushort, whose size is the number of vectors.
/// </remarks>
internal sealed unsafe class PacketExpansion(Triangulation mesh)
{
    public const int Lanes = Tally.MaxObservers;

    private const int Width = 8;

    // So few rows stay in the first-level cache.
    private const int UsualRows = 256;

    // A view with more rows in one step is so open that the observers share few triangles. The limit also keeps the
    // columns under 7 MB.
    private const int WidestFront = 1 << 12;

    // These two columns are a queue. The rows from _start to _end take the next step, and their children follow them.
    private Column<Windows> _windows;
    private Column<PacketLink> _links;
    private Column<Vector256<int>> _apexes;
    private Column<PacketLink> _hits;
    private EightObservers _lower, _upper;
    private Vector256<double> _safe;
    private int _vectors = 1;
    private int _start;
    private int _end;
    private int _hitCount;

    /// <summary>
    /// Marks what some observers strictly inside a half-edge's triangle see, within a limit of steps.
    /// </summary>
    /// <returns>The observers whose marks are complete: none if the steps, or the room for rows, ran out.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ObserverSet Run(ReadOnlySpan<Point> observers, int halfEdge, Tally tally, long steps = long.MaxValue)
    {
        int unsure = Seed(observers, halfEdge);
        fixed (HalfEdge* halfEdges = mesh.HalfEdges)
        fixed (Point* points = mesh.Vertices.Points)
        {
            for (int count; (count = _end - _start) is > 0 and <= WidestFront && (steps -= count) >= 0;)
            {
                if (Math.Max(_end, _hitCount) + (2 * count) >= _links.Length)
                {
                    MarkHits(tally);
                    Rewind();
                }

                unsure |= _vectors == 1
                    ? FindApexAngles<byte>(halfEdges, points) | Split<byte>(halfEdges)
                    : FindApexAngles<ushort>(halfEdges, points) | Split<ushort>(halfEdges);
            }
        }

        MarkHits(tally);
        return _start == _end ? new(ObserverSet.First(observers.Length).Bits & ~unsure) : ObserverSet.None;
    }

    /// <summary>
    /// Queues a row, or lists it as a hit if its link leads to a wall, or drops it if it has no observers. It is
    /// written to both places and kept by advancing a pointer, which needs no branch.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Send(
        int link, uint observers, int vectors, ref Windows* window, ref PacketLink* entry, ref PacketLink* hit)
    {
        *(ulong*)entry = *(ulong*)hit = (uint)link | ((ulong)observers << 32);
        nuint exists = (0 - observers) >> 31, isHit = exists & ((uint)link >> 31), goesOn = exists - isHit;
        hit += isHit;
        entry += goesOn;
        window += goesOn * (nuint)vectors;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Signs<TBits>(Vector256<int> lower, Vector256<int> upper)
        where TBits : unmanaged =>
        lower.ExtractMostSignificantBits() | (sizeof(TBits) == 1 ? 0 : upper.ExtractMostSignificantBits() << Width);

    /// <summary>
    /// Queues the triangle's three edges. Like each step, returns a bit for each observer that it drops.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Seed(ReadOnlySpan<Point> observers, int halfEdge)
    {
        Span<Point> p = stackalloc Point[Lanes];
        double safe = 0;
        for (int i = 0; i < observers.Length; i++)
        {
            p[i] = observers[i];
            safe = mesh.Vertices.HasRounded ? Math.Max(safe, Angle.SafeDistance(p[i])) : 0;
        }

        (_lower, _upper, _vectors) = (new(p), new(p[Width..]), observers.Length > Width ? 2 : 1);
        (_safe, _start, _end) = (Vector256.Create(safe), 0, 0);
        if (_links.Length == 0)
        {
            Rewind();
        }

        uint all = (1u << observers.Length) - 1, unsure = 0;
        var corners = _apexes.First;
        for (int i = 0; i < 3; i++, halfEdge = Triangulation.Next(halfEdge))
        {
            var corner = mesh.Vertices.Points[mesh.HalfEdges[halfEdge].Apex];
            Vector256<double> x = Vector256.Create(corner.X), y = Vector256.Create(corner.Y);
            corners[2 * i] = _lower.Directions(x, y);
            corners[(2 * i) + 1] = _upper.Directions(x, y);
            unsure |= Near(x, y) & all;
        }

        corners[6] = corners[0];
        corners[7] = corners[1];
        Windows* window = _windows.First;
        PacketLink* entry = _links.First, hit = _hits.First;
        for (int i = 0; i < 3; i++, halfEdge = Triangulation.Next(halfEdge))
        {
            window[0] = new(corners[2 * i], corners[(2 * i) + 2]);
            window[1] = new(corners[(2 * i) + 1], corners[(2 * i) + 3]);
            Send(mesh.Exit(Triangulation.Previous(halfEdge)), all ^ unsure, _vectors, ref window, ref entry, ref hit);
        }

        (_end, _hitCount) = ((int)(entry - _links.First), (int)(hit - _hits.First));
        return (int)unsure;
    }

    /// <summary>A bit for each observer so near a rounded crossing that its angle cannot be trusted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint Near(Vector256<double> x, Vector256<double> y) =>
        _lower.Near(x, y, _safe) | (_vectors == 1 ? 0 : _upper.Near(x, y, _safe) << Width);

    /// <summary>
    /// Finds the direction to each window's apex. In a loop of its own, more of the divisions overlap.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FindApexAngles<TBits>(HalfEdge* halfEdges, Point* points)
        where TBits : unmanaged
    {
        uint unsure = 0, firstCrossing = (uint)mesh.Vertices.FirstCrossing;
        var apex = _apexes.First;
        for (PacketLink* entry = _links.First + _start, end = _links.First + _end; entry < end; entry++)
        {
            uint vertex = (uint)halfEdges[(uint)entry->Link].Apex;
            Vector256<double> x = Vector256.Create(points[vertex].X), y = Vector256.Create(points[vertex].Y);
            *apex++ = _lower.Directions(x, y);
            if (sizeof(TBits) == 2)
            {
                *apex++ = _upper.Directions(x, y);
            }

            if (vertex >= firstCrossing)
            {
                uint near = Near(x, y) & (uint)entry->Observers;
                *entry = new(entry->Link, entry->Observers ^ (int)near);
                unsure |= near;
            }
        }

        return (int)unsure;
    }

    /// <summary>Cuts each window at its apex.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Split<TBits>(HalfEdge* halfEdges)
        where TBits : unmanaged
    {
        uint unsure = 0;
        var apexes = _apexes.First;
        Windows* window = _windows.First + (_start * sizeof(TBits)), next = _windows.First + (_end * sizeof(TBits));
        PacketLink* nextLink = _links.First + _end, hit = _hits.First + _hitCount;
        for (PacketLink* entry = _links.First + _start, end = nextLink; entry < end; entry++)
        {
            // With one vector to a row, both of these are that one.
            HalfEdge* halfEdge = halfEdges + (uint)entry->Link;
            Vector256<int> apex0 = apexes[0], right0 = window[0].Right, left0 = window[0].Left;
            Vector256<int> apex1 = apexes[sizeof(TBits) - 1];
            Vector256<int> right1 = window[sizeof(TBits) - 1].Right, left1 = window[sizeof(TBits) - 1].Left;
            WindowSplit split0 = new(right0, apex0, left0), split1 = new(right1, apex1, left1);
            uint sure = (uint)entry->Observers, doubt = Signs<TBits>(split0.IsTie, split1.IsTie) & sure;
            if (doubt != 0)
            {
                unsure |= doubt;
                sure ^= doubt;
            }

            next[0] = new(right0, split0.EndOfRightPart(apex0));
            if (sizeof(TBits) == 2)
            {
                next[1] = new(right1, split1.EndOfRightPart(apex1));
            }

            uint part = sure & ~Signs<TBits>(split0.LacksRightPart, split1.LacksRightPart);
            Send(halfEdge->Right, part, sizeof(TBits), ref next, ref nextLink, ref hit);
            next[0] = new(split0.StartOfLeftPart(apex0), left0);
            if (sizeof(TBits) == 2)
            {
                next[1] = new(split1.StartOfLeftPart(apex1), left1);
            }

            part = sure & ~Signs<TBits>(split0.LacksLeftPart, split1.LacksLeftPart);
            Send(halfEdge->Left, part, sizeof(TBits), ref next, ref nextLink, ref hit);
            window += sizeof(TBits);
            apexes += sizeof(TBits);
        }

        (_start, _end, _hitCount) = (_end, (int)(nextLink - _links.First), (int)(hit - _hits.First));
        return (int)unsure;
    }

    private void MarkHits(Tally tally)
    {
        tally.MarkWalls(mesh, new WallHits(_hits.First), _hitCount);
        _hitCount = 0;
    }

    /// <summary>Moves the queue to the top of its columns, and leaves room for several more steps.</summary>
    private void Rewind()
    {
        int count = _end - _start;
        new Span<Windows>(_windows.First + (_start * _vectors), count * _vectors)
            .CopyTo(new Span<Windows>(_windows.First, count * _vectors));
        new Span<PacketLink>(_links.First + _start, count).CopyTo(new Span<PacketLink>(_links.First, count));
        (_start, _end) = (0, count);
        if (_links.Length <= 4 * count)
        {
            int rows = Math.Max(8 * count, UsualRows);
            _windows.Grow(2 * rows);
            _apexes.Grow(2 * rows);
            _hits.Grow(rows);
            _links.Grow(rows);
        }
    }

    /// <summary>The edges of each lane's window, as <see cref="Angle"/>s.</summary>
    private readonly record struct Windows(Vector256<int> Right, Vector256<int> Left);

    /// <summary>A link of the mesh, and a bit for each observer that looks along it.</summary>
    private readonly record struct PacketLink(int Link, int Observers);

    /// <summary>Eight observers, in the lane order that <see cref="Angle"/> takes.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct EightObservers(ReadOnlySpan<Point> p)
    {
        private readonly Vector256<double> _x0 = Vector256.Create(p[0].X, p[1].X, p[4].X, p[5].X);
        private readonly Vector256<double> _y0 = Vector256.Create(p[0].Y, p[1].Y, p[4].Y, p[5].Y);
        private readonly Vector256<double> _x1 = Vector256.Create(p[2].X, p[3].X, p[6].X, p[7].X);
        private readonly Vector256<double> _y1 = Vector256.Create(p[2].Y, p[3].Y, p[6].Y, p[7].Y);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector256<int> Directions(Vector256<double> x, Vector256<double> y) =>
            Angle.Of(x - _x0, y - _y0, x - _x1, y - _y1);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public uint Near(Vector256<double> x, Vector256<double> y, Vector256<double> safe) =>
            Angle.IsNear(x - _x0, y - _y0, x - _x1, y - _y1, safe).ExtractMostSignificantBits();
    }

    private readonly struct WallHits(PacketLink* rows) : IWallHits
    {
        public int Link(nint row) => rows[row].Link;

        public uint Observers(nint row) => (uint)rows[row].Observers;
    }
}
