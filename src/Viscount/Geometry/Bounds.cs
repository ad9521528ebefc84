using System.Runtime.CompilerServices;

using Viscount.Geometry;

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

    internal Bounds Union(Bounds other) =>
        new(
            Math.Min(MinX, other.MinX), Math.Min(MinY, other.MinY),
            Math.Max(MaxX, other.MaxX), Math.Max(MaxY, other.MaxY));

    internal bool IsInRange => new Point(MinX, MinY).IsInRange && new Point(MaxX, MaxY).IsInRange;

    internal Point NearestTo(Point p) => new(Math.Clamp(p.X, MinX, MaxX), Math.Clamp(p.Y, MinY, MaxY));

    internal bool Overlaps(Bounds other) =>
        MinX <= other.MaxX && MaxX >= other.MinX && MinY <= other.MaxY && MaxY >= other.MinY;

    internal Point Middle => new((MinX + MaxX) / 2, (MinY + MaxY) / 2);

    internal Bounds Widened(double x, double y) => new(MinX - x, MinY - y, MaxX + x, MaxY + y);

    internal bool Holds(Point p) => p.X >= MinX && p.X <= MaxX && p.Y >= MinY && p.Y <= MaxY;

    /// <summary>Whether a segment has a point in the closed rectangle. Exact.</summary>
    internal bool Meets(Segment segment)
    {
        var (a, b) = segment;
        int Side(double x, double y) => Predicates.Orient(a, b, new Point(x, y));
        return Math.Max(a.X, b.X) >= MinX && Math.Min(a.X, b.X) <= MaxX
            && Math.Max(a.Y, b.Y) >= MinY && Math.Min(a.Y, b.Y) <= MaxY
            && (Holds(a) || Math.Abs(Side(MinX, MinY) + Side(MaxX, MinY) + Side(MaxX, MaxY) + Side(MinX, MaxY)) < 4);
    }
}
