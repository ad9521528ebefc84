using NetTopologySuite.Algorithm;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;
using Viscount.IO.Features;
using Figure = NetTopologySuite.Geometries.Geometry;

namespace Viscount.IO.Writing;

/// <summary>Puts a flattened shape together again as polygons, lines and points.</summary>
internal static class FeatureGeometry
{
    private static readonly GeometryFactory Factory = new();

    public static Figure Of(Shape shape)
    {
        List<List<LinearRing>> polygons = [];
        List<List<Point>> lines = [], boundaries = [];
        foreach (var (kind, points) in shape.Lines())
        {
            if (kind == PartKind.Boundary)
            {
                boundaries.Add(points);
            }
            else if (kind == PartKind.Line || points.Count < 3)
            {
                lines.Add(points);
            }
            else if (kind == PartKind.Shell || polygons.Count == 0)
            {
                polygons.Add([Ring(points)]);
            }
            else
            {
                polygons[^1].Add(Ring(points));
            }
        }

        var rings = Join(boundaries);
        polygons.AddRange(Nest(rings ?? []));
        lines.AddRange(rings is null ? boundaries : []);
        Figure[] parts =
        [
            .. polygons.Select(polygon => Factory.CreatePolygon(polygon[0], [.. polygon.Skip(1)])),
            .. lines.Select(line => Factory.CreateLineString(Coordinates(line))),
            .. Coordinates(shape.Points).Select(Factory.CreatePoint),
        ];
        return parts.Length == 0 ? Factory.CreateMultiLineString()
            : shape.IsMulti && parts is [var only] ? AsMulti(only)
            : Factory.BuildGeometry(parts);
    }

    /// <summary>A polygon or a line as a multi-part geometry of one part; any other geometry as it is.</summary>
    public static Figure AsMulti(Figure figure) => figure switch
    {
        Polygon polygon => Factory.CreateMultiPolygon([polygon]),
        LineString line => Factory.CreateMultiLineString([line]),
        _ => figure,
    };

    private static Coordinate[] Coordinates(List<Point> points) =>
        [.. points.Select(point => new Coordinate(point.X, point.Y))];

    private static LinearRing Ring(List<Point> points) =>
        Factory.CreateLinearRing(Coordinates(points[0] == points[^1] ? points : [.. points, points[0]]));

    /// <summary>The rings that some pieces make, end to end in either direction; null if one stays open.</summary>
    private static List<LinearRing>? Join(List<List<Point>> pieces)
    {
        Dictionary<Point, Stack<int>> endingAt = [];
        foreach (var (i, piece) in pieces.Index().Where(piece => piece.Item[0] != piece.Item[^1]))
        {
            foreach (var end in (Point[])[piece[0], piece[^1]])
            {
                endingAt.TryAdd(end, []);
                endingAt[end].Push(i);
            }
        }

        List<LinearRing> rings = [];
        HashSet<int> used = [];
        foreach (int first in Enumerable.Range(0, pieces.Count).Where(used.Add))
        {
            List<Point> ring = [.. pieces[first]];
            while (ring[0] != ring[^1])
            {
                if (!endingAt[ring[^1]].TryPop(out int next))
                {
                    return null;
                }

                if (used.Add(next))
                {
                    ring.AddRange(
                        (pieces[next][0] == ring[^1] ? pieces[next] : Enumerable.Reverse(pieces[next])).Skip(1));
                }
            }

            if (ring.Count < 4)
            {
                return null;
            }

            rings.Add(Ring(ring));
        }

        return rings;
    }

    /// <summary>Sorts rings into polygons: a ring is a hole if the smallest ring round it is a shell.</summary>
    private static IEnumerable<List<LinearRing>> Nest(List<LinearRing> rings)
    {
        double[] areas = [.. rings.Select(ring => Area.OfRing(ring.CoordinateSequence))];
        var locators = new IndexedPointInAreaLocator?[rings.Count];
        var boxes = new STRtree<int>();
        for (int i = 0; i < rings.Count; i++)
        {
            boxes.Insert(rings[i].EnvelopeInternal, i);
        }

        bool Encloses(int outer, int inner) =>
            areas[outer] > areas[inner] && rings[outer].EnvelopeInternal.Covers(rings[inner].EnvelopeInternal)
                && Array.TrueForAll(
                    rings[inner].Coordinates,
                    corner => (locators[outer] ??= new(rings[outer])).Locate(corner) != Location.Exterior);

        int[] shellOf = new int[rings.Count];
        foreach (int i in Enumerable.Range(0, rings.Count).OrderByDescending(i => areas[i]))
        {
            int parent = boxes.Query(rings[i].EnvelopeInternal)
                .OrderBy(other => areas[other])
                .FirstOrDefault(other => Encloses(other, i), -1);
            shellOf[i] = parent >= 0 && shellOf[parent] == parent ? parent : i;
        }

        return Enumerable.Range(0, rings.Count)
            .GroupBy(i => shellOf[i])
            .Select(polygon => polygon.OrderBy(i => i != polygon.Key).Select(i => rings[i]).ToList());
    }
}
