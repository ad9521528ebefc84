using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace Viscount.Storage;

/// <summary>The first bytes of an index file, as they lie in it. See docs/index-format.md.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly record struct IndexHeader(
    ulong Magic, uint Version, int Sections, Tag Kind, long BodyBytes, ulong Checksum)
{
    public const int Size = 48;

    /// <summary>
    /// Version 2 adds heights. A file without them is written as version 1, so that older releases open it.
    /// </summary>
    public const uint CurrentVersion = 3;

    /// <summary>The body has one checksum for each block of this size, so that all cores can verify it.</summary>
    public const int BlockBytes = 1 << 22;

    /// <summary>How many bytes <see cref="Starts"/> needs to see.</summary>
    public const int TellingBytes = 4;

    public long Blocks => (BodyBytes + BlockBytes - 1) / BlockBytes;

    public long FileBytes => BodyBytes + (Blocks * sizeof(ulong));

    private static ReadOnlySpan<byte> Signature => [0x89, (byte)'V', (byte)'C', (byte)'X', 0x0D, 0x0A, 0x1A, 0x0A];

    public static IndexHeader Of(uint version, string kind, int sections, long bodyBytes)
    {
        RequireLittleEndian();
        var header =
            new IndexHeader(MemoryMarshal.Read<ulong>(Signature), version, sections, Tag.Of(kind), bodyBytes, 0);
        return header with { Checksum = header.Hash() };
    }

    /// <summary>Whether input that starts with these bytes is an index file, possibly a truncated one.</summary>
    public static bool Starts(ReadOnlySpan<byte> start) =>
        !start.IsEmpty && Signature.StartsWith(start[..Math.Min(start.Length, TellingBytes)]);

    /// <summary>
    /// Reads a header. The checksum is verified before the version, so that damage is not mistaken for a newer release.
    /// </summary>
    public static IndexHeader Read(Stream stream, string name)
    {
        RequireLittleEndian();
        Span<byte> bytes = stackalloc byte[Size];
        int length = stream.ReadAtLeast(bytes, Size, throwOnEndOfStream: false);
        var header = MemoryMarshal.Read<IndexHeader>(bytes);
        if (length > 0 && !Starts(bytes[..length]))
        {
            throw new IndexFileException(name, "this is not a Viscount index; make one with viscount index");
        }

        if (length < Size)
        {
            throw IndexFileException.CutOff(name, $"after {length} bytes, within its header");
        }

        if (!bytes.StartsWith(Signature) || header.Checksum != header.Hash())
        {
            throw IndexFileException.Altered(name, "its header fails its checksum");
        }

        if (header.Version > CurrentVersion)
        {
            throw new IndexFileException(
                name,
                $"the index has format version {header.Version}, newer than the version {CurrentVersion} that this "
                    + "release reads; upgrade Viscount or rebuild the index");
        }

        bool isPossible = header is { Version: > 0, Sections: >= 0, BodyBytes: <= 1L << 52 }
            && header.BodyBytes % SectionEntry.Alignment == 0
            && header.BodyBytes >= SectionEntry.EndOfDirectory(header.Sections);
        return isPossible ? header : throw IndexFileException.Altered(name, "its header is impossible");
    }

    private static void RequireLittleEndian()
    {
        if (!BitConverter.IsLittleEndian)
        {
            throw new IOException(
                "Index files are used in place, which needs a little-endian processor; work from the scene instead.");
        }
    }

    private ulong Hash() =>
        XxHash3.HashToUInt64(MemoryMarshal.AsBytes(new ReadOnlySpan<IndexHeader>(in this))[..^sizeof(ulong)]);
}
