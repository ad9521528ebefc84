using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Viscount.Geometry;
using Viscount.Mesh;
using Viscount.Runtime;

namespace Viscount.Engines;

/// <summary>
/// Triangular expansion for a packet: up to eight observers in one triangle, with no range or cone. One to a thread.
/// </summary>
/// <remarks>
/// Observers so close together look through nearly the same triangles. Each has one lane of a vector, so a triangle is
/// loaded and a wall is marked once for all of them. As in a <see cref="Wavefront"/>, the order is breadth first and
/// directions are <see cref="Angle"/>s. An observer for whom angles cannot decide something is left unanswered.
/// </remarks>
internal sealed unsafe class PacketExpansion(Triangulation mesh)
{
    public const int Lanes = 8;

    // So few rows stay in the first-level cache.
    private const int UsualRows = 256;

    // A view with more rows in one step is so open that the observers share few triangles. The limit also keeps the
    // columns under 4 MB.
    private const int WidestFront = 1 << 12;

    // These two columns are a queue. The rows from _start to _end take the next step, and their children follow them.
    private Column<Windows> _windows;
    private Column<PacketLink> _links;
    private Column<Vector256<int>> _apexes;
    private Column<PacketLink> _hits;
    private Vector256<double> _x0, _y0, _x1, _y1, _safe;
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

                unsure |= FindApexAngles(halfEdges, points) | Split(halfEdges);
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
    private static void Send(int link, uint observers, ref Windows* window, ref PacketLink* entry, ref PacketLink* hit)
    {
        *(ulong*)entry = *(ulong*)hit = (uint)link | ((ulong)observers << 32);
        nuint exists = (0 - observers) >> 31, isHit = exists & ((uint)link >> 31), goesOn = exists - isHit;
        hit += isHit;
        entry += goesOn;
        window += goesOn;
    }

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

        (_x0, _y0) =
            (Vector256.Create(p[0].X, p[1].X, p[4].X, p[5].X), Vector256.Create(p[0].Y, p[1].Y, p[4].Y, p[5].Y));
        (_x1, _y1) =
            (Vector256.Create(p[2].X, p[3].X, p[6].X, p[7].X), Vector256.Create(p[2].Y, p[3].Y, p[6].Y, p[7].Y));
        (_safe, _start, _end) = (Vector256.Create(safe), 0, 0);
        if (_links.Length == 0)
        {
            Rewind();
        }

        uint all = (1u << observers.Length) - 1, unsure = 0;
        var corners = _apexes.First;
        for (int i = 0; i < 3; i++, halfEdge = Triangulation.Next(halfEdge))
        {
            corners[i] = Directions(mesh.Vertices.Points[mesh.HalfEdges[halfEdge].Apex], out var near);
            unsure |= near.ExtractMostSignificantBits() & all;
        }

        corners[3] = corners[0];
        Windows* window = _windows.First;
        PacketLink* entry = _links.First, hit = _hits.First;
        for (int i = 0; i < 3; i++, halfEdge = Triangulation.Next(halfEdge))
        {
            *window = new(corners[i], corners[i + 1]);
            Send(mesh.Exit(Triangulation.Previous(halfEdge)), all ^ unsure, ref window, ref entry, ref hit);
        }

        (_end, _hitCount) = ((int)(entry - _links.First), (int)(hit - _hits.First));
        return (int)unsure;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<int> Directions(in Point to, out Vector256<int> near)
    {
        Vector256<double> x = Vector256.Create(to.X), y = Vector256.Create(to.Y);
        near = Angle.IsNear(x - _x0, y - _y0, x - _x1, y - _y1, _safe);
        return Angle.Of(x - _x0, y - _y0, x - _x1, y - _y1);
    }

    /// <summary>
    /// Finds the direction to each window's apex. In a loop of its own, more of the divisions overlap.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FindApexAngles(HalfEdge* halfEdges, Point* points)
    {
        uint unsure = 0, firstCrossing = (uint)mesh.Vertices.FirstCrossing;
        Vector256<double> x0 = _x0, y0 = _y0, x1 = _x1, y1 = _y1;
        var apex = _apexes.First;
        for (PacketLink* entry = _links.First + _start, end = _links.First + _end; entry < end; entry++, apex++)
        {
            uint vertex = (uint)halfEdges[(uint)entry->Link].Apex;
            Vector256<double> x = Vector256.Create(points[vertex].X), y = Vector256.Create(points[vertex].Y);
            *apex = Angle.Of(x - x0, y - y0, x - x1, y - y1);
            if (vertex >= firstCrossing)
            {
                uint near = Angle.IsNear(x - x0, y - y0, x - x1, y - y1, _safe).ExtractMostSignificantBits()
                    & (uint)entry->Observers;
                *entry = new(entry->Link, entry->Observers ^ (int)near);
                unsure |= near;
            }
        }

        return (int)unsure;
    }

    /// <summary>Cuts each window at its apex.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Split(HalfEdge* halfEdges)
    {
        uint unsure = 0;
        var apexes = _apexes.First;
        Windows* window = _windows.First + _start, nextWindow = _windows.First + _end;
        PacketLink* nextLink = _links.First + _end, hit = _hits.First + _hitCount;
        for (PacketLink* entry = _links.First + _start, end = nextLink; entry < end; entry++, window++, apexes++)
        {
            HalfEdge* halfEdge = halfEdges + (uint)entry->Link;
            Vector256<int> apex = *apexes, right = window->Right, left = window->Left;
            var split = new WindowSplit(right, apex, left);
            uint sure = (uint)entry->Observers, doubt = split.IsTie.ExtractMostSignificantBits() & sure;
            if (doubt != 0)
            {
                unsure |= doubt;
                sure ^= doubt;
            }

            *nextWindow = new(right, split.EndOfRightPart(apex));
            Send(
                halfEdge->Right,
                sure & ~split.LacksRightPart.ExtractMostSignificantBits(),
                ref nextWindow,
                ref nextLink,
                ref hit);
            *nextWindow = new(split.StartOfLeftPart(apex), left);
            Send(
                halfEdge->Left,
                sure & ~split.LacksLeftPart.ExtractMostSignificantBits(),
                ref nextWindow,
                ref nextLink,
                ref hit);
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
        new Span<Windows>(_windows.First + _start, count).CopyTo(new Span<Windows>(_windows.First, count));
        new Span<PacketLink>(_links.First + _start, count).CopyTo(new Span<PacketLink>(_links.First, count));
        (_start, _end) = (0, count);
        if (_links.Length <= 4 * count)
        {
            int rows = Math.Max(8 * count, UsualRows);
            _windows.Grow(rows);
            _apexes.Grow(rows);
            _hits.Grow(rows);
            _links.Grow(rows);
        }
    }

    /// <summary>The edges of each lane's window, as <see cref="Angle"/>s.</summary>
    private readonly record struct Windows(Vector256<int> Right, Vector256<int> Left);

    /// <summary>A link of the mesh, and a bit for each observer that looks along it.</summary>
    private readonly record struct PacketLink(int Link, int Observers);

    private readonly struct WallHits(PacketLink* rows) : IWallHits
    {
        public int Link(nint row) => rows[row].Link;

        public uint Observers(nint row) => (uint)rows[row].Observers;
    }
}
