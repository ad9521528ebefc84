namespace Viscount;

/// <summary>What is counted, and so what the number of a target means.</summary>
public enum CountBy
{
    /// <summary>Segments.</summary>
    Segments,

    /// <summary>Objects. One is visible if any of its segments is.</summary>
    Objects,

    /// <summary>Points, which <see cref="Visibility.WithPoints"/> makes the targets.</summary>
    Points,
}
