namespace Viscount.IO;

/// <summary>The formats that extensions stand for.</summary>
internal static class Formats
{
    public static FileFormat? OfPath(string? path) => Extension(path) switch
    {
        ".csv" or ".tsv" => FileFormat.Csv,
        ".geojson" or ".json" or ".geojsonl" or ".geojsons" or ".ndjson" or ".jsonl" => FileFormat.GeoJson,
        ".cityjson" or ".cityjsonl" => FileFormat.CityJson,
        ".wkt" => FileFormat.Wkt,
        ".shp" or ".zip" or ".shz" => FileFormat.Shapefile,
        ".gpkg" => FileFormat.GeoPackage,
        ".parquet" or ".geoparquet" => FileFormat.GeoParquet,
        ".dxf" => FileFormat.Dxf,
        ".dd2vtt" or ".uvtt" or ".df2vtt" => FileFormat.Vtt,
        ".osm" or ".osh" or ".pbf" => FileFormat.Osm,
        ".gpx" => FileFormat.Gpx,
        _ => null,
    };

    /// <summary>The format that is written to a path with this extension.</summary>
    public static FileFormat? OfOutput(string path) =>
        Path.GetExtension(path).ToLowerInvariant() is ".csv" or ".geojson" or ".json" or ".wkt" ? OfPath(path) : null;

    /// <summary>The options for reading a path: its name and its extension fill what is not set.</summary>
    public static ReadOptions For(string path, ReadOptions? options) =>
        (options ?? new()) with { Name = options?.Name ?? path, Format = options?.Format ?? OfPath(path) };

    /// <summary>The extension in lower case, before any ".gz".</summary>
    private static string? Extension(string? path) =>
        Path.GetExtension(
            path?.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) == true ? path[..^3] : path)?.ToLowerInvariant();
}
