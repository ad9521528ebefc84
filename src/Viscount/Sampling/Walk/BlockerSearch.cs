using System.Diagnostics;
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
    // How many leaves ahead of its turn each is prefetched.
    private const int Lookahead = 8;

    // After so many hidden targets in a row, the next is expected to be hidden too.
    private const int OccludedRun = 3;

    private readonly ShadowCover _cover = new(tree.Scene);

    // Neighbouring lines cross the same leaves, so in a smaller tree they are in the cache already.
    private readonly bool _prefetches = tree.Scene.Length > 300_000;

    // Numbers of nodes and leaves to visit.
    private int[] _pending = new int[16 * BoxTree.Fanout];

    private Point _observer;
    private int _hiddenInARow;

    // The last two segments found, and the last again as it runs counter-clockwise about the observer.
    private int _blocker, _earlierBlocker;
    private Segment _screen;

    /// <summary>How many segments the boxes have put forward since <see cref="Begin"/>.</summary>
    public long Tries { get; private set; }

    public void Begin(Point observer) => (_observer, _screen, Tries) = (observer, default, 0);

    /// <summary>
    /// Whether the observer sees a stretch of a segment. Quickest for segments in order of direction.
    /// </summary>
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
            if (_hiddenInARow > 0 && (Extend(_blocker) || Extend(_earlierBlocker)))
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

    /// <summary>
    /// Suits a clear line: the nodes of a level depend on nothing and take no branch, so they overlap.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool SearchByLevel(in BoxFilter line)
    {
        var (nodes, pending, head, tail) = (tree.Nodes, _pending, 0, 1);
        pending[0] = nodes.Length - 1;
        while (head < tail && pending[head] >= 0)
        {
            pending = Reserve(tail + ((tail - head) * BoxTree.Fanout) + Lookahead);
            for (int end = tail; head < end; head++)
            {
                ref var node = ref nodes[pending[head]];
                tail = AddChildren(pending, tail, node.First, line.Touched(ref node));
            }
        }

        for (int i = 0; _prefetches && i < Lookahead; i++)
        {
            Prefetch(ref tree.Leaves[0], tree.LeafOf(pending[head + i]));
        }

        while ((head = SkipClearLeaves(line, head, tail)) < tail)
        {
            if (TryLeaf(line, tree.LeafOf(pending[head++])))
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
            if (number >= 0)
            {
                ref var node = ref tree.Nodes[number];
                int start = tail;
                int[] pending = Reserve(tail + BoxTree.Fanout);
                tail = AddChildren(pending, tail, node.First, line.Touched(ref node));
                PutNearestLast(line, ref node, pending.AsSpan(start..tail));
            }
            else if (TryLeaf(line, tree.LeafOf(number)))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// The place of the next pending leaf that needs a closer look. Makes no call, to keep its registers.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int SkipClearLeaves(in BoxFilter line, int head, int tail)
    {
        ref var afterLast = ref Unsafe.Add(ref tree.Leaves[0], tree.LeafOf(0));
        var (pending, prefetches) = (_pending, _prefetches);
        foreach (int number in pending.AsSpan(head..tail))
        {
            Debug.Assert(
                number < 0 && tree.LeafOf(number) >= 0, "All leaves are at one depth, so only leaves are pending.");
            if (prefetches)
            {
                Prefetch(ref afterLast, pending[head + Lookahead]);
            }

            if (!line.PassesClear(ref Unsafe.Add(ref afterLast, number)))
            {
                break;
            }

            head++;
        }

        return head;
    }

    /// <summary>Tries a leaf's segments on the line, the nearest first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryLeaf(in BoxFilter line, int number)
    {
        ref var leaf = ref tree.Leaves[number];
        Prefetch(ref tree.Order[number * BoxTree.LeafSize], 0);
        for (ulong boxes = line.Touched(ref leaf); boxes != 0; Tries++)
        {
            // The least of depth and position together, without a branch.
            long nearest = long.MaxValue / 2;
            for (ulong rest = boxes; rest != 0; rest &= rest - 1)
            {
                int i = BitOperations.TrailingZeroCount(rest);
                long sooner = (((long)line.Depth(leaf.Middles[i]) << 8) | (uint)i) - nearest;
                nearest += sooner & (sooner >> 63);
            }

            boxes ^= 1UL << (byte)nearest;
            int segment = tree.Order[(number * BoxTree.LeafSize) + (byte)nearest];
            if (Extend(segment))
            {
                (_earlierBlocker, _blocker, _screen) = (_blocker, segment, Facing(segment, out _));
                Debug.Assert(
                    Predicates.Orient(_observer, _screen.A, _screen.B) > 0,
                    "A segment that casts a shadow is not edge-on, and is kept counter-clockwise.");
                return true;
            }
        }

        return false;
    }

    /// <summary>In the open most segments pass beside the target's cone, which is quick to see.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Extend(int segment) =>
        !(_hiddenInARow < OccludedRun && Predicates.SurelyBeside(_observer, _cover.Wall, tree.Scene[segment]))
        && _cover.Extend(segment);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int[] Reserve(int length)
    {
        if (_pending.Length < length)
        {
            Array.Resize(ref _pending, 2 * length);
        }

        return _pending;
    }

    /// <summary>
    /// Writes eight numbers twice, but counts only those of the chosen children. Returns the new tail.
    /// </summary>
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
            int child = children[i], depth = line.Depth(node.Middles[child - node.First]), j = i;
            for (; j > 0 && line.Depth(node.Middles[children[j - 1] - node.First]) < depth; j--)
            {
                children[j] = children[j - 1];
            }

            children[j] = child;
        }
    }

    /// <summary>
    /// Fetches five cache lines from an item on: a leaf as far as its middles, or its segments' numbers.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe void Prefetch<T>(ref T items, int number)
    {
        if (Sse.IsSupported)
        {
            // A prefetch cannot fault, so the memory need not be pinned, nor the number be that of an item.
            byte* first = (byte*)Unsafe.AsPointer(ref items) + ((long)number * Unsafe.SizeOf<T>());
            Sse.Prefetch0(first);
            Sse.Prefetch0(first + 64);
            Sse.Prefetch0(first + 128);
            Sse.Prefetch0(first + 192);
            Sse.Prefetch0(first + 256);
        }
    }
}
