namespace Viscount;

/// <summary>
/// A file that is written under a temporary name beside its place, and takes that place only once it is whole.
/// </summary>
public sealed class AtomicFile : IDisposable
{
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
            _temporary = Path.Combine(Path.GetDirectoryName(_path)!, $".viscount-{Path.GetRandomFileName()}.tmp");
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

            if (!OperatingSystem.IsWindows() && File.Exists(_path))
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

    /// <summary>The full path of the file that a path, or the link at it, stands for.</summary>
    public static string Resolve(string path) =>
        new FileInfo(path) is { LinkTarget: not null } link
            ? link.ResolveLinkTarget(returnFinalTarget: true)!.FullName
            : Path.GetFullPath(path);

    /// <summary>
    /// Deletes every unfinished file of the process, and blocks other threads from starting or committing one for good.
    /// Call it only when the process is about to end, as from a signal handler.
    /// </summary>
    public static void AbandonAll()
    {
        Gate.Enter();
        foreach (string path in Unfinished)
        {
            File.Delete(path);
        }
    }

    /// <summary>Flushes the contents to disk, and moves them to the path.</summary>
    /// <exception cref="IOException">With a sentence that names the file.</exception>
    public void Commit()
    {
        try
        {
            _stream.Flush(flushToDisk: true);
            _stream.Dispose();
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
        UnauthorizedAccessException => "you may not write this file; check its permissions and its folder's.",
        _ => $"the file cannot be written ({cause.Message.Split(" : ")[0].TrimEnd('.')}); make room or choose "
            + "another place.",
    }, cause);

    /// <summary>Discards the contents, unless they were committed.</summary>
    public void Dispose()
    {
        _stream.Dispose();
        lock (Gate)
        {
            if (Unfinished.Remove(_temporary))
            {
                File.Delete(_temporary);
            }
        }
    }
}
