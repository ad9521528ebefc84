using System.Runtime.CompilerServices;
using Viscount.Geometry;

namespace Viscount.Engines;

/// <summary>A part of a segment, of positive length. <c>From</c> precedes <c>To</c> by x, then y.</summary>
internal readonly record struct Fragment(Site From, Site To, int Segment);

/// <summary>A line that cuts a cell in two, and the run of fragments that lie on it.</summary>
/// <param name="Bounds">Holds every fragment of the subtree, whatever the rounding of its ends.</param>
/// <param name="Line">An index into <see cref="BspTree.Lines"/>.</param>
/// <param name="First">Where the run starts in <see cref="BspTree.Fragments"/>.</param>
/// <param name="Count">The length of the run.</param>
/// <param name="Left">The subtree to the left of the line, or <see cref="None"/>.</param>
/// <param name="Right">The subtree to its right, or <see cref="None"/>.</param>
internal record struct BspNode(Bounds Bounds, int Line, int First, int Count, int Left, int Right)
{
    public const int None = -1;
}

/// <summary>
/// An exact binary space partition of any segments, with its root at node 0. Immutable and thread-safe.
/// </summary>
/// <remarks>
/// A random autopartition of n segments with k crossings has O(n log n + k) fragments in expectation.
/// </remarks>
internal sealed class BspTree(
    Segment[] lines, BspNode[] nodes, int nodeCount, Fragment[] fragments, int fragmentCount, long lineBytes)
{
    /// <summary>The scene's segments, then the axis-parallel splitters. Sites are numbered by this array.</summary>
    public Segment[] Lines => lines;

    public ReadOnlySpan<BspNode> Nodes => nodes.AsSpan(0, nodeCount);

    public ReadOnlySpan<Fragment> Fragments => fragments.AsSpan(0, fragmentCount);

    /// <summary>The memory held, apart from the scene's own.</summary>
    public long Bytes =>
        lineBytes + ((long)nodes.Length * Unsafe.SizeOf<BspNode>())
            + ((long)fragments.Length * Unsafe.SizeOf<Fragment>());

    /// <summary>Builds the same tree every time for the same segments.</summary>
    /// <exception cref="MemoryLimitException">The tree, with the scratch space to build it, would not fit.</exception>
    public static BspTree Build(Segment[] segments, long memoryLimit, CancellationToken cancellation) =>
        new BspBuilder(segments, new BspBudget(segments.Length, memoryLimit), cancellation).Build(forecasts: true);
}
