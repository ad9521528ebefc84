namespace Viscount.IO.Writing;

/// <summary>
/// Writes a scene with its segments in order. Outside CSV, each run of segments of one object is a feature.
/// </summary>
internal static class SceneWriter
{
    public static void Write(Scene scene, TextOutput output, FileFormat format)
    {
        switch (format)
        {
            case FileFormat.Csv:
                WriteCsv(scene, output);
                break;
            case FileFormat.GeoJson:
                WriteGeoJson(scene, output);
                break;
            case FileFormat.Wkt:
                WriteWkt(scene, output);
                break;
            default:
                throw new ArgumentOutOfRangeException(
                    nameof(format), format, "Scenes are written only as CSV, GeoJSON or WKT.");
        }
    }

    private static void WriteCsv(Scene scene, TextOutput output)
    {
        var table =
            new CsvTable(output, scene.HasObjects ? ["x1", "y1", "x2", "y2", "object"] : ["x1", "y1", "x2", "y2"]);
        for (int i = 0; i < scene.Segments.Length; i++)
        {
            var (a, b) = scene.Segments[i];
            table.Cell(a.X);
            table.Cell(a.Y);
            table.Cell(b.X);
            table.Cell(b.Y);
            if (scene.HasObjects)
            {
                table.Cell(scene.ObjectName(scene.ObjectOf(i)));
            }

            table.EndRow([]);
        }

        table.Finish();
    }

    private static void WriteGeoJson(Scene scene, TextOutput output)
    {
        var table = new GeoJsonTable(output, ["object"], scene);
        foreach (var run in Runs(scene))
        {
            table.Cell(scene.ObjectName(scene.ObjectOf(run.Start.Value)));
            table.EndRow(scene.Segments[run]);
        }

        table.Finish();
    }

    private static void WriteWkt(Scene scene, TextOutput output)
    {
        foreach (var run in Runs(scene))
        {
            output.Write(LineSyntax.IsOneLine(scene.Segments[run]) ? "LINESTRING "u8 : "MULTILINESTRING "u8);
            LineSyntax.Wkt.Write(output, scene.Segments[run]);
            output.Write('\n');
        }

        output.Flush();
    }

    private static IEnumerable<Range> Runs(Scene scene)
    {
        for (int start = 0, end = 1; end <= scene.Segments.Length; end++)
        {
            if (end == scene.Segments.Length || scene.ObjectOf(end) != scene.ObjectOf(start))
            {
                yield return start..end;
                start = end;
            }
        }
    }
}
