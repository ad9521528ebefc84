using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Viscount.Geometry;

namespace Viscount.Sampling;

/// <summary>A sight line from an observer to a wall, as a test of boxes that never drops one that it touches.</summary>
/// <remarks>
/// A box is dropped if it lies wholly beside the line, or wholly before or after it. Distances are measured from an
/// anchor in the scene, so a far observer costs no precision. An overflow or a NaN fails each comparison that it would
/// make doubtful, and so drops nothing.
/// </remarks>
internal readonly struct BoxFilter
{
    // The direction is scaled until its larger component is this, and rounded to 16 bits for the boxes within a node.
    private const double Unit = short.MaxValue;

    // The direction has three roundings and a distance four more, each of at most one roundoff of |dx| + |dy|. The rest
    // is spare, and covers the rounding to floats where the doubt is far larger than a node.
    private const double Rounding = 16 * Approx.Roundoff * Unit;

    // One step. Rounding the direction to 16 bits takes under half of it, and arithmetic in floats under a tenth.
    private const double Margin = Unit;

    private readonly Vector256<int> _across, _acrossSize, _along, _alongSize;
    private readonly double _anchorX, _anchorY, _x, _y, _from, _to;

    // How far the line may be from the true one: a distance in the scene, and more in steps of a node.
    private readonly double _doubt, _margin;

    /// <summary>The line from an observer through another point, as far as a wall, in a scene of some diameter.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public BoxFilter(Point p, in Site through, in Segment wall, double diameter)
    {
        var at = through.At;
        double run = double.MaxNative(Math.Abs(at.X - p.X), Math.Abs(at.Y - p.Y));
        double x = (at.X - p.X) / run * Unit, y = (at.Y - p.Y) / run * Unit;
        int wholeX = (short)double.ConvertToIntegerNative<int>(Math.Round(x));
        int wholeY = (short)double.ConvertToIntegerNative<int>(Math.Round(y));
        (_anchorX, _anchorY, _x, _y) = (at.X, at.Y, x, y);
        (_across, _acrossSize) = (Pair(-wholeY, wholeX), Pair(Math.Abs(wholeY), Math.Abs(wholeX)));
        (_along, _alongSize) = (Pair(wholeX, wholeY), Pair(Math.Abs(wholeX), Math.Abs(wholeY)));

        // A crossing that is rounded by e in all moves each component of the direction by at most e / run of a unit. So
        // the line drifts from the true one, over the distance to a box that it touches and then across that box's node.
        double error = through.X.Error + through.Y.Error, drift = Rounding + (2 * Unit * error / run);
        Point a = wall.A, b = through.IsExact && at.Is(wall.A) ? wall.A : wall.B;
        double length = double.MinNative(diameter, Distance(at, p) + Distance(at, a) + Distance(at, b));
        _doubt = (3 * Unit * error) + (drift * length);
        _margin = 8 * error < run ? Margin + (4 * BoxTree.Steps * drift) : double.NaN;
        _from = Along(p) - (Rounding * Distance(at, p)) - _doubt;
        _to = double.MaxNative(Along(a), Along(b)) + (2 * _doubt);
    }

    /// <summary>A bit for each child whose box the whole line may touch, ignoring its ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint OnLine(ref BoxTree.Node node)
    {
        double dx = node.MinX - _anchorX, dy = node.MinY - _anchorY;
        var offset = Vector256.Create((float)(double.MultiplyAddEstimate(-_y, dx, _x * dy) * node.Scale));
        var doubt = Vector256.Create((float)double.MultiplyAddEstimate(_doubt, node.Scale, _margin));
        return node.Used & ~(Beside(ref node, 0, offset, doubt) | (Beside(ref node, 8, offset, doubt) << 8));
    }

    /// <summary>A bit for each child whose box is not surely behind the observer or beyond the wall.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint WithinEnds(ref BoxTree.Node node)
    {
        double offset = Along(new(node.MinX, node.MinY));
        var from = Vector256.Create((float)double.MultiplyAddEstimate(_from - offset, node.Scale, -_margin));
        var to = Vector256.Create((float)double.MultiplyAddEstimate(_to - offset, node.Scale, _margin));
        return ~(PastEnds(ref node, 0, from, to) | (PastEnds(ref node, 8, from, to) << 8));
    }

    /// <summary>Grows with the distance along the line to the middle of a child's box.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Depth(ref BoxTree.Node node, int child)
    {
        int middle = node.Middles[child], along = _along.ToScalar();
        return ((short)middle * (short)along) + ((middle >> 16) * (along >> 16));
    }

    /// <summary>Dot products of pairs of 16-bit numbers, without the instruction that x86 has for it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Vector256<int> PortableDot(Vector256<int> a, Vector256<int> b) =>
        ((a << 16 >> 16) * (b << 16 >> 16)) + ((a >> 16) * (b >> 16));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Vector256<int> Dot(Vector256<int> a, Vector256<int> b) =>
        Avx2.IsSupported ? Avx2.MultiplyAddAdjacent(a.AsInt16(), b.AsInt16()) : PortableDot(a, b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Distance(Point a, Point b) => Math.Abs(a.X - b.X) + Math.Abs(a.Y - b.Y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Along(Point q) => double.MultiplyAddEstimate(_x, q.X - _anchorX, _y * (q.Y - _anchorY));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Pair(int x, int y) => Vector256.Create((x & 0xFFFF) | (y << 16));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Project(ref BoxTree.Pairs pairs, nuint first, Vector256<int> direction) =>
        Vector256.ConvertToSingle(Dot(Vector256.LoadUnsafe(ref pairs[0], first), direction));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint Beside(ref BoxTree.Node node, nuint first, Vector256<float> offset, Vector256<float> doubt) =>
        Vector256.GreaterThan(
            Vector256.Abs(Project(ref node.Middles, first, _across) + offset),
            Project(ref node.Halves, first, _acrossSize) + doubt).ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint PastEnds(ref BoxTree.Node node, nuint first, Vector256<float> from, Vector256<float> to)
    {
        var (middle, half) = (Project(ref node.Middles, first, _along), Project(ref node.Halves, first, _alongSize));
        return (Vector256.LessThan(middle + half, from) | Vector256.GreaterThan(middle - half, to))
            .ExtractMostSignificantBits();
    }
}
