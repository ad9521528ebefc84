namespace Viscount;

/// <summary>What a <see cref="Vga"/> joins and measures.</summary>
public sealed record VgaOptions
{
    /// <summary>Only nodes that are closer than this see each other, as in <see cref="View.Range"/>; or null.</summary>
    public double? Range { get; init; }

    /// <summary>The greatest depth that the global measures count, from 1 up; or null for any.</summary>
    public int? Radius { get; init; }

    /// <summary>Whether to add the local measures: clustering, control and controllability.</summary>
    public bool Local { get; init; }

    /// <summary>Adds the step depth from the node that is nearest this point, whatever the radius; or null.</summary>
    public Point? DepthFrom { get; init; }

    /// <summary>
    /// Places that are joined though they do not see each other, as by stairs: the nodes nearest each one's ends.
    /// </summary>
    public IReadOnlyList<Segment> Links { get; init; } = [];
}
