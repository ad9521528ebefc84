using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Viscount.Partitions;

/// <summary>
/// The convex region of one node of a lookup index, as an intersection of half-planes: the four of a square, and one
/// for each split along a wall above the node. The builder updates it on the way down and up the tree. One to a thread.
/// </summary>
/// <remarks>
/// <para>
/// All tests here are in plain doubles. They are made safe by using three nested versions of the region, each inset by
/// one <see cref="TileGrid.Margin"/> from the last. Walls are clipped to the outer one and rays to the middle one, and
/// the inner one contains every observer whose query can reach the node. The outer version extends two margins beyond
/// the square, and stops one margin short of each splitting wall.
/// </para>
/// <para>
/// A margin exceeds every rounding error. So if no wall is found in the outer region, the middle one truly has none. A
/// ray found in the middle region then crosses it from side to side, since rays end only on walls. And a ray that is
/// not found there truly misses the inner region, so all its observers are on one side of that ray.
/// </para>
/// </remarks>
internal sealed class NodeRegion
{
    /// <summary>How far the outer, middle and inner versions of the region are inset.</summary>
    public const double WallInset = 0;
    public const double RayInset = TileGrid.Margin;
    private const double QueryInset = 2 * TileGrid.Margin;

    // Each is where Ax + By + C > 0. The first four are the sides of the square.
    private readonly List<(double A, double B, double C)> _halfPlanes = [];
    private List<Point> _corners = [];
    private List<Point> _clipped = [];

    /// <summary>The square's centre and half its side.</summary>
    public (double X, double Y, double Half) Square { get; private set; }

    /// <summary>Resets the region to a whole square, given its centre and half its side.</summary>
    public void SetSquare(double x, double y, double half)
    {
        double paddedHalf = half + QueryInset;
        Square = (x, y, half);
        _halfPlanes.Clear();
        _halfPlanes.AddRange(
            [(1, 0, paddedHalf - x), (-1, 0, paddedHalf + x), (0, 1, paddedHalf - y), (0, -1, paddedHalf + y)]);
    }

    /// <summary>Clips the region to the left of a wall's line if the side is 1, or to the right if it is −1.</summary>
    public void Cut(in Stroke wall, int side) =>
        _halfPlanes.Add((-side * wall.Dy, side * wall.Dx, (side * wall.Side(0, 0)) - TileGrid.Margin));

    public void UndoCut() => _halfPlanes.RemoveAt(_halfPlanes.Count - 1);

    /// <summary>
    /// Clips a wall or ray to the region at a given inset, by parametric (Cyrus–Beck) clipping. Returns the length that
    /// is left, which is 0 or less if it misses the region.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LengthInside(in Stroke stroke, double inset)
    {
        double from = 0, to = stroke.Length;
        foreach (var (a, b, c) in CollectionsMarshal.AsSpan(_halfPlanes))
        {
            double value = (a * stroke.X) + (b * stroke.Y) + c - inset, rate = (a * stroke.Dx) + (b * stroke.Dy);
            if (rate > 0)
            {
                from = double.MaxNative(from, -value / rate);
            }
            else if (rate < 0)
            {
                to = double.MinNative(to, -value / rate);
            }
            else if (value <= 0)
            {
                return 0;
            }
        }

        return to - from;
    }

    /// <summary>Whether a point is in the inner version of the region.</summary>
    public bool Contains(Point p) =>
        _halfPlanes.TrueForAll(side => (side.A * p.X) + (side.B * p.Y) + side.C > QueryInset);

    /// <summary>
    /// The region's corners in order, found by clipping the square to each splitting line in turn (Sutherland–Hodgman).
    /// There are fewer than three if the region is empty. The list is valid until the next call.
    /// </summary>
    public List<Point> Corners()
    {
        var (x, y, half) = Square;
        _corners.Clear();
        _corners.AddRange(
            [new(x - half, y - half), new(x + half, y - half), new(x + half, y + half), new(x - half, y + half)]);
        for (int side = 4; side < _halfPlanes.Count; side++, (_corners, _clipped) = (_clipped, _corners))
        {
            var (a, b, c) = _halfPlanes[side];
            _clipped.Clear();
            for (int i = 0; i < _corners.Count; i++)
            {
                Point p = _corners[i], q = _corners[(i + 1) % _corners.Count];
                double atP = (a * p.X) + (b * p.Y) + c, atQ = (a * q.X) + (b * q.Y) + c, t = atP / (atP - atQ);
                if (atP > 0)
                {
                    _clipped.Add(p);
                }

                if (atP > 0 != atQ > 0)
                {
                    _clipped.Add(new(p.X + (t * (q.X - p.X)), p.Y + (t * (q.Y - p.Y))));
                }
            }
        }

        return _corners;
    }
}
