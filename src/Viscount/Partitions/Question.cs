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

    /// <summary>Every target, ascending.</summary>
    public int[] Numbers => Listed ?? [.. Enumerable.Range(0, Targets.End)];

    public static Question Of(Scene scene, PartitionOptions? options)
    {
        ArgumentNullException.ThrowIfNull(scene);
        options ??= new();
        if (scene.HasHeights)
        {
            throw new NotSupportedException(
                "Partitions are flat. With heights use Visibility or Estimator, or index Scene.WithHeights(null).");
        }

        return Enum.IsDefined(options.By)
            ? new(scene, options.By, options.Targets is null ? null : [.. options.Targets.Distinct().Order()])
            : throw new ArgumentOutOfRangeException(nameof(options), "What to count by is none of the named values.");
    }

    public Structures NewStructures(long? memoryLimit) => Structures.Of(Scene, memoryLimit);
}
