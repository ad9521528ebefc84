namespace Viscount;

/// <summary>
/// The bearings over which one wall's top is the skyline, in degrees clockwise from +y, from 0 to 360.
/// </summary>
public readonly record struct SkylineArc
{
    internal SkylineArc(double from, double to, int segment, Point slope) =>
        (From, To, Segment, Slope) = (from, to, segment, slope);

    /// <summary>The first bearing.</summary>
    public double From { get; }

    /// <summary>The last.</summary>
    public double To { get; }

    /// <summary>The wall's segment: any one of those whose tops coincide there. It is −1 for the terrain.</summary>
    public int Segment { get; }

    /// <summary>The tangent of the elevation in a direction is this vector's dot product with it.</summary>
    internal Point Slope { get; }

    /// <summary>The elevation of the top at a bearing within the arc, in degrees.</summary>
    public double ElevationAt(double bearing)
    {
        var (east, north) = double.SinCosPi(bearing / 180);
        return double.RadiansToDegrees(Math.Atan(Math.Max(0, (Slope.X * east) + (Slope.Y * north))));
    }
}

/// <summary>The outline of the walls and the terrain against the sky, from one eye. Immutable.</summary>
/// <remarks>
/// Which walls can form it is exact. Its bearings and measures are computed from them in closed form, to about 1e-12.
/// It is never below the horizontal, and a wall without a top reaches the zenith.
/// </remarks>
public sealed class Skyline
{
    internal Skyline(SkylineArc[] arcs, SkyView view) =>
        (Arcs, SkyViewFactor, OpenSky) = (arcs.AsReadOnly(), view.SkyViewFactor, view.OpenSky);

    /// <summary>The arcs in order of bearing. Between them no wall rises above the eye.</summary>
    public IReadOnlyList<SkylineArc> Arcs { get; }

    /// <inheritdoc cref="SkyView.SkyViewFactor"/>
    public double SkyViewFactor { get; }

    /// <inheritdoc cref="SkyView.OpenSky"/>
    public double OpenSky { get; }

    /// <summary>
    /// The elevation of the skyline at a bearing, both in degrees. Takes time in proportion to the arcs.
    /// </summary>
    public double ElevationAt(double bearing)
    {
        bearing -= 360 * Math.Floor(bearing / 360);
        return Arcs.Where(arc => arc.From <= bearing && bearing <= arc.To)
            .Select(arc => arc.ElevationAt(bearing))
            .DefaultIfEmpty()
            .Max();
    }
}

/// <summary>How much sky an eye sees, where β is the elevation of the skyline at each bearing.</summary>
public readonly record struct SkyView
{
    internal SkyView(double factor, double open) =>
        (SkyViewFactor, OpenSky) = (Math.Clamp(factor, 0, 1), Math.Clamp(open, 0, 1));

    /// <summary>The mean of cos²β: the share of a uniform sky's light that a level surface receives.</summary>
    public double SkyViewFactor { get; }

    /// <summary>1 less the mean of sin β: the share of the hemisphere that is sky.</summary>
    public double OpenSky { get; }
}
