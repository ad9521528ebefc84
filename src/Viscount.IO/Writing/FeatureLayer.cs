using System.Globalization;
using Viscount.IO.Features;
using Figure = NetTopologySuite.Geometries.Geometry;

namespace Viscount.IO.Writing;

/// <summary>Features to be written, which are made on demand and may be gone through more than once.</summary>
/// <param name="Name">What a GeoPackage calls the layer.</param>
/// <param name="Scene">The scene whose coordinate system the geometry is in.</param>
/// <param name="Columns">Names that differ in any case, each with its declared type or null.</param>
/// <param name="Count">The number of features.</param>
/// <param name="Fields">A feature's value for each column; the default for one that it lacks.</param>
/// <param name="Geometry">A feature's geometry.</param>
internal sealed record FeatureLayer(
    string Name,
    Scene Scene,
    (string Name, string? Type)[] Columns,
    int Count,
    Func<int, FeatureField[]> Fields,
    Func<int, Figure> Geometry)
{
    /// <summary>The format of a path that a layer can be written to.</summary>
    public static FileFormat FormatOf(string path) =>
        Path.GetExtension(path ?? throw new ArgumentNullException(nameof(path))).ToLowerInvariant()
            is ".csv" or ".geojson" or ".json" or ".gpkg"
            ? Formats.OfPath(path)!.Value
            : throw new ArgumentException($"{path} does not end in .csv, .geojson, .json or .gpkg.", nameof(path));

    /// <summary>
    /// A number as the field of a column of reals, or blank for NaN. CSV needs no mark that it is a real.
    /// </summary>
    public static FeatureField Real(double value, FileFormat format) => double.IsNaN(value) ? default
        : format == FileFormat.Csv ? Number(value)
        : FieldTypes.Apply(Number(value), FieldTypes.Real);

    public static FeatureField Number(IFormattable value) =>
        new("", value.ToString(null, CultureInfo.InvariantCulture), IsJson: true);

    /// <summary>Writes CSV, GeoJSON or a GeoPackage to a stream, which is left open.</summary>
    public void Write(Stream stream, FileFormat format)
    {
        switch (format)
        {
            case FileFormat.GeoPackage:
                GeoPackageWriter.Write(this, stream);
                break;
            case FileFormat.GeoJson:
                GeoJsonTable.Write(this, stream);
                break;
            case FileFormat.Csv:
                var table = TableWriter.Create(stream, format, null, Columns.Select(column => column.Name));
                for (int row = 0; row < Count; row++)
                {
                    table.Carried = Fields(row);
                    table.EndRow([]);
                }

                table.Finish();
                break;
            default:
                throw new ArgumentOutOfRangeException(nameof(format), format, "Use CSV, GeoJSON or GeoPackage.");
        }
    }
}
