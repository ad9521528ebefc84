using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Viscount.Sampling;

/// <summary>Finds a segment on the sight line at the edge of a <see cref="ShadowCover"/>. One to a thread.</summary>
internal sealed class BlockerSearch(BoxTree tree)
{
    // How many nodes ahead of its turn each is prefetched, in a tree that has outgrown the second-level cache.
    private const int Lookahead = 8;
    private const int CachedNodes = 8_000;

    // For each byte, the positions of its set bits.
    private static readonly Vector256<int>[] SetBits =
    [
        .. Enumerable.Range(0, 256).Select(bits =>
            Vector256.Create([.. Enumerable.Range(0, 8).OrderBy(bit => ~(bits >> bit) & 1)])),
    ];

    // Numbers of nodes to visit.
    private int[] _pending = new int[16 * BoxTree.Fanout];

    // The last two segments found.
    private int _blocker, _earlierBlocker;

    public ShadowCover Cover { get; } = new(tree.Scene);

    /// <summary>How many segments the boxes have put forward so far.</summary>
    public long Tries { get; private set; }

    /// <summary>Extends the cover by one shadow. False if nothing hides the stretch at its edge.</summary>
    /// <param name="p">The observer.</param>
    /// <param name="expectsBlocker">A guess, which bears on speed alone.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool ExtendCover(Point p, bool expectsBlocker)
    {
        if (Cover.Extend(_blocker) || Cover.Extend(_earlierBlocker))
        {
            return true;
        }

        var line = new BoxFilter(p, Cover.Reach, Cover.Wall);
        return expectsBlocker ? SearchNearestFirst(line) : SearchByLevel(line);
    }

    /// <summary>Suits a clear line: the nodes of a level depend on nothing and take no branch, so they overlap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool SearchByLevel(in BoxFilter line)
    {
        var (nodes, leaves, head, tail) = (tree.Nodes, tree.Leaves, 0, 1);
        _pending[0] = nodes.Length - 1;
        while (head < tail && _pending[head] >= leaves)
        {
            int end = tail;
            int[] pending = Reserve(tail + ((end - head) * BoxTree.Fanout) + Lookahead);
            PrefetchFirst(nodes, pending, head);
            for (; head < end; head++)
            {
                Prefetch(nodes, pending[head + Lookahead]);
                ref var node = ref nodes[pending[head]];
                tail = AddChildren(pending, tail, node.First, line.OnLine(ref node) & line.WithinEnds(ref node));
            }
        }

        PrefetchFirst(nodes, _pending, head);
        while ((head = NextOnLine(line, nodes, _pending, head, tail)) < tail)
        {
            if (TryLeaf(line, ref nodes[_pending[head++]]))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Suits a blocked line: the nearest blocker is found soonest, and hides the most.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool SearchNearestFirst(in BoxFilter line)
    {
        _pending[0] = tree.Nodes.Length - 1;
        for (int tail = 1; tail > 0;)
        {
            int number = _pending[--tail];
            ref var node = ref tree.Nodes[number];
            if (number >= tree.Leaves)
            {
                int start = tail;
                int[] pending = Reserve(tail + BoxTree.Fanout);
                tail = AddChildren(pending, tail, node.First, line.OnLine(ref node) & line.WithinEnds(ref node));
                PutNearestLast(line, ref node, pending.AsSpan(start..tail));
            }
            else if (TryLeaf(line, ref node))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The place of the next pending leaf with a box on the line. It makes no call, to keep its registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static int NextOnLine(in BoxFilter line, BoxTree.Node[] nodes, int[] pending, int head, int tail)
    {
        for (; head < tail; head++)
        {
            Prefetch(nodes, pending[head + Lookahead]);
            if (line.OnLine(ref nodes[pending[head]]) != 0)
            {
                break;
            }
        }

        return head;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryLeaf(in BoxFilter line, ref BoxTree.Node leaf)
    {
        for (uint boxes = line.OnLine(ref leaf) & line.WithinEnds(ref leaf); boxes != 0; boxes &= boxes - 1)
        {
            Tries++;
            int segment = tree.Order[leaf.First + BitOperations.TrailingZeroCount(boxes)];
            if (Cover.Extend(segment))
            {
                (_earlierBlocker, _blocker) = (_blocker, segment);
                return true;
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int[] Reserve(int length)
    {
        if (_pending.Length < length)
        {
            Array.Resize(ref _pending, 2 * length);
        }

        return _pending;
    }

    /// <summary>Writes eight numbers twice, but counts only those of the chosen children. Returns the new tail.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int AddChildren(int[] pending, int tail, int first, uint chosen)
    {
        var (setBits, low, high) = (SetBits, (byte)chosen, (byte)(chosen >> 8));
        (setBits[low] + Vector256.Create(first)).CopyTo(pending, tail);
        (setBits[high] + Vector256.Create(first + 8)).CopyTo(pending, tail + BitOperations.PopCount(low));
        return tail + BitOperations.PopCount(chosen);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void PutNearestLast(in BoxFilter line, ref BoxTree.Node node, Span<int> children)
    {
        for (int i = 1; i < children.Length; i++)
        {
            int child = children[i], depth = line.Depth(ref node, child - node.First), j = i;
            for (; j > 0 && line.Depth(ref node, children[j - 1] - node.First) < depth; j--)
            {
                children[j] = children[j - 1];
            }

            children[j] = child;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void PrefetchFirst(BoxTree.Node[] nodes, int[] pending, int head)
    {
        for (int i = 0; nodes.Length > CachedNodes && i < Lookahead; i++)
        {
            Prefetch(nodes, pending[head + i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe void Prefetch(BoxTree.Node[] nodes, int number)
    {
        if (Sse.IsSupported && nodes.Length > CachedNodes)
        {
            // A prefetch cannot fault, so the memory need not be pinned, nor the number be that of a node.
            byte* first = (byte*)((BoxTree.Node*)Unsafe.AsPointer(ref nodes[0]) + number);
            Sse.Prefetch0(first);
            Sse.Prefetch0(first + 64);
            Sse.Prefetch0(first + 128);
            Sse.Prefetch0(first + sizeof(BoxTree.Node) - 1);
        }
    }
}
