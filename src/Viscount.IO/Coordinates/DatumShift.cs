namespace Viscount.IO.Coordinates;

/// <summary>A Helmert transformation from a datum to WGS 84, for places on the ellipsoid.</summary>
/// <param name="Name">What a message calls it.</param>
/// <param name="Meridian">The datum's prime meridian, in degrees east of Greenwich.</param>
/// <param name="Radius">The semi-major axis of the datum's ellipsoid.</param>
/// <param name="InverseFlattening">Its inverse flattening, or 0 for a sphere.</param>
/// <param name="Values">
/// Three translations in metres, three rotations of the position vector in arcseconds, and the change of scale in ppm.
/// </param>
internal sealed record DatumShift(
    string Name, double Meridian, double Radius, double InverseFlattening, double[] Values)
{
    private const double Wgs84Radius = 6_378_137, Wgs84InverseFlattening = 298.257223563;

    /// <summary>The accuracy that its publisher states, in metres; null if there is none.</summary>
    public double? Accuracy { get; init; }

    /// <summary>The longitudes and latitudes where it holds. The west may be the greater, across 180°.</summary>
    public Bounds Area { get; init; } = new(-180, -90, 180, 90);

    private double Scale => 1 + (Values[6] / 1e6);

    /// <summary>Whether a longitude from Greenwich and a latitude are within a margin of its area.</summary>
    public bool HoldsAt(Point place, double margin)
    {
        static double East(double from, double to) => to - from - (360 * Math.Floor((to - from) / 360));
        return place.Y >= Area.MinY - margin && place.Y <= Area.MaxY + margin
            && (Area.Width == 360
                || East(Area.MinX - margin, place.X) <= East(Area.MinX, Area.MaxX) + (2 * margin));
    }

    public Point ToWgs84(Point place)
    {
        var (x, y, z) = Rotated(Geocentric(new(place.X + Meridian, place.Y), Radius, InverseFlattening), 1);
        return Geodetic(
            (Values[0] + (Scale * x), Values[1] + (Scale * y), Values[2] + (Scale * z)),
            Wgs84Radius,
            Wgs84InverseFlattening);
    }

    public Point FromWgs84(Point place)
    {
        var (x, y, z) = Geocentric(place, Wgs84Radius, Wgs84InverseFlattening);
        var moved = Rotated(((x - Values[0]) / Scale, (y - Values[1]) / Scale, (z - Values[2]) / Scale), -1);
        var (east, north) = Geodetic(moved, Radius, InverseFlattening);
        return new(east - Meridian, north);
    }

    private static double EccentricitySquared(double inverseFlattening) =>
        inverseFlattening == 0 ? 0 : (2 - (1 / inverseFlattening)) / inverseFlattening;

    private static (double X, double Y, double Z) Geocentric(Point place, double radius, double inverseFlattening)
    {
        var (east, north) = (double.SinCosPi(place.X / 180), double.SinCosPi(place.Y / 180));
        double squared = EccentricitySquared(inverseFlattening);
        double normal = radius / Math.Sqrt(1 - (squared * north.SinPi * north.SinPi));
        return (
            normal * north.CosPi * east.CosPi, normal * north.CosPi * east.SinPi, normal * (1 - squared) * north.SinPi);
    }

    private static Point Geodetic((double X, double Y, double Z) p, double radius, double inverseFlattening)
    {
        // Each step multiplies the error by the squared eccentricity at most, and the start is within a few metres.
        double squared = EccentricitySquared(inverseFlattening), fromAxis = double.Hypot(p.X, p.Y);
        double latitude = Math.Atan2(p.Z, fromAxis * (1 - squared));
        for (int step = 0; step < 3; step++)
        {
            double sin = Math.Sin(latitude);
            latitude = Math.Atan2(p.Z + (squared * radius * sin / Math.Sqrt(1 - (squared * sin * sin))), fromAxis);
        }

        return new(double.RadiansToDegrees(Math.Atan2(p.Y, p.X)), double.RadiansToDegrees(latitude));
    }

    /// <summary>The rotation to first order, which is how EPSG defines it.</summary>
    private (double X, double Y, double Z) Rotated((double X, double Y, double Z) p, int sign)
    {
        double radians = sign * double.DegreesToRadians(1.0 / 3600);
        var (x, y, z) = (radians * Values[3], radians * Values[4], radians * Values[5]);
        return (p.X - (z * p.Y) + (y * p.Z), p.Y + (z * p.X) - (x * p.Z), p.Z - (y * p.X) + (x * p.Y));
    }
}
