using Viscount.Planning;
using Viscount.Runtime;
using Viscount.Scenes;

namespace Viscount.Queries;

/// <summary>
/// Has an engine's kernels compiled for this processor while a structure is being built, once in a process.
/// </summary>
/// <remarks>
/// Compiling takes about as long as 30,000 counts, and would otherwise stall every thread of the first batch.
/// </remarks>
internal static class WarmUp
{
    private static readonly Lazy<Task> Expansion = new(() => Task.Run(() => Exercise(Engine.Expansion)));
    private static readonly Lazy<Task> Sweep = new(() => Task.Run(() => Exercise(Engine.Sweep)));
    private static readonly Lazy<Task> Heights = new(() => Task.Run(() => Exercise(Engine.Auto, hasHeights: true)));

    /// <summary>The task is complete when the engine is ready.</summary>
    public static Task Start(Engine engine, bool hasHeights) => engine switch
    {
        Engine.Auto when hasHeights => Heights.Value,
        Engine.Expansion => Expansion.Value,
        Engine.Sweep => Sweep.Value,
        Engine.Auto => Task.WhenAll(Expansion.Value, Sweep.Value),
        _ => Task.CompletedTask,
    };

    private static void Exercise(Engine engine, bool hasHeights = false)
    {
        var scene = new Scene([
            new(0, 0, 7, 3),
            new(0, 2, 5, -1),
            new(9, 9, 8, 9),
            new(8, 9, 9, 9),
            .. Enumerable.Range(1, 9).Select(i => new Segment(-99, i + 9, 99, i + 9)),
        ]);
        scene = scene.WithHeights(hasHeights ? Enumerable.Range(0, scene.Segments.Length).Select(s => 1.0 + s) : null);
        var structures = Structures.Of(scene, long.MaxValue);
        var (planner, targets) = (structures.PlannerFor(engine, scene.Bounds), new TargetSet(scene.Segments.Length));
        var queries = new Pool<Query>(() => new Query(scene, structures, planner, Rule.Stretch).For(targets));
        var observers = new Point[300];
        for (int i = 0; i < observers.Length; i++)
        {
            observers[i] = new Point(i % 17, i / 17);
        }

        int[] counts = new int[observers.Length];
        ObserverBatch.Run(
            observers,
            queries,
            (query, slice, positions) => query.LookAll(slice, positions, new([], counts, null)),
            new BatchOptions { Threads = 1 },
            default);
    }
}
