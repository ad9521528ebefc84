namespace Viscount.Bench.Paper;

/// <summary>One of the paper's kinds of scene.</summary>
internal sealed record Family(string Name, Func<int, int, Scene> Generator)
{
    private const int Seed = 1;

    public static Family A { get; } = new("A", SceneGenerator.A);

    public static Family B { get; } = new("B", SceneGenerator.B);

    public static Family C { get; } = new("C", SceneGenerator.C);

    public static Family Quartic { get; } = new("quartic", SceneGenerator.Quartic);

    /// <summary>The three kinds that the paper's experiments use.</summary>
    public static Family[] Benchmarks { get; } = [A, B, C];

    public Scene Scene(int n) => Generator(n, Seed);

    /// <summary>A scene with observers that are uniform over its grid.</summary>
    public Workload Workload(int n, int observers) =>
        Bench.Workload.Generated($"{Name}-{n}", () => Scene(n), observers, area: Catalogue.Grid(n));
}
