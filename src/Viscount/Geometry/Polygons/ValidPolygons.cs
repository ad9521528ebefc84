using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Precision;

namespace Viscount.Geometry;

/// <summary>Turns a rounded outline into polygons that are valid as simple features.</summary>
internal static class ValidPolygons
{
    /// <summary>A part or a hole with less than this share of the area is an effect of rounding.</summary>
    private const double Sliver = 1e-9;

    private static readonly GeometryFactory Factory = new();

    /// <summary>
    /// The parts, each a counter-clockwise ring and then its holes, with no corner repeated. An outline that is
    /// pinched to a point has several, and one with no area has none.
    /// </summary>
    public static IReadOnlyList<Point>[][] Of(IReadOnlyList<Point> outline, Point observer)
    {
        if (outline.Count < 3)
        {
            return [];
        }

        if (StarShape.IsProvablySimple([.. outline], observer))
        {
            return [[outline]];
        }

        // NetTopologySuite multiplies coordinates, so they are first scaled near 1 by a power of two, which is exact.
        int exponent = Math.ILogB(outline.Max(p => Math.Max(Math.Max(Math.Abs(p.X), Math.Abs(p.Y)), double.Epsilon)));
        var polygon = Build([outline], exponent);
        if (polygon.IsValid)
        {
            return [[outline]];
        }

        // A repair rounds its new corners too. Where that spoils it, ever coarser grids are tried.
        var repaired = GeometryFixer.Fix(polygon);
        var parts = Parts(repaired, exponent);
        for (int bits = 48;
            !Factory.CreateMultiPolygon([.. parts.Select(part => Build(part, exponent))]).IsValid;
            bits -= 4)
        {
            parts = bits < 0
                ? []
                : Parts(GeometryPrecisionReducer.Reduce(repaired, new PrecisionModel(Math.ScaleB(1, bits))), exponent);
        }

        return parts;
    }

    private static Polygon Build(IReadOnlyList<Point>[] rings, int exponent)
    {
        var closed = Array.ConvertAll(
            rings,
            ring => Factory.CreateLinearRing([
                .. ring.Append(ring[0]).Select(
                    p => new Coordinate(Math.ScaleB(p.X, -exponent), Math.ScaleB(p.Y, -exponent))),
            ]));
        return Factory.CreatePolygon(closed[0], closed[1..]);
    }

    private static IReadOnlyList<Point>[][] Parts(NetTopologySuite.Geometries.Geometry whole, int exponent)
    {
        double least = Sliver * whole.Area;
        IReadOnlyList<Point> Corners(LinearRing ring, bool counterClockwise) =>
            [
                .. (ring.IsCCW == counterClockwise ? ring.Coordinates : Enumerable.Reverse(ring.Coordinates)).Skip(1)
                    .Select(c => new Point(Math.ScaleB(c.X, exponent), Math.ScaleB(c.Y, exponent))),
            ];
        IReadOnlyList<Point>[] Rings(Polygon part) =>
            [
                Corners(part.Shell, true),
                .. part.Holes.Where(hole => Factory.CreatePolygon(hole).Area > least)
                    .Select(hole => Corners(hole, false)),
            ];

        return [.. PolygonExtracter.GetPolygons(whole).Cast<Polygon>().Where(part => part.Area > least).Select(Rings)];
    }
}
