using Viscount.Planning;
using Viscount.Storage;

namespace Viscount;

public sealed partial class Estimator
{
    /// <summary>
    /// Opens an index file of the kind <c>sample</c>, which answers as the estimator did that was saved.
    /// </summary>
    /// <remarks>
    /// Every byte is verified. The file stays memory-mapped until the estimator is collected: meanwhile it may be
    /// deleted or renamed over where the system allows, but must not be rewritten in place.
    /// </remarks>
    /// <param name="path">The file.</param>
    /// <param name="memoryLimit">
    /// The most bytes that may be built beside the file, for walking or exact counts; null for three quarters of those
    /// available.
    /// </param>
    /// <param name="cancellation">Stops that building.</param>
    /// <exception cref="IndexFileException">
    /// The file is cut off, altered, newer than this release, or not a sample index.
    /// </exception>
    /// <exception cref="IOException">The file cannot be opened.</exception>
    /// <exception cref="MemoryLimitException">The tree of boxes to walk through does not fit the limit.</exception>
    public static Estimator Open(string path, long? memoryLimit = null, CancellationToken cancellation = default)
    {
        using var file = IndexFile.Open(path);
        return new(SampleKind.Read(file), Structures.Of(file.Scene, memoryLimit), cancellation);
    }

    /// <summary>Writes the scene, its names, the sample and its layout as an index file, whole or not at all.</summary>
    /// <exception cref="IOException">The file cannot be written; one that was at the path is as it was.</exception>
    public void Save(string path) => Visibility.SaveIndex(path);

    /// <summary>Writes what <see cref="Save"/> does to a stream, left open, and reports the share done.</summary>
    public void WriteTo(Stream stream, IProgress<double>? progress = null) => Visibility.WriteIndex(stream, progress);
}
