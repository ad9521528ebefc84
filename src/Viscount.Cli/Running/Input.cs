using Viscount.IO;

namespace Viscount.Cli.Running;

/// <summary>An open input, and how to read it.</summary>
internal sealed record Input(Stream Stream, ReadOptions Options)
{
    /// <summary>What messages call it.</summary>
    public string Name => Options.Name!;

    /// <summary>For a scene, the eye that the flags give.</summary>
    public Length? Eye { get; init; }

    /// <summary>For a scene, opens the walls that the flags ask for; or null.</summary>
    public Func<Scene, Scene>? Switch { get; init; }
}
