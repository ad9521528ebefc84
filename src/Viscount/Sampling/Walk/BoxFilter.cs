using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Viscount.Geometry;

namespace Viscount.Sampling;

/// <summary>A sight line from an observer to a wall, as a test of boxes that never drops one that it touches.</summary>
/// <remarks>
/// The line is v = slope · u + offset, where u is the axis along which it runs faster, so |slope| ≤ 1. It is anchored
/// at a point of the scene, so a far observer costs no precision.
/// </remarks>
internal readonly struct BoxFilter
{
    // The slope has three roundings and an offset four more, each of at most one roundoff of |du| + |dv|.
    private const double Rounding = 16 * Approx.Roundoff;

    // In steps. Values that can decide a comparison are below 2¹⁸, where the few roundings to floats add up to under
    // 0.05. Those of the boxes themselves, in doubles, are far smaller.
    private const double Margin = 0.25;

    private readonly int _axis;
    private readonly double _u, _v, _slope, _from, _to;

    // How far the line may be from the true one at the anchor, and how much farther for each unit away from it.
    private readonly double _error, _drift;
    private readonly double _margin;
    private readonly bool _descends;

    /// <summary>The line from an observer through another point, as far as a wall that it meets.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public BoxFilter(Point p, in Site through, in Segment wall)
    {
        // The line meets the wall between a and b.
        var (at, a, b) = (through.At, wall.A, through.IsExact && through.At.Is(wall.A) ? wall.A : wall.B);
        _axis = Math.Abs(at.X - p.X) >= Math.Abs(at.Y - p.Y) ? 0 : 1;
        if (_axis == 1)
        {
            (p, at, a, b) = (new(p.Y, p.X), new(at.Y, at.X), new(a.Y, a.X), new(b.Y, b.X));
        }

        double run = at.X - p.X;
        (_u, _v, _slope, _descends) = (at.X, at.Y, (at.Y - p.Y) / run, run < 0);
        (_from, _to) = _descends ? (Math.Min(a.X, b.X), p.X) : (p.X, Math.Max(a.X, b.X));

        // Moving the anchor by e in all, for e under half the run, changes the slope by at most 2e / run.
        _error = through.X.Error + through.Y.Error;
        _drift = Rounding + (4 * _error / Math.Abs(run));

        // Where a rounded crossing leaves even the direction in doubt, NaN fails every comparison, and drops no box.
        _margin = 2 * _error < Math.Abs(run) ? Margin + (_drift * BoxTree.Steps) : double.NaN;
    }

    /// <summary>A bit for each child whose box the line may touch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Touched(ref BoxTree.Node node)
    {
        double origin = Unsafe.Add(ref node.Origin[0], _axis), scale = node.Scale;
        double du = origin - _u, dv = _v - Unsafe.Add(ref node.Origin[0], 1 - _axis);
        double offset = dv + (_slope * du), doubt = (_drift * (Math.Abs(du) + Math.Abs(dv))) + (2 * _error);
        var low = Vector256.Create((float)(((offset - doubt) * scale) - _margin));
        var high = Vector256.Create((float)(((offset + doubt) * scale) + _margin));
        var from = Vector256.Create((float)(((_from - origin) * scale) - _margin));
        var to = Vector256.Create((float)(((_to - origin) * scale) + _margin));
        var slope = Vector256.Create((float)_slope);
        ref int u = ref Unsafe.Add(ref node.Extents[0], _axis * BoxTree.Fanout);
        ref int v = ref Unsafe.Add(ref node.Extents[0], (1 - _axis) * BoxTree.Fanout);
        uint first = Missed(Vector256.LoadUnsafe(ref u), Vector256.LoadUnsafe(ref v), slope, low, high, from, to);
        uint last = Missed(Vector256.LoadUnsafe(ref u, 8), Vector256.LoadUnsafe(ref v, 8), slope, low, high, from, to);
        return node.Used & ~(first | (last << 8));
    }

    /// <summary>Grows with the distance along the line to the middle of a child's box.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Depth(ref BoxTree.Node node, int child)
    {
        int extent = node.Extents[(_axis * BoxTree.Fanout) + child], middle = (extent & 0xFFFF) + (extent >>> 16);
        return _descends ? -middle : middle;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Missed(
        Vector256<int> u,
        Vector256<int> v,
        Vector256<float> slope,
        Vector256<float> low,
        Vector256<float> high,
        Vector256<float> from,
        Vector256<float> to)
    {
        var half = Vector256.Create(0xFFFF);
        Vector256<float> minU = Vector256.ConvertToSingle(u & half), maxU = Vector256.ConvertToSingle(u >>> 16);
        Vector256<float> minV = Vector256.ConvertToSingle(v & half), maxV = Vector256.ConvertToSingle(v >>> 16);
        Vector256<float> a = slope * minU, b = slope * maxU;
        return (Vector256.LessThan(maxU, from) | Vector256.GreaterThan(minU, to)
            | Vector256.LessThan(maxV, Vector256.MinNative(a, b) + low)
            | Vector256.GreaterThan(minV, Vector256.MaxNative(a, b) + high)).ExtractMostSignificantBits();
    }
}
