using Viscount.IO.Gis;
using Viscount.IO.Rasters;

namespace Viscount.IO;

/// <summary>The formats that a map is written in.</summary>
public enum MapFormat
{
    /// <summary>
    /// A deflated GeoTIFF with -1 for no data: 32-bit integers for counts, 32-bit floats for estimated counts, and
    /// 64-bit floats for other measures.
    /// </summary>
    GeoTiff,

    /// <summary>A figure with the walls and a legend. It needs 4 bytes a cell in the temporary folder.</summary>
    Png,

    /// <summary>A row for each cell that the mask keeps.</summary>
    Csv,
}

/// <summary>Computes maps and writes them as they are computed.</summary>
public static class MapFile
{
    /// <summary>The most cells in a row or a column of a PNG.</summary>
    public const int MaxPngSide = 20_000;

    /// <summary>The format of a path that ends in .tif, .tiff, .png or .csv, in any case; otherwise null.</summary>
    public static MapFormat? FormatOf(string? path) => Path.GetExtension(path)?.ToLowerInvariant() switch
    {
        ".tif" or ".tiff" => MapFormat.GeoTiff,
        ".png" => MapFormat.Png,
        ".csv" => MapFormat.Csv,
        _ => null,
    };

    /// <summary>False where a scene has a coordinate system that a GeoTIFF cannot name, and so leaves out.</summary>
    public static bool GeoTiffKeepsCoordinateSystem(Scene scene)
    {
        ArgumentNullException.ThrowIfNull(scene);
        return scene.CoordinateSystem is null || GeoKeys.Of(scene) is not null;
    }

    /// <summary>Writes a file, whole or not at all, in the format of its extension.</summary>
    /// <exception cref="ArgumentException">The extension is no map's, or the grid is too large for a PNG.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static MapSummary Save(
        GridMap map, string path, BatchOptions? options = null, CancellationToken cancellation = default)
    {
        var format = FormatOf(path)
            ?? throw new ArgumentException($"{path} does not end in .tif, .tiff, .png or .csv.", nameof(path));
        using var file = new AtomicFile(path);
        MapSummary summary;
        try
        {
            summary = Write(map, file.Stream, format, options, cancellation);
        }
        catch (IOException e)
        {
            throw file.Failure(e);
        }

        file.Commit();
        return summary;
    }

    /// <summary>Writes to a stream, which is left open.</summary>
    /// <remarks>
    /// For a GeoTIFF it must be able to seek, or be a named pipe, which gets the file once it is whole.
    /// </remarks>
    /// <exception cref="ArgumentException">The stream or the grid does not suit the format.</exception>
    public static MapSummary Write(
        GridMap map,
        Stream stream,
        MapFormat format,
        BatchOptions? options = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(map);
        ArgumentNullException.ThrowIfNull(stream);
        if (format == MapFormat.GeoTiff && stream is FileStream { CanSeek: false })
        {
            using var files = new OpenFiles(new(null));
            var whole = files.Temporary();
            var written = Write(map, whole, format, options, cancellation);
            whole.Position = 0;
            whole.CopyTo(stream);
            return written;
        }

        var (grid, measure) = (map.Grid, map.Measure);
        using IRasterWriter writer = format switch
        {
            MapFormat.Csv => new CsvRaster(stream, grid, measure),
            MapFormat.Png when Math.Max(grid.Columns, grid.Rows) > MaxPngSide =>
                throw new ArgumentException($"A PNG holds at most {MaxPngSide} cells a side.", nameof(map)),
            MapFormat.Png => new PngRaster(stream, grid, measure),
            MapFormat.GeoTiff when !stream.CanSeek =>
                throw new ArgumentException("A GeoTIFF needs a stream that can seek.", nameof(stream)),
            MapFormat.GeoTiff => new GeoTiffRaster(stream, grid, GeoKeys.Of(measure.Scene), measure),
            _ => throw new ArgumentOutOfRangeException(nameof(format)),
        };
        var summary = map.Compute((_, values) => writer.Write(values), options, cancellation);
        writer.Finish();
        return summary;
    }
}
