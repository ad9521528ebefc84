using System.Numerics;
using System.Runtime.Intrinsics;
using Viscount.Geometry;

namespace Viscount.Scenes;

/// <summary>Terrain from a triangulated irregular network, as city models have.</summary>
/// <remarks>
/// The leaves are the triangles, in Hilbert order. Block i of a level holds blocks 4i to 4i + 3 of the level below.
/// </remarks>
internal sealed class TriangleTerrain : Terrain
{
    private Quarters[][] _levels = [];

    /// <param name="corners">Three for each triangle.</param>
    public TriangleTerrain(IReadOnlyList<Vertex3> corners)
    {
        if (corners.Count == 0 || corners.Count % 3 != 0
            || !corners.All(corner => corner.At.IsInRange && Math.Abs(corner.Z) <= Point.MaxCoordinate))
        {
            throw new ArgumentException("Terrain needs whole triangles, within ±1e150.", nameof(corners));
        }

        Point[] firsts = [.. Enumerable.Range(0, corners.Count / 3).Select(i => corners[3 * i].At)];
        Corners =
        [
            .. from item in HilbertOrder.Sort(firsts)
               from corner in Enumerable.Range(3 * (int)item, 3)
               select corners[corner],
        ];
        Bounds = corners.Aggregate(Bounds.Empty, (box, corner) => box.Including(corner.At));
        (Lowest, Highest) = (corners.Min(corner => corner.Z), corners.Max(corner => corner.Z));
    }

    public Vertex3[] Corners { get; }

    public override long CellCount => Corners.Length / 3;

    internal override Block Root => new((BitOperations.Log2((uint)CellCount - 1) / 2) + 1, 0, 0);

    internal override Block Quarter(Block block, int number) => new(block.Level - 1, (4 * block.Column) + number, 0);

    internal override void Split(Block block, out Quarters quarters) => quarters = _levels[block.Level][block.Column];

    internal override int CornersOf(Block block, Span<Vertex3> corners)
    {
        Corners.AsSpan(3 * block.Column, 3).CopyTo(corners);
        return 3;
    }

    private protected override void BuildTree()
    {
        _levels = new Quarters[Root.Level + 1][];
        for (int level = 1; level <= Root.Level; level++)
        {
            _levels[level] = new Quarters[((CellCount - 1) >> (2 * level)) + 1];
        }

        Measure(Root);
    }

    private (Bounds Box, double High) Measure(Block block)
    {
        var (box, high) = (Bounds.Empty, double.NegativeInfinity);
        if ((long)block.Column << (2 * block.Level) >= CellCount)
        {
            return (box, high);
        }

        foreach (var (at, z) in block.IsLeaf ? Corners.AsSpan(3 * block.Column, 3) : [])
        {
            (box, high) = (box.Including(at), Math.Max(high, z - Curve.Drop(at)));
        }

        for (int i = 0; !block.IsLeaf && i < 4; i++)
        {
            var quarter = Measure(Quarter(block, i));
            ref var quarters = ref _levels[block.Level][block.Column];
            quarters.Set(i, double.IsFinite(quarter.High) ? quarter.Box : Bounds);
            quarters.High = quarters.High.WithElement(i, quarter.High);
            quarters.Low = Vector256.Create(double.NegativeInfinity);
            (box, high) = (box.Union(quarter.Box), Math.Max(high, quarter.High));
        }

        return (box, high);
    }
}
