using System.Runtime.CompilerServices;

namespace Viscount;

/// <summary>A closed rectangle with sides along the axes.</summary>
/// <param name="MinX">The left side.</param>
/// <param name="MinY">The bottom side.</param>
/// <param name="MaxX">The right side.</param>
/// <param name="MaxY">The top side.</param>
public readonly record struct Bounds(double MinX, double MinY, double MaxX, double MaxY)
{
    /// <summary>Contains no point. Including a point in it gives the bounds of just that point.</summary>
    internal static Bounds Empty =>
        new(double.PositiveInfinity, double.PositiveInfinity, double.NegativeInfinity, double.NegativeInfinity);

    internal double Width => MaxX - MinX;

    internal double Height => MaxY - MinY;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Bounds Including(Point p) =>
        new(
            double.MinNative(MinX, p.X),
            double.MinNative(MinY, p.Y),
            double.MaxNative(MaxX, p.X),
            double.MaxNative(MaxY, p.Y));
}
