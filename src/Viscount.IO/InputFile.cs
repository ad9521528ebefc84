using Viscount.IO.Reading;

namespace Viscount.IO;

/// <summary>Opens and recognises input files as the readers do, for callers that pass them streams.</summary>
public static class InputFile
{
    /// <summary>The format that a path's extension stands for, before any ".gz"; null if it stands for none.</summary>
    public static FileFormat? FormatOf(string? path) => Formats.OfPath(path);

    /// <summary>Whether the rest of a stream starts like an index file.</summary>
    /// <param name="stream">The stream, which is replaced by one that still has the bytes that were looked at.</param>
    /// <param name="options">What messages call the stream.</param>
    /// <exception cref="InputException">The stream cannot be read.</exception>
    public static bool IsIndex(ref Stream stream, ReadOptions? options)
    {
        ArgumentNullException.ThrowIfNull(stream);
        return IndexInput.Starts(ref stream, options);
    }

    /// <summary>Opens a file for reading, even while another program has it open for writing.</summary>
    /// <exception cref="InputException">The file cannot be opened; the message says why.</exception>
    public static FileStream Open(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        try
        {
            // A spreadsheet that has the file open holds it for writing.
            return new FileStream(
                path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(path, null, e switch
            {
                _ when Directory.Exists(path) => "this is a folder; name a file in it",
                FileNotFoundException or DirectoryNotFoundException or ArgumentException =>
                    "there is no such file; check the path",
                { HResult: unchecked((int)0x80070020) } => "another program keeps this file to itself; close it there",
                UnauthorizedAccessException => "you may not read this file; check its permissions",
                _ => $"the file cannot be opened ({e.Message.TrimEnd('.')})",
            }, e);
        }
    }
}
