using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Viscount.Runtime;

namespace Viscount.Engines;

/// <summary>The test of <see cref="TopCover"/> in floats, for the eight walls of a bundle at once.</summary>
/// <remarks>
/// It settles only the plain cases, with a bit for each of 30 points and 30 stretches along a top. The top is seen if
/// no occluder may hide some point, and hidden if each stretch has an occluder that surely hides all of it.
/// </remarks>
internal static class BundleCover
{
    // With v = 2⁻²⁴, a coordinate errs by v, and so a cross product by 4v times the product of the vectors' sizes. The
    // sums, the rises, the products with them and the difference between the ends add under 8v. With a wall's size the
    // sum of its ends', a function's products together are at most the occluder's size times the sum of both sizes.
    private const float Error = 16f / (1 << 24);
    private const float Underflow = 1e-30f;

    // Point i is at t = (i + Inset) / Length, so the outer ones are near the ends. Stretch i starts at t = i / Bits.
    private const int Bits = 30;
    private const float Inset = 1f / 32;
    private const float Length = Bits - 1 + (2 * Inset);

    // Finding a bit's number from two values takes six roundings of numbers under 256, which come to far less.
    private const float Padding = 1f / 1024;

    /// <summary>
    /// Returns which of some lanes are surely seen and which surely hidden. Unless all are hidden, it notes for each
    /// occluder the lanes that it may hide any of.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (uint Seen, uint Hidden) Judge(
        int target, uint lanes, PotentiallyVisibleSet bundles, ReadOnlySpan<int> occluders, Span<byte> mayHide,
        bool areLevel)
    {
        ref readonly var walls = ref bundles[target].Walls;
        var numbers = Vector256.Create(target * HeightTree.Width) + Vector256<int>.Indices;
        Vector256<int> rank = bundles[target].RanksThatHide, points = default, stretches = default;
        uint hidden = 0;
        for (int i = 0; i < occluders.Length && (lanes & ~hidden) != 0; i++)
        {
            ref readonly var other = ref bundles[occluders[i] >> 3];
            int lane = occluders[i] & 7;
            Vector256<float> cx = Lanes.Spread(other.Walls.Ax, lane), cy = Lanes.Spread(other.Walls.Ay, lane);
            Vector256<float> dx = Lanes.Spread(other.Walls.Bx, lane), dy = Lanes.Spread(other.Walls.By, lane);
            Vector256<float> size = Lanes.Spread(other.Walls.Size, lane), k = Cross(cx, cy, dx, dy);
            var error = Vector256.MultiplyAddEstimate(size * Error, size + walls.Size, Vector256.Create(Underflow));
            Vector256<float> pastA = Cross(cx, cy, walls.Ax, walls.Ay), pastB = Cross(cx, cy, walls.Bx, walls.By);
            Vector256<float> beforeA = Cross(walls.Ax, walls.Ay, dx, dy), beforeB = Cross(walls.Bx, walls.By, dx, dy);
            Vector256<float> m = pastA + beforeA, fall = m - (pastB + beforeB);

            var hides = new Intervals();
            hides.Clip(pastA, pastA - pastB, error);
            hides.Clip(beforeA, beforeA - beforeB, error);
            hides.Clip(m - k, fall, error);
            var riseC = Lanes.Spread(other.Walls.RiseA, lane);
            if (areLevel)
            {
                hides.Clip(
                    (riseC * m) - (walls.RiseA * k),
                    riseC * fall,
                    (error * (Vector256.Abs(riseC) + Vector256.Abs(walls.RiseA))) + Vector256.Create(Underflow));
            }
            else
            {
                var riseD = Lanes.Spread(other.Walls.RiseB, lane);
                var overA = (riseC * beforeA) + (riseD * pastA) - (walls.RiseA * k);
                var overB = (riseC * beforeB) + (riseD * pastB) - (walls.RiseB * k);
                var rises = Vector256.MaxNative(Vector256.Abs(riseC), Vector256.Abs(riseD))
                    + Vector256.MaxNative(Vector256.Abs(walls.RiseA), Vector256.Abs(walls.RiseB));
                hides.Clip(overA, overA - overB, (error * rises) + Vector256.Create(Underflow));
            }

            var never = (Lanes.Spread(other.Rank, lane) - rank)
                | Vector256.Equals(numbers, Vector256.Create(occluders[i]))
                | Vector256.GreaterThan(hides.MayFrom, hides.MayTo + Vector256.Create(Padding)).AsInt32();
            mayHide[i] = (byte)~never.ExtractMostSignificantBits();
            points |= Vector256.AndNot(
                Between(Bit(hides.MayFrom, Length, 1 - Inset - Padding), Bit(hides.MayTo, Length, 1 - Inset + Padding)),
                never >> 31);
            stretches |= Between(Bit(hides.SureFrom, Bits, 1 + Padding), Bit(hides.SureTo, Bits, -Padding));
            hidden = AreFull(stretches);
        }

        Debug.Assert(
            (lanes & hidden & ~AreFull(points)) == 0, "A top that is surely hidden has no point that is surely seen.");
        return (lanes & ~AreFull(points) & ~hidden, lanes & hidden);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Cross(
        Vector256<float> ux, Vector256<float> uy, Vector256<float> vx, Vector256<float> vy) => (ux * vy) - (uy * vx);

    /// <summary>
    /// Two to the power ⌊t · scale + offset⌋, kept from 0 to Bits. The power is written as an exponent.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Bit(Vector256<float> t, float scale, float offset)
    {
        const int Bias = 127;
        var power = Vector256.MultiplyAddEstimate(t, Vector256.Create(scale), Vector256.Create(Bias + offset));
        power = Vector256.MinNative(
            Vector256.MaxNative(power, Vector256.Create<float>(Bias)), Vector256.Create<float>(Bias + Bits));
        return Vector256.ConvertToInt32Native((Vector256.ConvertToInt32Native(power) << 23).AsSingle());
    }

    /// <summary>The bits from one up to another, without the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Between(Vector256<int> first, Vector256<int> end) =>
        Vector256.Max(end - first, default);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint AreFull(Vector256<int> bits) =>
        Vector256.Equals(bits, Vector256.Create((1 << Bits) - 1)).ExtractMostSignificantBits();

    /// <summary>For each wall, the interval of t that an occluder may hide, and the one that it surely does.</summary>
    private struct Intervals
    {
        public Vector256<float> MayFrom, MayTo, SureFrom, SureTo;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Intervals() =>
            (MayFrom, MayTo, SureFrom, SureTo) =
                (default, Vector256.Create(1f), Vector256.Create(-1f), Vector256.Create(2f));

        /// <summary>Narrows both to where atA − t · fall is positive.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Clip(Vector256<float> atA, Vector256<float> fall, Vector256<float> error)
        {
            // Moving the fall away from 0, by much less than the error, keeps its inverse finite.
            var inverse =
                Vector256<float>.One / (fall + ((fall & Vector256.Create(-0f)) | Vector256.Create(Underflow / 64)));
            Vector256<float> may = (atA + error) * inverse, sure = (atA - error) * inverse;
            MayFrom = Vector256.MaxNative(MayFrom, IfRising(fall, may, MayFrom));
            MayTo = Vector256.MinNative(MayTo, IfRising(fall, MayTo, may));
            SureFrom = Vector256.MaxNative(SureFrom, IfRising(fall, sure, SureFrom));
            SureTo = Vector256.MinNative(SureTo, IfRising(fall, SureTo, sure));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Vector256<float> IfRising(
            Vector256<float> fall, Vector256<float> then, Vector256<float> otherwise) =>
            Lanes.Choose(fall.AsInt32(), then.AsInt32(), otherwise.AsInt32()).AsSingle();
    }
}
