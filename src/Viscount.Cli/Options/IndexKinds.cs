namespace Viscount.Cli.Options;

/// <summary>The values of --kind, which are also those of <see cref="SceneIndex.Kind"/>.</summary>
internal static class IndexKinds
{
    public const string Extension = ".vcx";
    public const string Sample = "sample", Vsp = "vsp", Relaxed = "relaxed", Regions = "regions", Lookup = "lookup";

    /// <summary>The kinds that have cells to export or draw.</summary>
    public static string[] Partitions => [Vsp, Relaxed, Regions];
}
