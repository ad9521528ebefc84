using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Viscount.Runtime;

namespace Viscount.Geometry;

/// <summary>
/// Directions as 32-bit integers that wrap round with the circle: a filter for orientations about one point.
/// </summary>
/// <remarks>
/// A direction is measured along the diamond |x| + |y| = 1, counter-clockwise from +x, at 2³⁰ a quadrant.
/// Opposite directions differ by exactly 2³¹, so the sign of a wrapped difference is the sign of a cross product.
/// The last rounding errs by half a unit, and all the others together by under 2⁻²⁰ of one.
/// </remarks>
internal static class Angle
{
    /// <summary>
    /// A difference this near to nothing or to half a turn settles no sign. Allows 1.5 units in each angle.
    /// </summary>
    public const int Tolerance = 3;

    private const double Quadrant = 1 << 30;

    // Adding this to a share of a quadrant leaves the nearest number of units in a double's low bits, with no
    // conversion.
    private const double Shifter = (3L << 51) / Quadrant;

    /// <summary>The direction of a vector that is not zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Of(double dx, double dy)
    {
        int rise = (int)BitConverter.DoubleToInt64Bits((dy / (Math.Abs(dx) + Math.Abs(dy))) + Shifter);
        int backwards = (int)(BitConverter.DoubleToInt64Bits(dx) >> 63);
        return (rise ^ backwards) - backwards + (backwards << 31);
    }

    /// <summary>Eight directions at once, each in the low half of its lane, equal to the scalar ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<long> Of(Vector512<double> dx, Vector512<double> dy)
    {
        var rise = ((dy / (Vector512.Abs(dx) + Vector512.Abs(dy))) + Vector512.Create(Shifter)).AsInt64();
        return Vector512.ConditionalSelect(Vector512.IsNegative(dx.AsInt64()), Vector512.Create(1L << 31) - rise, rise);
    }

    /// <summary>The same in portable vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<long> Of(Vector<double> dx, Vector<double> dy)
    {
        var rise = Vector.AsVectorInt64((dy / (Vector.Abs(dx) + Vector.Abs(dy))) + Vector.Create(Shifter));
        return Vector.ConditionalSelect(
            Vector.IsNegative(Vector.AsVectorInt64(dx)), Vector.Create(1L << 31) - rise, rise);
    }

    /// <summary>
    /// Eight directions, of which the first pair of vectors gives lanes 0, 1, 4 and 5, and the second the others.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<int> Of(
        Vector256<double> dx0, Vector256<double> dy0, Vector256<double> dx1, Vector256<double> dy1)
    {
        Vector256<double> length0 = Vector256.Abs(dx0) + Vector256.Abs(dy0);
        Vector256<double> length1 = Vector256.Abs(dx1) + Vector256.Abs(dy1), shifter = Vector256.Create(Shifter);
        Vector256<int> rise = Lanes.Lows((dy0 / length0) + shifter, (dy1 / length1) + shifter);
        Vector256<int> backwards = Lanes.Highs(dx0, dx1) >> 31;
        return (rise ^ backwards) + (backwards & Vector256.Create(int.MinValue + 1));
    }

    /// <summary>In the same lanes, whether |dx| + |dy| is within the <see cref="SafeDistance"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<int> IsNear(
        Vector256<double> dx0,
        Vector256<double> dy0,
        Vector256<double> dx1,
        Vector256<double> dy1,
        Vector256<double> safe) =>
        Lanes.Lows(
            Vector256.LessThanOrEqual(Vector256.Abs(dx0) + Vector256.Abs(dy0), safe),
            Vector256.LessThanOrEqual(Vector256.Abs(dx1) + Vector256.Abs(dy1), safe));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsTie(int difference) => ((difference + Tolerance) & int.MaxValue) <= 2 * Tolerance;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<int> IsTie(Vector512<int> difference) =>
        Vector512.LessThanOrEqual(
            (difference + Vector512.Create(Tolerance)) & Vector512.Create(int.MaxValue),
            Vector512.Create(2 * Tolerance));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<int> IsTie(Vector<int> difference) =>
        Vector.LessThanOrEqual(
            (difference + Vector.Create(Tolerance)) & Vector.Create(int.MaxValue), Vector.Create(2 * Tolerance));

    /// <summary>Negative in each lane where either difference is a tie.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<int> IsEitherTie(Vector256<int> first, Vector256<int> second)
    {
        Vector256<int> tolerance = Vector256.Create(Tolerance), halfTurn = Vector256.Create(int.MaxValue);
        return Vector256.Min((first + tolerance) & halfTurn, (second + tolerance) & halfTurn)
            - Vector256.Create((2 * Tolerance) + 1);
    }

    /// <summary>
    /// The |dx| + |dy| from an observer beyond which a crossing's rounding, 2u of its coordinates, moves its
    /// direction by under 0.9 of a unit.
    /// </summary>
    public static double SafeDistance(Point observer) =>
        ((Math.Abs(observer.X) + Math.Abs(observer.Y)) * (2.5 * Approx.Roundoff * Quadrant)) + Approx.Underflow;
}
