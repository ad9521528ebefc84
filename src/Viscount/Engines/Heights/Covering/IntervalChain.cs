using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Viscount.Runtime;

namespace Viscount.Engines;

/// <summary>
/// Finds whether the intervals that a <see cref="LaneCover"/> knows to be hidden join up. One to a thread.
/// </summary>
/// <remarks>
/// Errors leave a gap between the intervals of two occluders that meet at a corner. But if they lie to either side of
/// the corner, whatever is behind both, and between their far ends, is hidden by one or the other. That bridges the
/// gap. Likewise an occluder that meets the top's own end, and is no lower there, hides all the way to it if it hides
/// anything.
/// </remarks>
internal sealed unsafe class IntervalChain
{
    /// <summary>
    /// Intervals must overlap by this. Finding t takes three roundings, and it matters only from 0 to 1.
    /// </summary>
    public const float Overlap = 1e-6f;

    // Longer chains are left to doubles, which sort their intervals.
    private const int MostOccluders = 32, MostPasses = 4;

    private readonly Vector256<double>[] _ends = new Vector256<double>[MostOccluders];
    private readonly int[] _useful = new int[MostOccluders + 1];
    private Column<Interval> _intervals;

    public IntervalChain() => _intervals.Grow((MostOccluders * (MostOccluders + 1) / 2) + 1);

    /// <summary>Those of eight lanes, from a first one on, in which the top is hidden from end to end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public uint Join<TLanes>(in TLanes source, ReadOnlySpan<int> occluders, Step* steps, int firstLane, uint lanes)
        where TLanes : struct, ILanes
    {
        var (wanted, useful, ends, count) = (Lanes.Mask(lanes).AsSingle(), _useful, _ends, 0);
        var intervals = _intervals.First;
        for (int i = 0; i < occluders.Length && count < MostOccluders; i++)
        {
            var step = StepOf<TLanes>(steps, i, firstLane);
            Vector256<float> from = Vector256.MaxNative(step->FirstFrom.GetLower(), step->LastFrom.GetLower());
            Vector256<float> to = Vector256.MinNative(step->FirstTo.GetLower(), step->LastTo.GetLower());
            var isAny =
                Vector256.LessThan(Vector256.MaxNative(from, default), Vector256.MinNative(to, Vector256<float>.One));
            (intervals[count], useful[count]) = (new(from + Vector256.Create(Overlap), to), i);
            count += (int)((isAny & wanted).ExtractMostSignificantBits() + 0xFF) >> 8;
        }

        var end = intervals + count;
        for (int i = 0; i < count; i++)
        {
            var top = source.TopOf(occluders[useful[i]]);
            var (atA, atB) = (source.EndAt(top.Ends.A, top.AtA), source.EndAt(top.Ends.B, top.AtB));
            if ((atA.Start | atA.End | atB.Start | atB.End) != 0)
            {
                intervals[i] = Stretch(intervals[i], atA.Start | atB.Start, atA.End | atB.End);
            }

            var own = ends[i] = Vector256.Create(top.Ends.A.X, top.Ends.A.Y, top.Ends.B.X, top.Ends.B.Y);
            var reversed = Vector256.Create(own.GetUpper(), own.GetLower());
            for (int j = 0; j < i; j++)
            {
                // The even bits say whether these ends of this and the other are one point: A A, B B, B A, A B.
                uint same = Vector256.Equals(own, ends[j]).ExtractMostSignificantBits()
                    | (Vector256.Equals(reversed, ends[j]).ExtractMostSignificantBits() << 4);
                if ((same & (same >> 1) & 0x55) is not 0 and uint meetings)
                {
                    int meeting = BitOperations.TrailingZeroCount(meetings) / 2;
                    *end++ = Bridge(
                        StepOf<TLanes>(steps, useful[i], firstLane), meeting is 1 or 2,
                        StepOf<TLanes>(steps, useful[j], firstLane), meeting is 1 or 3);
                }
            }
        }

        // Passes go both ways, since walls are listed in either order.
        Vector256<float> reached = default;
        uint hidden = 0;
        for (int pass = 0; pass < MostPasses && hidden != lanes; pass++)
        {
            var before = reached;
            for (Interval* up = intervals, down = end - 1; up < end; up++, down--)
            {
                reached = Vector256.MaxNative(
                    Vector256.MaxNative(reached, up->To & Vector256.LessThan(up->From, reached)),
                    down->To & Vector256.LessThan(down->From, reached));
            }

            hidden = lanes & Vector256.GreaterThan(reached, Vector256.Create(1 + Overlap)).ExtractMostSignificantBits();
            if (((reached ^ before) & wanted).AsInt32() == default)
            {
                break;
            }
        }

        return hidden;
    }

    /// <summary>
    /// Takes an interval past the start of the top in some lanes, and past its end in some, where it is not empty.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Interval Stretch(Interval interval, uint toStart, uint toEnd)
    {
        var isAny = Vector256.LessThan(
            Vector256.MaxNative(interval.From, default) + Vector256.Create(Overlap),
            Vector256.MinNative(interval.To, Vector256<float>.One));
        return new(
            Vector256.ConditionalSelect(isAny & Lanes.Mask(toStart).AsSingle(), Vector256.Create(-1f), interval.From),
            Vector256.ConditionalSelect(isAny & Lanes.Mask(toEnd).AsSingle(), Vector256.Create(2f), interval.To));
    }

    /// <summary>For two occluders that meet, each with its last end or its first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Interval Bridge(Step* one, bool atLastOfOne, Step* other, bool atLastOfOther)
    {
        // They lie to either side if they run the same way and meet end to start, or run opposite ways and do not.
        var isSameSide = ((one->Sign.GetLower() ^ other->Sign.GetLower()).AsInt32() >> 31)
            ^ Vector256.Create(atLastOfOne == atLastOfOther ? -1 : 0);
        var a = atLastOfOne ? &one->FirstFrom : &one->LastFrom;
        var b = atLastOfOther ? &other->FirstFrom : &other->LastFrom;
        return new(
            Vector256.MaxNative(a[0].GetLower(), b[0].GetLower()) + Vector256.Create(Overlap),
            Vector256.AndNot(Vector256.MinNative(a[1].GetLower(), b[1].GetLower()), isSameSide.AsSingle()));
    }

    /// <summary>An occluder's step, moved along so that eight of its lanes come first in each vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Step* StepOf<TLanes>(Step* steps, int occluder, int firstLane)
        where TLanes : struct, ILanes =>
        (Step*)((float*)(steps + ((uint)occluder / TLanes.OccludersPerStep)) + firstLane
            + (8 * ((uint)occluder % TLanes.OccludersPerStep)));

    /// <summary>
    /// What the occluders of a step would surely hide if only their first ends bounded them, or only their last ones;
    /// and the sign bit where they run clockwise. Each interval's end follows its start in memory.
    /// </summary>
    public struct Step
    {
        public Vector512<float> FirstFrom, FirstTo, LastFrom, LastTo, Sign;
    }

    private readonly record struct Interval(Vector256<float> From, Vector256<float> To);
}
