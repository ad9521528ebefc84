using System.Numerics;
using System.Runtime.CompilerServices;
using Viscount.Geometry;

namespace Viscount.Partitions;

/// <summary>
/// A BSP node, which cuts a convex cell along a line. Left and Right are links: the number of a child node, or for a
/// leaf the bitwise complement of its bracket's number.
/// </summary>
internal record struct Node(int Line, int Left, int Right);

/// <summary>What is known throughout a leaf's cell: the count is from Low to High.</summary>
internal readonly record struct Bracket(int Low, int High);

/// <summary>
/// Binary space partitions (BSP trees) that cut the frame into convex cells, each with a bracket. Immutable.
/// </summary>
/// <param name="Lines">The first three are the frame's sides.</param>
/// <param name="Nodes">A node comes before its children, and its line passes through the inside of its cell.</param>
/// <param name="Roots">The link to each tree.</param>
/// <param name="Brackets">The distinct brackets.</param>
/// <param name="Gains">
/// Empty unless sets are kept, which needs a single tree. For the root at 0, and for node i's left and right
/// child at 2i + 1 and 2i + 2: where its list starts in <paramref name="Gained"/>, or −1.
/// </param>
/// <param name="Gained">
/// Lists of the targets that are seen from all of a cell but not from all of its parent. The last item of each list is
/// stored as its bitwise complement. A leaf sees the union of the lists on its path from the root.
/// </param>
internal sealed record CellTree(
    LineTable Lines,
    ReadOnlyMemory<Node> Nodes,
    int[] Roots,
    Bracket[] Brackets,
    ReadOnlyMemory<int> Gains,
    ReadOnlyMemory<int> Gained)
{
    /// <summary>In place of a bracket's number: the observer is exactly on a cell's edge, where none holds.</summary>
    public const int OnEdge = -1;

    private const int Interleaved = 16;

    public long Bytes =>
        (64L * Lines.Count) + (12L * Nodes.Length) + (4L * (Roots.Length + (long)Gains.Length + Gained.Length))
            + (8L * Brackets.Length);

    /// <summary>
    /// The number of the bracket of an observer's cell, or <see cref="OnEdge"/>. Lists its targets if asked to.
    /// </summary>
    public int Locate(int tree, Point p, List<int>? seen = null)
    {
        var nodes = Nodes.Span;
        var relative = Lines.Relative(p);
        for (int link = Roots[tree], slot = 0; ;)
        {
            if (seen is not null)
            {
                AddGains(slot, seen);
            }

            if (link < 0)
            {
                return ~link;
            }

            int side = Lines.Side(nodes[link].Line, relative, p);
            if (side == 0)
            {
                return OnEdge;
            }

            (slot, link) = ((2 * link) + 1 + (side >>> 31), Child(nodes[link], side));
        }
    }

    /// <summary>
    /// The same for many observers. Their descents are interleaved, so that their cache misses overlap.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Locate(int tree, ReadOnlySpan<Point> observers, Span<int> brackets)
    {
        var nodes = Nodes.Span;
        var lines = Lines;
        Span<Corner> relative = stackalloc Corner[Interleaved];
        for (int start = 0; start < observers.Length; start += Interleaved)
        {
            var group = observers.Slice(start, Math.Min(Interleaved, observers.Length - start));
            var links = brackets.Slice(start, group.Length);

            // Bit i is set until observer i reaches a leaf or a node's line.
            int moving = Roots[tree] < 0 ? 0 : (1 << group.Length) - 1;
            for (int i = 0; i < group.Length; i++)
            {
                (relative[i], links[i]) = (lines.Relative(group[i]), Roots[tree]);
            }

            while (moving != 0)
            {
                for (int left = moving; left != 0; left &= left - 1)
                {
                    int i = BitOperations.TrailingZeroCount(left);
                    ref readonly var node = ref nodes[links[i]];
                    int side = lines.Side(node.Line, relative[i], group[i]);
                    links[i] = side == 0 ? ~OnEdge : Child(node, side);
                    moving &= ~(((links[i] >>> 31) | (~side & 1)) << i);
                }
            }

            foreach (ref int link in links)
            {
                link = ~link;
            }
        }
    }

    /// <summary>Appends the targets gained at a slot of <see cref="Gains"/>.</summary>
    public void AddGains(int slot, List<int> seen)
    {
        var gained = Gained.Span;
        for (int at = Gains.Span[slot]; at >= 0; at = gained[at] < 0 ? -1 : at + 1)
        {
            seen.Add(gained[at] < 0 ? ~gained[at] : gained[at]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Child(in Node node, int side) => node.Left ^ ((node.Left ^ node.Right) & (side >> 31));
}
