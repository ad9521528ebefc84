using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;

namespace Viscount.IO.Rasters;

/// <summary>A deflated GeoTIFF with one band: integers for counts, floats for estimates, otherwise doubles.</summary>
internal sealed class GeoTiffRaster : IRasterWriter
{
    private const int NoData = -1;
    private const int StripBytes = 1 << 18;

    /// <summary>A classic file ends at 4 GiB, and cells that do not compress grow a little.</summary>
    private const long MostClassicBytes = 4_000_000_000;

    private const TiffTag PixelScale = (TiffTag)33550, TiePoint = (TiffTag)33922, KeyDirectory = (TiffTag)34735;
    private const TiffTag KeyText = (TiffTag)GeoKeys.TextTag, GdalNoData = (TiffTag)42113;

    private readonly Sink _sink = new();
    private readonly Tiff _tiff;
    private readonly byte[] _line;
    private readonly MapMeasure _measure;
    private int _row;

    public GeoTiffRaster(Stream stream, MapGrid grid, GeoKeys? keys, MapMeasure measure)
    {
        int cellBytes = measure.IsCount ? sizeof(int) : sizeof(double);
        (_line, _measure) = (new byte[grid.Columns * cellBytes], measure);
        _tiff = Tiff.ClientOpen("map", grid.CellCount * cellBytes > MostClassicBytes ? "w8" : "w", stream, _sink);
        Require(_tiff is not null);
        Set(TiffTag.IMAGEWIDTH, grid.Columns);
        Set(TiffTag.IMAGELENGTH, grid.Rows);
        Set(TiffTag.SAMPLESPERPIXEL, 1);
        Set(TiffTag.BITSPERSAMPLE, 8 * cellBytes);
        Set(TiffTag.SAMPLEFORMAT, measure.IsWhole ? SampleFormat.INT : SampleFormat.IEEEFP);
        Set(TiffTag.PHOTOMETRIC, Photometric.MINISBLACK);
        Set(TiffTag.PLANARCONFIG, PlanarConfig.CONTIG);
        Set(TiffTag.ROWSPERSTRIP, Math.Clamp(StripBytes / _line.Length, 1, grid.Rows));
        Set(TiffTag.COMPRESSION, Compression.ADOBE_DEFLATE);
        Set(TiffTag.ZIPQUALITY, 3);

        SetList<double>(PixelScale, TiffType.DOUBLE, [grid.CellWidth, grid.CellHeight, 0]);
        SetList<double>(TiePoint, TiffType.DOUBLE, [0, 0, 0, grid.Left, grid.Top, 0]);
        SetText(GdalNoData, "-1");
        if (keys is not null)
        {
            SetList(KeyDirectory, TiffType.SHORT, Array.ConvertAll(keys.Directory, key => (short)key));
        }

        if (keys?.Text is { } text)
        {
            SetText(KeyText, text);
        }
    }

    public void Write(ReadOnlySpan<double> values)
    {
        var cells = MemoryMarshal.Cast<byte, int>(_line.AsSpan());
        var doubles = MemoryMarshal.Cast<byte, double>(_line.AsSpan());
        for (int i = 0; i < values.Length; i++)
        {
            double value = double.IsNaN(values[i]) ? NoData : values[i];
            if (_measure.IsCount)
            {
                cells[i] = _measure.IsWhole ? (int)value : BitConverter.SingleToInt32Bits((float)value);
            }
            else
            {
                doubles[i] = value;
            }
        }

        Require(_tiff.WriteScanline(_line, _row++));
    }

    public void Finish() => Require(_tiff.Flush());

    public void Dispose()
    {
        _sink.IsAbandoned = true;
        _tiff.Dispose();
    }

    private void Require([System.Diagnostics.CodeAnalysis.DoesNotReturnIf(false)] bool succeeded)
    {
        _sink.Failure?.Throw();
        if (!succeeded)
        {
            throw new IOException("the TIFF encoder failed");
        }
    }

    private void Set(TiffTag tag, params object[] values) => Require(_tiff.SetField(tag, values));

    private void SetList<T>(TiffTag tag, TiffType type, T[] values)
    {
        Declare(tag, type);
        Set(tag, values.Length, values);
    }

    private void SetText(TiffTag tag, string text)
    {
        Declare(tag, TiffType.ASCII);
        if (_tiff.FieldWithTag(tag).PassCount)
        {
            Set(tag, text.Length + 1, text + '\0');
        }
        else
        {
            Set(tag, text);
        }
    }

    private void Declare(TiffTag tag, TiffType type) =>
        _tiff.MergeFieldInfo(
            [
                new(
                    tag, TiffFieldInfo.Variable, TiffFieldInfo.Variable, type, FieldBit.Custom, true,
                    type != TiffType.ASCII, $"Tag {tag:D}"),
            ],
            1);

    /// <summary>
    /// Keeps the stream's first failure from LibTiff, which would print lines of its own and lose the cause. Leaves the
    /// stream open.
    /// </summary>
    private sealed class Sink : TiffStream
    {
        public ExceptionDispatchInfo? Failure { get; private set; }

        /// <summary>Closing flushes the encoder, which must add nothing to a file that is not to be finished.</summary>
        public bool IsAbandoned { get; set; }

        public override void Write(object clientData, byte[] buffer, int offset, int count) =>
            Try(() => base.Write(clientData, buffer, offset, count));

        public override long Seek(object clientData, long offset, SeekOrigin origin)
        {
            long position = offset;
            Try(() => position = base.Seek(clientData, offset, origin));
            return position;
        }

        /// <summary>Opening looks for a header, and the stream is new and cannot be read.</summary>
        public override int Read(object clientData, byte[] buffer, int offset, int count) => 0;

        public override void Close(object clientData)
        {
        }

        private void Try(Action step)
        {
            try
            {
                if (!IsAbandoned && Failure is null)
                {
                    step();
                }
            }
            catch (Exception e)
            {
                Failure = ExceptionDispatchInfo.Capture(e);
            }
        }
    }
}
