using Viscount.IO.Features;
using Viscount.IO.Writing;
using static Viscount.IO.Writing.FeatureLayer;

namespace Viscount.IO;

/// <summary>Writes a visibility graph analysis as a table, a layer of points, or a map.</summary>
public static class VgaFile
{
    /// <summary>
    /// Writes a file, whole or not at all, in the format of its extension. A raster shows one column.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The extension is not .csv, .geojson, .json, .gpkg, .tif, .tiff or .png, or a raster's nodes are not a floor.
    /// </exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void Save(Vga vga, string path, string column)
    {
        ArgumentNullException.ThrowIfNull(vga);
        if (MapFile.FormatOf(path) is MapFormat.GeoTiff or MapFormat.Png)
        {
            MapFile.Save(vga.MapOf(column), path);
            return;
        }

        var format = FormatOf(path);
        using var file = new AtomicFile(path);
        Write(vga, file.Stream, format);
        file.Commit();
    }

    /// <summary>Writes a row for each node, with x, y and the measures, to a stream, which is left open.</summary>
    /// <param name="vga">The analysis.</param>
    /// <param name="stream">The file.</param>
    /// <param name="format">CSV, GeoJSON or GeoPackage.</param>
    /// <param name="otherColumns">The names of further columns, or null.</param>
    /// <param name="otherFields">Each node's values for those.</param>
    /// <exception cref="ArgumentException">It is another format.</exception>
    public static void Write(
        Vga vga,
        Stream stream,
        FileFormat format,
        IReadOnlyList<string>? otherColumns = null,
        Func<int, IReadOnlyList<FeatureField>>? otherFields = null)
    {
        ArgumentNullException.ThrowIfNull(vga);
        ArgumentNullException.ThrowIfNull(stream);
        string[] ours = ["x", "y", .. vga.Columns], names = ColumnNames.Distinct([.. ours, .. otherColumns ?? []]);
        var columns = new (string, string?)[names.Length];
        for (int i = 0; i < names.Length; i++)
        {
            columns[i] = (names[i], i >= ours.Length ? FieldTypes.Text : Vga.IsWhole(ours[i])
                ? FieldTypes.Int32 : FieldTypes.Real);
        }

        IReadOnlyList<double>[] values = [.. vga.Columns.Select(name => vga[name])];
        FeatureField[] Fields(int node)
        {
            var (fields, others) = (new FeatureField[names.Length], otherFields?.Invoke(node) ?? []);
            for (int i = 0; i < ours.Length + others.Count; i++)
            {
                double value = i == 0 ? vga.Places[node].X : i == 1 ? vga.Places[node].Y : i < ours.Length
                    ? values[i - 2][node] : 0;
                fields[i] = i >= ours.Length ? others[i - ours.Length]
                    : Real(value, Vga.IsWhole(ours[i]) ? FileFormat.Csv : format);
            }

            return fields;
        }

        new FeatureLayer(
            "vga", vga.Scene, columns, vga.Places.Count, Fields, node =>
                FeatureGeometry.Of(new() { Points = { vga.Places[node] } }))
            .Write(stream, format);
    }
}
