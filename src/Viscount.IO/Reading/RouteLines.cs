using Viscount.IO.Csv;
using Viscount.IO.Features;
using Viscount.IO.Text;

namespace Viscount.IO.Reading;

/// <summary>Turns features into routes: their lines, or where there is none, their points in order.</summary>
internal static class RouteLines
{
    /// <summary>
    /// The columns that tell a log's routes apart. "track" is not one: receivers call the heading so.
    /// </summary>
    private static readonly HashSet<string> Keys = new(StringComparer.OrdinalIgnoreCase)
    {
        "route", "route_id", "route_fid", "track_id", "track_fid", "track_seg_id", "trip", "trip_id", "shape_id",
    };

    /// <summary>
    /// All routes, each with the fields of its feature, in a scene's coordinate system if one is given.
    /// </summary>
    public static List<(List<Point> Points, FeatureField[] Fields)> Of(Source input, FeatureReader reader, Scene? scene)
    {
        List<(List<Point> Points, FeatureField[] Fields)> lines = [], logs = [];
        var (withoutLines, empty) = (new Tally(), new Tally());
        var transform = scene is null ? null : new ObserverTransform(input, reader, scene);
        Point Moved(Point point) => transform?.Apply(point) ?? point;
        Point? end = null;
        reader.KeepsFields = true;
        while (reader.Next())
        {
            var shape = reader.Shape;
            if (shape.Segments.Count == 0)
            {
                withoutLines.Add(reader);
                if (shape.Points.Count == 0)
                {
                    empty.Add(reader);
                }
                else if (lines.Count == 0)
                {
                    RouteOf(logs, reader, mayGoOn: true).AddRange(shape.Points.Select(Moved));
                }
            }

            foreach (var (_, points) in shape.Lines())
            {
                if (reader is CsvReader { HoldsSegments: true })
                {
                    var route = RouteOf(lines, reader, mayGoOn: points[0] == end);
                    route.AddRange(points.Skip(route.Count == 0 ? 0 : 1).Select(Moved));
                    end = points[^1];
                }
                else
                {
                    lines.Add((points.ConvertAll(Moved), [.. reader.Values]));
                }
            }
        }

        transform?.CheckSystem();
        var skipped = lines.Count > 0 ? withoutLines : empty;
        if (skipped.Count > 0)
        {
            input.Warn($"skipped {skipped.Describe(lines.Count > 0 ? "with no lines" : "with no lines or points")}");
        }

        return lines.Count > 0 ? lines : logs;
    }

    /// <summary>
    /// The route that a row of a log adds to: the last one if it has the same keys, or else a new one.
    /// </summary>
    private static List<Point> RouteOf(
        List<(List<Point> Points, FeatureField[] Fields)> routes, FeatureReader reader, bool mayGoOn)
    {
        FeatureField[] keys = [.. reader.Values.Where(field => Keys.Contains(field.Name))];
        if (!mayGoOn || routes.Count == 0 || !keys.SequenceEqual(routes[^1].Fields))
        {
            routes.Add(([], keys));
        }

        return routes[^1].Points;
    }
}
