using Viscount.Partitions;

namespace Viscount;

/// <summary>
/// An index that answers exactly from a grid of small leaves, each with the few critical rays that cross it. The more
/// memory it has, the fewer rays a query tests; the answers are the same at every size.
/// </summary>
/// <remarks>
/// <para>
/// With m rays and ℓ of them in a leaf, it takes O(m²/ℓ) bytes, and a count O(ℓ) time and no allocation. An exact
/// engine answers the observers within a ten-thousandth of a leaf from one of its rays or walls, those outside the
/// scene, and those in parts whose views are too open for the size allowed.
/// </para>
/// <para>
/// <see cref="Partition.CellCount"/> is the number of leaves, and <see cref="Partition.EdgeCount"/> that of the rays in
/// them. The count varies within a leaf, so <see cref="Partition.Cells"/> throws <see cref="ConflictException"/>.
/// </para>
/// </remarks>
public sealed partial class LookupPartition : CountingPartition
{
    internal LookupPartition(Question question, LookupTable table, (long Edges, long Cells) size)
        : base(question, null, size) => Table = table;

    /// <summary>The share of the scene's bounds, from 0 to 1, that has leaves. An engine answers in the rest.</summary>
    public double Coverage => Table.Tiles.Count(tile => tile.Depth >= 0) / Math.Max(1.0, Table.Tiles.Length);

    internal LookupTable Table { get; }

    internal override long OwnBytes => Table.Bytes;

    /// <summary>Builds the index, within <see cref="PartitionOptions.MaxFileBytes"/>.</summary>
    /// <exception cref="ArgumentException">A target is not in the scene, or an option is out of range.</exception>
    /// <exception cref="MemoryLimitException">
    /// Building would pass the memory limit, or the size is too small for the scene. Both are foretold from a sample.
    /// </exception>
    public static LookupPartition Build(
        Scene scene, PartitionOptions? options = null, CancellationToken cancellation = default) =>
        Build(Question.Of(scene, options), options ?? new(), cancellation);

    internal static LookupPartition Build(Question question, PartitionOptions options, CancellationToken cancellation)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.MaxFileBytes ?? 1, nameof(options));
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.Threads ?? 1, nameof(options));
        return question.Build(
            structures =>
            {
                var lent = question with { Structures = structures };
                var (table, size) = new LookupBuilder(lent, options, cancellation).Build();
                return new LookupPartition(question, table, size);
            },
            cancellation);
    }

    private protected override int? LookUp(Point observer, List<int>? seen)
    {
        int? count = Table.LookUp(observer, seen);

        // The table may lie in a mapped file.
        GC.KeepAlive(this);
        return (uint?)count <= TargetCount ? count : null;
    }
}
