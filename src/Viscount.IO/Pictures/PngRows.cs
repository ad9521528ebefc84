using Hjg.Pngcs;

namespace Viscount.IO.Pictures;

/// <summary>Writes rows of 0xRRGGBB pixels as PNG, from the top down, to a stream that is left open.</summary>
internal sealed class PngRows
{
    private readonly PngWriter _png;
    private readonly byte[] _bytes;
    private int _row;

    public PngRows(Stream stream, int width, int height)
    {
        _png = new(stream, new ImageInfo(width, height, 8, false)) { ShouldCloseStream = false, CompLevel = 6 };
        _png.SetFilterType(FilterType.FILTER_NONE);
        _bytes = new byte[3 * width];
    }

    public void Write(ReadOnlySpan<int> pixels)
    {
        for (int x = 0; x < pixels.Length; x++)
        {
            (_bytes[3 * x], _bytes[(3 * x) + 1], _bytes[(3 * x) + 2]) =
                ((byte)(pixels[x] >> 16), (byte)(pixels[x] >> 8), (byte)pixels[x]);
        }

        _png.WriteRowByte(_bytes, _row++);
    }

    public void Finish() => _png.End();
}
