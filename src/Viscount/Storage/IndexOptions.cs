namespace Viscount;

/// <summary>Which index <see cref="Visibility.BuildIndex"/> builds. Each kind reads only its own options.</summary>
public sealed record IndexOptions
{
    /// <summary>The kinds, as <see cref="SceneIndex.Kind"/> names them.</summary>
    public static IReadOnlyList<string> Kinds { get; } = ["sample", "vsp", "relaxed", "regions", "lookup"];

    /// <summary>One of <see cref="Kinds"/>.</summary>
    public string Kind { get; init; } = "sample";

    /// <summary>
    /// For a sample; its pieces serve regions too. The targets and the memory limit are the visibility's, whatever
    /// these options say.
    /// </summary>
    public SampleOptions Sample { get; init; } = new();

    /// <summary>For a relaxed index, which needs it: the most by which the counts in one cell differ.</summary>
    public int? Slack { get; init; }

    /// <summary>For a relaxed index: how it is made.</summary>
    public Relaxation Method { get; init; }

    /// <inheritdoc cref="PartitionOptions.MaxFileBytes"/>
    public long? MaxFileBytes { get; init; }

    /// <summary>The most threads to build on, or null for one on each core.</summary>
    public int? Threads { get; init; }

    /// <summary>Told what share is built, for a lookup index and for a sample's occluders.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>What about these options decides which scenes can be indexed.</summary>
    public Traits Traits => Kind == "sample" ? Sample.Traits : Traits.Partition;
}
