using System.Numerics;

namespace Viscount.IO.Coordinates;

/// <summary>
/// The transverse Mercator, as in UTM, by Krüger's series to the fourth power of the third flattening. That is good to
/// a millimetre for 6,000 km on either side of the central meridian, and farther points are given no place.
/// </summary>
internal sealed class TransverseMercator : Projection
{
    private const double Widest = 1;

    private readonly double[] _forward, _inverse;
    private readonly double _meridianRadius, _origin;

    public TransverseMercator(ProjectionParameters parameters)
        : base(parameters)
    {
        double n = parameters.Flattening / (2 - parameters.Flattening), n2 = n * n, n3 = n2 * n, n4 = n3 * n;
        _meridianRadius = (1 + (n2 / 4) + (n4 / 64)) / (1 + n);
        _forward =
        [
            (n / 2) - (2 * n2 / 3) + (5 * n3 / 16) + (41 * n4 / 180),
            (13 * n2 / 48) - (3 * n3 / 5) + (557 * n4 / 1440),
            (61 * n3 / 240) - (103 * n4 / 140),
            49561 * n4 / 161280,
        ];
        _inverse =
        [
            (n / 2) - (2 * n2 / 3) + (37 * n3 / 96) - (n4 / 360),
            (n2 / 48) + (n3 / 15) - (437 * n4 / 1440),
            (17 * n3 / 480) - (37 * n4 / 840),
            4397 * n4 / 161280,
        ];
        _origin = FromEquator(0, OriginLatitude).Real;
    }

    protected override (double X, double Y) Project(double longitude, double latitude)
    {
        var point = (FromEquator(longitude, latitude) - _origin) * _meridianRadius;
        return (point.Imaginary, point.Real);
    }

    protected override (double Longitude, double Latitude) Unproject(double x, double y)
    {
        var point = (new Complex(y, x) / _meridianRadius) + _origin;
        var sphere = point - Series(_inverse, point);
        var (east, north) = (Math.Sinh(sphere.Imaginary), Math.Cos(sphere.Real));
        return (Math.Atan2(east, north), FromIsometric(Math.Asinh(Math.Sin(sphere.Real) / double.Hypot(east, north))));
    }

    private static Complex Series(double[] coefficients, Complex angle)
    {
        Complex sum = Math.Abs(angle.Imaginary) <= Widest && Math.Abs(angle.Real) <= Math.PI ? 0 : Complex.NaN;
        for (int i = 0; i < coefficients.Length; i++)
        {
            sum += coefficients[i] * Complex.Sin(2 * (i + 1) * angle);
        }

        return sum;
    }

    /// <summary>Northing and easting as the real and imaginary parts, in radians of the meridian.</summary>
    private Complex FromEquator(double longitude, double latitude)
    {
        double isometric = Isometric(latitude);
        var sphere = new Complex(
            Math.Atan2(Math.Sinh(isometric), Math.Cos(longitude)),
            Math.Atanh(Math.Sin(longitude) / Math.Cosh(isometric)));
        return sphere + Series(_forward, sphere);
    }
}
