namespace Viscount.IO.Features;

/// <summary>One line or ring of a feature. It ends where the next one starts.</summary>
/// <param name="Start">The position of its first segment in the <see cref="Shape"/>.</param>
/// <param name="Kind">What it is in the file.</param>
internal readonly record struct Part(int Start, PartKind Kind);

internal enum PartKind
{
    Line,

    /// <summary>The outer ring of a polygon.</summary>
    Shell,

    /// <summary>A hole in the polygon of the last shell.</summary>
    Hole,

    /// <summary>A ring of an area, or a piece of one, that is a shell or a hole by what it lies in.</summary>
    Boundary,
}
