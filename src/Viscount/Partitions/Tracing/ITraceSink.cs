using Viscount.Geometry;

namespace Viscount.Partitions;

/// <summary>A leaf, numbered in the order of its visit, with the number of its bracket and a hash of its set.</summary>
internal readonly record struct Leaf(int Number, int Bracket, ulong Set)
{
    /// <summary>What lies beyond the traced polygon.</summary>
    public static Leaf Outside => new(-1, -1, 0);

    public bool HasSameAnswerAs(in Leaf other) => Bracket == other.Bracket && Set == other.Set;
}

/// <summary>Receives a subdivision from a <see cref="Tracer"/>.</summary>
/// <remarks>
/// An edge of the subdivision arrives as one or more fragments, each between two leaves. They are numbered from 0 as
/// they are reported. Fragment i starts at end 2i and stops at end 2i + 1.
/// </remarks>
internal interface ITraceSink
{
    /// <summary>A fragment of an edge, between two leaves with different answers.</summary>
    void EdgeFragment(in Corner start, in Corner stop, in Leaf left, in Leaf right);

    /// <summary>Two ends are at one point.</summary>
    void Join(int end, int other)
    {
    }

    /// <summary>An end is at a vertex of the subdivision. Called once for each vertex, after all its joins.</summary>
    void Vertex(int end)
    {
    }

    /// <summary>
    /// Two collinear fragments meet at a point where no other does, so they belong to one edge between these leaves.
    /// </summary>
    void Straight(in Leaf one, in Leaf other)
    {
    }
}
