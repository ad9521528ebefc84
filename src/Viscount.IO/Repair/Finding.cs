namespace Viscount.IO.Repair;

internal enum FindingKind
{
    Crossing,
    Overlap,
    Duplicate,
    ZeroLength,
    Gap,
    Stub,
}

/// <summary>One thing in a scene that can make an exact answer surprising.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="At">
/// The crossing, the middle of the shared stretch, or the end that falls short or pokes through.
/// </param>
/// <param name="Segment">The segment; for a gap or a stub, the one that ends there.</param>
/// <param name="Other">The other segment; for a zero length, the same one.</param>
/// <param name="Size">The length of the shared stretch or the stub, or the width of the gap; else 0.</param>
internal readonly record struct Finding(FindingKind Kind, Point At, int Segment, int Other, double Size);
