using System.IO.Compression;

namespace Viscount.IO.Text;

/// <summary>
/// Unpacks gzip as it arrives, within the limit on growth, and refuses a file that is damaged or cut off.
/// </summary>
internal sealed class GzipInput : ForwardStream
{
    private const string Damaged = "the gzip data is damaged or cut off; copy or pack the file again";

    private readonly Source _source;
    private readonly Packed _packed;
    private readonly GZipStream _gzip;
    private long _bytes;
    private bool _ended;

    private GzipInput(Stream stream, Source source)
    {
        (_source, _packed) = (source, new Packed(stream));
        _gzip = new GZipStream(_packed, CompressionMode.Decompress);
    }

    private static ReadOnlySpan<byte> Probe => "the end"u8;

    /// <summary>The stream's contents: unpacked if it starts as gzip does.</summary>
    public static Stream Unpack(Stream stream, Source source) =>
        RewoundStream.Peek(ref stream, 2, source) is [0x1F, 0x8B] ? new GzipInput(stream, source) : stream;

    public override int Read(byte[] buffer, int offset, int count)
    {
        if (_ended || count == 0)
        {
            return 0;
        }

        try
        {
            int read = _gzip.Read(buffer, offset, count);
            (_bytes, _ended) = (_bytes + read, read == 0);
            return _bytes > Unpacking.Limit(_packed.Bytes) ? throw _source.Error(null, Unpacking.Problem)
                : _ended && _packed.Ended && !EndedBetweenMembers() ? throw _source.Error(null, Damaged)
                : read;
        }
        catch (InvalidDataException)
        {
            throw _source.Error(null, Damaged);
        }
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            _gzip.Dispose();
            _packed.Dispose();
        }

        base.Dispose(disposing);
    }

    /// <summary>
    /// GZipStream reports no error for a truncated file. So a known gzip member is appended, which unpacks only if the
    /// file before it is whole.
    /// </summary>
    private bool EndedBetweenMembers()
    {
        using var member = new MemoryStream();
        using (var packer = new GZipStream(member, CompressionLevel.Fastest, leaveOpen: true))
        {
            packer.Write(Probe);
        }

        (member.Position, _packed.Rest) = (0, member);
        byte[] unpacked = new byte[Probe.Length + 1];
        return Probe.SequenceEqual(
            unpacked.AsSpan(0, _gzip.ReadAtLeast(unpacked, unpacked.Length, throwOnEndOfStream: false)));
    }

    private sealed class Packed(Stream stream) : ForwardStream
    {
        public Stream Rest { get; set; } = stream;

        public long Bytes { get; private set; }

        public bool Ended { get; private set; }

        public override int Read(byte[] buffer, int offset, int count)
        {
            int read = Rest.Read(buffer, offset, count);
            (Bytes, Ended) = (Bytes + read, read == 0);
            return read;
        }
    }
}
