using System.Runtime.CompilerServices;

namespace Viscount.Queries;

/// <summary>The directions in which one top is highest. Its slope is as in <see cref="SkylineArc"/>.</summary>
/// <remarks>
/// A direction is a turn: it is measured clockwise from +y along |x| + |y| = 1, from 0 to 4, which needs no
/// trigonometry.
/// </remarks>
internal record struct SkyArc(double From, double To, int Segment, Point Slope)
{
    public const double FullTurn = 4;

    /// <summary>The number of the whole arc that this is a part of, among those of one envelope.</summary>
    public int Whole { get; init; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double TurnOf(Point v)
    {
        double east = v.X / (Math.Abs(v.X) + Math.Abs(v.Y));
        return v.Y < 0 ? 2 - east : east < 0 ? FullTurn + east : east;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Point Direction(double turn) =>
        new(double.MaxNative(double.MinNative(turn, 2 - turn), turn - FullTurn), Math.Abs(turn - 2) - 1);

    public static double Bearing(double turn) =>
        double.RadiansToDegrees(Math.Atan2(Direction(turn).X, Direction(turn).Y)) + (turn > 2 ? 360 : 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(Point u, Point v) => (u.X * v.X) + (u.Y * v.Y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Cross(Point u, Point v) => (u.X * v.Y) - (u.Y * v.X);

    /// <summary>A vector's length, which is much quicker where its square is in range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Length(Point v) =>
        Dot(v, v) is > 1e-290 and < 1e290 and var square ? Math.Sqrt(square) : double.Hypot(v.X, v.Y);
}
