using System.Runtime.CompilerServices;
using Viscount.Geometry;

namespace Viscount.Scenes;

/// <summary>A hierarchy of boxes over some points in Hilbert order, which can be built again in place.</summary>
/// <remarks>A leaf is sixteen points. The last one is filled up with copies of its last point.</remarks>
internal sealed class PointTree
{
    public const int LeafSize = 16;

    private readonly List<HilbertOrder.Run> _crowded = [];
    private ulong[] _order = [], _scratch = [];

    public int Count { get; private set; }

    public double[] Xs { get; private set; } = [];

    public double[] Ys { get; private set; } = [];

    /// <summary>As the engines take them. All are 0 in a flat scene.</summary>
    public double[] Elevations { get; private set; } = [];

    /// <summary>
    /// Groups of boxes, the root last. Those of the first <see cref="LeafGroups"/> hold leaves, and the others groups.
    /// </summary>
    public BoxGroup[] Groups { get; private set; } = [];

    public int LeafGroups { get; private set; }

    public int Root { get; private set; }

    public Bounds Bounds { get; private set; }

    public double Lowest { get; private set; }

    public double Highest { get; private set; }

    /// <summary>The number of the point at a position in the order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NumberAt(int position) => (int)_order[position];

    /// <summary>Takes the points in place of any others. If it has to grow, it makes room for so many.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Build(ReadOnlySpan<Point> points, ReadOnlySpan<double> heights, Relief? relief, int room)
    {
        if (room > _order.Length)
        {
            (Xs, Ys, Elevations) =
                (new double[room + LeafSize], new double[room + LeafSize], new double[room + LeafSize]);
            (Groups, _scratch, _order) = (new BoxGroup[(room / LeafSize / 7) + 12], new ulong[room], new ulong[room]);
        }

        var order = _order.AsSpan(0, Count = points.Length);
        for (int i = 0; i < order.Length; i++)
        {
            order[i] = (uint)i;
        }

        HilbertOrder.Sort(points, order, _scratch, _crowded);
        int leaves = (Count + LeafSize - 1) / LeafSize;
        (Bounds, Lowest, Highest) = (Bounds.Empty, double.PositiveInfinity, double.NegativeInfinity);
        for (int leaf = 0; leaf < leaves; leaf++)
        {
            var (box, low, high) = (Bounds.Empty, Lowest, double.NegativeInfinity);
            for (int i = leaf * LeafSize; i < (leaf + 1) * LeafSize; i++)
            {
                int number = NumberAt(Math.Min(i, Count - 1));
                var p = points[number];
                double z = relief?.ElevationOfPoint(
                    p, heights.IsEmpty ? double.NaN : heights[heights.Length == 1 ? 0 : number]) ?? 0;
                (Xs[i], Ys[i], Elevations[i]) = (p.X, p.Y, z);
                (box, low, high) = (box.Including(p), double.MinNative(low, z), double.MaxNative(high, z));
            }

            Groups[leaf / BoxGroup.Width].Add(leaf, box, high);
            (Bounds, Lowest, Highest) = (Bounds.Union(box), low, double.MaxNative(Highest, high));
        }

        LeafGroups = (leaves + BoxGroup.Width - 1) / BoxGroup.Width;
        Root = BoxGroup.AddLevels(Groups, LeafGroups);
    }
}
