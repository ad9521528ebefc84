using Viscount.Scenes;

namespace Viscount;

/// <summary>
/// The usual measures of an isovist's shape. Lengths are as its perimeter's, and what is undefined is NaN.
/// </summary>
public readonly record struct IsovistShape
{
    // An edge is along a sight line if the sine between the ways to its ends is under this, plus their rounding.
    private const double Radial = 1e-10;

    // An arc has a corner every half degree.
    private const double ArcSine = 0.0088;

    internal IsovistShape(
        ReadOnlySpan<Point> outline, Point observer, Scale scale, double range, double area, double perimeter)
    {
        // Offsets are divided by the greatest, so that no product overflows.
        foreach (var corner in outline)
        {
            var offset = scale.Between(observer, corner);
            MaxRadial = Math.Max(MaxRadial, double.Hypot(offset.X, offset.Y));
        }

        double unit = MaxRadial > 0 ? MaxRadial : 1, nearest = MaxRadial > 0 ? 1 : 0, twiceArea = 0, x = 0, y = 0;
        double rounding = 1e-15 * ((Math.Abs(observer.X) * scale.X) + (Math.Abs(observer.Y) * scale.Y)) / unit;
        Point Offset(Point corner) => scale.Between(observer, corner) is var d ? new(d.X / unit, d.Y / unit) : default;
        for (int i = 0; i < outline.Length; i++)
        {
            Point a = Offset(outline[i]), b = Offset(outline[(i + 1) % outline.Length]),
                along = new(b.X - a.X, b.Y - a.Y);
            double toA = Math.Sqrt(Dot(a, a)), toB = Math.Sqrt(Dot(b, b)), length = Math.Sqrt(Dot(along, along));
            double cross = (a.X * b.Y) - (a.Y * b.X), weight = cross, moment = cross / 3;
            if (Math.Min(toA, toB) + rounding >= range / unit * (1 - Radial) && length < ArcSine)
            {
                // The centroid of a sector of an angle θ is 4 sin(θ/2) / 3θ of the way out.
                double angle = Math.Atan2(cross, Dot(a, b));
                (weight, moment) = (angle, 2 * Math.Tan(angle / 2) / 3);
            }
            else
            {
                bool passesFoot = Dot(a, along) < 0 && Dot(b, along) > 0;
                nearest = Math.Min(nearest, passesFoot ? Math.Abs(cross) / length : Math.Min(toA, toB));

                // An edge from the observer, or through it, is a cone's or a wall's.
                bool isRadial = Math.Abs(cross) <= (Radial * toA * toB) + (rounding * (toA + toB));
                Occlusivity += isRadial && Dot(a, b) > 0 && Math.Min(toA, toB) > rounding ? length * unit : 0;
            }

            (twiceArea, x, y) = (twiceArea + weight, x + (moment * (a.X + b.X)), y + (moment * (a.Y + b.Y)));
        }

        double drift = area > 0 ? double.Hypot(x, y) / twiceArea : double.NaN;
        bool drifts = drift > Radial + rounding;
        (MinRadial, Drift) = (nearest * unit, drifts || double.IsNaN(drift) ? drift * unit : 0);
        DriftBearing = drifts ? (double.RadiansToDegrees(Math.Atan2(x, y)) + 360) % 360 : double.NaN;
        Compactness = 4 * Math.PI * (area / perimeter) / perimeter;
    }

    /// <summary>
    /// 4π times the area over the square of the perimeter: 1 for a disc, and near 0 for a spiky view.
    /// </summary>
    public double Compactness { get; }

    /// <summary>The length of the outline that is neither wall nor limit: the edges of what is hidden.</summary>
    public double Occlusivity { get; }

    /// <summary>The distance from the observer to the centroid.</summary>
    public double Drift { get; }

    /// <summary>The direction to the centroid, in degrees clockwise from +y.</summary>
    public double DriftBearing { get; }

    /// <summary>The distance to the outline's nearest point.</summary>
    public double MinRadial { get; }

    /// <summary>The distance to its farthest point.</summary>
    public double MaxRadial { get; }

    private static double Dot(Point u, Point v) => (u.X * v.X) + (u.Y * v.Y);
}
