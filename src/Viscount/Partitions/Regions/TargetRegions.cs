using Viscount.Partitions;
using Viscount.Scenes;

namespace Viscount;

/// <summary>For each segment of a few targets, cut into parts, the region from which each part is seen.</summary>
/// <remarks>
/// The parts are what <see cref="Pieces"/> counts. With ℓ parts, a segment that has m critical lines takes expected
/// O(m²/ℓ) memory and expected O(ℓ log m) time a query. Each part has a partition of its own, in which the count is 0
/// or 1; the numbers of edges and cells are summed over all of them.
/// </remarks>
public sealed partial class TargetRegions : CountingPartition
{
    private readonly int[] _targets;
    private readonly TargetSegments _segments;

    internal TargetRegions(Question question, Regions regions, (long Edges, long Cells) size)
        : base(question, regions.Trees, size)
    {
        (Regions, _targets) = (regions, question.Numbers);
        _segments = new(question.Targets, _targets);
    }

    /// <summary>The most parts that a segment is cut into.</summary>
    public int Pieces => Regions.Parts;

    internal Regions Regions { get; }

    /// <summary>Builds the regions, with each target's segments cut into a number of parts, from 1 up.</summary>
    /// <exception cref="ArgumentException">
    /// A target is not in the scene, or the number of parts is below 1.
    /// </exception>
    /// <exception cref="MemoryLimitException">
    /// They would not fit the memory limit, which is predicted before most of the work.
    /// </exception>
    public static TargetRegions Build(
        Scene scene, int pieces, PartitionOptions? options = null, CancellationToken cancellation = default) =>
        Build(Question.Of(scene, options), pieces, cancellation);

    internal static TargetRegions Build(Question question, int pieces, CancellationToken cancellation)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(pieces, 1);
        int[] segments = new TargetSegments(question.Targets, question.Numbers).All;
        return question.Build(
            structures =>
            {
                var regions = Regions.Build(structures, segments, pieces, cancellation);
                var size = Subdivision.Measure(regions.Trees, structures.Room, cancellation);
                return new TargetRegions(question, regions, size);
            },
            cancellation);
    }

    private protected override int? LookUp(Point observer, List<int>? seen)
    {
        int count = 0;
        for (int i = 0; i < _targets.Length; i++)
        {
            switch (Regions.SeesAny(observer, _segments.Starts[i], _segments.Starts[i + 1]))
            {
                case null:
                    return null;
                case true:
                    count++;
                    seen?.Add(_targets[i]);
                    break;
            }
        }

        return count;
    }

    private protected override (int Segment, int Part)[] Parts() =>
        [
            .. _segments.All.SelectMany((segment, i) =>
                Enumerable.Range(0, Regions.FirstTree[i + 1] - Regions.FirstTree[i]).Select(part => (segment, part))),
        ];
}
