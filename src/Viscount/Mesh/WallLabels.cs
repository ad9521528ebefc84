using System.Runtime.CompilerServices;

namespace Viscount.Mesh;

/// <summary>Says which segments each wall edge belongs to.</summary>
/// <remarks>
/// A label below <see cref="Frame"/> is the number of the one segment. One above it is a linked list of
/// coincident segments, whose tail is shared by the edges that a wall is cut into.
/// </remarks>
internal sealed class WallLabels(int segmentCount)
{
    /// <summary>The label of an edge that is no wall.</summary>
    public const int Open = -1;

    private readonly List<(int Segment, int Others)> _links = [];

    /// <summary>The label of the frame's sides, which belong to no segment.</summary>
    public int Frame { get; } = segmentCount;

    public int LinkCount => _links.Count;

    /// <summary>One more than the greatest label.</summary>
    public int End => Frame + 1 + _links.Count;

    public long Bytes => 8L * _links.Capacity;

    /// <summary>The label of an edge once a segment is laid along it.</summary>
    public int With(int label, int segment)
    {
        if (label == Open)
        {
            return segment;
        }

        _links.Add((segment, label));
        return Frame + _links.Count;
    }

    /// <summary>One of a wall's segments, and the label of the others: <see cref="Frame"/> if there are none.</summary>
    public (int Segment, int Others) Split(int label) => label < Frame ? (label, Frame) : _links[label - Frame - 1];

    /// <summary>One of a wall's segments. They all lie on one line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int AnySegment(int label) => label < Frame ? label : _links[label - Frame - 1].Segment;

    /// <summary>A wall's segments, for paths that may allocate.</summary>
    public IEnumerable<int> SegmentsOf(int label)
    {
        while (label != Frame)
        {
            (int segment, label) = Split(label);
            yield return segment;
        }
    }

    public bool Contains(int label, int segment)
    {
        while (label != Frame)
        {
            (int first, label) = Split(label);
            if (first == segment)
            {
                return true;
            }
        }

        return false;
    }
}
