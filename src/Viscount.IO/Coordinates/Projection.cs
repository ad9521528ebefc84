using Viscount.Scenes;

namespace Viscount.IO.Coordinates;

/// <summary>Maps longitude and latitude in degrees to metres, and back.</summary>
/// <remarks>
/// The formulas are those of IOGP's Guidance Note 7-2 and Snyder's "Map Projections: A Working Manual". Derived classes
/// work in radians from the central meridian, on an ellipsoid of radius 1, with no false origin.
/// </remarks>
internal abstract class Projection(ProjectionParameters parameters)
{
    public ProjectionParameters Parameters => parameters;

    protected double Eccentricity { get; } = Math.Sqrt(parameters.Flattening * (2 - parameters.Flattening));

    protected double OriginLatitude => double.DegreesToRadians(parameters.Latitude);

    protected double FirstParallel => double.DegreesToRadians(parameters.FirstParallel);

    protected double SecondParallel => double.DegreesToRadians(parameters.SecondParallel);

    private double Size => parameters.Radius * parameters.Scale;

    /// <summary>The projection that PROJ calls by a name, or null if it is not one of ours.</summary>
    public static Projection? Create(string? method, ProjectionParameters parameters) => method switch
    {
        "tmerc" => new TransverseMercator(parameters),
        "merc" => new Mercator(parameters),
        "lcc" => new LambertConic(parameters),
        "aea" => new Albers(parameters),
        "laea" => new LambertAzimuthal(parameters),
        "sterea" => new ObliqueStereographic(parameters),
        "somerc" => new SwissMercator(parameters),
        "krovak" => new Krovak(parameters),
        _ => null,
    };

    public Point Forward(Point place)
    {
        double east = Math.IEEERemainder(place.X - parameters.Longitude, 360);
        var (x, y) = Project(double.DegreesToRadians(east), double.DegreesToRadians(place.Y));
        return new(parameters.FalseEasting + (Size * x), parameters.FalseNorthing + (Size * y));
    }

    public Point Inverse(Point point)
    {
        var (east, north) =
            Unproject((point.X - parameters.FalseEasting) / Size, (point.Y - parameters.FalseNorthing) / Size);
        return new(
            Math.IEEERemainder(parameters.Longitude + double.RadiansToDegrees(east), 360),
            double.RadiansToDegrees(north));
    }

    protected abstract (double X, double Y) Project(double longitude, double latitude);

    protected abstract (double Longitude, double Latitude) Unproject(double x, double y);

    /// <summary>The radius of the parallel at a latitude.</summary>
    protected double Parallel(double latitude) =>
        Math.Cos(latitude) / Math.Sqrt(1 - Math.Pow(Eccentricity * Math.Sin(latitude), 2));

    /// <summary>The isometric latitude, which is Mercator's y.</summary>
    protected double Isometric(double latitude) =>
        Math.Asinh(Math.Tan(latitude)) - (Eccentricity * Math.Atanh(Eccentricity * Math.Sin(latitude)));

    protected double FromIsometric(double isometric) => LengthUnit.Latitude(isometric, Eccentricity);

    /// <summary>The area between the equator and a latitude, over pi: Snyder's q.</summary>
    protected double Zone(double latitude)
    {
        var (sin, e) = (Math.Sin(latitude), Eccentricity);
        return e == 0 ? 2 * sin : (1 - (e * e)) * ((sin / (1 - (e * e * sin * sin))) + (Math.Atanh(e * sin) / e));
    }

    protected double FromZone(double zone)
    {
        // Zone over its value at the pole is nearly the sine, so each step cuts the error to about a hundredth.
        double pole = Zone(Math.PI / 2), sin = zone / pole;
        for (int step = 0; step < 7; step++)
        {
            sin += (zone - Zone(Math.Asin(sin))) / pole;
        }

        return Math.Asin(sin);
    }
}
