using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Viscount.Geometry;
using Viscount.Runtime;

namespace Viscount.Sampling;

/// <summary>Covers targets with the shadows of segments that it finds along sight lines. One to a thread.</summary>
internal sealed class BlockerSearch(BoxTree tree)
{
    // How many nodes ahead of its turn each is prefetched, in a tree that has outgrown the second-level cache.
    private const int Lookahead = 8;
    private const int CachedNodes = 2_000;

    // After so many hidden targets in a row, the next is expected to be hidden too.
    private const int OccludedRun = 3;

    private readonly ShadowCover _cover = new(tree.Scene);

    // Numbers of nodes to visit.
    private int[] _pending = new int[16 * BoxTree.Fanout];

    private Point _observer;
    private int _hiddenInARow;

    // The last two segments found, and the last again as it runs counter-clockwise about the observer.
    private int _blocker, _earlierBlocker;
    private Segment _screen;

    /// <summary>How many segments the boxes have put forward since <see cref="Begin"/>.</summary>
    public long Tries { get; private set; }

    public void Begin(Point observer) => (_observer, _screen, Tries) = (observer, default, 0);

    /// <summary>Whether the observer sees a stretch of a segment. Quickest for segments in order of direction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Sees(int target)
    {
        var wall = Facing(target, out bool isEdgeOn);
        bool sees = !isEdgeOn && !Predicates.SurelyHides(_observer, wall, _screen) && HasGap(target, wall);
        _hiddenInARow = sees ? 0 : Math.Min(_hiddenInARow + 1, OccludedRun);
        return sees;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Segment Facing(int segment, out bool isEdgeOn)
    {
        var ends = MemoryMarshal.Cast<Segment, Point>(tree.Scene.AsSpan(segment, 1));
        int turn = Predicates.Orient(_observer, ends[0], ends[1]);
        isEdgeOn = turn == 0;
        return new(ends[turn >>> 31], ends[~turn >>> 31]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool HasGap(int target, in Segment wall)
    {
        _cover.Begin(_observer, target, wall);
        while (!_cover.IsComplete)
        {
            if (_hiddenInARow > 0 && (_cover.Extend(_blocker) || _cover.Extend(_earlierBlocker)))
            {
                continue;
            }

            var line = new BoxFilter(_observer, _cover.Reach, wall, tree.Diameter);
            if (!(_hiddenInARow == OccludedRun ? SearchNearestFirst(line) : SearchByLevel(line)))
            {
                return true;
            }
        }

        return false;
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

                // Just above the leaves, the line's ends rule out too few boxes to be worth testing.
                uint chosen = line.OnLine(ref node) & (node.First < leaves ? ~0u : line.WithinEnds(ref node));
                tail = AddChildren(pending, tail, node.First, chosen);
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
            if (_cover.Extend(segment))
            {
                (_earlierBlocker, _blocker, _screen) = (_blocker, segment, Facing(segment, out _));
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
    private static unsafe int AddChildren(int[] pending, int tail, int first, uint chosen)
    {
        var (low, high, numbers) =
            (new LaneSet((byte)chosen), new LaneSet((byte)(chosen >> 8)), Vector256.CreateSequence(first, 1));
        fixed (int* to = pending.AsSpan(tail, BoxTree.Fanout))
        {
            low.Store(numbers, to);
            high.Store(numbers + Vector256.Create(8), to + low.Count);
        }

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
