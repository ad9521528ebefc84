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
    internal ExactPartition(Question question, CellTree tree, (long Edges, long Cells) size)
        : base(question, tree, size)
    {
    }

    /// <summary>Builds the partition.</summary>
    /// <exception cref="ArgumentException">A target is not in the scene.</exception>
    /// <exception cref="MemoryLimitException">
    /// It would not fit the memory limit, which is predicted before most of the work.
    /// </exception>
    public static ExactPartition Build(
        Scene scene, PartitionOptions? options = null, CancellationToken cancellation = default) =>
        Build(Question.Of(scene, options), cancellation);

    internal static ExactPartition Build(Question question, CancellationToken cancellation) => question.Build(
        structures =>
        {
            var tree = new PartitionBuilder(structures, question.Targets, cancellation).Exact();
            return new ExactPartition(question, tree, Subdivision.Measure(tree, structures.Room, cancellation));
        },
        cancellation);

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
