namespace Viscount;

/// <summary>Where a ray first touches a scene.</summary>
public readonly record struct Hit
{
    internal Hit(Point at, int segment) => (At, Segment) = (at, segment);

    /// <summary>The point, rounded.</summary>
    public Point At { get; }

    /// <summary>The lowest number among the segments touched there.</summary>
    public int Segment { get; }
}
