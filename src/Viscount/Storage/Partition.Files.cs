using Viscount.Storage;

namespace Viscount;

public abstract partial class Partition
{
    /// <summary>Writes the scene, its names and the partition as an index file, whole or not at all.</summary>
    /// <exception cref="IOException">The file cannot be written; one that was at the path is as it was.</exception>
    public void Save(string path) => Visibility.SaveIndex(path);

    /// <summary>Writes what <see cref="Save"/> does to a stream, left open, and reports the share done.</summary>
    public void WriteTo(Stream stream, IProgress<double>? progress = null) => Visibility.WriteIndex(stream, progress);
}

public sealed partial class ExactPartition
{
    /// <summary>
    /// Opens an index file of the kind <c>vsp</c>. The memory limit is for observers on edges, and for
    /// <see cref="Partition.Cells"/>.
    /// </summary>
    /// <exception cref="IndexFileException">
    /// The file is cut off, altered, newer than this release, or of another kind.
    /// </exception>
    /// <exception cref="IOException">The file cannot be opened.</exception>
    public static ExactPartition Open(string path, long? memoryLimit = null) =>
        (ExactPartition)PartitionKind.Vsp.Open(path, memoryLimit);
}

public sealed partial class RelaxedPartition
{
    /// <summary>
    /// Opens an index file of the kind <c>relaxed</c>. The memory limit is for observers on edges, and for
    /// <see cref="Partition.Cells"/>.
    /// </summary>
    /// <exception cref="IndexFileException">
    /// The file is cut off, altered, newer than this release, or of another kind.
    /// </exception>
    /// <exception cref="IOException">The file cannot be opened.</exception>
    public static RelaxedPartition Open(string path, long? memoryLimit = null) =>
        (RelaxedPartition)PartitionKind.Relaxed.Open(path, memoryLimit);
}

public sealed partial class TargetRegions
{
    /// <summary>
    /// Opens an index file of the kind <c>regions</c>. The memory limit is for observers on edges, and for
    /// <see cref="Partition.Cells"/>.
    /// </summary>
    /// <exception cref="IndexFileException">
    /// The file is cut off, altered, newer than this release, or of another kind.
    /// </exception>
    /// <exception cref="IOException">The file cannot be opened.</exception>
    public static TargetRegions Open(string path, long? memoryLimit = null) =>
        (TargetRegions)PartitionKind.Regions.Open(path, memoryLimit);
}

public sealed partial class LookupPartition
{
    /// <summary>Opens an index file of the kind <c>lookup</c>. The memory limit is for its engine.</summary>
    /// <exception cref="IndexFileException">
    /// The file is cut off, altered, newer than this release, or of another kind.
    /// </exception>
    /// <exception cref="IOException">The file cannot be opened.</exception>
    public static LookupPartition Open(string path, long? memoryLimit = null) =>
        (LookupPartition)PartitionKind.Lookup.Open(path, memoryLimit);
}
