using System.Runtime.CompilerServices;
using Viscount.Runtime;

namespace Viscount.Sampling;

/// <summary>A packed tree of bounding boxes over a scene's segments, in under 15 bytes a segment. Immutable.</summary>
/// <remarks>
/// Each segment is in one leaf, however long it is. A node keeps its children's boxes in 16-bit steps of its own box,
/// rounded outwards, so precision follows the scene's local scale.
/// </remarks>
internal sealed class BoxTree
{
    public const int Fanout = 16;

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

        (Scene, Order, Leaves) = (scene, BoxOrder.Of(scene, cancellation), Parents(scene.Length));
        Nodes = LargeArray.Uninitialized<Node>(NodesFor(scene.Length));

        // Each level's boxes overwrite those of the level below, which have been read by then.
        var boxes = new Bounds[Leaves];
        Span<Bounds> segments = stackalloc Bounds[Fanout];
        for (int leaf = 0; leaf < Leaves; leaf++)
        {
            cancellation.ThrowIfCancellationRequested();
            int first = leaf * Fanout, count = Math.Min(Fanout, scene.Length - first);
            for (int i = 0; i < count; i++)
            {
                var (a, b) = scene[Order[first + i]];
                segments[i] = Bounds.Empty.Including(a).Including(b);
            }

            boxes[leaf] = Pack(segments[..count], first, out Nodes[leaf]);
        }

        for (int level = 0, count = Leaves; count > 1; level += count, count = Parents(count))
        {
            for (int i = 0; i < Parents(count); i++)
            {
                var children = boxes.AsSpan(i * Fanout, Math.Min(Fanout, count - (i * Fanout)));
                boxes[i] = Pack(children, level + (i * Fanout), out Nodes[level + count + i]);
            }
        }

        Diameter = boxes is [var root, ..] ? root.Width + root.Height : 0;
        LaneSet.Prepare();
    }

    /// <summary>The scene's width plus its height.</summary>
    public double Diameter { get; }

    public Segment[] Scene { get; }

    /// <summary>The segments' numbers, leaf by leaf.</summary>
    public int[] Order { get; }

    /// <summary>Level by level, from the leaves to the root.</summary>
    public Node[] Nodes { get; }

    public int Leaves { get; }

    public static long BytesFor(int segments) =>
        ((long)sizeof(int) * segments) + ((long)Unsafe.SizeOf<Node>() * NodesFor(segments));

    /// <summary>The tree and all the scratch space of its building.</summary>
    public static long PeakBytesFor(int segments) =>
        BytesFor(segments) + ((long)BoxOrder.ScratchBytesPerSegment * segments)
        + ((long)Unsafe.SizeOf<Bounds>() * Parents(segments));

    private static int Parents(int count) => (count + Fanout - 1) / Fanout;

    private static int NodesFor(int count) => Parents(count) + (count > Fanout ? NodesFor(Parents(count)) : 0);

    /// <summary>Makes the node over some boxes, and returns its own box.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Bounds Pack(ReadOnlySpan<Bounds> children, int first, out Node node)
    {
        var box = Bounds.Empty;
        foreach (var child in children)
        {
            box = box.Including(new(child.MinX, child.MinY)).Including(new(child.MaxX, child.MaxY));
        }

        double scale = Math.Min(Steps / Math.Max(box.Width, box.Height), GreatestScale);
        node = new()
        {
            MinX = box.MinX,
            MinY = box.MinY,
            Scale = scale,
            First = first,
            Used = (1u << children.Length) - 1,
        };
        (int Middle, int Half) InSteps(double min, double max)
        {
            int low = (int)(min * scale), high = (int)Math.Ceiling(max * scale), middle = (low + high) / 2;
            return (middle, high - middle);
        }

        for (int i = 0; i < children.Length; i++)
        {
            var x = InSteps(children[i].MinX - box.MinX, children[i].MaxX - box.MinX);
            var y = InSteps(children[i].MinY - box.MinY, children[i].MaxY - box.MinY);
            (node.Middles[i], node.Halves[i]) = (x.Middle | (y.Middle << 16), x.Half | (y.Half << 16));
        }

        return box;
    }

    public struct Node
    {
        /// <summary>The corner of the node's box from which steps are counted.</summary>
        public double MinX, MinY;

        /// <summary>Steps to a unit of the scene.</summary>
        public double Scale;

        /// <summary>The first child: its place in <see cref="Order"/> for a leaf, or else among the nodes.</summary>
        public int First;

        /// <summary>A bit for each child.</summary>
        public uint Used;

        /// <summary>The middle of each child's box, and half its width and height, in steps.</summary>
        public Pairs Middles, Halves;
    }

    /// <summary>For each child, x in the low 16 bits and y in the high.</summary>
    [InlineArray(Fanout)]
    public struct Pairs
    {
        private int _first;
    }
}
