using Viscount.IO.Csv;
using Viscount.IO.Dxf;
using Viscount.IO.Features;
using Viscount.IO.Gis;
using Viscount.IO.Json;
using Viscount.IO.Text;
using Viscount.IO.Wkt;

namespace Viscount.IO.Reading;

/// <summary>Chooses a file's reader, by the format that is given or else by how the file starts.</summary>
internal static class Readers
{
    /// <summary>The reader for the rest of a stream. Disposing of it leaves the stream open.</summary>
    public static FeatureReader Open(Stream stream, Content content, ReadOptions? options)
    {
        var source = new Source(options) { LayerOption = content == Content.Scene ? "--layer" : "--observers-layer" };
        string? id = content == Content.Scene ? options?.IdField : null;
        var reader = (options?.Format ?? OfSignature(RewoundStream.Peek(ref stream, 4, source))) switch
        {
            FileFormat.Shapefile => new ShapefileReader(source, id).Open(stream, options?.Layer),
            FileFormat.GeoPackage => GeoPackageReader.Create(source, content, id).Open(stream, options?.Layer),
            _ => OpenText(new TextInput(stream, options), content, id, options),
        };
        if (content == Content.Observers && options?.CoordinateColumns is not null && reader is not CsvReader)
        {
            reader.Dispose();
            throw source.Error(null, "its points are geometries and not columns of a table; leave out --xy");
        }

        return reader;
    }

    private static FileFormat? OfSignature(byte[] start) => start switch
    {
        [0, 0, 0x27, 0x0A] or [(byte)'P', (byte)'K', 3, 4] => FileFormat.Shapefile,
        [(byte)'S', (byte)'Q', (byte)'L', (byte)'i'] => FileFormat.GeoPackage,
        _ => null,
    };

    private static FeatureReader OpenText(TextInput input, Content content, string? id, ReadOptions? options)
    {
        var format = options?.Format ?? OfStart(input);
        if (options?.Layer is { } layer && format != FileFormat.Dxf)
        {
            input.Warn($"this format has no layers, so all of it is read and not only {Messages.Quote(layer)}");
        }

        return format switch
        {
            FileFormat.Csv => new CsvReader(input, content, id, options),
            FileFormat.GeoJson => new GeoJsonReader(input, id),
            FileFormat.Wkt when id is not null => throw input.Error(
                null,
                $"WKT has no fields, so none is called {Messages.Quote(id)}; leave the objects named by position"),
            FileFormat.Wkt => new WktReader(input),
            FileFormat.Dxf => new DxfReader(input, content, id, options?.Layer),
            FileFormat.Vtt => new VttReader(input, content, id, options?.Doors ?? Doors.AsSaved),
            _ => throw new ArgumentOutOfRangeException(nameof(options), "The format is not a FileFormat."),
        };
    }

    private static FileFormat OfStart(TextInput input)
    {
        const int Enough = 4096;
        while (input.Unread.Length < Enough && !input.Unread.TrimStart(TextInput.Blanks).ContainsAny("\r\n"u8)
            && input.Fill())
        {
        }

        var start = input.Unread.TrimStart(TextInput.Blanks);
        return start is [(byte)'{' or (byte)'[' or JsonTokens.RecordSeparator, ..] ? FileFormat.GeoJson
            : WktParser.Starts(start) ? FileFormat.Wkt
            : DxfGroups.Starts(start) ? FileFormat.Dxf
            : FileFormat.Csv;
    }
}
