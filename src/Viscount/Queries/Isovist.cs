namespace Viscount;

/// <summary>
/// The region that an observer sees. Which walls bound it is exact; its coordinates and measures are rounded.
/// </summary>
/// <remarks>Immutable. Where the region has no area, the outline may have fewer than three corners.</remarks>
public sealed class Isovist
{
    internal Isovist(Point[] outline, int[] targets, double[] degrees, double area, double perimeter, bool isCut) =>
        (Outline, Targets, Degrees, Area, Perimeter, IsCut) =
            (outline.AsReadOnly(), targets.AsReadOnly(), degrees.AsReadOnly(), area, perimeter, isCut);

    /// <summary>
    /// The corners, counter-clockwise, the first not repeated. Arcs have a corner every half degree. Rounding can make
    /// a sliver of a few ulps cross itself.
    /// </summary>
    public IReadOnlyList<Point> Outline { get; }

    /// <summary>The numbers of the targets seen, ascending.</summary>
    public IReadOnlyList<int> Targets { get; }

    /// <summary>For each of <see cref="Targets"/>, the angle that it takes up in the view.</summary>
    public IReadOnlyList<double> Degrees { get; }

    /// <summary>In the scene's units, or square metres for a scene in degrees. Arcs count as true arcs.</summary>
    public double Area { get; }

    /// <summary>The length of the outline, likewise.</summary>
    public double Perimeter { get; }

    /// <summary>
    /// Whether the view goes on past the outline: it is cut at the range, or else at the bounds of the scene and the
    /// observer.
    /// </summary>
    public bool IsCut { get; }
}
