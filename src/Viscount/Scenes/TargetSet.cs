namespace Viscount.Scenes;

/// <summary>Which segments or objects count, and the target that each segment stands for. Immutable.</summary>
internal sealed class TargetSet
{
    private readonly bool[]? _chosen;
    private readonly Lazy<(int[] Starts, int[] Segments)>? _members;

    /// <summary>Every segment of a scene of this size.</summary>
    public TargetSet(int segments) => Count = End = segments;

    /// <summary>Points, with room for so many.</summary>
    public TargetSet(TargetPoints points, int room)
        : this(room) => (By, Points) = (CountBy.Points, points);

    public TargetSet(Scene scene, CountBy by, IReadOnlyCollection<int>? targets)
    {
        By = by;
        bool grouped = by == CountBy.Objects && scene.HasObjects;
        Count = End = grouped ? scene.ObjectCount : scene.Segments.Length;
        if (targets is not null)
        {
            _chosen = new bool[End];
            foreach (int target in targets)
            {
                if ((uint)target >= (uint)End)
                {
                    throw new ArgumentOutOfRangeException(
                        nameof(targets),
                        $"Target {target} is not among the scene's {End} "
                            + $"{(by == CountBy.Objects ? "objects" : "segments")}.");
                }

                _chosen[target] = true;
            }

            Count = _chosen.AsSpan().Count(true);
        }

        if (!grouped && targets is not null)
        {
            // A program may choose other targets for every query, so this takes little more time than filling memory.
            OfSegment = GC.AllocateUninitializedArray<int>(End);
            OfSegment.AsSpan().Fill(-1);
            foreach (int target in targets)
            {
                OfSegment[target] = target;
            }
        }
        else if (grouped)
        {
            OfSegment = new int[scene.Segments.Length];
            for (int s = 0; s < OfSegment.Length; s++)
            {
                int target = scene.ObjectOf(s);
                OfSegment[s] = Contains(target) ? target : -1;
            }
        }

        _members = grouped ? new(GroupSegments) : null;
    }

    /// <summary>The targets of another set, and after them some more segments that are each a target.</summary>
    public TargetSet(TargetSet other, int more)
    {
        (By, Count, End) = (other.By, other.Count + more, other.End + more);
        _chosen = other._chosen is null || more == 0
            ? other._chosen
            : [.. other._chosen, .. Enumerable.Repeat(true, more)];
        OfSegment = other.OfSegment is null || more == 0
            ? other.OfSegment
            : [.. other.OfSegment, .. Enumerable.Range(other.End, more)];
        _members = other._members is null ? null : new(GroupSegments);
    }

    public CountBy By { get; }

    /// <summary>The points, where they are the targets. They know their own number, which can change.</summary>
    public TargetPoints? Points { get; }

    /// <summary>Whether the targets were listed, even if the list holds them all.</summary>
    public bool IsChosen => _chosen is not null;

    /// <summary>The number of distinct targets.</summary>
    public int Count { get; }

    /// <summary>One more than the greatest number that a target could have.</summary>
    public int End { get; }

    /// <summary>Each segment's target or −1; null where each segment is its own target.</summary>
    public int[]? OfSegment { get; }

    public bool Contains(int target) => (uint)target < (uint)End && (_chosen is null || _chosen[target]);

    /// <summary>The segments that make up a target. The span may refer to the argument.</summary>
    public ReadOnlySpan<int> SegmentsOf(ref readonly int target) =>
        _members is { Value: var (starts, segments) }
            ? segments.AsSpan(starts[target]..starts[target + 1])
            : new ReadOnlySpan<int>(in target);

    private (int[] Starts, int[] Segments) GroupSegments()
    {
        int[] starts = new int[End + 1];
        foreach (int target in OfSegment!.Where(target => target >= 0))
        {
            starts[target]++;
        }

        for (int target = 1; target <= End; target++)
        {
            starts[target] += starts[target - 1];
        }

        int[] segments = new int[starts[End]];
        for (int s = OfSegment!.Length - 1; s >= 0; s--)
        {
            if (OfSegment[s] >= 0)
            {
                segments[--starts[OfSegment[s]]] = s;
            }
        }

        return (starts, segments);
    }
}
