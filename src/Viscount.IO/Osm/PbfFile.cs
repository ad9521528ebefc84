using System.Buffers.Binary;
using System.IO.Compression;
using Google.Protobuf;
using Viscount.IO.Text;

namespace Viscount.IO.Osm;

/// <summary>
/// Takes an .osm.pbf file apart, one block at a time. Each is a length, a BlobHeader and a Blob, as fileformat.proto
/// defines them.
/// </summary>
internal sealed class PbfFile(Stream stream, Source source, OsmData data)
{
    public const long MaxBytes = 250_000_000;

    // The format's own limits.
    private const int MaxHeader = 64 << 10, MaxBlob = 32 << 20;

    private const string Rewrite = "write the file again with osmium cat";
    private const string TooLarge = $"it is larger than the limit of 250 MB for a .pbf file; {OsmData.Remedy}";

    private readonly byte[] _chunk = new byte[1 << 16];
    private long _packed;
    private long _unpacked;

    /// <summary>Whether the rest of a stream starts with the header block. Text is told by its first bytes.</summary>
    public static bool Starts(ref Stream stream, Source source) =>
        RewoundStream.Peek(ref stream, 4, source) is [0, 0, _, _]
        && RewoundStream.Peek(ref stream, 64, source).AsSpan().IndexOf("\n\tOSMHeader"u8) >= 4;

    public void Read()
    {
        if (stream.CanSeek && stream.Length - stream.Position > MaxBytes)
        {
            throw source.Error(null, TooLarge);
        }

        for (long start = 0; ; start = _packed)
        {
            try
            {
                if (!ReadBlock())
                {
                    return;
                }
            }
            catch (Exception e) when (e is InvalidProtocolBufferException or InvalidDataException or OverflowException)
            {
                throw source.Error(
                    $"the block at byte {start}", "the data is damaged; copy or download the file again");
            }
            catch (FormatException e)
            {
                throw source.Error($"the block at byte {start}", e.Message);
            }
            catch (IOException e) when (e is not InputException)
            {
                throw source.Failed(e);
            }
        }
    }

    private static void CheckFeatures(byte[] header)
    {
        using var message = new PbfMessage(header);
        while (message.Next(header.Length) is > 0 and int field)
        {
            if (field != 4)
            {
                message.Skip();
            }
            else if (message.Bytes().ToStringUtf8() is not ("OsmSchema-V0.6" or "DenseNodes" or "LocationsOnWays")
                and var feature)
            {
                throw new FormatException(feature == "HistoricalInformation"
                    ? $"this is a history file; {OsmData.History}"
                    : $"the file needs the feature {Messages.Quote(feature)}, which is not read; {Rewrite}");
            }
        }
    }

    private bool ReadBlock()
    {
        byte[] length = Copy(stream, 4);
        if (length.Length == 0)
        {
            return false;
        }

        _packed += 4;
        byte[] header =
            Take(BinaryPrimitives.ReadInt32BigEndian(length.Length == 4 ? length : throw CutOff()), MaxHeader);
        using var message = new PbfMessage(header);
        (string? type, long size) = (null, -1);
        while (message.Next(header.Length) is > 0 and int field)
        {
            switch (field)
            {
                case 1: type = message.Bytes().ToStringUtf8(); break;
                case 3: size = message.Number(); break;
                default: message.Skip(); break;
            }
        }

        // The format asks that blocks of other types be passed over.
        byte[] blob = Take(type is null ? -1 : size, MaxBlob);
        if (type == "OSMHeader")
        {
            CheckFeatures(Unpack(blob));
        }
        else if (type == "OSMData")
        {
            new PbfBlock(source, data).Read(Unpack(blob));
        }

        return true;
    }

    private static FormatException CutOff() => new("the file is cut off; copy or download it again");

    private byte[] Take(long size, int most)
    {
        if (size < 0 || size > most)
        {
            throw new InvalidDataException();
        }

        return (_packed += size) > MaxBytes ? throw source.Error(null, TooLarge)
            : Copy(stream, (int)size) is var bytes && bytes.Length == size ? bytes
            : throw CutOff();
    }

    /// <summary>Takes memory only for bytes that arrive, whatever length the file has promised.</summary>
    private byte[] Copy(Stream from, int most)
    {
        using var bytes = new MemoryStream();
        while (bytes.Length < most
            && from.Read(_chunk, 0, Math.Min(_chunk.Length, most - (int)bytes.Length)) is > 0 and int read)
        {
            bytes.Write(_chunk, 0, read);
        }

        return bytes.ToArray();
    }

    private byte[] Unpack(byte[] blob)
    {
        using var message = new PbfMessage(blob);
        (byte[]? bytes, long size) = (null, -1);
        while (message.Next(blob.Length) is > 0 and int field)
        {
            switch (field)
            {
                case 1: bytes = message.Bytes().ToByteArray(); break;
                case 2: size = message.Number(); break;
                case 3: bytes = Inflate(message.Bytes().ToByteArray()); break;
                case >= 4 and <= 7:
                    string method = field switch { 4 => "LZMA", 5 => "bzip2", 6 => "LZ4", _ => "Zstandard" };
                    throw new FormatException($"it is packed with {method}, and only zlib is read; {Rewrite}");
                default: message.Skip(); break;
            }
        }

        return bytes is null || (size >= 0 && size != bytes.Length) ? throw new InvalidDataException() : bytes;
    }

    private byte[] Inflate(byte[] packed)
    {
        using var zlib = new ZLibStream(new MemoryStream(packed), CompressionMode.Decompress);
        byte[] bytes = Copy(zlib, MaxBlob + 1);
        return bytes.Length > MaxBlob ? throw new FormatException($"it unpacks past the limit of 32 MiB; {Rewrite}")
            : (_unpacked += bytes.Length) > Unpacking.Limit(_packed) ? throw source.Error(null, Unpacking.Problem)
            : bytes;
    }
}
