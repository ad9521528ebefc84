namespace Viscount;

/// <summary>
/// What a scene's coordinates measure. It bears on distances, angles and areas, never on what hides what.
/// </summary>
public enum Units
{
    /// <summary>One length along both axes, in which all distances are given.</summary>
    Planar,

    /// <summary>
    /// Longitude and latitude. Distances are in metres and bearings are true, by the scale at each observer.
    /// </summary>
    Degrees,
}
