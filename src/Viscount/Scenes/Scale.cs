using System.Runtime.CompilerServices;

namespace Viscount.Scenes;

/// <summary>The length of one unit along each axis.</summary>
internal readonly record struct Scale(double X, double Y)
{
    private const double EquatorialRadius = 6378137;
    private const double EccentricitySquared = 6.69437999014e-3;

    /// <summary>
    /// For degrees, metres on the WGS 84 ellipsoid at a point's latitude, taken as just short of a pole at most.
    /// </summary>
    public static Scale At(Units units, Point p)
    {
        if (units == Units.Planar)
        {
            return new(1, 1);
        }

        var (sin, cos) = double.SinCosPi(Math.Clamp(p.Y, -89.999, 89.999) / 180);
        double flat = 1 - (EccentricitySquared * sin * sin);
        double across = EquatorialRadius / Math.Sqrt(flat) * Math.PI / 180;
        return new(across * cos, across * (1 - EccentricitySquared) / flat);
    }

    /// <summary>The vector between two points, in lengths.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Point Between(Point from, Point to) => new((to.X - from.X) * X, (to.Y - from.Y) * Y);
}
