namespace Viscount.Storage;

/// <summary>A private file in the temporary folder, which is gone once it is closed.</summary>
internal sealed class TemporaryFile : FileStream
{
    private readonly bool _isNamed;

    /// <param name="isNamed">
    /// Whether others may open it by its name, as SQLite does. Such a file is left behind if the process is killed,
    /// where any other is removed by the system. On Windows, SQLite cannot open a file that is marked for that.
    /// </param>
    public TemporaryFile(bool isNamed)
        : base(Path.Combine(Path.GetTempPath(), $"viscount-{Path.GetRandomFileName()}"), OptionsFor(isNamed))
    {
        _isNamed = isNamed;
        if (isNamed)
        {
            AtomicFile.Track(Name);
        }
        else if (!OperatingSystem.IsWindows())
        {
            File.Delete(Name);
        }
    }

    protected override void Dispose(bool disposing)
    {
        try
        {
            base.Dispose(disposing);
        }
        finally
        {
            if (_isNamed)
            {
                AtomicFile.Discard(Name);
            }
        }
    }

    private static FileStreamOptions OptionsFor(bool isNamed)
    {
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.ReadWrite,
            Share = FileShare.ReadWrite | FileShare.Delete,
        };
        if (OperatingSystem.IsWindows())
        {
            options.Options = isNamed ? FileOptions.None : FileOptions.DeleteOnClose;
        }
        else
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        return options;
    }
}
