namespace Viscount;

/// <summary>How a batch of observers is run. No setting changes an answer.</summary>
public sealed record BatchOptions
{
    /// <summary>The most threads to use, or null for one on each core.</summary>
    public int? Threads { get; init; }

    /// <summary>Told, one call at a time and from any thread, how many observers have been answered.</summary>
    public IProgress<int>? Progress { get; init; }
}
