using System.Runtime.CompilerServices;
using System.Text;

namespace Viscount.IO.Text;

/// <summary>
/// A window on a stream of text, as UTF-8 whatever it was saved in. Every reader takes its bytes from here.
/// </summary>
internal sealed class TextInput : Source
{
    /// <summary>The most bytes in one row, one WKT geometry or one JSON token.</summary>
    public const int MaxRecord = 128_000_000;

    private const int Block = 1 << 16;

    private readonly Stream _stream;
    private byte[] _buffer = new byte[2 * Block];
    private int _start;
    private int _end;

    public TextInput(Stream stream, ReadOptions? options)
        : base(options)
    {
        _stream = stream;
        while (_end < 4 && Fill())
        {
        }

        if (DetectWideEncoding(Unread) is { } encoding)
        {
            _stream = Encoding.CreateTranscodingStream(
                new RewoundStream(Unread.ToArray(), _stream), encoding, Encoding.UTF8, leaveOpen: true);
            (_end, Ended) = (0, false);
            while (_end < 3 && Fill())
            {
            }
        }

        _start = Unread.StartsWith(ByteOrderMark) ? ByteOrderMark.Length : 0;
        RefuseBinary();
    }

    public static ReadOnlySpan<byte> Blanks => " \t\r\n"u8;

    public static ReadOnlySpan<byte> ByteOrderMark => "\uFEFF"u8;

    /// <summary>What has arrived and is not consumed. It moves at the next <see cref="Fill"/>.</summary>
    public Span<byte> Unread
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _buffer.AsSpan(_start, _end - _start);
    }

    /// <summary>Whether nothing follows <see cref="Unread"/>.</summary>
    public bool Ended { get; private set; }

    /// <summary>Drops spaces, tabs and no-break spaces from both ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<byte> Trim(ReadOnlySpan<byte> text)
    {
        while (text is [(byte)' ' or (byte)'\t', ..] or [0xC2, 0xA0, ..])
        {
            text = text[(text[0] == 0xC2 ? 2 : 1)..];
        }

        while (text is [.., (byte)' ' or (byte)'\t'] or [.., 0xC2, 0xA0])
        {
            text = text[..^(text[^1] == 0xA0 ? 2 : 1)];
        }

        return text;
    }

    public void Consume(int bytes) => _start += bytes;

    /// <summary>
    /// Appends to <see cref="Unread"/>, waiting only for the first byte. False if the input has ended.
    /// </summary>
    public bool Fill()
    {
        int kept = _end - _start;
        if (kept > MaxRecord)
        {
            throw Error(
                null,
                "one row, geometry or value is longer than the limit of 128 MB; look for an unclosed quote or bracket, "
                    + "or split it");
        }

        // Callers rescan an unfinished record after each call. Doubling what has arrived of a long one keeps the total
        // time linear.
        int wanted = kept < Block ? 1 : Math.Min(kept, MaxRecord + 1 - kept);
        var target = kept + wanted > _buffer.Length ? new byte[kept + wanted] : _buffer;
        Unread.CopyTo(target);
        (_buffer, _start, _end) = (target, 0, kept);
        if (!Ended)
        {
            try
            {
                _end += _stream.ReadAtLeast(_buffer.AsSpan(kept), wanted, throwOnEndOfStream: false);
            }
            catch (IOException e) when (e is not InputException)
            {
                throw Failed(e);
            }

            Ended = _end - kept < wanted;
        }

        return _end > kept;
    }

    /// <summary>Goes by the byte-order mark, or by the zero bytes that ASCII has in UTF-16.</summary>
    private static Encoding? DetectWideEncoding(ReadOnlySpan<byte> start) => start switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xFF, 0xFE, ..] or [> 0, 0, > 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, > 0, 0, > 0, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };

    private void RefuseBinary()
    {
        if (UnreadFormats.OfStart(Unread, Name) is { } problem)
        {
            throw Error(null, problem);
        }

        if (Unread.StartsWith("AutoCAD Binary DXF"u8) || Unread is [(byte)'A', (byte)'C', (byte)'1', _, _, _, 0, ..])
        {
            throw Error(null, $"this is a {(Unread[1] == 'C' ? "DWG" : "binary DXF")} drawing; save it as ASCII DXF");
        }

        if (Unread is [0x1F, 0x8B, ..] or [(byte)'P', (byte)'K', 3, 4, ..])
        {
            throw Error(null, "this is a compressed file or a workbook; unpack it, or save it as CSV, GeoJSON or WKT");
        }

        if (Unread is [(byte)'B', (byte)'Z', (byte)'h', _, 0x31, 0x41, 0x59, 0x26, ..]
            or [0xFD, (byte)'7', (byte)'z', (byte)'X', ..] or [(byte)'7', (byte)'z', 0xBC, 0xAF, ..]
            or [0x28, 0xB5, 0x2F, 0xFD, ..])
        {
            throw Error(null, "this is packed with bzip2, xz, 7-Zip or Zstandard; unpack it, or pack it with gzip");
        }

        if (Unread is [0xFF, 0xE0, 4, (byte)'o', ..])
        {
            throw Error(null, "this is OpenStreetMap's o5m; convert it to .osm.pbf with osmconvert");
        }

        if (Unread[..Math.Min(Unread.Length, 64)].Contains((byte)0))
        {
            throw Error(null, "this is not a text file; convert it to CSV, GeoJSON or WKT");
        }
    }
}
