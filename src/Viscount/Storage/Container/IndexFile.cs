using System.IO.Hashing;
using System.Runtime.CompilerServices;
using Viscount.Runtime;

namespace Viscount.Storage;

/// <summary>
/// An open index file whose every byte has passed its checksum. Disposing of it leaves what was read valid.
/// </summary>
internal sealed class IndexFile : IDisposable
{
    private readonly Dictionary<(Tag Name, int Number), SectionEntry> _sections = [];
    private readonly Mapping _mapping;
    private readonly IndexHeader _header;
    private readonly string _name;
    private readonly int _threads;
    private Scene? _scene;

    private IndexFile(Mapping mapping, IndexHeader header, string name, int? threads)
    {
        (_mapping, _header, _name, _threads) = (mapping, header, name, threads ?? Environment.ProcessorCount);
        if (!All((int)header.Blocks, PassesChecksum))
        {
            throw IndexFileException.Altered(name, "its contents fail their checksum");
        }

        Kind = IndexKind.Named(header.Kind)
            ?? throw Error(
                $"the index is of the kind \"{header.Kind}\", which this release does not know; upgrade Viscount or "
                    + "rebuild the index");
        ReadDirectory();
    }

    public IndexKind Kind { get; }

    public uint Version => _header.Version;

    public long Bytes => _header.FileBytes;

    public Scene Scene => _scene ??= SceneSections.Read(this);

    public static IndexFile Open(string path)
    {
        using var stream =
            new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete, bufferSize: 0);
        return Open(stream, path);
    }

    /// <summary>Opens the rest of a stream, which may be closed afterwards.</summary>
    /// <exception cref="IndexFileException">It is not a sound index.</exception>
    public static IndexFile Open(Stream stream, string name, int? threads = null)
    {
        Mapping? mapping = null;
        try
        {
            bool inPlace = stream is FileStream { CanSeek: true, Position: 0 };
            var header = IndexHeader.Read(stream, name);
            using var copy = inPlace ? null : Spool.Copy(header, stream, name);
            var file = copy ?? (FileStream)stream;
            if (file.Length != header.FileBytes)
            {
                throw file.Length < header.FileBytes
                    ? IndexFileException.CutOff(name, $"after {file.Length:N0} of its {header.FileBytes:N0} bytes")
                    : IndexFileException.Altered(name, "it has grown");
            }

            mapping = new Mapping(file, header.FileBytes);
            var index = new IndexFile(mapping, header, name, threads);
            mapping = null;
            return index;
        }
        catch (Exception e) when (e is (IOException and not IndexFileException) or UnauthorizedAccessException)
        {
            throw new IndexFileException(name, $"reading the index failed ({e.Message.TrimEnd('.')})", e);
        }
        finally
        {
            mapping?.Dispose();
        }
    }

    public bool Has(string name) => _sections.ContainsKey((Tag.Of(name), 0));

    /// <summary>
    /// A section, without copying it. The caller must keep the result alive while reading it: see
    /// <see cref="Mapping"/>.
    /// </summary>
    public ReadOnlyMemory<T> Map<T>(string name, int number = 0)
        where T : unmanaged
    {
        var (offset, count) = Find<T>(name, number);
        return _mapping.Lend<T>(offset, count);
    }

    /// <summary>A section, as an array of its own.</summary>
    public T[] Copy<T>(string name)
        where T : unmanaged
    {
        var (offset, count) = Find<T>(name, 0);
        var values = LargeArray.Uninitialized<T>(count);
        _mapping.Span<T>(offset, count).CopyTo(values);
        GC.KeepAlive(_mapping);
        return values;
    }

    public T Value<T>(string name)
        where T : unmanaged => Copy<T>(name) is [var value] ? value : throw Malformed(name);

    /// <summary>Whether a check passes for each number below a count. A large file is checked on all threads.</summary>
    public bool All(int count, Func<int, bool> passes)
    {
        void Check(int i, ParallelLoopState loop)
        {
            if (!passes(i))
            {
                loop.Stop();
            }
        }

        bool all = _header.Blocks == 1
            ? Enumerable.Range(0, count).All(passes)
            : Parallel.For(0, count, new() { MaxDegreeOfParallelism = _threads }, Check).IsCompleted;
        GC.KeepAlive(_mapping);
        return all;
    }

    public void RequireKind(IndexKind kind)
    {
        if (Kind != kind)
        {
            throw Error(
                $"this is a {Kind.Name} index, where a {kind.Name} index is needed; build one from it with "
                    + "viscount index");
        }
    }

    /// <summary>Refuses a section whose contents are impossible, although its checksum is right.</summary>
    public void Require(bool sound, string section)
    {
        if (!sound)
        {
            throw Malformed(section);
        }
    }

    public IndexFileException Malformed(string section) =>
        Error($"the index is malformed in its section \"{section}\"; rebuild it");

    public IndexFileException Error(string problem) => new(_name, problem);

    public void Dispose() => _mapping.Dispose();

    private (long Offset, int Count) Find<T>(string name, int number)
        where T : unmanaged
    {
        bool found = _sections.TryGetValue((Tag.Of(name), number), out var entry);
        var (count, rest) = Math.DivRem(entry.Bytes, Unsafe.SizeOf<T>());
        Require(found && entry.Type == SectionEntry.TypeOf<T>() && rest == 0 && count <= Array.MaxLength, name);
        return (entry.Offset, (int)count);
    }

    private bool PassesChecksum(int block)
    {
        long start = (long)block * IndexHeader.BlockBytes;
        var bytes = _mapping.Span<byte>(start, (int)Math.Min(_header.BodyBytes - start, IndexHeader.BlockBytes));
        return XxHash3.HashToUInt64(bytes)
            == _mapping.Span<ulong>(_header.BodyBytes + ((long)block * sizeof(ulong)), 1)[0];
    }

    private void ReadDirectory()
    {
        long end = SectionEntry.EndOfDirectory(_header.Sections);
        foreach (var entry in _mapping.Span<SectionEntry>(IndexHeader.Size, _header.Sections))
        {
            if (entry.Offset != SectionEntry.Align(end) || entry.Bytes < 0
                || entry.Bytes > _header.BodyBytes - entry.Offset
                || !_sections.TryAdd((entry.Name, entry.Number), entry))
            {
                throw Malformed(entry.Name.ToString());
            }

            end = entry.Offset + entry.Bytes;
        }
    }
}
