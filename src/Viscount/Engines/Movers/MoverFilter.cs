using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Viscount.Geometry;
using Viscount.Mesh;

namespace Viscount.Engines;

/// <summary>Drops the movers that are surely out of a view, or behind its walls. One to a thread.</summary>
internal sealed class MoverFilter(Triangulation mesh, Blockers blockers)
{
    // A mover's arc is widened by this many units of angle each way.
    private const int Slack = SectorAngles.Slack;

    private readonly List<int> _movers = [];
    private readonly SectorAngles _angles = new(mesh);
    private bool[] _mayBeCovered = [];

    /// <summary>For each sector of the last view, false only if no mover shows in it.</summary>
    public ReadOnlySpan<bool> MayBeCovered => _mayBeCovered;

    /// <summary>Lists the segment numbers of the movers that may show. None of them is edge-on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> Run(ReadOnlySpan<Sector> sectors, ViewLimits limits)
    {
        _movers.Clear();
        if (sectors.IsEmpty)
        {
            return [];
        }

        _mayBeCovered = _mayBeCovered.Length < sectors.Length ? new bool[2 * sectors.Length] : _mayBeCovered;

        var (p, hasRange) = (limits.Observer, limits.HasRange);
        bool isMeasured = _angles.Measure(sectors, limits, out int origin);
        _mayBeCovered.AsSpan(0, sectors.Length).Clear();
        var movers = blockers.Movers;
        var box = BoxOf(sectors, p);
        for (int i = 0; i < movers.Length; i++)
        {
            var (a, b) = movers[i];
            bool isOutside = (double.MaxNative(a.X, b.X) < box.MinX) | (double.MinNative(a.X, b.X) > box.MaxX)
                | (double.MaxNative(a.Y, b.Y) < box.MinY) | (double.MinNative(a.Y, b.Y) > box.MaxY);
            if (isOutside || (hasRange && limits.SurelyMisses(a, b))
                || Predicates.Orient(p, a, b) is not (not 0 and int turn))
            {
                continue;
            }

            int toA = Angle.Of(a.X - p.X, a.Y - p.Y), toB = Angle.Of(b.X - p.X, b.Y - p.Y);
            long from = (uint)((turn > 0 ? toA : toB) - origin - Slack);
            long to = from + (uint)((turn * (toB - toA)) + (2 * Slack));
            Debug.Assert(
                to - from <= (1L << 31) + (3 * Slack), "A mover's arc is at most half a turn, plus its slack.");

            // An arc that passes the view's start goes on from a full turn before.
            if (!isMeasured | Cover(sectors, p, movers[i], from, to)
                | (to >= 1L << 32 && Cover(sectors, p, movers[i], 0, to - (1L << 32))))
            {
                _movers.Add(blockers.FirstMover + i);
            }
        }

        if (!isMeasured && _movers.Count > 0)
        {
            Array.Fill(_mayBeCovered, true);
        }

        Debug.Assert(
            _movers.Count > 0 == MayBeCovered[..sectors.Length].Contains(true),
            "Some sector may be covered if and only if some mover may show.");
        return CollectionsMarshal.AsSpan(_movers);
    }

    /// <summary>A box that holds the view: that of the observer and its walls, or the plane if it is open.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Bounds BoxOf(ReadOnlySpan<Sector> sectors, Point observer)
    {
        var (box, labels, segments) = (Bounds.Empty.Including(observer), mesh.Labels, blockers.Segments);
        foreach (var sector in sectors)
        {
            if (sector.Wall == labels.Frame)
            {
                return new(double.MinValue, double.MinValue, double.MaxValue, double.MaxValue);
            }

            var (a, b) = segments[labels.AnySegment(sector.Wall)];
            box = box.Including(a).Including(b);
        }

        return box;
    }

    /// <summary>Notes the sectors between two angles whose walls do not hide a mover. Returns whether any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Cover(ReadOnlySpan<Sector> sectors, Point observer, in Segment mover, long from, long to)
    {
        // The first sector that ends at or after the angle, by a binary search without branches.
        long[] starts = _angles.Starts;
        int first = 0;
        for (int count = sectors.Length + 1; count > 1; count -= count / 2)
        {
            first += (int)((starts[first + (count / 2)] - from) >> 63) & (count / 2);
        }

        bool mayShow = false;
        for (int i = first; i < sectors.Length && starts[i] <= to; i++)
        {
            if ((mayShow && _mayBeCovered[i]) || sectors[i].Wall == mesh.Labels.Frame
                || !IsBehind(mover, sectors[i].Wall, observer))
            {
                mayShow = _mayBeCovered[i] = true;
            }
        }

        return mayShow;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsBehind(in Segment mover, int label, Point observer)
    {
        var (a, b) = blockers.Segments[mesh.Labels.AnySegment(label)];
        Debug.Assert(Predicates.Orient(a, b, observer) != 0, "The wall that a sector shows is not edge-on.");
        int sides = Predicates.Orient(a, b, mover.A) + Predicates.Orient(a, b, mover.B);
        return sides == -2 * Predicates.Orient(a, b, observer);
    }
}
