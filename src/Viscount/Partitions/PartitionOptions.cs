namespace Viscount;

/// <summary>How a <see cref="RelaxedPartition"/> is made.</summary>
public enum Relaxation
{
    /// <summary>
    /// Merges the cells of the exact partition into bands of counts. The exact partition must fit in memory meanwhile.
    /// </summary>
    Bands,

    /// <summary>Cuts the plane until few critical rays cross each cell. Never builds the exact partition.</summary>
    Cutting,
}

/// <summary>What a <see cref="Partition"/> counts, and within what limit.</summary>
public sealed record PartitionOptions
{
    /// <summary>Whether segments or objects are counted.</summary>
    public CountBy By { get; init; }

    /// <summary>
    /// The numbers of the segments or objects that count, or null for all. Every segment blocks either way.
    /// </summary>
    public IReadOnlyCollection<int>? Targets { get; init; }

    /// <summary>The most bytes that may be built, or null for three quarters of the memory available.</summary>
    public long? MemoryLimit { get; init; }

    /// <summary>
    /// For a <see cref="LookupPartition"/>: the most bytes that its file may take, up to 2 GB beyond the scene. Null
    /// allows 16 kB a segment, up to 500 MB.
    /// </summary>
    public long? MaxFileBytes { get; init; }

    /// <summary>
    /// For a <see cref="LookupPartition"/>: the most threads to build on, or null for one on each core.
    /// </summary>
    public int? Threads { get; init; }

    /// <summary>For a <see cref="LookupPartition"/>: told, on the calling thread, what share of it is built.</summary>
    public IProgress<double>? Progress { get; init; }
}
