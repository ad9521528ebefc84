using System.Collections.ObjectModel;
using Viscount.Geometry;
using Viscount.Queries;
using Viscount.Scenes;

namespace Viscount;

/// <summary>
/// The region that an observer sees. Which walls bound it is exact; its coordinates and measures are rounded.
/// </summary>
/// <remarks>Immutable. Where the region has no area, the outline may have fewer than three corners.</remarks>
public sealed class Isovist
{
    private readonly Point[] _outline;
    private readonly int[] _targets;
    private readonly WallAngle[] _stretches;
    private readonly WallAngles _angles;

    internal Isovist(Point[] outline, int[] targets, WallAngle[] stretches, WallAngles angles) =>
        (_outline, _targets, _stretches, _angles) = (outline, targets, stretches, angles);

    /// <summary>
    /// The corners, counter-clockwise, the first not repeated. Arcs have a corner every half degree. Rounding can make
    /// a sliver of a few ulps cross itself.
    /// </summary>
    public IReadOnlyList<Point> Outline => field ??= _outline.AsReadOnly();

    /// <summary>
    /// The region as polygons that are valid as simple features: each is a counter-clockwise ring and then its holes,
    /// with no corner repeated. An outline that is pinched to a point gives several, and one with no area gives none.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<Point>[]> Polygons => field ??= ValidPolygons.Of(Outline, Observer);

    /// <summary>Where the observer stands.</summary>
    public Point Observer { get; internal init; }

    /// <summary>The numbers of the targets seen, ascending.</summary>
    public IReadOnlyList<int> Targets => field ??= _targets.AsReadOnly();

    /// <summary>For each of <see cref="Targets"/>, the angle that it takes up in the view.</summary>
    public IReadOnlyList<double> Degrees => field ??= SumDegrees();

    /// <summary>In the scene's units, or square metres for a scene in degrees. Arcs count as true arcs.</summary>
    public double Area { get; internal init; }

    /// <summary>The length of the outline, likewise.</summary>
    public double Perimeter { get; internal init; }

    /// <summary>
    /// Whether the view goes on past the outline: it is cut at the range, or else at the bounds of the scene and the
    /// observer.
    /// </summary>
    public bool IsCut { get; internal init; }

    /// <summary>Measures of its shape, which are worked out at each call.</summary>
    public IsovistShape Shape => new(_outline, Observer, Limits.Scale, Limits.Range, Area, Perimeter);

    internal (Scale Scale, double Range) Limits { get; init; }

    private ReadOnlyCollection<double> SumDegrees()
    {
        double[] degrees = new double[_targets.Length];
        _angles.Sum(_stretches, _targets, degrees, new int[degrees.Length]);
        return degrees.AsReadOnly();
    }
}
