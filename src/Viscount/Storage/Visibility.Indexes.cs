using Viscount.Partitions;
using Viscount.Storage;

namespace Viscount;

// The index, of any kind, that may stand behind a visibility.
public sealed partial class Visibility
{
    /// <summary>The kind of the index behind this visibility, or null if there is none.</summary>
    public string? IndexKind =>
        Partition is { } partition ? PartitionKind.Of(partition).Name : _index is null ? null : "sample";

    /// <summary>The partition or lookup index behind this visibility, or null.</summary>
    public Partition? Partition => _index as Partition;

    /// <summary>The sample behind this visibility, or null.</summary>
    public Estimator? Estimator => _index as Estimator;

    /// <summary>
    /// The same question with a new index behind it. The two share what is built and the memory limit, towards which
    /// the index counts until it is collected.
    /// </summary>
    /// <exception cref="ArgumentException">An option is out of range, or missing.</exception>
    /// <exception cref="ConflictException">The kind does not go with the scene or the rule.</exception>
    /// <exception cref="MemoryLimitException">It would not fit, which is foreseen before most of the work.</exception>
    public Visibility BuildIndex(IndexOptions options, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(options);
        Require(options.Traits);
        int[]? listed = _chosen.IsChosen ? [.. Targets] : null;
        if (options.Kind == "sample")
        {
            var sample = options.Sample with
            {
                By = By,
                Targets = listed,
                MemoryLimit = Memory.Given,
                Threads = options.Threads,
            };
            return With(_chosen, Estimator.Build(Scene, sample, _structures, options.Progress, cancellation));
        }

        var question = new Question(Scene, By, listed) { Structures = _structures };
        return With(_chosen, options.Kind switch
        {
            "vsp" => ExactPartition.Build(question, cancellation),
            "regions" => TargetRegions.Build(question, options.Sample.Pieces, cancellation),
            "relaxed" => RelaxedPartition.Build(
                question,
                options.Slack ?? throw new ArgumentException("A relaxed index needs its slack.", nameof(options)),
                options.Method,
                cancellation),
            "lookup" => LookupPartition.Build(
                question,
                new() { MaxFileBytes = options.MaxFileBytes, Threads = options.Threads, Progress = options.Progress },
                cancellation),
            _ => throw new ArgumentException(
                $"The kind must be one of {string.Join(", ", IndexOptions.Kinds)}, not '{options.Kind}'.",
                nameof(options)),
        });
    }

    /// <summary>
    /// A question about the targets of an index file, with that index behind it. The two share what is built.
    /// </summary>
    /// <param name="index">The file that this visibility's scene was read from. It may be disposed of after.</param>
    /// <param name="cancellation">Stops the building of what a sample needs beside the file.</param>
    /// <exception cref="ArgumentException">The scene is not the one that the file gave.</exception>
    /// <exception cref="ConflictException">An index does not go with the rule.</exception>
    public Visibility WithIndex(SceneIndex index, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(index);
        Require(index.Kind == "sample" ? Traits.Sample : Traits.Partition);
        var read = _structures.Segments == index.Scene.SegmentArray && Scene.HeightArray == index.Scene.HeightArray
            && Scene.Ground == index.Scene.Ground
            ? index.Read(Scene, _structures, cancellation)
            : throw new ArgumentException("The index holds another scene.", nameof(index));
        return With(read._chosen, read._index!);
    }

    /// <summary>Writes the index behind this visibility to a stream, left open, and reports the share done.</summary>
    /// <exception cref="InvalidOperationException">There is no index.</exception>
    public void WriteIndex(Stream stream, IProgress<double>? progress = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        IndexWriter().WriteTo(stream, progress is null ? null : progress.Report);
    }

    /// <summary>Writes the index behind this visibility, with its scene, as a file, whole or not at all.</summary>
    /// <exception cref="InvalidOperationException">There is no index.</exception>
    /// <exception cref="IOException">The file cannot be written; one that was at the path is as it was.</exception>
    public void SaveIndex(string path) => IndexWriter().Save(path);

    private IndexWriter IndexWriter() => _index switch
    {
        Partition partition => PartitionKind.Writer(partition),
        Estimator estimator => SampleKind.Writer(estimator.Index),
        _ => throw new InvalidOperationException("No index stands behind this visibility; use BuildIndex."),
    };
}
