using System.Diagnostics;
using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Viscount.Storage;

/// <summary>Collects the sections of an index file, without copying them, and writes them in one pass.</summary>
internal sealed class IndexWriter
{
    private readonly List<(SectionEntry Entry, Action<Body> Write)> _sections = [];
    private readonly IndexKind _kind;
    private readonly uint _version;

    public IndexWriter(IndexKind kind, Scene scene)
    {
        // A file has the lowest version that holds its scene, so that older releases read all that they can.
        (_kind, _version) = (kind, scene.Ground is not null || scene.HasSlopingTops ? 3u : scene.HasHeights ? 2u : 1u);
        SceneSections.Add(this, scene);
    }

    public void Add<T>(string name, ReadOnlyMemory<T> values, int number = 0)
        where T : unmanaged =>
        _sections.Add((new(Tag.Of(name), number, SectionEntry.TypeOf<T>(), 0, (long)values.Length * Unsafe.SizeOf<T>()),
            body => body.Write(values)));

    public void AddValue<T>(string name, T value)
        where T : unmanaged => Add<T>(name, new[] { value });

    /// <summary>Writes a file whole, or leaves the one at the path as it was.</summary>
    public void Save(string path)
    {
        using var file = new AtomicFile(path);
        try
        {
            WriteTo(file.Stream);
        }
        catch (IOException e)
        {
            throw file.Failure(e);
        }

        file.Commit();
    }

    /// <summary>Writes to a stream, which need not seek and is left open.</summary>
    /// <param name="stream">Where the file goes.</param>
    /// <param name="progress">Told the fraction written.</param>
    public void WriteTo(Stream stream, Action<double>? progress = null)
    {
        var directory = new SectionEntry[_sections.Count];
        long end = SectionEntry.EndOfDirectory(directory.Length);
        for (int i = 0; i < directory.Length; i++)
        {
            directory[i] = _sections[i].Entry with { Offset = SectionEntry.Align(end) };
            end = directory[i].Offset + directory[i].Bytes;
        }

        end = SectionEntry.Align(end);
        var body = new Body(stream, end, progress);
        body.Write<IndexHeader>(new[] { IndexHeader.Of(_version, _kind.Name, directory.Length, end) });
        body.Write<SectionEntry>(directory);
        foreach (var section in _sections)
        {
            body.Pad();
            section.Write(body);
        }

        body.Pad();
        body.Finish();
    }

    /// <summary>Gathers bytes into blocks, and ends the file with their checksums.</summary>
    private sealed class Body(Stream stream, long total, Action<double>? progress)
    {
        private static readonly byte[] Zeros = new byte[SectionEntry.Alignment];

        private readonly byte[] _block = new byte[Math.Min(total, IndexHeader.BlockBytes)];
        private readonly List<ulong> _checksums = [];
        private int _used;

        public void Write<T>(ReadOnlyMemory<T> values)
            where T : unmanaged
        {
            // A section may have more bytes than a span can count.
            const int Step = 1 << 20;
            for (var rest = values.Span; !rest.IsEmpty; rest = rest[Math.Min(rest.Length, Step)..])
            {
                Append(MemoryMarshal.AsBytes(rest[..Math.Min(rest.Length, Step)]));
            }

            // The values may lie in a mapped file.
            GC.KeepAlive(values);
        }

        public void Pad() => Append(Zeros.AsSpan(0, (int)SectionEntry.Align(_used) - _used));

        public void Finish()
        {
            if (_used > 0)
            {
                EndBlock();
            }

            Debug.Assert(_checksums.Count == (total + _block.Length - 1) / _block.Length, "One checksum a block.");
            stream.Write(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(_checksums)));
            stream.Flush();
        }

        private void Append(ReadOnlySpan<byte> bytes)
        {
            while (!bytes.IsEmpty)
            {
                int taken = Math.Min(bytes.Length, _block.Length - _used);
                bytes[..taken].CopyTo(_block.AsSpan(_used));
                bytes = bytes[taken..];
                _used += taken;
                if (_used == _block.Length)
                {
                    EndBlock();
                }
            }
        }

        private void EndBlock()
        {
            _checksums.Add(XxHash3.HashToUInt64(_block.AsSpan(0, _used)));
            stream.Write(_block, 0, _used);
            _used = 0;
            progress?.Invoke(Math.Min((double)_checksums.Count * _block.Length / total, 1));
        }
    }
}
