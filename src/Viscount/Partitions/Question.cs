using Viscount.Planning;
using Viscount.Scenes;

namespace Viscount.Partitions;

/// <summary>What a structure was built to count.</summary>
/// <param name="Scene">The scene.</param>
/// <param name="By">What the targets are.</param>
/// <param name="Listed">The targets, distinct and ascending, or null for all.</param>
internal sealed record Question(Scene Scene, CountBy By, int[]? Listed)
{
    public TargetSet Targets { get; } = new(Scene, By, Listed);

    /// <summary>What is built for the scene, which the structure shares.</summary>
    public Structures Structures { get => field ??= Structures.Of(Scene, null); init; }

    /// <summary>Every target, ascending.</summary>
    public int[] Numbers => Listed ?? [.. Enumerable.Range(0, Targets.End)];

    public static Question Of(Scene scene, PartitionOptions? options)
    {
        ArgumentNullException.ThrowIfNull(scene);
        options ??= new();
        Conflict.Require(Traits.Partition | scene.Traits);
        return Enum.IsDefined(options.By)
            ? new(scene, options.By, options.Targets is null ? null : [.. options.Targets.Distinct().Order()])
            {
                Structures = Structures.Of(scene, options.MemoryLimit),
            }
            : throw new ArgumentOutOfRangeException(nameof(options), "What to count by is none of the named values.");
    }

    /// <summary>Builds a partition in the memory that is free, and counts it towards the total from then on.</summary>
    public T Build<T>(Func<Structures, T> build, CancellationToken cancellation)
        where T : Partition
    {
        cancellation.ThrowIfCancellationRequested();
        var partition = Structures.Lend(build);
        Structures.Memory.Hold(partition, partition.OwnBytes);
        return partition;
    }
}
