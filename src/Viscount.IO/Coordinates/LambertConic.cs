namespace Viscount.IO.Coordinates;

/// <summary>Lambert's conformal conic projection, with one standard parallel or two.</summary>
internal sealed class LambertConic : Projection
{
    // The cone's constant, and the distances from its apex to the equator and to the origin. All are negative for a
    // cone over the south pole.
    private readonly double _cone, _equator, _origin;

    public LambertConic(ProjectionParameters parameters)
        : base(parameters)
    {
        var (first, second) = (FirstParallel, SecondParallel);
        _cone = Math.Abs(first - second) < 1e-10 ? Math.Sin(first)
            : Math.Log(Parallel(first) / Parallel(second)) / (Isometric(second) - Isometric(first));
        _equator = Parallel(first) * Math.Exp(_cone * Isometric(first)) / _cone;
        _origin = Math.Abs(parameters.Latitude) == 90 ? 0 : FromApex(OriginLatitude);
    }

    protected override (double X, double Y) Project(double longitude, double latitude)
    {
        double radius = FromApex(latitude);
        return (radius * Math.Sin(_cone * longitude), _origin - (radius * Math.Cos(_cone * longitude)));
    }

    protected override (double Longitude, double Latitude) Unproject(double x, double y)
    {
        var (east, south) = (x / _equator, (_origin - y) / _equator);
        return (Math.Atan2(east, south) / _cone, FromIsometric(-Math.Log(double.Hypot(east, south)) / _cone));
    }

    private double FromApex(double latitude) => _equator * Math.Exp(-_cone * Isometric(latitude));
}
