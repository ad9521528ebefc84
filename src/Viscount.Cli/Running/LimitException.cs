namespace Viscount.Cli.Running;

/// <summary>A valid call whose work is past a limit. It exits with 1.</summary>
internal sealed class LimitException(string problem) : Exception($"{problem}.")
{
    /// <summary>The library's refusal, with the name of the scene and of the option.</summary>
    public static LimitException OfMemory(Input scene, MemoryLimitException refusal) =>
        new(
            $"{scene.Name}: {char.ToLowerInvariant(refusal.Message[0])}{refusal.Message[1..].TrimEnd('.')} (--memory "
                + "sets the limit)");
}
