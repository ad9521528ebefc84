namespace Viscount;

/// <summary>What a scene's walls and eyes stand on: terrain, or else one level.</summary>
/// <remarks>
/// An eye is its height above the ground under it. An object's heights are measured from the lowest ground under its
/// vertices, so a level top stays level on a slope. Elevations are in the unit of the scene's heights.
/// </remarks>
public sealed record Ground
{
    /// <summary>The surface, which hides what is behind it. Null for level ground, which hides nothing.</summary>
    public Terrain? Terrain { get; init; }

    /// <summary>The elevation of the ground where there is no terrain.</summary>
    public double Level { get; init; }

    /// <summary>Whether the scene's heights are elevations, and not measured from the ground.</summary>
    public bool AbsoluteHeights { get; init; }

    /// <summary>
    /// Whether the heights of eyes and of points are elevations. An eye that is given none is still
    /// <see cref="Scene.DefaultEye"/> above the ground.
    /// </summary>
    public bool AbsoluteEyes { get; init; }

    /// <summary>
    /// Leaves out the earth's curve, which otherwise applies if there is terrain and the scene's unit is known.
    /// </summary>
    public bool FlatEarth { get; init; }

    /// <summary>
    /// The coefficient of refraction k, from −1 to 1. The curve lowers a point at distance d by (1 − k)d²/2R.
    /// </summary>
    public double Refraction { get; init; } = 0.13;
}
