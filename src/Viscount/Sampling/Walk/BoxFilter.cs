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

    /// <summary>
    /// The line from an observer through another point, as far as a wall, in a scene of some diameter.
    /// </summary>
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
        // the line drifts from the true one, over the distance to a box that it touches and then across that box's
        // node.
        double error = through.X.Error + through.Y.Error, drift = Rounding + (2 * Unit * error / run);
        Point a = wall.A, b = through.IsExact && at.Is(wall.A) ? wall.A : wall.B;
        double length = double.MinNative(diameter, Distance(at, p) + Distance(at, a) + Distance(at, b));
        _doubt = (3 * Unit * error) + (drift * length);
        _margin = 8 * error < run ? Margin + (4 * BoxTree.Steps * drift) : double.NaN;
        _from = Along(p) - (Rounding * Distance(at, p)) - _doubt;
        _to = double.MaxNative(Along(a), Along(b)) + (2 * _doubt);
    }

    /// <summary>A bit for each child whose box the line may touch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Touched(ref BoxTree.Node node)
    {
        var ((offset, doubt), (from, to)) = (Across(node.Frame), Ends(node.Frame));
        return node.Used & ~(Missed(ref node.Middles[0], ref node.Halves[0], offset, doubt, from, to)
            | (Missed(ref node.Middles[8], ref node.Halves[8], offset, doubt, from, to) << 8));
    }

    /// <summary>A bit for each segment whose box the line may touch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ulong Touched(ref BoxTree.Leaf leaf)
    {
        var ((offset, doubt), (from, to)) = (Across(leaf.Frame), Ends(leaf.Frame));
        ulong missed = 0;
        for (int i = 0; i < BoxTree.LeafSize; i += 8)
        {
            missed |= (ulong)Missed(ref leaf.Middles[i], ref leaf.Halves[i], offset, doubt, from, to) << i;
        }

        return ~missed & (ulong.MaxValue >> (BoxTree.LeafSize - leaf.Count));
    }

    /// <summary>Whether the line would pass beside all of a leaf's boxes if each were as large as any.</summary>
    /// <remarks>This reads half of the leaf, and settles nearly every leaf of an open scene.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool PassesClear(ref BoxTree.Leaf leaf)
    {
        var (offset, doubt) = Side(leaf.Frame);
        var radius = Dot(Vector256.Create(leaf.Largest), _acrossSize)
            + Vector256.Create(double.ConvertToIntegerNative<int>(doubt));

        // A middle is near if its distance plus the radius is from 0 to twice the radius. Taken modulo 2³², that is one
        // unsigned comparison, and wrapping round can only make a far one seem near.
        var shift = Vector256.Create((int)double.ConvertToIntegerNative<long>(offset)) + radius;
        var least = Vector256.Min(
            Vector256.Min(Lesser(ref leaf.Middles[0], shift), Lesser(ref leaf.Middles[16], shift)),
            Vector256.Min(Lesser(ref leaf.Middles[32], shift), Lesser(ref leaf.Middles[48], shift)));

        // A half is at most 16,001 steps, so both terms of the radius are under 2³⁰, and twice it fits.
        var isNear = Vector256.Equals(Vector256.Min(least, (radius + radius).AsUInt32()), least);
        return doubt < 1 << 30 && isNear.ExtractMostSignificantBits() == 0;
    }

    /// <summary>Grows with the distance along the line to the middle of a box.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Depth(int middle) =>
        ((short)middle * (short)_along.ToScalar()) + ((middle >> 16) * (_along.ToScalar() >> 16));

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
    private static Vector256<float> Project(Vector256<int> pairs, Vector256<int> direction) =>
        Vector256.ConvertToSingle(Dot(pairs, direction));

    /// <summary>How far a frame's corner is to the left of the line, and the doubt in that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Offset, double Doubt) Side(in BoxTree.Frame frame) => (
        double.MultiplyAddEstimate(-_y, frame.MinX - _anchorX, _x * (frame.MinY - _anchorY)) * frame.Scale,
        double.MultiplyAddEstimate(_doubt, frame.Scale, _margin));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (Vector256<float> Offset, Vector256<float> Doubt) Across(in BoxTree.Frame frame)
    {
        var (offset, doubt) = Side(frame);
        return (Vector256.Create((float)offset), Vector256.Create((float)doubt));
    }

    /// <summary>How far along from a frame's corner the line may start and end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (Vector256<float> From, Vector256<float> To) Ends(in BoxTree.Frame frame)
    {
        double offset = Along(new(frame.MinX, frame.MinY));
        return (
            Vector256.Create((float)double.MultiplyAddEstimate(_from - offset, frame.Scale, -_margin)),
            Vector256.Create((float)double.MultiplyAddEstimate(_to - offset, frame.Scale, _margin)));
    }

    /// <summary>For each two of 16 middles, the lesser of their shifted distances from the line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<uint> Lesser(ref int middles, Vector256<int> shift) => Vector256.Min(
        (Dot(Vector256.LoadUnsafe(ref middles), _across) + shift).AsUInt32(),
        (Dot(Vector256.LoadUnsafe(ref middles, 8), _across) + shift).AsUInt32());

    /// <summary>A bit for each of eight boxes that the line surely misses.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint Missed(
        ref int middles,
        ref int halves,
        Vector256<float> offset,
        Vector256<float> doubt,
        Vector256<float> from,
        Vector256<float> to)
    {
        Vector256<int> middle = Vector256.LoadUnsafe(ref middles), half = Vector256.LoadUnsafe(ref halves);
        Vector256<float> depth = Project(middle, _along), reach = Project(half, _alongSize);
        return (Vector256.GreaterThan(
            Vector256.Abs(Project(middle, _across) + offset), Project(half, _acrossSize) + doubt)
            | Vector256.LessThan(depth + reach, from) | Vector256.GreaterThan(depth - reach, to))
            .ExtractMostSignificantBits();
    }
}
