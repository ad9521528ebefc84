using Viscount.IO.Coordinates;
using Viscount.IO.Reading;
using Viscount.IO.Writing;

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

    /// <summary>Reads a scene from the rest of a stream, and keeps the index open if the stream holds one.</summary>
    /// <param name="stream">The scene or index file, which is left open.</param>
    /// <param name="options">How to read it.</param>
    /// <param name="threads">The most threads to verify an index on, or null for all.</param>
    /// <returns>The scene, and the index, which the caller disposes of; null for any other file.</returns>
    /// <exception cref="InputException">The stream does not hold a scene.</exception>
    public static (Scene Scene, SceneIndex? Index) ReadWithIndex(
        Stream stream, ReadOptions? options = null, int? threads = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(threads ?? 1, nameof(threads));
        var scene = IndexInput.Read(stream, options, threads, out var index);
        return (scene, index is null ? null : new(index));
    }

    /// <summary>
    /// The same scene, sharing its memory, in the unit of length that a file in its coordinate system would have, with
    /// a Mercator's stretch. Null if it is in degrees, or names no system whose unit of length is known.
    /// </summary>
    public static Scene? InUnitOfSystem(Scene scene)
    {
        ArgumentNullException.ThrowIfNull(scene);
        return scene.Units == Units.Planar && Crs.Parse(scene.CoordinateSystem)?.Length is { } unit
            ? scene.With(Units.Planar, scene.CoordinateSystem, unit)
            : null;
    }

    /// <summary>
    /// A scene that was made in code, on the ground that some options give: their <see cref="ReadOptions.TerrainFile"/>
    /// in its coordinate system and unit, or else the terrain that it has, or a level.
    /// </summary>
    /// <exception cref="InputException">The file is no terrain, misses the scene, or is past the limit.</exception>
    public static Scene OnGround(Scene scene, ReadOptions options)
    {
        ArgumentNullException.ThrowIfNull(scene);
        ArgumentNullException.ThrowIfNull(options);
        return SceneGround.Apply(scene, new(options with { Name = options.Name ?? "the scene" }), options, null, null);
    }

    /// <summary>
    /// Writes a file, whole or not at all, in the format of its extension. Segments read back bit for bit,
    /// but open ones get no length.
    /// CSV and GeoJSON keep heights in the field "height"; WKT has no place for them. Only CSV keeps sloping tops,
    /// as z1 and z2. The ground is not written.
    /// </summary>
    /// <exception cref="ArgumentException">The extension is not .csv, .geojson, .json or .wkt.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    /// <exception cref="NotSupportedException">The scene has one-way walls, or tops that it cannot keep.</exception>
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
    /// <exception cref="NotSupportedException">The scene has one-way walls, or tops that it cannot keep.</exception>
    public static void Write(Scene scene, Stream stream, FileFormat format)
    {
        ArgumentNullException.ThrowIfNull(scene);
        SceneWriter.Write(scene, stream, format);
    }
}
