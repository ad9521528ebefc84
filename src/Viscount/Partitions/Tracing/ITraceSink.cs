using Viscount.Geometry;

namespace Viscount.Partitions;

/// <summary>A leaf, numbered in the order of its visit, with the number of its label and a hash of its set.</summary>
internal readonly record struct Leaf(int Number, int Label, ulong Set)
{
    /// <summary>What lies beyond the traced polygon.</summary>
    public static Leaf Outside => new(-1, -1, 0);

    public bool SaysTheSameAs(in Leaf other) => Label == other.Label && Set == other.Set;
}

/// <summary>Receives a subdivision from a <see cref="Tracer"/>.</summary>
/// <remarks>
/// Pieces are numbered from 0 as they are reported. Piece i starts at end 2i and stops at end 2i + 1.
/// </remarks>
internal interface ITraceSink
{
    /// <summary>A straight piece of an edge, whose sides say different things.</summary>
    void Piece(in Corner start, in Corner stop, in Leaf left, in Leaf right);

    /// <summary>Two ends are at one point.</summary>
    void Join(int end, int other)
    {
    }

    /// <summary>An end is at a true vertex. Called once for each vertex, after all its joins.</summary>
    void Vertex(int end)
    {
    }

    /// <summary>
    /// Two pieces meet in a straight line with nothing else, and so are parts of one edge between these leaves.
    /// </summary>
    void Straight(in Leaf one, in Leaf other)
    {
    }
}
