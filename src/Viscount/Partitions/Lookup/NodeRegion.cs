using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Viscount.Partitions;

/// <summary>
/// The convex part of the grid that a node of a lookup index stands for: a square, less what cuts along walls have
/// taken off. One to a thread, changed as the builder goes down and up its tree.
/// </summary>
/// <remarks>
/// <para>
/// Every test here is in doubles. They are safe because the region comes in three nested sizes, each a
/// <see cref="TileGrid.Margin"/> inside the last: the one in which walls are looked for, the one in which rays are, and
/// the one in which a query can end. A square reaches two margins past its sides, and a cut stops one short of its
/// wall.
/// </para>
/// <para>
/// So where no wall is found, the middle size truly has none. A ray found in it has no end there, since rays end on
/// walls, and so crosses it from side to side. A ray that is not found misses every place where a query can end.
/// </para>
/// </remarks>
internal sealed class NodeRegion
{
    public const double ForWalls = 0;
    public const double ForRays = TileGrid.Margin;
    private const double ForQueries = 2 * TileGrid.Margin;

    // The region is where each of these is positive. The first four are the square's sides.
    private readonly List<(double A, double B, double C)> _sides = [];
    private List<Point> _corners = [];
    private List<Point> _clipped = [];

    /// <summary>The square's centre and half its side.</summary>
    public (double X, double Y, double Half) Square { get; private set; }

    public void SetSquare(double x, double y, double half)
    {
        double reach = half + ForQueries;
        Square = (x, y, half);
        _sides.Clear();
        _sides.AddRange([(1, 0, reach - x), (-1, 0, reach + x), (0, 1, reach - y), (0, -1, reach + y)]);
    }

    /// <summary>Keeps only the part left of a wall's line, or right of it for a side of −1.</summary>
    public void Cut(in Stroke wall, int side) =>
        _sides.Add((-side * wall.Dy, side * wall.Dx, (side * wall.Side(0, 0)) - TileGrid.Margin));

    public void UndoCut() => _sides.RemoveAt(_sides.Count - 1);

    /// <summary>The length of a stroke inside one size of the region; 0 or less if it misses that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LengthInside(in Stroke stroke, double size)
    {
        double from = 0, to = stroke.Length;
        foreach (var (a, b, c) in CollectionsMarshal.AsSpan(_sides))
        {
            double value = (a * stroke.X) + (b * stroke.Y) + c - size, rate = (a * stroke.Dx) + (b * stroke.Dy);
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

    /// <summary>Whether a query can end at a point.</summary>
    public bool Holds(Point p) => _sides.TrueForAll(side => (side.A * p.X) + (side.B * p.Y) + side.C > ForQueries);

    /// <summary>The corners, in order; fewer than three if nothing is left. Valid until the next call.</summary>
    public List<Point> Corners()
    {
        var (x, y, half) = Square;
        _corners.Clear();
        _corners.AddRange(
            [new(x - half, y - half), new(x + half, y - half), new(x + half, y + half), new(x - half, y + half)]);
        for (int side = 4; side < _sides.Count; side++, (_corners, _clipped) = (_clipped, _corners))
        {
            var (a, b, c) = _sides[side];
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
