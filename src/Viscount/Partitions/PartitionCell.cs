namespace Viscount;

/// <summary>
/// A connected component of a cell of a <see cref="Partition"/>, and the counts that observers inside it can have.
/// </summary>
public sealed class PartitionCell
{
    internal PartitionCell(
        IReadOnlyList<IReadOnlyList<Point>> rings, int low, int high, (int Segment, int Part)? part) =>
        (Rings, Low, High, Segment, Piece) = (rings, low, high, part?.Segment, part?.Part);

    /// <summary>
    /// The outline, counter-clockwise, and then its holes, clockwise. Corners are rounded to doubles, and the first is
    /// not repeated.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<Point>> Rings { get; }

    /// <summary>The least count.</summary>
    public int Low { get; }

    /// <summary>
    /// The greatest count. It differs from <see cref="Low"/> only in a <see cref="RelaxedPartition"/>.
    /// </summary>
    public int High { get; }

    /// <summary>In <see cref="TargetRegions"/>, the segment that this cell is for. Otherwise null.</summary>
    public int? Segment { get; }

    /// <summary>In <see cref="TargetRegions"/>, the part of that segment, numbered from 0. Otherwise null.</summary>
    public int? Piece { get; }
}
