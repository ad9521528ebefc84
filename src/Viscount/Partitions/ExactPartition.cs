using Viscount.Partitions;

namespace Viscount;

/// <summary>The visibility space partition: the cells throughout each of which the same targets are seen.</summary>
/// <remarks>
/// A count allocates nothing and takes expected logarithmic time: the search tree is cut in random order, and its depth
/// has no worst-case guarantee. The size grows as n for n segments where views
/// are short, and as n⁴ in an open scene.
/// </remarks>
public sealed partial class ExactPartition : CountingPartition
{
    internal ExactPartition(Question question, CellTree tree, (long Edges, long Cells) size, long? memoryLimit)
        : base(question, tree, size, memoryLimit)
    {
    }

    /// <summary>Builds the partition.</summary>
    /// <exception cref="ArgumentException">A target is not in the scene.</exception>
    /// <exception cref="MemoryLimitException">
    /// It would not fit the memory limit, which is predicted before most of the work.
    /// </exception>
    public static ExactPartition Build(
        Scene scene, PartitionOptions? options = null, CancellationToken cancellation = default)
    {
        var question = Question.Of(scene, options);
        long limit = options?.MemoryLimit ?? MemoryLimitException.DefaultLimit;
        cancellation.ThrowIfCancellationRequested();
        var tree = new PartitionBuilder(question.NewStructures(limit), question.Targets, cancellation).Exact();
        return new(question, tree, Subdivision.Measure(tree, limit, cancellation), limit);
    }

    private protected override int? LookUp(Point observer, List<int>? seen) => BracketAt(observer, seen)?.Low;

    private protected override void LookUpAll(
        ReadOnlySpan<Point> observers, ReadOnlySpan<int> positions, int[] counts, List<int> scratch)
    {
        var brackets = LocateAll(observers, scratch);
        for (int i = 0; i < brackets.Length; i++)
        {
            counts[positions[i]] = brackets[i] == CellTree.OnEdge ? CellTree.OnEdge : Tree.Brackets[brackets[i]].Low;
        }
    }
}
