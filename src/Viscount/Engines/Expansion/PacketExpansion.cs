using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Viscount.Geometry;
using Viscount.Mesh;
using Viscount.Runtime;

namespace Viscount.Engines;

/// <summary>
/// A <see cref="WavefrontExpansion"/> for up to eight observers in one triangle, whose windows travel together. One to
/// a thread.
/// </summary>
/// <remarks>
/// Such neighbours look through nearly the same triangles. Each has a lane of a vector, so a triangle is loaded and
/// a wall is marked once for all of them, and nothing is shuffled. A lane goes on only where its own window does.
/// </remarks>
internal sealed unsafe class PacketExpansion(Triangulation mesh)
{
    public const int Lanes = 8;

    // Rows that stay in the first-level cache.
    private const int UsualRows = 256;

    // A view that needs a wider front is so open that the lanes have long since parted. This keeps the columns under 4
    // MB.
    private const int WidestFront = 1 << 12;

    // The fronts follow one another in these two columns, and start again from the top when they reach the end.
    private Column<Cones> _cones;
    private Column<PacketLink> _trips;
    private Column<Vector256<int>> _apexes;
    private Column<PacketLink> _hits;
    private Vector256<double> _x0, _y0, _x1, _y1, _safe;
    private int _start;
    private int _end;
    private int _hitCount;

    /// <summary>
    /// Marks what some observers strictly inside a way's triangle see. Returns a bit for each one whose marks are not
    /// to be trusted, or −1 if together they would take more steps than allowed, or too much memory.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Run(ReadOnlySpan<Point> observers, int halfEdge, Tally tally, long steps = long.MaxValue)
    {
        int unsure = Seed(observers, halfEdge);
        fixed (HalfEdge* halfEdges = mesh.HalfEdges)
        fixed (Point* points = mesh.Vertices.Points)
        {
            for (int count; (count = _end - _start) is > 0 and <= WidestFront && (steps -= count) >= 0;)
            {
                if (Math.Max(_end, _hitCount) + (2 * count) >= _trips.Length)
                {
                    MarkHits(tally);
                    Rewind();
                }

                unsure |= Aim(halfEdges, points) | Split(halfEdges);
            }
        }

        MarkHits(tally);
        return _start == _end ? unsure : -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Send(int link, uint observers, ref Cones* cone, ref PacketLink* trip, ref PacketLink* hit)
    {
        *(ulong*)trip = *(ulong*)hit = (uint)link | ((ulong)observers << 32);
        nuint exists = (0 - observers) >> 31, isHit = exists & ((uint)link >> 31), goesOn = exists - isHit;
        hit += isHit;
        trip += goesOn;
        cone += goesOn;
    }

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
        if (_trips.Length == 0)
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
        Cones* cone = _cones.First;
        PacketLink* trip = _trips.First, hit = _hits.First;
        for (int i = 0; i < 3; i++, halfEdge = Triangulation.Next(halfEdge))
        {
            *cone = new(corners[i], corners[i + 1]);
            Send(mesh.HalfEdges[halfEdge].Left, all ^ unsure, ref cone, ref trip, ref hit);
        }

        (_end, _hitCount) = ((int)(trip - _trips.First), (int)(hit - _hits.First));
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
    /// Finds the direction to each window's apex. Apart from the split, so that more divisions are under way at once.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Aim(HalfEdge* halfEdges, Point* points)
    {
        uint unsure = 0, firstCrossing = (uint)mesh.Vertices.FirstCrossing;
        Vector256<double> x0 = _x0, y0 = _y0, x1 = _x1, y1 = _y1;
        var apex = _apexes.First;
        for (PacketLink* trip = _trips.First + _start, end = _trips.First + _end; trip < end; trip++, apex++)
        {
            uint vertex = (uint)halfEdges[(uint)trip->Link].Apex;
            Vector256<double> x = Vector256.Create(points[vertex].X), y = Vector256.Create(points[vertex].Y);
            *apex = Angle.Of(x - x0, y - y0, x - x1, y - y1);
            if (vertex >= firstCrossing)
            {
                uint near = Angle.IsNear(x - x0, y - y0, x - x1, y - y1, _safe).ExtractMostSignificantBits()
                    & (uint)trip->Observers;
                *trip = new(trip->Link, trip->Observers ^ (int)near);
                unsure |= near;
            }
        }

        return (int)unsure;
    }

    /// <summary>Cuts each window at its apex. Every child is written, and kept by advancing a pointer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Split(HalfEdge* halfEdges)
    {
        uint unsure = 0;
        var apexes = _apexes.First;
        Cones* cone = _cones.First + _start, nextCone = _cones.First + _end;
        PacketLink* nextTrip = _trips.First + _end, hit = _hits.First + _hitCount;
        for (PacketLink* trip = _trips.First + _start, end = nextTrip; trip < end; trip++, cone++, apexes++)
        {
            HalfEdge* halfEdge = halfEdges + (uint)trip->Link;
            Vector256<int> apex = *apexes, right = cone->Right, left = cone->Left, pastRight = apex - right;
            Vector256<int> beforeLeft = left - apex;
            uint sure = (uint)trip->Observers;
            uint doubt = Angle.IsEitherTie(pastRight, beforeLeft).ExtractMostSignificantBits() & sure;
            if (doubt != 0)
            {
                unsure |= doubt;
                sure ^= doubt;
            }

            *nextCone = new(right, apex + Vector256.Min(beforeLeft, default));
            Send(halfEdge->Right, sure & ~pastRight.ExtractMostSignificantBits(), ref nextCone, ref nextTrip, ref hit);
            *nextCone = new(apex - Vector256.Min(pastRight, default), left);
            Send(halfEdge->Left, sure & ~beforeLeft.ExtractMostSignificantBits(), ref nextCone, ref nextTrip, ref hit);
        }

        (_start, _end, _hitCount) = (_end, (int)(nextTrip - _trips.First), (int)(hit - _hits.First));
        return (int)unsure;
    }

    private void MarkHits(Tally tally)
    {
        tally.MarkWalls(mesh, new ReadOnlySpan<PacketLink>(_hits.First, _hitCount));
        _hitCount = 0;
    }

    /// <summary>Moves the front to the top of its columns, and leaves room for several more.</summary>
    private void Rewind()
    {
        int count = _end - _start;
        new Span<Cones>(_cones.First + _start, count).CopyTo(new Span<Cones>(_cones.First, count));
        new Span<PacketLink>(_trips.First + _start, count).CopyTo(new Span<PacketLink>(_trips.First, count));
        (_start, _end) = (0, count);
        if (_trips.Length <= 4 * count)
        {
            int rows = Math.Max(8 * count, UsualRows);
            _cones.Grow(rows);
            _apexes.Grow(rows);
            _hits.Grow(rows);
            _trips.Grow(rows);
        }
    }

    /// <summary>The edges of each lane's window, as <see cref="Angle"/>s.</summary>
    private readonly record struct Cones(Vector256<int> Right, Vector256<int> Left);
}
