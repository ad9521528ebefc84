namespace Viscount.Scenes;

/// <summary>The unit of a planar scene, with what is needed to undo the stretch of a Mercator projection.</summary>
/// <param name="Metres">The unit's nominal length.</param>
/// <param name="Radius">On a Mercator, the units of x in a radian of longitude; otherwise 0.</param>
/// <param name="Equator">On a Mercator, the y of the equator.</param>
/// <param name="Eccentricity">On a Mercator, that of the ellipsoid in its formulas; 0 for Web Mercator.</param>
internal readonly record struct LengthUnit(
    double Metres, double Radius = 0, double Equator = 0, double Eccentricity = 0)
{
    public bool IsValid => Metres is >= 1e-30 and <= 1e30 && Radius is 0 or (>= 1e-30 and <= 1e40)
        && double.IsFinite(Equator) && Eccentricity is >= 0 and < 0.5;

    /// <summary>The latitude, in radians, that has an isometric latitude.</summary>
    public static double Latitude(double isometric, double eccentricity)
    {
        // Each step multiplies the error by the squared eccentricity at most, which is 1/150 on Earth.
        double sin = Math.Tanh(isometric), spherical = isometric;
        for (int step = 0; step < 7; step++)
        {
            spherical = isometric + (eccentricity * Math.Atanh(eccentricity * sin));
            sin = Math.Tanh(spherical);
        }

        return Math.Atan(Math.Sinh(spherical));
    }

    /// <summary>
    /// Metres on the ground for one unit. Web Mercator stretches north up to 0.7% more than east, so this is the
    /// geometric mean of the two.
    /// </summary>
    public double At(Point point)
    {
        if (Radius == 0)
        {
            return Metres;
        }

        double limit = double.DegreesToRadians(89.999), squared = Eccentricity * Eccentricity;
        double latitude = Math.Clamp(Latitude((point.Y - Equator) / Radius, Eccentricity), -limit, limit);
        var degree = Scale.At(Units.Degrees, new(0, double.RadiansToDegrees(latitude)));
        var (sin, cos) = Math.SinCos(latitude);
        double north = degree.Y * cos * (1 - (squared * sin * sin)) / (1 - squared);
        return Math.Sqrt(degree.X * north) / double.DegreesToRadians(Radius);
    }
}
