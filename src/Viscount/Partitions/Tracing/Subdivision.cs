using System.Runtime.InteropServices;
using Viscount.Geometry;

namespace Viscount.Partitions;

/// <summary>
/// Counts the edges and cells of a tree's planar subdivision, in which neighbouring leaves with the same answer are one
/// cell.
/// </summary>
/// <remarks>The frame stands for infinity, and sets are compared by a 64-bit hash.</remarks>
internal sealed class Subdivision : ITraceSink
{
    private readonly Bracket[] _brackets;

    // The number of edges between each pair of brackets, the lower number first.
    private readonly Dictionary<(int, int), long> _borders = [];

    private Subdivision(Bracket[] brackets) => _brackets = brackets;

    /// <summary>The segments, rays and lines between cells.</summary>
    public long Edges { get; private set; }

    public long Cells { get; private set; }

    /// <summary>Traces the tree whose link is <c>tree.Roots[root]</c>.</summary>
    public static Subdivision Trace(CellTree tree, int root, long memoryLimit, CancellationToken cancellation)
    {
        var subdivision = new Subdivision(tree.Brackets);
        var tracer = new Tracer(tree, tree.Lines, subdivision);
        var budget = new TraceBudget(
            memoryLimit, tree.Bytes, "raise the limit, or try more slack, more pieces or fewer targets", cancellation);
        tracer.Trace(root, ConvexCell.Frame(tree.Lines), closed: false, budget.Check);
        subdivision.Cells = tracer.Cells.Count;
        return subdivision;
    }

    /// <summary>The edges and cells of all trees together.</summary>
    public static (long Edges, long Cells) Measure(CellTree trees, long memoryLimit, CancellationToken cancellation)
    {
        (long edges, long cells) = (0, 0);
        for (int root = 0; root < trees.Roots.Length; root++)
        {
            var subdivision = Trace(trees, root, memoryLimit, cancellation);
            (edges, cells) = (edges + subdivision.Edges, cells + subdivision.Cells);
        }

        return (edges, cells);
    }

    /// <summary>The least offset, from 0 to the slack, at which the fewest edges lie between different bands.</summary>
    /// <remarks>A count c is in band (c + offset) / (slack + 1). A bracket's count is its low end.</remarks>
    public int BestOffset(int slack)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(slack);

        // Counts a < b, less than a band apart, fall in different bands for the b − a offsets from −b on, modulo the
        // band's width.
        long width = slack + 1L;
        SortedDictionary<long, long> changes = new() { [0] = 0 };
        void Change(long offset, long by) => changes[offset] = changes.GetValueOrDefault(offset) + by;
        foreach (var ((one, other), edges) in _borders)
        {
            int a = Math.Min(_brackets[one].Low, _brackets[other].Low);
            int b = Math.Max(_brackets[one].Low, _brackets[other].Low);
            if (b - a < width)
            {
                long start = (width - (b % width)) % width, stop = start + b - a;
                Change(start, edges);
                Change(stop % width, -edges);
                Change(0, stop >= width ? edges : 0);
            }
        }

        long kept = 0;
        (long Kept, long Offset) best = (long.MaxValue, 0);
        foreach (var (offset, by) in changes)
        {
            kept += by;
            best = kept < best.Kept ? (kept, offset) : best;
        }

        return (int)best.Offset;
    }

    public void EdgeFragment(in Corner start, in Corner stop, in Leaf left, in Leaf right) => AddEdges(left, right, 1);

    public void Straight(in Leaf one, in Leaf other) => AddEdges(one, other, -1);

    private void AddEdges(in Leaf one, in Leaf other, int edges)
    {
        Edges += edges;
        CollectionsMarshal.GetValueRefOrAddDefault(
            _borders, (Math.Min(one.Bracket, other.Bracket), Math.Max(one.Bracket, other.Bracket)), out _) += edges;
    }
}
