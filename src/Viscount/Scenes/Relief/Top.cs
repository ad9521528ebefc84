using System.Runtime.CompilerServices;
using Viscount.Geometry;

namespace Viscount.Scenes;

/// <summary>A point in plan, with an elevation.</summary>
internal readonly record struct Vertex3(Point At, double Z);

/// <summary>The upper edge of a wall, or an edge of the terrain: its ends in plan, and the elevation at each.</summary>
/// <remarks>A wall without a top has positive infinity at both ends.</remarks>
internal record struct Top(Segment Ends, double AtA, double AtB)
{
    public Top(Vertex3 a, Vertex3 b) : this(new(a.At, b.At), a.Z, b.Z)
    {
    }

    public readonly double Low => double.MinNative(AtA, AtB);

    public readonly double High => double.MaxNative(AtA, AtB);

    public readonly Top Reversed
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(new(Ends.B, Ends.A), AtB, AtA);
    }

    /// <summary>Makes it run counter-clockwise about an observer. False if it is edge-on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryOrient(Point observer)
    {
        int turn = Predicates.Orient(observer, Ends.A, Ends.B);
        this = turn < 0 ? Reversed : this;
        return turn != 0;
    }
}
