using System.Text.Json;
using Viscount.Partitions;
using Viscount.Planning;
using Viscount.Sampling;
using Viscount.Scenes;
using Viscount.Storage;

namespace Viscount;

/// <summary>An open index file of any kind, whose every byte has passed its checksum.</summary>
/// <remarks>
/// Contents are read when first asked for, and a malformed section then throws <see cref="IndexFileException"/>.
/// Disposing of the index leaves what was read valid. The file must not be rewritten in place meanwhile. Not
/// thread-safe.
/// </remarks>
public sealed class SceneIndex : IDisposable
{
    private readonly IndexFile _file;
    private SampleIndex? _sample;
    private Question? _question;

    internal SceneIndex(IndexFile file) => _file = file;

    /// <summary>
    /// <c>sample</c>, <c>vsp</c>, <c>relaxed</c>, <c>regions</c> or <c>lookup</c>. Later releases may add kinds.
    /// </summary>
    public string Kind => _file.Kind.Name;

    /// <summary>The version of the file's format.</summary>
    public int Version => (int)_file.Version;

    /// <summary>The size of the file.</summary>
    public long Bytes => _file.Bytes;

    /// <summary>The scene that the index was built from.</summary>
    public Scene Scene => _file.Scene;

    /// <summary>What the targets are.</summary>
    public CountBy By => _file.Kind is SampleKind ? Sample.By : Question.By;

    /// <summary>The targets that it was built for, distinct and ascending, or null for all.</summary>
    public IReadOnlyList<int>? Targets => (_file.Kind is SampleKind ? Sample.Targets : Question.Listed)?.AsReadOnly();

    private SampleIndex Sample => _sample ??= SampleKind.Read(_file);

    private Question Question => _question ??= QuestionSections.Read(_file);

    /// <summary>Opens and verifies the rest of a stream, which may be closed afterwards.</summary>
    /// <param name="stream">The index. A file is mapped into memory; another stream is copied to a file first.</param>
    /// <param name="name">What messages call it.</param>
    /// <param name="threads">The most threads to verify it on, or null for all.</param>
    /// <exception cref="IndexFileException">It is cut off, altered, newer than this release, or no index.</exception>
    public static SceneIndex Open(Stream stream, string name, int? threads = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(threads ?? 1, nameof(threads));
        return new(IndexFile.Open(stream, name, threads));
    }

    /// <summary>The partition, as <see cref="ExactPartition.Open"/> gives it, or null if the index has none.</summary>
    public Partition? ReadPartition(long? memoryLimit = null) =>
        (_file.Kind as PartitionKind)?.Read(_file, memoryLimit);

    /// <summary>The estimator, as <see cref="Estimator.Open"/> gives it, or null if the index has no sample.</summary>
    public Estimator? ReadEstimator(long? memoryLimit = null, CancellationToken cancellation = default) =>
        _file.Kind is SampleKind ? new(Sample, Structures.Of(Scene, memoryLimit), cancellation) : null;

    /// <summary>Whether a sample index is what one of some options asks for.</summary>
    /// <param name="options">The options.</param>
    /// <param name="property">
    /// The name of the one to compare: <c>Confidence</c>, <c>Everywhere</c>, <c>Error</c>, <c>Samples</c>, <c>Seed</c>,
    /// <c>Pieces</c> or <c>Layout</c>.
    /// </param>
    /// <exception cref="ArgumentException">The name is none of those, or an option is out of range.</exception>
    /// <exception cref="IndexFileException">The index is of another kind.</exception>
    public bool Satisfies(SampleOptions options, string property)
    {
        ArgumentNullException.ThrowIfNull(options);
        options.Validate(nameof(options));
        var held = Sample;
        int targets = new TargetSet(held.Scene, held.By, held.Targets).Count, size = held.Sample.Length;
        return property switch
        {
            nameof(options.Confidence) => options.Confidence == held.Confidence,
            nameof(options.Everywhere) => !options.Everywhere || held.Views != 1 || targets <= size,
            nameof(options.Error) or nameof(options.Samples) =>
                Draw.Size(options with { Confidence = held.Confidence }, held.Views, targets) == size,
            nameof(options.Seed) => Draw.Sample(held.Targets, targets, size, options.Seed).SequenceEqual(held.Sample),
            nameof(options.Pieces) => options.Pieces == held.Regions?.Parts,
            nameof(options.Layout) => options.Layout == Layout.Auto || options.Layout == held.Layout,
            _ => throw new ArgumentException($"An index does not record the option {property}.", nameof(property)),
        };
    }

    /// <summary>Adds to an open JSON object the properties that <c>viscount info</c> shows for this kind.</summary>
    public void DescribeContents(Utf8JsonWriter json)
    {
        ArgumentNullException.ThrowIfNull(json);
        _file.Kind.Describe(_file, json);
    }

    /// <summary>The index of whatever kind, for its scene, which may be in other units, and its structures.</summary>
    internal Visibility Read(Scene scene, Structures structures, CancellationToken cancellation) =>
        (_file.Kind as PartitionKind)?.Read(_file, scene, structures).Visibility
        ?? new Estimator(Sample with { Scene = scene }, structures, cancellation).Visibility;

    /// <summary>Closes the file, unless something that was read from it still uses it.</summary>
    public void Dispose() => _file.Dispose();
}
