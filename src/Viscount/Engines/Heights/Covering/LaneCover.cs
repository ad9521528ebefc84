using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Viscount.Runtime;
using Values = System.Runtime.Intrinsics.Vector512<float>;

namespace Viscount.Engines;

/// <summary>The test of <see cref="TopCover"/> in floats, in sixteen lanes at once. One to a thread.</summary>
/// <remarks>
/// It settles only the plain cases. A top is seen if no occluder may hide one of 30 points along it, and hidden if the
/// intervals that are surely hidden cover it.  Tops may run either way: for an occluder that runs clockwise, the four
/// functions change their signs.
/// </remarks>
internal sealed unsafe class LaneCover
{
    // With v = 2⁻²⁴, a coordinate errs by 2v, and so a cross product by 6v times the product of the vectors' sizes. The
    // sums, the rises, the products with them and the difference between the ends add under 10v. With a wall's size the
    // sum of its ends', a function's products together are at most the occluder's size times the sum of both sizes.
    private const float Error = 20f / (1 << 24);
    private const float Underflow = 1e-30f;

    // Point i is at t = (i + Inset) / Length, so the outer ones are near the ends.
    private const int Points = 30;
    private const float Inset = 1f / 32;
    private const float Length = Points - 1 + (2 * Inset);

    // Finding a point's number from two values takes six roundings of numbers under 256, which come to far less.
    private const float Padding = 1f / 1024;

    private const int WorthLeaving = 4;

    private readonly IntervalChain _chain = new();
    private Column<IntervalChain.Step> _steps;

    /// <summary>
    /// The lanes in which a top surely runs counter-clockwise, and those in which it surely runs clockwise.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (uint Counter, uint Clockwise) Turns(in LaneTops tops)
    {
        Values k = Cross(tops.Ax, tops.Ay, tops.Bx, tops.By),
            error = (tops.Size * tops.Size * Error) + Vector512.Create(Underflow);
        return (Bits(Vector512.GreaterThan(k, error)), Bits(Vector512.LessThan(k, -error)));
    }

