using System.Runtime.CompilerServices;

namespace Viscount.Geometry;

/// <summary>
/// The in-circle test, as a floating-point filter only. It affects the shape of triangles but never an answer, so it
/// needs no exact fallback.
/// </summary>
internal static class Circle
{
    // Each of the three terms is a squared length (4 roundings, counting the differences) times a 2×2 minor (4). The
    // product adds one and the sum two, so the error is 11u of the sum of the magnitudes. 16u leaves room for rounding
    // the bound itself.
    private const double Error = 16 * Approx.Roundoff;

    // While the differences sum to between these sizes, no term overflows, and underflow loses about 5e-324 · Largest²
    // for each product, far less than UnderflowLoss. Other inputs are first scaled by a power of two.
    private const double Smallest = 1e-30;
    private const double Largest = 1e30;
    private const double UnderflowLoss = 1e-240;

    /// <summary>
    /// True only if d is strictly inside the circle through the left turn a, b, c. False on near ties.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool SurelyContains(Point a, Point b, Point c, Point d)
    {
        double ax = a.X - d.X, ay = a.Y - d.Y, bx = b.X - d.X, by = b.Y - d.Y, cx = c.X - d.X, cy = c.Y - d.Y;
        double size = Math.Abs(ax) + Math.Abs(ay) + Math.Abs(bx) + Math.Abs(by) + Math.Abs(cx) + Math.Abs(cy);
        if (size is < Smallest or > Largest)
        {
            double scale = Math.ScaleB(1, -Math.Max(Math.ILogB(size), -1000));
            (ax, ay, bx, by, cx, cy) = (ax * scale, ay * scale, bx * scale, by * scale, cx * scale, cy * scale);
        }

        double liftA = (ax * ax) + (ay * ay), liftB = (bx * bx) + (by * by), liftC = (cx * cx) + (cy * cy);
        double bc = bx * cy, cb = by * cx, ca = cx * ay, ac = cy * ax, ab = ax * by, ba = ay * bx;
        double determinant = (liftA * (bc - cb)) + (liftB * (ca - ac)) + (liftC * (ab - ba));
        return determinant > 0 && determinant > UnderflowLoss + (Error * ((liftA * (Math.Abs(bc) + Math.Abs(cb)))
            + (liftB * (Math.Abs(ca) + Math.Abs(ac))) + (liftC * (Math.Abs(ab) + Math.Abs(ba)))));
    }
}
