namespace Viscount.IO.Coordinates;

/// <summary>Lambert's azimuthal equal-area projection, by way of the sphere with the ellipsoid's area.</summary>
internal sealed class LambertAzimuthal : Projection
{
    // The sine and cosine of the origin's latitude on that sphere, and the stretch that makes shapes true there.
    private readonly double _pole, _radius, _sin, _cos, _stretch;

    public LambertAzimuthal(ProjectionParameters parameters)
        : base(parameters)
    {
        _pole = Zone(Math.PI / 2);
        _radius = Math.Sqrt(_pole / 2);
        (_sin, _cos) = OnSphere(OriginLatitude);
        _stretch = _cos == 0 ? 1 : Parallel(OriginLatitude) / (_radius * _cos);
    }

    protected override (double X, double Y) Project(double longitude, double latitude)
    {
        var (sin, cos) = OnSphere(latitude);
        double ahead = cos * Math.Cos(longitude);
        double size = _radius * Math.Sqrt(2 / (1 + (_sin * sin) + (_cos * ahead)));
        return (size * _stretch * cos * Math.Sin(longitude), size / _stretch * ((_cos * sin) - (_sin * ahead)));
    }

    protected override (double Longitude, double Latitude) Unproject(double x, double y)
    {
        (x, y) = (x / _stretch / _radius, y * _stretch / _radius);
        double chordSquared = (x * x) + (y * y), up = 1 - (chordSquared / 2);
        double shrink = Math.Sqrt(1 - (chordSquared / 4));
        var (east, north) = (x * shrink, y * shrink);
        return (Math.Atan2(east, (_cos * up) - (_sin * north)), FromZone(_pole * ((_sin * up) + (_cos * north))));
    }

    private (double Sin, double Cos) OnSphere(double latitude)
    {
        double sin = Math.Clamp(Zone(latitude) / _pole, -1, 1);
        return (sin, Math.Sqrt(1 - (sin * sin)));
    }
}