    /// <summary>
    /// Returns which of some lanes are surely seen, unless they are edge-on, and which surely hidden. Unless all are
    /// hidden, it notes for each step the lanes that its occluders may hide any of.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (uint Seen, uint Hidden) Judge<TLanes>(
        in TLanes source, in LaneTops wall, uint lanes, ReadOnlySpan<int> occluders, Span<ushort> mayHide)
        where TLanes : struct, ILanes
    {
        int steps = (occluders.Length + TLanes.OccludersPerStep - 1) / TLanes.OccludersPerStep;
        if (_steps.Length <= steps)
        {
            _steps.Grow((2 * steps) + 1);
        }

        Vector512<int> points = default;
        uint hidden = 0;
        for (int i = 0; i < steps; i++)
        {
            uint high = source.Load(occluders, i, out var other);
            var k = Cross(other.Ax, other.Ay, other.Bx, other.By);
            Values sign = k & Vector512.Create(-0f), scaled = other.Size * Error;
            var error = Vector512.MultiplyAddEstimate(scaled, other.Size + wall.Size, Vector512.Create(Underflow));
            Values cx = other.Ax ^ sign, cy = other.Ay ^ sign, dx = other.Bx ^ sign, dy = other.By ^ sign;
            Values pastA = Cross(cx, cy, wall.Ax, wall.Ay), pastB = Cross(cx, cy, wall.Bx, wall.By);
            Values beforeA = Cross(wall.Ax, wall.Ay, dx, dy), beforeB = Cross(wall.Bx, wall.By, dx, dy);
            k ^= sign;
            var overA = Vector512.MultiplyAddEstimate(other.RiseA, beforeA, (other.RiseB * pastA) - (wall.RiseA * k));
            var overB = Vector512.MultiplyAddEstimate(other.RiseA, beforeB, (other.RiseB * pastB) - (wall.RiseB * k));

            var behind = new Intervals(pastA + beforeA - k, pastA + beforeA - (pastB + beforeB), error)
                & new Intervals(overA, overA - overB,
                    Vector512.MultiplyAddEstimate(error, other.Height + wall.Height, Vector512.Create(Underflow)));
            Intervals first = behind & new Intervals(pastA, pastA - pastB, error),
                last = behind & new Intervals(beforeA, beforeA - beforeB, error);
            var both = first & last;

            // Where the occluder may be edge-on, the signs are not known, so it may hide anything.
            var isPlain = Vector512.GreaterThan(
                k, Vector512.MultiplyAddEstimate(scaled, other.Size, Vector512.Create(Underflow)));
            Values from = Vector512.MaxNative(both.MayFrom, default) & isPlain;
            Values to = Vector512.ConditionalSelect(isPlain, Vector512.MinNative(both.MayTo, Values.One), Values.One);
            mayHide[i] = (ushort)(high & Bits(Vector512.LessThanOrEqual(from, to + Vector512.Create(Padding))));
            points |= Vector512.Max(Bit(to, 1 - Inset + Padding) - Bit(from, 1 - Inset - Padding), default) & Mask(
                high);

            ref var step = ref _steps.First[i];
            (step.FirstFrom, step.LastFrom, step.Sign) = (first.SureFrom, last.SureFrom, sign);
            (step.FirstTo, step.LastTo) = (first.SureTo & isPlain, last.SureTo & isPlain);
            hidden |= Fold<TLanes>(Bits(
                isPlain & Vector512.LessThan(both.SureFrom, Vector512.Create(-IntervalChain.Overlap))
                & Vector512.GreaterThan(both.SureTo, Vector512.Create(1 + IntervalChain.Overlap))));
            // Leaving early is hard to predict, so it pays only in a long list.
            if (i + WorthLeaving < steps && (lanes & ~hidden) == 0)
            {
                return (0, lanes);
            }
        }

        points |= TLanes.OccludersPerStep == 1 ? default : points.GetUpper().ToVector512Unsafe();
        uint seen = lanes & ~Bits(Vector512.Equals(points, Vector512.Create((1 << Points) - 1)).AsSingle());
        for (int lane = 0; lane < 16 / TLanes.OccludersPerStep; lane += 8)
        {
            uint open = ((lanes & ~seen & ~hidden) >> lane) & 0xFF;
            hidden |= open == 0 ? 0 : _chain.Join(source, occluders, _steps.First, lane, open) << lane;
        }

        Debug.Assert((seen & hidden) == 0, "A top that is surely hidden has no point that is surely seen.");
        return (seen, lanes & hidden);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Bits(Values mask) => (uint)mask.ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<int> Mask(uint bits) =>
        Vector512.GreaterThan(
            Vector512.Create((int)bits) & Vector512.Create(
                1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768),
            default);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Fold<TLanes>(uint bits)
        where TLanes : struct, ILanes => TLanes.OccludersPerStep == 1 ? bits : bits | (bits >> 8);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Values Cross(Values ux, Values uy, Values vx, Values vy) => (ux * vy) - (uy * vx);

    /// <summary>
    /// Two to the power ⌊t · Length + offset⌋, kept from 0 to Points. The power is written as an exponent.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<int> Bit(Values t, float offset)
    {
        const int Bias = 127;
        var power = Vector512.MultiplyAddEstimate(t, Vector512.Create(Length), Vector512.Create(Bias + offset));
        power = Vector512.MinNative(
            Vector512.MaxNative(power, Vector512.Create<float>(Bias)), Vector512.Create<float>(Bias + Points));
        return Vector512.ConvertToInt32Native((Vector512.ConvertToInt32Native(power) << 23).AsSingle());
    }

    /// <summary>
    /// In each lane, the interval of t in which some functions may all be positive, and the one in which they surely
    /// are.
    /// </summary>
    private struct Intervals
    {
        public Values MayFrom, MayTo, SureFrom, SureTo;

        /// <summary>For the function atA − t · fall.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Intervals(Values atA, Values fall, Values error)
        {
            // Moving the fall away from 0, by much less than the error, keeps its inverse finite.
            var inverse = Values.One / (fall + ((fall & Vector512.Create(-0f)) | Vector512.Create(Underflow / 64)));
            Values may = (atA + error) * inverse, sure = (atA - error) * inverse, before = Vector512.Create(-1f),
                after = Vector512.Create(2f);
            var rises = Vector512.LessThan(inverse, default);
            MayFrom = Vector512.ConditionalSelect(rises, may, before);
            MayTo = Vector512.ConditionalSelect(rises, after, may);
            SureFrom = Vector512.ConditionalSelect(rises, sure, before);
            SureTo = Vector512.ConditionalSelect(rises, after, sure);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Intervals operator &(in Intervals a, in Intervals b) => new()
        {
            MayFrom = Vector512.MaxNative(a.MayFrom, b.MayFrom),
            MayTo = Vector512.MinNative(a.MayTo, b.MayTo),
            SureFrom = Vector512.MaxNative(a.SureFrom, b.SureFrom),
            SureTo = Vector512.MinNative(a.SureTo, b.SureTo),
        };
    }
}
