using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;
using BitMiracle.LibTiff.Classic;
using Viscount.IO.Text;

namespace Viscount.IO.Terrains;

/// <summary>The first band of a GeoTIFF's first image, with what GDAL's own tags say about its numbers.</summary>
internal sealed partial class GeoTiff : Raster
{
    private const int PixelScale = 33550, TiePoint = 33922, Matrix = 34264, KeyDirectory = 34735, KeyDoubles = 34736;
    private const int KeyText = 34737, GdalMetadata = 42112, GdalNoData = 42113;
    private const int MostBlockBytes = 1 << 30;

    // Deflate shrinks data at most 1,032 times, and LZW about 1,400 times.
    private const int MostCompression = 2000;

    private readonly Source _source;
    private readonly Tiff _tiff;
    private readonly Widen _widen;

    // The samples from one cell to the next, and the bytes of each.
    private readonly int _stride, _sampleBytes;

    public GeoTiff(FileStream file, Source source)
    {
        _source = source;
        _tiff = Guard(() => TiffDirectory.FitsIn(file) ? Tiff.ClientOpen("terrain", "r", file, new KeptOpen()) : null)
            ?? throw Damaged();
        (Columns, Rows) = (Number(TiffTag.IMAGEWIDTH), Number(TiffTag.IMAGELENGTH));
        var (bits, samples) = (Number(TiffTag.BITSPERSAMPLE), Number(TiffTag.SAMPLESPERPIXEL));
        if ((Photometric)Number(TiffTag.PHOTOMETRIC) is not (Photometric.MINISBLACK or Photometric.MINISWHITE)
            || (samples > 2 && bits == 8))
        {
            throw source.Error(null, RasterFile.Picture);
        }

        RequireKnownCompression();
        RequireRoomForCells(bits, file.Length);
        var format = (SampleFormat)Number(TiffTag.SAMPLEFORMAT);
        (_widen, _sampleBytes) = (WidenerOf(format, bits), bits / 8);
        _stride = (PlanarConfig)Number(TiffTag.PLANARCONFIG) == PlanarConfig.SEPARATE ? 1 : samples;
        if (samples > 1 || bits == 8)
        {
            source.Warn(
                samples > 1
                    ? $"the first of its {samples} bands is taken as the elevations"
                    : "its cells are single bytes, as in a hillshade; check that they are elevations");
        }

        var keys = new GeoTiffKeys(Values<ushort>(KeyDirectory), Values<double>(KeyDoubles), Text(KeyText));
        (System, Placement) = (keys.System, Place(keys.IsPixelPoint, file.Name));

        // A float's no-data value is often written with fewer digits than it needs, or with more.
        double? none = Parse(Text(GdalNoData));
        NoData = none is { } given && (format, bits) is (SampleFormat.IEEEFP, 32) ? (float)given : none;
        (Scale, Offset) = (Parse(Item("scale")) ?? 1, Parse(Item("offset")) ?? 0);
        MetresPerUnit = LengthUnits.Metres(Item("unittype")) ?? keys.MetresPerUnit;
    }

    private delegate void Widen(ReadOnlySpan<byte> samples, int stride, Span<double> values);

    /// <summary>Whether a file starts as TIFF or BigTIFF does, in either byte order.</summary>
    public static bool Starts(ReadOnlySpan<byte> start) =>
        start is [(byte)'I', (byte)'I', 42 or 43, 0, ..] or [(byte)'M', (byte)'M', 0, 42 or 43, ..];

    public override void Read(CellRange range, CellSink sink) =>
        Guard(() => _tiff.IsTiled() ? ReadTiles(range, sink) : ReadStrips(range, sink));

    public override void Dispose()
    {
        _tiff.Dispose();
        base.Dispose();
    }

    private static double? Parse(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : null;

    private static void WidenAll<T>(ReadOnlySpan<byte> bytes, int stride, Span<double> values)
        where T : struct, INumber<T>
    {
        var samples = MemoryMarshal.Cast<byte, T>(bytes);
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = double.CreateTruncating(samples[i * stride]);
        }
    }

