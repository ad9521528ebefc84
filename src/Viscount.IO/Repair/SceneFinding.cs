namespace Viscount.IO;

/// <summary>What a check of a scene finds.</summary>
public enum SceneFindingKind
{
    /// <summary>Two segments meet in one point that is an end of neither.</summary>
    Crossing,

    /// <summary>Two segments share a stretch.</summary>
    Overlap,

    /// <summary>Two segments have the same ends, in either order.</summary>
    Duplicate,

    /// <summary>A segment's ends are one point.</summary>
    ZeroLength,

    /// <summary>An end is within the tolerance of a wall that it is not joined to.</summary>
    Gap,

    /// <summary>A segment ends within the tolerance past a crossing.</summary>
    Stub,
}

/// <summary>One thing in a scene that can make an exact answer surprising.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="At">The crossing, the middle of the shared stretch, or the end at a gap or of a stub.</param>
/// <param name="Segment">The segment; for a gap or a stub, the one that ends there.</param>
/// <param name="Other">The other segment; for a zero length, the same one.</param>
/// <param name="Size">The length of the shared stretch or the stub, or the width of the gap; else 0.</param>
public readonly record struct SceneFinding(SceneFindingKind Kind, Point At, int Segment, int Other, double Size);
