using Viscount.IO.Features;
using Viscount.IO.Reading;
using Viscount.IO.Text;

namespace Viscount.IO;

/// <summary>Reads the paths of routes: the lines of a file in any scene format or GPX, or a log of points.</summary>
/// <remarks>
/// Each line, ring or segment of a track is a path, in file order and with its repeated points. A file without lines
/// is one path through its points, cut wherever a column such as route or track_id changes. Paths are brought into the
/// system of <see cref="ReadOptions.Scene"/> as observers are. Time and memory are linear.
/// </remarks>
public static class RouteFile
{
    /// <summary>The paths in a file.</summary>
    /// <exception cref="InputException">The file cannot be opened, or is not in a format that is read.</exception>
    public static Point[][] Read(string path) => Read(path, null);

    /// <inheritdoc cref="Read(string)"/>
    public static Point[][] Read(string path, ReadOptions? options)
    {
        using var stream = InputFile.Open(path);
        return Read(stream, Formats.For(path, options));
    }

    /// <summary>The paths in the rest of a stream, which is left open.</summary>
    /// <exception cref="InputException">The stream is not in a format that is read.</exception>
    public static Point[][] Read(Stream stream) => Read(stream, null);

    /// <inheritdoc cref="Read(Stream)"/>
    public static Point[][] Read(Stream stream, ReadOptions? options)
    {
        ArgumentNullException.ThrowIfNull(stream);
        using var reader = Readers.Open(stream, Content.Routes, options);
        return [.. RouteLines.Of(new Source(options), reader, options?.Scene).Select(line => line.Points.ToArray())];
    }
}
