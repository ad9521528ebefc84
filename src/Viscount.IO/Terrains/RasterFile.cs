using System.IO.Compression;
using Viscount.IO.Gis;
using Viscount.IO.Text;

namespace Viscount.IO.Terrains;

/// <summary>Recognises a raster of elevations, which may be packed with gzip or be in a zip archive.</summary>
internal static class RasterFile
{
    public const string Picture =
        "this is a picture, with colours and no elevations; give an elevation model, such as a DEM or a DTM";

    /// <summary>The raster in a stream, or null if it holds something else and is still at its start.</summary>
    /// <param name="stream">The stream, which may be replaced by one that still has the bytes looked at.</param>
    /// <param name="files">Keeps what is unpacked.</param>
    /// <param name="options">Its name, by which an .hgt tile is known, and who is warned.</param>
    public static Raster? Open(ref Stream stream, OpenFiles files, ReadOptions options)
    {
        var (source, name) = (new Source(options), options.Name ?? "");
        if (stream is FileStream { CanSeek: true, Position: 0 } zip
            && RewoundStream.Peek(ref stream, 4, source) is [(byte)'P', (byte)'K', 3, 4])
        {
            return OpenMember(zip, files, options);
        }

        if (name.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) && IsRasterName(name[..^3]))
        {
            (stream, name) = (GzipInput.Unpack(stream, source), name[..^3]);
        }

        return Open(ref stream, name, files, options);
    }

    /// <summary>
    /// Why a stream that <see cref="Open(ref Stream, OpenFiles, ReadOptions)"/> refused is no terrain.
    /// </summary>
    public static string Problem(Stream stream, Source source) =>
        RewoundStream.Peek(ref stream, 4, source)
            is [0x89, (byte)'P', ..] or [0xFF, 0xD8, ..] or [(byte)'G', (byte)'I', (byte)'F', _]
            ? Picture
            : "this is no GeoTIFF, Esri ASCII grid or .hgt tile; convert it to GeoTIFF with gdal_translate";

    private static bool IsRasterName(string name) =>
        Path.GetExtension(name).ToLowerInvariant() is ".tif" or ".tiff" or ".asc" or ".hgt";

    private static Raster? Open(ref Stream stream, string name, OpenFiles files, ReadOptions options)
    {
        var source = new Source(options);
        byte[] start = RewoundStream.Peek(ref stream, stream.CanSeek || IsRasterName(name) ? 128 : 4, source);
        return GeoTiff.Starts(start) ? new GeoTiff(files.AsFile(stream), source)
            : name.EndsWith(".hgt", StringComparison.OrdinalIgnoreCase)
            ? new SrtmTile(files.AsFile(stream), name, source)
            : AsciiGrid.Starts(start) ? new AsciiGrid(new(stream, options))
            : null;
    }

    /// <summary>An archive holds terrain only if it has a raster and nothing that could be a scene.</summary>
    private static Raster? OpenMember(FileStream zip, OpenFiles files, ReadOptions options)
    {
        var source = new Source(options);
        var members =
            ShapefileParts.Guard(source, () => new ZipArchive(zip, ZipArchiveMode.Read, leaveOpen: true).Entries)
            .Where(entry => !ShapefileParts.FileName(entry.FullName).StartsWith("._", StringComparison.Ordinal))
                .ToList();
        var rasters = members.FindAll(entry => IsRasterName(entry.FullName));
        if (rasters.Count == 0
            || (options.TerrainFile != options.Name
                && members.Exists(entry => Formats.OfPath(entry.FullName) is not null)))
        {
            zip.Position = 0;
            return null;
        }

        if (rasters.Count > 1)
        {
            throw source.Error(
                null,
                $"it holds {rasters.Count} rasters, {Messages.List(rasters.ConvertAll(entry => entry.FullName))}; "
                + "unpack the one that you want, or join them with gdal_merge");
        }

        Stream file = ZipMember.Unpack(rasters[0], zip, files, source);
        var raster = Open(ref file, ShapefileParts.FileName(rasters[0].FullName), files, options)
            ?? throw source.Error(null, Problem(file, source));
        string prj = Path.ChangeExtension(rasters[0].FullName, ".prj");
        if (members.Find(entry => entry.FullName.Equals(prj, StringComparison.OrdinalIgnoreCase))
            is { Length: <= Coordinates.Crs.MaxBytes } definition)
        {
            using var text = new StreamReader(ZipMember.Unpack(definition, zip, files, source));
            raster.System ??= Coordinates.Crs.Parse(text.ReadToEnd()) is { IsUnderstood: true } system ? system : null;
        }

        return raster;
    }
}
