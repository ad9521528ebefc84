using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Viscount.Runtime;

namespace Viscount.Geometry;

/// <summary>
/// Pseudo-angles: directions as 32-bit integers that wrap at a full turn. Comparing two is a fast filter for
/// orientation tests about one point.
/// </summary>
/// <remarks>
/// A direction is measured along the diamond |x| + |y| = 1, counter-clockwise from +x, at 2³⁰ units a quadrant.
/// Opposite directions differ by exactly 2³¹, so the sign of a wrapped difference is the sign of a cross product.
/// An angle is within 0.5 + 2⁻²⁰ units of the truth. Rounding dx and dy moves dy / (|dx| + |dy|) by at most u/2, and
/// the sum and the division by u each: 2.5u · 2³⁰ is under 2⁻²⁰ units. Rounding to an integer adds the half.
/// </remarks>
internal static class Angle
{
    /// <summary>
    /// Two angles tie, and need an exact test, if their difference is within this many units of zero or of a half turn.
    /// </summary>
    /// <remarks>
    /// Each angle errs by under 1.5 units: 0.5 + 2⁻²⁰ from computing it, and under 0.9 more if it points to a rounded
    /// crossing beyond the <see cref="SafeDistance"/>. So a difference errs by under 3.
    /// </remarks>
    public const int Tolerance = 3;

    private const double Quadrant = 1 << 30;

    // Doubles near this one are 2⁻³⁰ apart. Adding it to a number in [−1, 1] therefore rounds that number to whole
    // units and leaves them in the low 32 bits of the sum, with no conversion instruction.
    private const double Shifter = (3L << 51) / Quadrant;

    /// <summary>The vector with |x| + |y| = 1 in a direction. It is exact.</summary>
    public static Point Direction(int angle)
    {
        double share = (angle & ((1 << 30) - 1)) / Quadrant;
        return (angle >>> 30) switch
        {
            0 => new(1 - share, share),
            1 => new(-share, 1 - share),
            2 => new(share - 1, -share),
            _ => new(share, share - 1),
        };
    }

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

    /// <summary>Several directions at once, each in the low half of its lane, at any vector width.</summary>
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

    /// <summary>
    /// For eight vectors, in the lane order of the overload above: whether |dx| + |dy| is at most the <see
    /// cref="SafeDistance"/>, so that the angle of a rounded crossing cannot be trusted.
    /// </summary>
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
    /// The distance |dx| + |dy| from an observer beyond which rounding a crossing to doubles changes its angle by under
    /// 0.9 units.
    /// </summary>
    /// <remarks>
    /// Let S be |x| + |y| of the observer and L the distance. Each coordinate of the crossing is at most S + L, so
    /// <see cref="Dyadic.Divide"/> moves it by at most e = 2u(S + L). A move (ex, ey) changes the angle by
    /// |dx·ey − dy·ex| / L² ≤ e / L quadrants. With L above 2.5u · 2³⁰ · S, that is under 0.8 + 2⁻²² units. The rest
    /// of the 0.9 covers higher-order terms, and the added constant covers subnormal coordinates.
    /// </remarks>
    public static double SafeDistance(Point observer) =>
        ((Math.Abs(observer.X) + Math.Abs(observer.Y)) * (2.5 * Approx.Roundoff * Quadrant)) + Approx.Underflow;
}
