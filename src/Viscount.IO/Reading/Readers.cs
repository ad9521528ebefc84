using Viscount.IO.Coordinates;
using Viscount.IO.Csv;
using Viscount.IO.Dxf;
using Viscount.IO.Features;
using Viscount.IO.Gis;
using Viscount.IO.Gpx;
using Viscount.IO.Json;
using Viscount.IO.Osm;
using Viscount.IO.Text;
using Viscount.IO.Wkt;

namespace Viscount.IO.Reading;

/// <summary>Chooses a file's reader, by how the file starts where that leaves no doubt, else as it is told.</summary>
internal static class Readers
{
    /// <summary>The reader for the rest of a stream. Disposing of it leaves the stream open.</summary>
    public static FeatureReader Open(Stream stream, Content content, ReadOptions? options)
    {
        var source = new Source(options) { LayerOption = content == Content.Scene ? "--layer" : "--observers-layer" };
        var file = stream;
        var reader = RewoundStream.Peek(ref stream, 4, source) is [0, 0, 0x27, 0x0A] or [(byte)'P', (byte)'K', 3, 4]
            ? OpenArchive(stream, content, options, source)
            : OpenUnpacked(
                options?.Format == FileFormat.Shapefile ? stream : GzipInput.Unpack(stream, source),
                content, options, source);
        if (content != Content.Scene && options?.CoordinateColumns is not null && reader is not CsvReader)
        {
            reader.Dispose();
            throw source.Error(null, "its points are geometries and not columns of a table; leave out --xy");
        }

        if (options is { Hatches: true } && reader is not DxfReader)
        {
            source.Warn("only a DXF drawing has hatches, so none is read");
        }

        if (options is { LightRanges: true } && reader is not VttReader)
        {
            source.Warn("only a Universal VTT map has lights, so no light's range is applied");
        }

        try
        {
            reader.FallbackSystem = Crs.Parse(options?.CoordinateSystem)
                ?? (reader.CoordinateSystem is null ? PrjFile.Beside(file, source) : null);
            return reader;
        }
        catch
        {
            reader.Dispose();
            throw;
        }
    }

    /// <summary>Opens a Shapefile, zipped or not, or else the file of another format in a zip archive.</summary>
    private static FeatureReader OpenArchive(Stream stream, Content content, ReadOptions? options, Source source)
    {
        var files = new OpenFiles(source);
        try
        {
            FeatureReader? reader = null;
            if (RewoundStream.Peek(ref stream, 1, source) is [(byte)'P'])
            {
                var zip = files.AsFile(stream);
                stream = zip;
                if (ZipMember.Extract(zip, files, source, options?.Layer) is var (file, format, layer))
                {
                    reader = OpenUnpacked(
                        file, content, (options ?? new()) with { Format = format, Layer = layer }, source);
                }
            }

            reader ??= new ShapefileReader(source, IdOf(content, options)).Open(stream, options?.Layer);
            (reader.Unpacked, files) = (files, null);
            return reader;
        }
        catch (Exception e) when (e is (IOException and not InputException) or UnauthorizedAccessException)
        {
            throw source.Failed(e);
        }
        finally
        {
            files?.Dispose();
        }
    }

    private static FeatureReader OpenUnpacked(Stream stream, Content content, ReadOptions? options, Source source)
    {
        string? id = IdOf(content, options);
        if (PbfFile.Starts(ref stream, source))
        {
            WarnOfLayer(source, options);
            return new OsmReader(source, content, options, data => new PbfFile(stream, source, data).Read());
        }

        bool isDatabase = RewoundStream.Peek(ref stream, 4, source).AsSpan().SequenceEqual("SQLi"u8)
            && RewoundStream.Peek(ref stream, 16, source) is [.., 0];
        bool isParquet = RewoundStream.Peek(ref stream, 4, source).AsSpan().SequenceEqual("PAR1"u8)
            && RewoundStream.Peek(ref stream, 5, source) is [.., < 32];
        return (isDatabase ? FileFormat.GeoPackage : isParquet ? FileFormat.GeoParquet : options?.Format) switch
        {
            FileFormat.GeoParquet => OpenGeoParquet(stream, content, options, source),
            FileFormat.Shapefile => new ShapefileReader(source, id).Open(stream, options?.Layer),
            FileFormat.GeoPackage => OpenGeoPackage(stream, content, options, source),
            _ => OpenText(new TextInput(stream, options), content, id, options, stream.CanSeek ? stream.Length : 0),
        };
    }

