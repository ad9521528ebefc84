namespace Viscount.IO.Writing;

/// <summary>
/// Writes a scene with its segments in order. Outside CSV, each run of segments of one object and height is a feature.
/// </summary>
internal static class SceneWriter
{
    public static void Write(Scene scene, Stream output, FileFormat format)
    {
        if (scene.HasOneWayWalls)
        {
            throw new NotSupportedException(
                "These formats cannot say that a wall is one-way. Write scene.WithBlocking(null), in which all block.");
        }

        if (scene.HasSlopingTops && format != FileFormat.Csv)
        {
            throw new NotSupportedException("Sloping tops are written only as CSV, with the columns z1 and z2.");
        }

        // As in an index, an open segment keeps its number, and has no length.
        scene = scene.Blocking.IsEmpty ? scene : scene.WithSegments(scene.Walls);

        switch (format)
        {
            case FileFormat.Csv:
                WriteCsv(scene, output);
                break;
            case FileFormat.GeoJson or FileFormat.Wkt:
                WriteFeatures(scene, TableWriter.Create(output, format, scene, ["object", .. HeightColumn(scene)]));
                break;
            default:
                throw new ArgumentOutOfRangeException(
                    nameof(format), format, "Scenes are written only as CSV, GeoJSON or WKT.");
        }
    }

    private static void WriteCsv(Scene scene, Stream output)
    {
        string[] names = scene.HasObjects ? ["object"] : [];
        var table = new CsvTable(output, ["x1", "y1", "x2", "y2", .. names, .. HeightColumn(scene)]);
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

            AddHeight(scene, i, table);
            table.EndRow([]);
        }

        table.Finish();
    }

    private static void WriteFeatures(Scene scene, TableWriter table)
    {
        foreach (var run in Runs(scene))
        {
            table.Cell(scene.ObjectName(scene.ObjectOf(run.Start.Value)));
            AddHeight(scene, run.Start.Value, table);
            table.EndRow(scene.Segments[run]);
        }

        table.Finish();
    }

    private static string[] HeightColumn(Scene scene) =>
        scene.HasSlopingTops ? ["z1", "z2"] : scene.HasHeights ? ["height"] : [];

    private static void AddHeight(Scene scene, int segment, TableWriter table)
    {
        for (int end = 0; end < HeightColumn(scene).Length; end++)
        {
            double height = end == 0 ? scene.Heights[segment] : scene.EndHeights[segment];
            if (double.IsFinite(height))
            {
                table.Cell(height);
            }
            else
            {
                table.Cell("inf");
            }
        }
    }

    private static IEnumerable<Range> Runs(Scene scene)
    {
        for (int start = 0, end = 1; end <= scene.Segments.Length; end++)
        {
            if (end == scene.Segments.Length || scene.ObjectOf(end) != scene.ObjectOf(start)
                || (scene.HasHeights && scene.Heights[end] != scene.Heights[start]))
            {
                yield return start..end;
                start = end;
            }
        }
    }
}