    [GeneratedRegex("<Item ([^>]*)>([^<]*)<")]
    private static partial Regex Items();

    private Widen WidenerOf(SampleFormat format, int bits) => (format, bits) switch
    {
        (SampleFormat.INT, 8) => WidenAll<sbyte>,
        (SampleFormat.INT, 16) => WidenAll<short>,
        (SampleFormat.INT, 32) => WidenAll<int>,
        (SampleFormat.INT, 64) => WidenAll<long>,
        (SampleFormat.UINT or SampleFormat.VOID, 8) => WidenAll<byte>,
        (SampleFormat.UINT or SampleFormat.VOID, 16) => WidenAll<ushort>,
        (SampleFormat.UINT or SampleFormat.VOID, 32) => WidenAll<uint>,
        (SampleFormat.UINT, 64) => WidenAll<ulong>,
        (SampleFormat.IEEEFP, 16) => WidenAll<Half>,
        (SampleFormat.IEEEFP, 32) => WidenAll<float>,
        (SampleFormat.IEEEFP, 64) => WidenAll<double>,
        _ => throw _source.Error(
            null, $"its kind of cell, of {bits} bits, is not read; convert it with gdal_translate -ot Float32"),
    };

    private void RequireKnownCompression()
    {
        int code = Number(TiffTag.COMPRESSION);
        bool isPredicted = _tiff.IsCodecConfigured((Compression)code) && code is 5 or 8 or 32946
            && Number(TiffTag.PREDICTOR) == (int)Predictor.HORIZONTAL;
        if (!_tiff.IsCodecConfigured((Compression)code) || (isPredicted && Number(TiffTag.BITSPERSAMPLE) == 64))
        {
            string name = code switch { 34887 => "LERC", 34925 => "LZMA", 50000 => "Zstandard", _ => $"method {code}" };
            throw _source.Error(
                null,
                $"it is compressed with {(isPredicted ? "predictor 2 on 64 bits" : name)}, which is not read; convert "
                + "it with gdal_translate -co COMPRESS=DEFLATE");
        }
    }

    /// <summary>Refuses a size that the stored bytes cannot hold, before memory is taken for it.</summary>
    private void RequireRoomForCells(int bits, long length)
    {
        double bytes = (double)Columns * Rows * bits / 8;
        if (Guard(() => Counts.Any(count => count > length)
            || (!Counts.Contains(0) && bytes > Counts.Sum(count => (double)count) * MostCompression)))
        {
            throw Damaged();
        }
    }

    /// <summary>By the file's tags, or else by a world file beside it, which gives the first cell's centre.</summary>
    private Placement Place(bool isPixelPoint, string path)
    {
        static Placement FromCentre(Placement centre) => centre with { Origin = centre.At(-0.5, -0.5) };
        Placement? own = (Values<double>(PixelScale), Values<double>(TiePoint), Values<double>(Matrix)) switch
        {
            ([var width, var height, ..], [var column, var row, _, var x, var y, ..], _) =>
                Placement.NorthUp(x - (column * width), y + (row * Math.Abs(height)), width, Math.Abs(height)),
            (_, _, [var a, var b, _, var x, var c, var d, _, var y, ..]) => new(new(x, y), new(a, c), new(b, d)),
            _ => null,
        };
        string? world = ((string[])[".tfw", ".TFW", ".tifw", ".wld"]).Select(end => Path.ChangeExtension(path, end))
            .FirstOrDefault(file => File.Exists(file) && new FileInfo(file).Length < 4096);
        return own is { } tagged ? (isPixelPoint ? FromCentre(tagged) : tagged)
            : world is not null && File.ReadLines(world).Select(Parse).OfType<double>().ToArray()
                is [var acrossX, var acrossY, var downX, var downY, var east, var north]
                ? FromCentre(new(new(east, north), new(acrossX, acrossY), new(downX, downY)))
            : throw _source.Error(null, "the TIFF does not say where it lies; export it as GeoTIFF from a GIS");
    }