    private static GisReader OpenGeoPackage(Stream stream, Content content, ReadOptions? options, Source source)
    {
        // Its query is made on opening, and selects the fields only if they are kept.
        var reader = GeoPackageReader.Create(source, content, IdOf(content, options));
        reader.KeepsFields = options is { ReadsFields: true };
        return reader.Open(stream, options?.Layer);
    }

    private static GisReader OpenGeoParquet(Stream stream, Content content, ReadOptions? options, Source source)
    {
        var reader = GeoParquetReader.Create(source, content, options ?? new());
        WarnOfLayer(source, options);
        return reader.Open(stream, null);
    }

    private static string? IdOf(Content content, ReadOptions? options) =>
        content == Content.Scene ? options?.IdField : null;

    private static void WarnOfLayer(Source source, ReadOptions? options)
    {
        if (options?.Layer is { } layer)
        {
            source.Warn($"this format has no layers, so all of it is read and not only {Messages.Quote(layer)}");
        }
    }

    private static FeatureReader OpenText(
        TextInput input, Content content, string? id, ReadOptions? options, long size)
    {
        var format = OfStart(input, options?.Format);
        if (format == FileFormat.CityJson || (format == FileFormat.GeoJson && CityJsonReader.Starts(input))
            || (format == FileFormat.GeoJson && input.Name.Contains(".city.json", StringComparison.OrdinalIgnoreCase)
                && input.Unread.IndexOf("\"Feature"u8) < 0))
        {
            return new CityJsonReader(input, content, options ?? new());
        }

        bool isFoundry = format == FileFormat.Foundry
            || (format == FileFormat.GeoJson && content == Content.Scene && !OverpassJson.Starts(input)
                && FoundryReader.Starts(input));
        if (format != FileFormat.Dxf && !isFoundry)
        {
            WarnOfLayer(input, options);
        }


        return format switch
        {
            FileFormat.Csv => new CsvReader(input, content, id, options),
            FileFormat.Osm when size > OsmData.MaxTextBytes => throw input.Error(
                null, $"it is larger than the limit of 4 GB for OpenStreetMap's XML; {OsmData.Remedy}"),
            FileFormat.Osm => new OsmReader(input, content, options, data => OsmXml.Read(input, data)),
            FileFormat.GeoJson when OverpassJson.Starts(input) =>
                new OsmReader(input, content, options, data => OverpassJson.Read(input, data)),
            _ when isFoundry => new FoundryReader(input, content, id, options ?? new()),
            FileFormat.GeoJson => new GeoJsonReader(input, id),
            FileFormat.Wkt when id is not null => throw input.Error(
                null,
                $"WKT has no fields, so none is called {Messages.Quote(id)}; leave the objects named by position"),
            FileFormat.Gpx => new GpxReader(input, id),
            FileFormat.Wkt => new WktReader(input),
            FileFormat.Dxf => new DxfReader(input, content, id, options?.Layer, options?.Hatches ?? false),
            FileFormat.Vtt => new VttReader(input, content, id, options ?? new()),
            _ => throw new ArgumentOutOfRangeException(nameof(options), "The format is not a FileFormat."),
        };
    }

    private static FileFormat OfStart(TextInput input, FileFormat? given)
    {
        const int Enough = 4096;
        while (input.Unread.Length < Enough && input.Unread.TrimStart(TextInput.Blanks) is var seen
            && (OsmXml.Starts(seen) || !seen.ContainsAny("\r\n"u8)) && input.Fill())
        {
        }

        var start = input.Unread.TrimStart(TextInput.Blanks);
        return given is FileFormat.Csv or FileFormat.Wkt or FileFormat.Osm or FileFormat.Gpx && IsSurelyJson(start)
                ? FileFormat.GeoJson
            : GpxReader.Starts(start) ? FileFormat.Gpx
            : given is null or FileFormat.Csv or FileFormat.GeoJson && OsmXml.Starts(start) ? FileFormat.Osm
            : given is { } format ? format
            : start is [(byte)'{' or (byte)'[' or JsonTokens.RecordSeparator, ..] ? FileFormat.GeoJson
            : WktParser.Starts(start) ? FileFormat.Wkt
            : DxfGroups.Starts(start) ? FileFormat.Dxf
            : FileFormat.Csv;
    }

    /// <summary>A table's first cell may start with a bracket too, but then a quote does not follow a brace.</summary>
    private static bool IsSurelyJson(ReadOnlySpan<byte> start) =>
        start.TrimStart("[\u001E \t\r\n"u8) is var inner && inner is [(byte)'{', ..]
            ? inner[1..].TrimStart(TextInput.Blanks) is [] or [(byte)'"', ..]
            : inner.IsEmpty && !start.IsEmpty;
}
