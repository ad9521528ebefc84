namespace Viscount.IO.Text;

/// <summary>Opens files for reading, and says plainly why one cannot be.</summary>
internal static class InputFile
{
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
                UnauthorizedAccessException => "you may not read this file; check its permissions",
                _ => $"the file cannot be opened ({e.Message.TrimEnd('.')})",
            }, e);
        }
    }
}
