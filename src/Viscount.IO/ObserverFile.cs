using Viscount.IO.Reading;
using Viscount.IO.Text;

namespace Viscount.IO;

/// <summary>Reads observers: the rows of a table with x and y, or the points of a file in any scene format.</summary>
/// <remarks>Each observer is yielded as soon as it has arrived, and memory does not grow with their number.</remarks>
public static class ObserverFile
{
    /// <summary>The observers of a file, in order. Each enumeration opens it anew.</summary>
    /// <exception cref="InputException">Thrown while enumerating, on reaching the fault.</exception>
    public static IEnumerable<Point> Read(string path) => Read(path, null);

    /// <inheritdoc cref="Read(string)"/>
    public static IEnumerable<Point> Read(string path, ReadOptions? options)
    {
        using var stream = InputFile.Open(path);
        foreach (var observer in Read(stream, Formats.For(path, options)))
        {
            yield return observer;
        }
    }

    /// <summary>The observers in the rest of a stream, in order. The stream is left open.</summary>
    /// <exception cref="InputException">Thrown while enumerating, on reaching the fault.</exception>
    public static IEnumerable<Point> Read(Stream stream) => Read(stream, null);

    /// <inheritdoc cref="Read(Stream)"/>
    public static IEnumerable<Point> Read(Stream stream, ReadOptions? options)
    {
        using var reader = StepReader.OpenObservers(stream, options);
        foreach (var observer in ObserverPoints.Of(new Source(options), reader, options?.Scene))
        {
            yield return observer;
        }
    }
}
