using System.Numerics;
using System.Runtime.CompilerServices;
using Viscount.Engines;
using Viscount.Geometry;

namespace Viscount.Queries;

/// <summary>Files the movers by direction, so that a line of sight is tested against few. One to a thread.</summary>
internal sealed class MoverBins
{
    private const int Shift = 24, Bins = 1 << (32 - Shift), Classes = 64;

    // For each bin of directions, a bit for the number of each mover that may be in it, modulo 64.
    private readonly ulong[] _classes = new ulong[Bins];
    private Point _observer;

    public bool IsEmpty { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Aim(Point p, ReadOnlySpan<Segment> movers)
    {
        (_observer, IsEmpty) = (p, movers.IsEmpty);
        _classes.AsSpan(0, IsEmpty ? 0 : Bins).Clear();
        for (int i = 0; i < movers.Length; i++)
        {
            // A mover that is edge-on may pass through the observer, so it goes in every bin.
            var (a, b) = movers[i];
            int turn = Predicates.Orient(p, a, b), toA = Angle.Of(a.X - p.X, a.Y - p.Y),
                toB = Angle.Of(b.X - p.X, b.Y - p.Y);
            long from = (uint)((turn > 0 ? toA : toB) - SectorAngles.Slack);
            long width = turn == 0 ? uint.MaxValue : (uint)((turn * (toB - toA)) + (2 * SectorAngles.Slack));
            for (long bin = from >> Shift; bin <= (from + width) >> Shift; bin++)
            {
                _classes[bin % Bins] |= 1UL << (i % Classes);
            }
        }
    }

    /// <summary>Whether any mover touches the open segment from the observer to another point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Touch(ReadOnlySpan<Segment> movers, Point point)
    {
        ulong classes = _classes[Angle.Of(point.X - _observer.X, point.Y - _observer.Y) >>> Shift];
        for (; classes != 0; classes &= classes - 1)
        {
            for (int i = BitOperations.TrailingZeroCount(classes); i < movers.Length; i += Classes)
            {
                if (MoverRays.Touch(movers.Slice(i, 1), _observer, point))
                {
                    return true;
                }
            }
        }

        return false;
    }
}
