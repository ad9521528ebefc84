namespace Viscount.IO.Coordinates;

/// <summary>Albers's equal-area conic projection.</summary>
internal sealed class Albers : Projection
{
    // Snyder's n, C and rho 0.
    private readonly double _cone, _constant, _origin;

    public Albers(ProjectionParameters parameters)
        : base(parameters)
    {
        var (first, second) = (FirstParallel, SecondParallel);
        double squared = Math.Pow(Parallel(first), 2);
        _cone = Math.Abs(first - second) < 1e-10 ? Math.Sin(first)
            : (squared - Math.Pow(Parallel(second), 2)) / (Zone(second) - Zone(first));
        _constant = squared + (_cone * Zone(first));
        _origin = FromApex(OriginLatitude);
    }

    protected override (double X, double Y) Project(double longitude, double latitude)
    {
        double radius = FromApex(latitude);
        return (radius * Math.Sin(_cone * longitude), _origin - (radius * Math.Cos(_cone * longitude)));
    }

    protected override (double Longitude, double Latitude) Unproject(double x, double y)
    {
        var (east, south) = (x * _cone, (_origin - y) * _cone);
        return (Math.Atan2(east, south) / _cone, FromZone((_constant - (east * east) - (south * south)) / _cone));
    }

    private double FromApex(double latitude) => Math.Sqrt(_constant - (_cone * Zone(latitude))) / _cone;
}