    private bool ReadStrips(CellRange range, CellSink sink)
    {
        // A compressed strip can be read only from its start.
        int height = Number(TiffTag.ROWSPERSTRIP) is > 0 and int rows ? Math.Min(rows, Rows) : Rows;
        var (line, values) = (Buffer((long)Columns * _stride), new double[range.EndColumn - range.Column]);
        for (int row = range.Row - (range.Row % height); row < range.EndRow; row++)
        {
            if (IsLeftOut(row / height))
            {
                values.AsSpan().Fill(NoData ?? 0);
            }
            else
            {
                _widen(
                    _tiff.ReadScanline(line, row, 0)
                        ? line.AsSpan(range.Column * _stride * _sampleBytes)
                        : throw Damaged(),
                    _stride,
                    values);
            }

            if (row >= range.Row)
            {
                sink(range.Column, row, values);
            }
        }

        return true;
    }

    private bool ReadTiles(CellRange range, CellSink sink)
    {
        var (width, height) = (Number(TiffTag.TILEWIDTH), Number(TiffTag.TILELENGTH));
        var (tile, values) = (Buffer((long)width * height * _stride), new double[width]);
        for (int top = range.Row - (range.Row % height); top < range.EndRow; top += height)
        {
            for (int left = range.Column - (range.Column % width); left < range.EndColumn; left += width)
            {
                int number = _tiff.ComputeTile(left, top, 0, 0), first = Math.Max(left, range.Column);
                var part = values.AsSpan(0, Math.Min(left + width, range.EndColumn) - first);
                bool isLeftOut = IsLeftOut(number);
                part.Fill(NoData ?? 0);
                if (!isLeftOut && _tiff.ReadEncodedTile(number, tile, 0, tile.Length) != tile.Length)
                {
                    throw Damaged();
                }

                for (int row = Math.Max(top, range.Row); row < Math.Min(top + height, range.EndRow); row++)
                {
                    if (!isLeftOut)
                    {
                        _widen(
                            tile.AsSpan((((row - top) * width) + first - left) * _stride * _sampleBytes), _stride,
                            part);
                    }

                    sink(first, row, part);
                }
            }
        }

        return true;
    }

    /// <summary>A sparse file leaves out the strips or tiles that hold nothing.</summary>
    private bool IsLeftOut(int block) => Counts[block] == 0;

    private long[] Counts => field ??= _tiff.GetField(TiffTag.STRIPBYTECOUNTS)[0].TolongArray();

    private byte[] Buffer(long samples) =>
        samples * _sampleBytes is > 0 and <= MostBlockBytes and long bytes ? new byte[bytes] : throw Damaged();

    private int Number(TiffTag tag) => Guard(() => _tiff.GetFieldDefaulted(tag) is [var value, ..] ? value.ToInt() : 1);

    /// <summary>The values of a tag that LibTiff does not know, which come after their count.</summary>
    private T[] Values<T>(int tag)
        where T : struct =>
        Guard(() => _tiff.GetField((TiffTag)tag) is [.., var last] && last.GetBytes() is { } bytes
            ? MemoryMarshal.Cast<byte, T>(bytes).ToArray()
            : []);

    private string Text(int tag) => Encoding.UTF8.GetString(Values<byte>(tag)).TrimEnd('\0');

    /// <summary>One of GDAL's properties of the first band, or nothing.</summary>
    private string Item(string role) =>
        Items().Matches(Text(GdalMetadata))
            .FirstOrDefault(item => item.Groups[1].Value.Contains($"role=\"{role}\"", StringComparison.Ordinal)
                && item.Groups[1].Value.Contains("sample=\"0\"", StringComparison.Ordinal))?.Groups[2].Value ?? "";

    private InputException Damaged() => _source.Error(null, "the TIFF is damaged or cut off; copy or export it again");

    /// <summary>LibTiff prints its complaints, and meets some damage with any kind of exception.</summary>
    private T Guard<T>(Func<T> step)
    {
        using var silence = QuietTiff.Begin();
        try
        {
            return step();
        }
        catch (Exception e) when (e is not InputException)
        {
            throw e is IOException ? _source.Failed(e) : Damaged();
        }
    }

    private sealed class KeptOpen : TiffStream
    {
        public override void Close(object clientData)
        {
        }
    }
}
