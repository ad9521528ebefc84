using Viscount.Partitions;
using Viscount.Planning;
using Viscount.Queries;

namespace Viscount;

/// <summary>A coarser partition, throughout each cell of which the count varies by at most a slack.</summary>
/// <remarks>
/// An estimate takes expected logarithmic time, as in <see cref="ExactPartition"/>, and allocates nothing. Its interval
/// always holds the true ratio. The interval's ends are two counts at most <see cref="Slack"/> apart, divided by
/// <see cref="Partition.TargetCount"/>, and its ratio is midway between them.
/// </remarks>
public sealed partial class RelaxedPartition : Partition, IEstimatingIndex
{
    private static readonly Estimate OnEdge = new(-1, -1, -1);

    internal RelaxedPartition(
        Question question, CellTree tree, (long Edges, long Cells) size, int slack, Relaxation method)
        : base(question, tree, size) => (Slack, Method) = (slack, method);

    /// <summary>The most by which two counts in one cell differ.</summary>
    public int Slack { get; }

    /// <summary>How the partition was made.</summary>
    public Relaxation Method { get; }

    /// <summary>Builds the partition for a slack, from 0 up.</summary>
    /// <exception cref="ArgumentException">
    /// A target is not in the scene, the slack is negative, or the method is none of the named values.
    /// </exception>
    /// <exception cref="MemoryLimitException">
    /// It would not fit the memory limit, which is predicted before most of the work.
    /// </exception>
    public static RelaxedPartition Build(
        Scene scene,
        int slack,
        Relaxation method = Relaxation.Bands,
        PartitionOptions? options = null,
        CancellationToken cancellation = default) =>
        Build(Question.Of(scene, options), slack, method, cancellation);

    internal static RelaxedPartition Build(
        Question question, int slack, Relaxation method, CancellationToken cancellation)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(slack);
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)method, (uint)Relaxation.Cutting, nameof(method));
        return question.Build(BuildWith, cancellation);

        RelaxedPartition BuildWith(Structures structures)
        {
            var (builder, room) = (new PartitionBuilder(structures, question.Targets, cancellation), structures.Room);

            // No two counts differ by more than the number of targets.
            int useful = Math.Min(slack, question.Targets.Count);
            var tree = method == Relaxation.Cutting
                ? builder.Cutting(useful)
                : builder.Bands(useful, Subdivision.Trace(builder.Exact(), 0, room, cancellation).BestOffset(useful));
            return new(question, tree, Subdivision.Measure(tree, room, cancellation), slack, method);
        }
    }

    /// <summary>The interval of an observer's cell. An observer on an edge gets the exact ratio.</summary>
    public Estimate Estimate(Point observer)
    {
        observer.RequireInRange(nameof(observer));
        return BracketAt(observer) is { } bracket ? Between(bracket) : Exactly(Engine.Count(observer));
    }

    /// <summary>The estimate for each observer, in the observers' order.</summary>
    public Estimate[] EstimateAll(
        ReadOnlySpan<Point> observers, BatchOptions? options = null, CancellationToken cancellation = default) =>
        AnswerAll<Estimate>(
            observers,
            LookUpAll,
            estimate => estimate == OnEdge,
            (onEdges, quiet) => Array.ConvertAll(Engine.CountAll(onEdges, quiet, cancellation), Exactly),
            options,
            cancellation);

    Estimate IEstimatingIndex.Estimate(Point observer, View view) =>
        Engine.Limits(new(in view), 1).IsEmpty ? Estimate(observer) : Engine.Estimate(observer, view);

    Estimate[] IEstimatingIndex.EstimateAll(
        ReadOnlySpan<Point> observers,
        ReadOnlySpan<View> views,
        double? threshold,
        BatchOptions? options,
        CancellationToken cancellation) => Engine.Limits(views, observers.Length).IsEmpty
        ? EstimateAll(observers, options, cancellation)
        : Engine.EstimateAll(observers, views, null, options, cancellation);

    private void LookUpAll(
        ReadOnlySpan<Point> observers, ReadOnlySpan<int> positions, Estimate[] estimates, List<int> scratch)
    {
        var brackets = LocateAll(observers, scratch);
        for (int i = 0; i < brackets.Length; i++)
        {
            estimates[positions[i]] = brackets[i] == CellTree.OnEdge ? OnEdge : Between(Tree.Brackets[brackets[i]]);
        }
    }

    private Estimate Between(Bracket bracket)
    {
        double targets = Math.Max(TargetCount, 1);
        return new((bracket.Low + bracket.High) / (2 * targets), bracket.Low / targets, bracket.High / targets);
    }

    private Estimate Exactly(int count) => Viscount.Estimate.Exactly(count, TargetCount);
}
