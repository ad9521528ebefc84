namespace Viscount.Bench;

/// <summary>Where the benchmark reads and writes.</summary>
internal static class Paths
{
    /// <summary>The repository, five folders above bench/Viscount.Bench/bin/Release/net10.0.</summary>
    public static string Root { get; } = Path.GetFullPath("../../../../..", AppContext.BaseDirectory);

    public static string SharedScene(string file) =>
        Path.GetFullPath(Path.Combine("..", "shared", "scenes", file), Root);

    /// <summary>A path for a file that each run writes anew.</summary>
    public static string Scratch(string file) =>
        Path.Combine(Directory.CreateDirectory(Path.Combine(Root, "artifacts", "bench")).FullName, file);

    /// <summary>A path for a file that later runs use again.</summary>
    public static string Kept(string file) =>
        Path.Combine(Directory.CreateDirectory(Path.Combine(Root, "artifacts", "kept")).FullName, file);
}
