namespace Viscount;

/// <summary>When a segment counts as visible.</summary>
public enum Rule
{
    /// <summary>The observer sees a stretch of it of positive length, and it is not edge-on.</summary>
    Stretch,

    /// <summary>The observer sees any point of it.</summary>
    Point,
}

/// <summary>The algorithm that answers. All give the same answers.</summary>
public enum Engine
{
    /// <summary>Expansion or sweep, chosen for each observer. Builds a triangulation only once that will pay.</summary>
    Auto,

    /// <summary>Triangular expansion through a constrained triangulation.</summary>
    Expansion,

    /// <summary>The rotational sweep. Builds nothing, and takes time in proportion to the scene's size.</summary>
    Sweep,

    /// <summary>
    /// The reverse painter's algorithm on a BSP tree: the paper's baseline. Only for <see cref="Rule.Stretch"/>.
    /// </summary>
    Painter,

    /// <summary>
    /// The definition, evaluated in rationals. Far too slow for real scenes; for checking the others.
    /// </summary>
    Brute,
}

/// <summary>What a <see cref="Visibility"/> counts, and how.</summary>
public sealed record VisibilityOptions
{
    /// <summary>When a segment counts as visible.</summary>
    public Rule Rule { get; init; }

    /// <summary>Whether segments or objects are counted.</summary>
    public CountBy By { get; init; }

    /// <summary>
    /// The numbers of the segments or objects that count, or null for all. Every segment blocks either way.
    /// </summary>
    public IReadOnlyCollection<int>? Targets { get; init; }

    /// <summary>The algorithm that answers.</summary>
    public Engine Engine { get; init; }

    /// <summary>
    /// The most bytes that may be built in all, or null for three quarters of the memory available. Other targets,
    /// indexes, live scenes and covers that are made from the visibility share this total.
    /// </summary>
    public long? MemoryLimit { get; init; }

    /// <summary>The rule and the engine, where they are not the defaults.</summary>
    public Traits Traits => (Rule == Rule.Point ? Traits.PointRule : Traits.None) | Engine switch
    {
        Engine.Expansion => Traits.Expansion,
        Engine.Sweep => Traits.Sweep,
        Engine.Painter => Traits.Painter,
        Engine.Brute => Traits.Brute,
        _ => Traits.None,
    };
}
