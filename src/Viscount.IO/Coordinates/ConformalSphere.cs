namespace Viscount.IO.Coordinates;

/// <summary>
/// The base of the double projections, which map the ellipsoid conformally to Gauss's sphere, and then project that
/// about some centre on the central meridian.
/// </summary>
internal abstract class ConformalSphere : Projection
{
    // Longitudes and isometric latitudes are multiplied by the first of these, and the second is added to the latter.
    private readonly double _exponent, _offset;
    private readonly (double Sin, double Cos) _centre;

    /// <param name="parameters">The sphere fits best at their latitude.</param>
    /// <param name="centre">The latitude of the centre on the sphere in degrees, or null for the origin's.</param>
    protected ConformalSphere(ProjectionParameters parameters, double? centre = null)
        : base(parameters)
    {
        var ((sin, cos), squared) = (Math.SinCos(OriginLatitude), Eccentricity * Eccentricity);
        _exponent = Math.Sqrt(1 + (squared * Math.Pow(cos, 4) / (1 - squared)));
        _offset = Math.Atanh(sin / _exponent) - (_exponent * Isometric(OriginLatitude));
        _centre = Math.SinCos(centre is { } degrees ? double.DegreesToRadians(degrees) : Math.Asin(sin / _exponent));
        Radius = Math.Sqrt(1 - squared) / (1 - (squared * sin * sin));
    }

    protected double Radius { get; }

    /// <summary>A place as a unit vector, along the east, north and up of the centre.</summary>
    protected (double East, double North, double Up) OnSphere(double longitude, double latitude)
    {
        double isometric = (_exponent * Isometric(latitude)) + _offset;
        var (sin, cos, turn) = (Math.Tanh(isometric), 1 / Math.Cosh(isometric), Math.SinCos(_exponent * longitude));
        return (
            cos * turn.Sin,
            (_centre.Cos * sin) - (_centre.Sin * cos * turn.Cos),
            (_centre.Sin * sin) + (_centre.Cos * cos * turn.Cos));
    }

    /// <summary>The place in the direction of a vector of any length.</summary>
    protected (double Longitude, double Latitude) OffSphere(double east, double north, double up)
    {
        double polar = (_centre.Cos * north) + (_centre.Sin * up);
        double outward = (_centre.Cos * up) - (_centre.Sin * north);
        double isometric = Math.Asinh(polar / double.Hypot(east, outward));
        return (Math.Atan2(east, outward) / _exponent, FromIsometric((isometric - _offset) / _exponent));
    }
}

/// <summary>The oblique stereographic projection, as in the Dutch and Romanian grids.</summary>
internal sealed class ObliqueStereographic(ProjectionParameters parameters) : ConformalSphere(parameters)
{
    protected override (double X, double Y) Project(double longitude, double latitude)
    {
        var (east, north, up) = OnSphere(longitude, latitude);
        return (2 * Radius * east / (1 + up), 2 * Radius * north / (1 + up));
    }

    protected override (double Longitude, double Latitude) Unproject(double x, double y) =>
        OffSphere(x / Radius, y / Radius, 1 - (((x * x) + (y * y)) / (4 * Radius * Radius)));
}

/// <summary>The Mercator whose equator runs east through the origin, as in the Swiss and Hungarian grids.</summary>
internal sealed class SwissMercator(ProjectionParameters parameters) : ConformalSphere(parameters)
{
    protected override (double X, double Y) Project(double longitude, double latitude)
    {
        var (east, north, up) = OnSphere(longitude, latitude);
        return (Radius * Math.Atan2(east, up), Radius * Math.Atanh(north));
    }

    protected override (double Longitude, double Latitude) Unproject(double x, double y) =>
        OffSphere(Math.Sin(x / Radius), Math.Sinh(y / Radius), Math.Cos(x / Radius));
}

/// <summary>Křovák's oblique conformal cone, as in the Czech and Slovak grid.</summary>
/// <param name="parameters">Their first parallel is the colatitude of the cone's axis.</param>
internal sealed class Krovak(ProjectionParameters parameters)
    : ConformalSphere(parameters, 90 - parameters.FirstParallel)
{
    // The cone touches the sphere along this parallel about its axis.
    private static readonly (double Sin, double Cos) Touch = double.SinCosPi(78.5 / 180);

    private double TouchRadius => Radius * Touch.Cos / Touch.Sin;

    protected override (double X, double Y) Project(double longitude, double latitude)
    {
        var (east, north, up) = OnSphere(longitude, latitude);
        double radius = TouchRadius * Math.Exp(Touch.Sin * (Math.Atanh(Touch.Sin) - Math.Atanh(up)));
        var (sin, cos) = Math.SinCos(Touch.Sin * Math.Atan2(east, -north));
        return (radius * sin, -radius * cos);
    }

    protected override (double Longitude, double Latitude) Unproject(double x, double y)
    {
        double isometric = Math.Atanh(Touch.Sin) - (Math.Log(double.Hypot(x, y) / TouchRadius) / Touch.Sin);
        var (sin, cos) = Math.SinCos(Math.Atan2(x, -y) / Touch.Sin);
        return OffSphere(sin, -cos, Math.Sinh(isometric));
    }
}
