using Viscount.IO.Reading;
using Viscount.IO.Text;

namespace Viscount.IO;

/// <summary>
/// Reads targets: segment numbers or object names, one a line, or in one column of a table with a header.
/// </summary>
public static class TargetFile
{
    /// <summary>
    /// The distinct targets, ascending, for <see cref="VisibilityOptions.Targets"/>. A name stands for every object
    /// that bears it.
    /// </summary>
    /// <exception cref="InputException">
    /// The input cannot be read, or names something that the scene does not have.
    /// </exception>
    public static int[] Read(string path, Scene scene, CountBy by) => Read(path, scene, by, null);

    /// <inheritdoc cref="Read(string, Scene, CountBy)"/>
    public static int[] Read(string path, Scene scene, CountBy by, ReadOptions? options)
    {
        using var stream = InputFile.Open(path);
        return Read(stream, scene, by, Formats.For(path, options));
    }

    /// <inheritdoc cref="Read(string, Scene, CountBy)"/>
    public static int[] Read(Stream stream, Scene scene, CountBy by, ReadOptions? options)
    {
        ArgumentNullException.ThrowIfNull(scene);
        return new TargetReader(new TextInput(GzipInput.Unpack(stream, new(options)), options), scene, by).Read();
    }
}
