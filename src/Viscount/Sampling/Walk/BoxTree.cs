using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Viscount.Runtime;

namespace Viscount.Sampling;

/// <summary>A packed tree of bounding boxes over a scene's segments, in about 13 bytes a segment. Immutable.</summary>
/// <remarks>
/// Each segment is in one leaf, however long it is. A node keeps its children's boxes in 16-bit steps of its own box,
/// rounded outwards, so precision follows the scene's local scale.
/// </remarks>
internal sealed class BoxTree
{
    public const int Fanout = 16;
    public const int LeafSize = 64;

    /// <summary>The steps along the longer side of a node's box.</summary>
    public const int Steps = 32_000;

    // Keeps the scale finite for a box of no size, and an underflow far below one step.
    private const double GreatestScale = 1e300;

    /// <exception cref="MemoryLimitException">Building it would pass the limit.</exception>
    public BoxTree(Segment[] scene, long memoryLimit, CancellationToken cancellation)
    {
        if (PeakBytesFor(scene.Length) > memoryLimit)
        {
            throw new MemoryLimitException(
                $"A walk among {scene.Length} segments", PeakBytesFor(scene.Length), memoryLimit, "raise the limit");
        }

        (Scene, Order) = (scene, BoxOrder.Of(scene, cancellation));
        Leaves = LargeArray.Zeroed<Leaf>(LeavesFor(scene.Length));
        Nodes = new Node[NodesOver(Leaves.Length)];

        // Each level's boxes overwrite those of the level below, which have been read by then.
        var boxes = new Bounds[Leaves.Length];
        for (int i = 0; i < Leaves.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            boxes[i] = FillLeaf(i);
        }

        for (int made = 0, below = -Leaves.Length, count = Leaves.Length; made < Nodes.Length; count = Parents(count))
        {
            for (int i = 0; i < Parents(count); i++)
            {
                ref var node = ref Nodes[made++];
                var children = boxes.AsSpan(i * Fanout, Math.Min(Fanout, count - (i * Fanout)));
                (node.First, node.Used) = (below + (i * Fanout), (1u << children.Length) - 1);
                Debug.Assert(node.First + children.Length < made, "A node's children come before it.");
                boxes[i] = Pack(children, out node.Frame, node.Middles, node.Halves);
            }

            below += count;
        }

        Diameter = boxes is [var root, ..] ? root.Width + root.Height : 0;
    }

    public Segment[] Scene { get; }

    /// <summary>The scene's width plus its height.</summary>
    public double Diameter { get; }

    /// <summary>The segments' numbers, leaf by leaf.</summary>
    public int[] Order { get; }

    public Leaf[] Leaves { get; }

    /// <summary>Level by level, with the root last.</summary>
    public Node[] Nodes { get; }

    public static long BytesFor(int segments) => ((long)sizeof(int) * segments)
        + ((long)Unsafe.SizeOf<Leaf>() * LeavesFor(segments))
        + ((long)Unsafe.SizeOf<Node>() * NodesOver(LeavesFor(segments)));

    /// <summary>The tree and all the scratch space of its building.</summary>
    public static long PeakBytesFor(int segments) => BytesFor(segments)
        + ((long)BoxOrder.ScratchBytesPerSegment * segments) + ((long)Unsafe.SizeOf<Bounds>() * LeavesFor(segments));

    /// <summary>The leaf that a negative child number stands for.</summary>
    public int LeafOf(int child) => child + Leaves.Length;

    private static int LeavesFor(int segments) => (segments + LeafSize - 1) / LeafSize;

    private static int Parents(int count) => (count + Fanout - 1) / Fanout;

    private static int NodesOver(int count) => Parents(count) + (count > Fanout ? NodesOver(Parents(count)) : 0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Bounds FillLeaf(int number)
    {
        ref var leaf = ref Leaves[number];
        Span<Bounds> segments = stackalloc Bounds[Math.Min(LeafSize, Scene.Length - (number * LeafSize))];
        for (int i = 0; i < segments.Length; i++)
        {
            var (a, b) = Scene[Order[(number * LeafSize) + i]];
            segments[i] = Bounds.Empty.Including(a).Including(b);
        }

        var box = Pack(segments, out leaf.Frame, leaf.Middles, leaf.Halves);
        foreach (int half in leaf.Halves)
        {
            leaf.Largest = Math.Max(leaf.Largest & 0xFFFF, half & 0xFFFF) | (Math.Max(leaf.Largest, half) & ~0xFFFF);
        }

        leaf.Count = segments.Length;
        return box;
    }

    /// <summary>Puts some boxes in steps of the box around them all, which it returns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Bounds Pack(ReadOnlySpan<Bounds> children, out Frame frame, Span<int> middles, Span<int> halves)
    {
        var box = Bounds.Empty;
        foreach (var child in children)
        {
            box = box.Including(new(child.MinX, child.MinY)).Including(new(child.MaxX, child.MaxY));
        }

        double scale = Math.Min(Steps / Math.Max(box.Width, box.Height), GreatestScale);
        frame = new(box.MinX, box.MinY, scale);
        (int Middle, int Half) InSteps(double min, double max)
        {
            int low = (int)(min * scale), high = (int)Math.Ceiling(max * scale), middle = (low + high) / 2;
            Debug.Assert(
                0 <= low && low <= high && high <= Steps + 1,
                "A child's box lies within its parent's, to within a step.");
            return (middle, high - middle);
        }

        for (int i = 0; i < children.Length; i++)
        {
            var x = InSteps(children[i].MinX - box.MinX, children[i].MaxX - box.MinX);
            var y = InSteps(children[i].MinY - box.MinY, children[i].MaxY - box.MinY);
            (middles[i], halves[i]) = (x.Middle | (y.Middle << 16), x.Half | (y.Half << 16));
        }

        return box;
    }

    /// <summary>The corner from which a node's or a leaf's steps are counted, and the steps to a unit.</summary>
    public readonly record struct Frame(double MinX, double MinY, double Scale);

    [StructLayout(LayoutKind.Sequential)]
    public struct Node
    {
        public Frame Frame;

        /// <summary>The number of the first child: its place among the nodes, or negative for a leaf.</summary>
        public int First;

        /// <summary>A bit for each child.</summary>
        public uint Used;

        /// <summary>Each child's middle, and half its size, in steps: x in the low 16 bits and y in the high.</summary>
        public InlineArray16<int> Middles, Halves;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Leaf
    {
        public Frame Frame;
        public int Count;

        /// <summary>The greatest x and the greatest y of the halves.</summary>
        public int Largest;

        /// <summary>For each segment, as in a <see cref="Node"/>.</summary>
        public LeafPairs Middles, Halves;
    }

    [InlineArray(LeafSize)]
    public struct LeafPairs
    {
        private int _first;
    }
}
