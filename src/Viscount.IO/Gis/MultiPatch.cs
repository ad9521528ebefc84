using System.Buffers.Binary;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Prepared;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Noding;
using NetTopologySuite.Operation.OverlayNG;
using Viscount.Geometry;
using Viscount.IO.Features;
using Viscount.Scenes;
using Figure = NetTopologySuite.Geometries.Geometry;

namespace Viscount.IO.Gis;

/// <summary>
/// The footprint of a Shapefile's surface in 3D: the outline of its faces seen from above, then any upright faces that
/// stand outside it.
/// </summary>
internal static class MultiPatch
{
    private const int Strip = 0, Fan = 1, OuterRing = 2, InnerRing = 3, FirstRing = 4, Ring = 5;

    /// <summary>Adds the footprint of some parts, or their roofs, given their types as the record lists them.</summary>
    public static void Add(List<Vertex3[]> parts, ReadOnlySpan<byte> types, Shape shape)
    {
        var faces = Faces(parts, types);
        if (shape.KeepsZ)
        {
            // Writers disagree on which way a face turns, so none is trusted to look up or down.
            var roofs = new Roofs();
            faces.ForEach(face => roofs.Add(face, turn: null));
            roofs.AddTo(shape);
        }
        else
        {
            AddFootprint(faces.Select(face => face.ConvertAll(ring => Array.ConvertAll(ring, v => v.At))), shape);
        }
    }

    private static void AddFootprint(IEnumerable<List<Point[]>> all, Shape shape)
    {
        var faces = all.ToLookup(face => IsUpright(face[0]));
        List<List<Point[]>> level = [.. faces[false]];
        var outline = Unite(level);
        var rings = level is [var only]
            ? only
            : PolygonExtracter.GetPolygons(outline).Cast<Polygon>()
                .SelectMany(polygon => polygon.Holes.Prepend(polygon.Shell))
                .Select(ring => Array.ConvertAll(ring.Coordinates, c => new Point(c.X, c.Y)));
        shape.Segments.AddRange(rings.SelectMany(ring => ring.Zip(ring.Skip(1), (a, b) => new Segment(a, b))));

        var covered = PreparedGeometryFactory.Prepare(outline);
        shape.Segments.AddRange(faces[true].Select(face => Ends(face[0])).Distinct()
            .Where(wall => wall.A != wall.B && !covered.Covers(new LineString(Coordinates([wall.A, wall.B])))));
    }

    /// <summary>Each face is a closed ring followed by its holes.</summary>
    private static List<List<Vertex3[]>> Faces(List<Vertex3[]> parts, ReadOnlySpan<byte> types)
    {
        List<List<Vertex3[]>> faces = [];
        int leader = Strip;
        foreach (var (i, part) in parts.Index().Where(part => part.Item.Length > 0))
        {
            // Later writers keep a level of detail and a material in the higher bits.
            int type = BinaryPrimitives.ReadInt32LittleEndian(types[(4 * i)..]) & 15;
            Vertex3[] ring = part[0] == part[^1] ? part : [.. part, part[0]];
            if ((type, leader) is (InnerRing, OuterRing or FirstRing) or (Ring, FirstRing))
            {
                faces[^1].Add(ring);
                continue;
            }

            leader = type <= Ring ? type : throw ByteCursor.Damaged();
            if (type is not (Strip or Fan))
            {
                faces.Add([ring]);
                continue;
            }

            for (int v = 2; v < part.Length; v++)
            {
                var first = part[type == Fan ? 0 : v - 2];
                faces.Add([[first, part[v - 1], part[v], first]]);
            }
        }

        return faces;
    }

    private static Segment Ends(Point[] ring) => new(ring.MinBy(p => (p.X, p.Y)), ring.MaxBy(p => (p.X, p.Y)));

    private static bool IsUpright(Point[] ring)
    {
        var (a, b) = Ends(ring);
        return Array.TrueForAll(ring, p => Predicates.Orient(a, b, p) == 0);
    }

    private static Coordinate[] Coordinates(Point[] points) => Array.ConvertAll(points, p => new Coordinate(p.X, p.Y));

    private static Figure Unite(List<List<Point[]>> faces)
    {
        List<LinearRing[]> rings =
        [
            .. faces.Select(face =>
                face.Where(ring => !IsUpright(ring)).Select(ring => new LinearRing(Coordinates(ring))).ToArray()),
        ];
        new MCIndexNoder(new OverlapLimit()).ComputeNodes(
            [.. rings.SelectMany(face => face).Select(ring => new NodedSegmentString(ring.Coordinates, null))]);
        try
        {
            List<Figure> polygons = [.. rings.Select(face => Valid(new Polygon(face[0], face[1..])))];
            return polygons.Count == 0 ? Polygon.Empty : OverlayNGRobust.Union(polygons);
        }
        catch (Exception e) when (e is ApplicationException or ArgumentException or ArithmeticException)
        {
            throw new FormatException("the faces of the MultiPatch cannot be merged; export its footprint instead", e);
        }
    }

    private static Figure Valid(Polygon polygon) => polygon.IsValid ? polygon : GeometryFixer.Fix(polygon);

    /// <summary>Refuses faces whose union could take time and memory quadratic in the size of the file.</summary>
    private sealed class OverlapLimit : ISegmentIntersector
    {
        private const int MaxPairs = 5_000_000;

        private int _pairs;

        public bool IsDone => false;

        public void ProcessIntersections(ISegmentString e0, int segIndex0, ISegmentString e1, int segIndex1)
        {
            if (++_pairs > MaxPairs)
            {
                throw new FormatException(
                    $"the MultiPatch passes the limit of {MaxPairs} pairs of edges that overlap in plan; export its "
                        + "footprint instead");
            }
        }
    }
}
