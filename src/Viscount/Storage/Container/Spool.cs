using System.Runtime.InteropServices;

namespace Viscount.Storage;

/// <summary>Copies an index that arrives through a pipe to a temporary file, since only a file can be mapped.</summary>
internal static class Spool
{
    /// <summary>The header and the rest of the stream, up to a little past the end that the header promises.</summary>
    public static FileStream Copy(in IndexHeader header, Stream rest, string name)
    {
        FileStream? file = null;
        try
        {
            file = new TemporaryFile(isNamed: false);
            file.Write(MemoryMarshal.AsBytes(new ReadOnlySpan<IndexHeader>(in header)));
            byte[] buffer = new byte[1 << 16];
            while (file.Position <= header.FileBytes && rest.Read(buffer, 0, buffer.Length) is > 0 and int read)
            {
                file.Write(buffer, 0, read);
            }

            file.Flush();
            return file;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            file?.Dispose();
            throw new IndexFileException(
                name,
                $"the index cannot be copied to the temporary folder ({e.Message.Split(" : ")[0].TrimEnd('.')}); give "
                    + "it as a file",
                e);
        }
    }
}
