using Viscount.IO.Text;
using Viscount.Storage;

namespace Viscount.IO.Gis;

/// <summary>
/// The files that a reader has opened or created. Disposing closes them and deletes the temporary ones.
/// </summary>
internal sealed class OpenFiles(Source source) : IDisposable
{
    private const long MaxCopy = 4_000_000_000;

    private readonly List<Stream> _streams = [];

    public Stream Open(string path) => Keep(InputFile.Open(path));

    public FileStream Temporary() => Keep(new TemporaryFile(isNamed: true));

    /// <summary>The rest of a stream as a file, for formats that are not read from start to end.</summary>
    public FileStream AsFile(Stream stream)
    {
        if (stream is FileStream { CanSeek: true, Position: 0 } file && File.Exists(file.Name))
        {
            return file;
        }

        var copy = Temporary();
        byte[] block = new byte[1 << 16];
        for (int read; (read = stream.Read(block)) > 0;)
        {
            copy.Write(
                block,
                0,
                copy.Position + read <= MaxCopy
                    ? read
                    : throw source.Error(null, "the stream is longer than the limit of 4 GB; save it as a file"));
        }

        copy.Flush();
        copy.Position = 0;
        return copy;
    }

    public void Dispose() => _streams.ForEach(stream => stream.Dispose());

    private FileStream Keep(FileStream stream)
    {
        _streams.Add(stream);
        return stream;
    }
}
