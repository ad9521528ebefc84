namespace Viscount;

/// <summary>
/// A file that is written under a temporary name beside its place, and takes that place only once it is whole.
/// </summary>
/// <remarks>A named pipe or a device cannot be replaced, so it is written into directly.</remarks>
public sealed class AtomicFile : IDisposable
{
    private const int MostLinks = 40;

    // Windows gives this when another program has a file open, and does not share it.
    private const int SharingViolation = unchecked((int)0x80070020);

    private static readonly Lock Gate = new();
    private static readonly HashSet<string> Unfinished = [];

    private readonly string _name;
    private readonly string _path;
    private readonly string _temporary;
    private readonly FileStream _stream;

    /// <summary>Starts writing. A file at the path stays as it is until <see cref="Commit"/>.</summary>
    /// <exception cref="IOException">With a sentence that names the file.</exception>
    public AtomicFile(string path)
    {
        _name = path;
        try
        {
            _path = Resolve(path);
            _temporary = Path.Join(Path.GetDirectoryName(_path), $".viscount-{Path.GetRandomFileName()}.tmp");
            if (OpenPipeOrDevice(path, _path) is { } direct)
            {
                (_stream, IsPipeOrDevice) = (direct, true);
                return;
            }

            var options = new FileStreamOptions
            {
                Mode = FileMode.CreateNew,
                Access = FileAccess.Write,
                Share = FileShare.Delete,
                BufferSize = 0,
            };
            if (Directory.Exists(_path) || (File.Exists(_path) && new FileInfo(_path).IsReadOnly))
            {
                throw new UnauthorizedAccessException();
            }

            if (File.Exists(_path) && OperatingSystem.IsWindows())
            {
                // A file that a spreadsheet holds cannot be replaced, which is better known before the work than after.
                File.OpenHandle(_path, FileMode.Open, FileAccess.Write, FileShare.None).Dispose();
            }
            else if (File.Exists(_path) && !OperatingSystem.IsWindows())
            {
                options.UnixCreateMode = File.GetUnixFileMode(_path);
            }

            lock (Gate)
            {
                _stream = new FileStream(_temporary, options);
                Unfinished.Add(_temporary);
            }
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw Failure(e);
        }
    }

    /// <summary>Where to write the contents.</summary>
    public Stream Stream => _stream;

    /// <summary>Whether the path is a named pipe or a device, which gets the contents as they are written.</summary>
    public bool IsPipeOrDevice { get; }

    /// <summary>The full path of the file that a path stands for, with every link along it followed.</summary>
    public static string Resolve(string path)
    {
        int links = 0;
        string Follow(string full)
        {
            if (Path.GetDirectoryName(full) is not { } parent)
            {
                return full;
            }

            // A link's target is relative to the folder that the link is really in.
            string folder = Follow(parent), here = Path.Join(folder, Path.GetFileName(full));
            return new FileInfo(here).LinkTarget is not { } target ? here
                : ++links <= MostLinks ? Follow(Path.GetFullPath(target, folder))
                : throw new IOException($"Too many levels of symbolic links in '{path}'.");
        }

        string whole = Path.GetFullPath(path);
        return IsWindowsDevice(whole) ? whole : Follow(whole);
    }

    /// <summary>
    /// Deletes every unfinished file of the process, and blocks other threads from starting or committing one for good.
    /// Call it only when the process is about to end, as from a signal handler.
    /// </summary>
    public static void AbandonAll()
    {
        Gate.Enter();
        foreach (string path in Unfinished.ToArray())
        {
            Discard(path);
        }
    }

    /// <summary>Flushes the contents to disk, and moves them to the path.</summary>
    /// <exception cref="IOException">With a sentence that names the file.</exception>
    public void Commit()
    {
        try
        {
            _stream.Flush(flushToDisk: !IsPipeOrDevice);
            _stream.Dispose();
            if (IsPipeOrDevice)
            {
                return;
            }

            lock (Gate)
            {
                File.Move(_temporary, _path, overwrite: true);
                Unfinished.Remove(_temporary);
            }
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw Failure(e);
        }
    }

    /// <summary>An exception for a failure to write, which names the user's file and not the temporary one.</summary>
    public IOException Failure(Exception cause) => new($"{_name}: " + cause switch
    {
        _ when Directory.Exists(_name) => "this is a folder; name a file to write.",
        DirectoryNotFoundException or FileNotFoundException =>
            "its folder does not exist; create it or choose another.",
        { HResult: SharingViolation } => "another program has this file open; close it there or choose another name.",
        UnauthorizedAccessException => "you may not write this file; check its permissions and its folder's.",
        _ => $"the file cannot be written ({cause.Message.Split(" : ")[0].TrimEnd('.')}); make room or choose "
            + "another place.",
    }, cause);

    /// <summary>Discards the contents, unless they were committed.</summary>
    public void Dispose()
    {
        _stream.Dispose();
        Discard(_temporary);
    }

    /// <summary>Has <see cref="AbandonAll"/> delete a temporary file too.</summary>
    internal static void Track(string path)
    {
        lock (Gate)
        {
            Unfinished.Add(path);
        }
    }

    /// <summary>Deletes a temporary file, unless that has been done or it has been committed.</summary>
    internal static void Discard(string path)
    {
        lock (Gate)
        {
            try
            {
                if (Unfinished.Remove(path))
                {
                    File.Delete(path);
                }
            }
            catch (Exception e) when (e is IOException or UnauthorizedAccessException)
            {
                // On Windows, SQLite or a virus scanner may still have it open. That must not fail the work.
            }
        }
    }

    /// <summary>Whether a full path is one such as that of NUL or of a named pipe.</summary>
    private static bool IsWindowsDevice(string full) => OperatingSystem.IsWindows()
        && full.StartsWith(@"\\.\", StringComparison.Ordinal) && full is not [_, _, _, _, _, ':', ..];

    /// <summary>Opens a pipe or a device for writing, and waits for a pipe's reader. Null for any other path.</summary>
    /// <remarks>
    /// .NET does not tell a file's type. Pipes and devices have no length, but unlike an empty file a pipe cannot seek
    /// and a device cannot be truncated.
    /// </remarks>
    private static FileStream? OpenPipeOrDevice(string path, string resolved)
    {
        if (IsWindowsDevice(resolved))
        {
            return new FileStream(resolved, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        }

        if (OperatingSystem.IsWindows() || !File.Exists(path)
            || new FileInfo(resolved) is { Exists: true, Length: > 0 })
        {
            return null;
        }

        FileStream stream;
        try
        {
            stream = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (FileNotFoundException)
        {
            // A link to a file that is yet to be made.
            return null;
        }

        if (stream.CanSeek && IsRegular(stream))
        {
            stream.Dispose();
            return null;
        }

        return stream;
    }

    private static bool IsRegular(FileStream stream)
    {
        var written = File.GetLastWriteTimeUtc(stream.SafeFileHandle);
        try
        {
            stream.SetLength(stream.Length);
        }
        catch (IOException)
        {
            return false;
        }

        try
        {
            File.SetLastWriteTimeUtc(stream.SafeFileHandle, written);
        }
        catch (UnauthorizedAccessException)
        {
            // Only a file's owner may set its time back.
        }

        return true;
    }
}
