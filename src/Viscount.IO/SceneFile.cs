using Viscount.IO.Reading;
using Viscount.IO.Text;
using Viscount.IO.Writing;
using Viscount.Storage;

namespace Viscount.IO;

/// <summary>Reads and writes scenes.</summary>
/// <remarks>
/// Each pair of consecutive vertices is a segment, numbered in file order; nothing is closed, merged or dropped.
/// A coordinate becomes the nearest double. Reading takes linear time, and at its peak twice the scene's memory.
/// An index file, known by its first bytes, is verified and gives the scene that it holds.
/// </remarks>
public static class SceneFile
{
    /// <summary>Reads a scene from a file.</summary>
    /// <exception cref="InputException">The file cannot be opened, or is not a scene.</exception>
    public static Scene Read(string path) => Read(path, null);

    /// <inheritdoc cref="Read(string)"/>
    public static Scene Read(string path, ReadOptions? options)
    {
        using var stream = InputFile.Open(path);
        return Read(stream, Formats.For(path, options));
    }

    /// <summary>Reads a scene from the rest of a stream, which is left open.</summary>
    /// <exception cref="InputException">The stream does not hold a scene.</exception>
    public static Scene Read(Stream stream) => Read(stream, null);

    /// <inheritdoc cref="Read(Stream)"/>
    public static Scene Read(Stream stream, ReadOptions? options)
    {
        var scene = IndexInput.Read(stream, options, null, out var index);
        index?.Dispose();
        return scene;
    }

    /// <summary>
    /// Writes a file, whole or not at all, in the format of its extension. Segments read back bit for bit.
    /// </summary>
    /// <exception cref="ArgumentException">The extension is not .csv, .geojson, .json or .wkt.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void Write(Scene scene, string path)
    {
        var format = Formats.OfOutput(path)
            ?? throw new ArgumentException($"{path} does not end in .csv, .geojson, .json or .wkt.", nameof(path));
        using var file = new AtomicFile(path);
        Write(scene, file.Stream, format);
        file.Commit();
    }

    /// <summary>Writes a scene as UTF-8 to a stream, which is left open.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The format is one that is only read.</exception>
    public static void Write(Scene scene, Stream stream, FileFormat format)
    {
        ArgumentNullException.ThrowIfNull(scene);
        SceneWriter.Write(scene, new TextOutput(stream), format);
    }
}
