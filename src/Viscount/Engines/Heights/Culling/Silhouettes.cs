using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Viscount.Geometry;
using Viscount.Runtime;
using Viscount.Scenes;

namespace Viscount.Engines;

/// <summary>Bounds on how the eight walls or boxes of a group look from an eye.</summary>
/// <remarks>
/// Distance is |dx| + |dy| in an <see cref="EyeFrame"/>. <b>Nearness</b> is its inverse, and a top's <b>slope</b> is
/// its rise above the eye times its nearness. In one direction, a wall hides a farther one whose slope is no greater.
/// </remarks>
internal struct Silhouettes
{
    /// <summary>The share by which bounds are moved outwards. It covers some thirty roundings of a float.</summary>
    public const float Slack = 2e-6f;

    /// <summary>
    /// The rise that stands for no top. No wall with one has such a slope within the greatest nearness.
    /// </summary>
    public const float NoTop = 1e18f;

    /// <summary>Anything nearer has bounds that say nothing, since its products could overflow.</summary>
    public const float GreatestNearness = 1e9f;

    /// <summary>The directions, as <see cref="Angle"/>s, are strictly inside the Width from Start on.</summary>
    public Vector256<int> Start;
    public Vector256<uint> Width;
    public Vector256<float> MostNearness, LeastNearness, MostSlope, LeastSlope, MostRise, LeastRise;

    /// <summary>
    /// For a wall, the nearness in a direction (x, y) with |x| + |y| = 1 is x NormalX + y NormalY. They are both 0
    /// where it is so nearly edge-on, or so near, that floats cannot give that.
    /// </summary>
    public Vector256<float> NormalX, NormalY;

    /// <summary>A wall's ends and the rise at each, rounded, and the sum of the ends' distances.</summary>
    public Vector256<float> Ax, Ay, Bx, By, RiseA, RiseB, Size;

    /// <summary>A bit for each wall that seems to run clockwise. It is right wherever the normal is not 0.</summary>
    public uint Clockwise;

    /// <summary>A bit for each wall that has a normal.</summary>
    public uint Plain;

    // Each end of a range of directions is moved out by this, which is more than an angle's error.
    private const int Padding = 2;

    // This covers a rise that underflows.
    private const double LeastSlack = 1e-30;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void OfWalls(in BoxGroup walls, in EyeFrame frame)
    {
        Half lower = new(walls, 0, frame), upper = new(walls, 4, frame);
        var nearest = Floats(
            Gap(lower.Ax, lower.Bx) + Gap(lower.Ay, lower.By), Gap(upper.Ax, upper.Bx) + Gap(upper.Ay, upper.By));
        Vector256<float> toA = Floats(Length(lower.Ax, lower.Ay), Length(upper.Ax, upper.Ay));
        Vector256<float> toB = Floats(Length(lower.Bx, lower.By), Length(upper.Bx, upper.By));
        Ax = Floats(lower.Ax, upper.Ax);
        Ay = Floats(lower.Ay, upper.Ay);
        Bx = Floats(lower.Bx, upper.Bx);
        By = Floats(lower.By, upper.By);
        Size = toA + toB;

        // Twice the area of the triangle with the eye. It errs by under 4u toA toB, which past this limit is far
        // less than a float does, and the ends are then hundreds of angles short of half a turn apart.
        var area = Floats((lower.Ax * lower.By) - (lower.Ay * lower.Bx), (upper.Ax * upper.By) - (upper.Ay * upper.Bx));
        var hasArea = Vector256.GreaterThan(Vector256.Abs(area), toA * toB * 1e-6f);
        var inverse = Vector256<float>.One / area;
        Vector256<float> alongX = Floats(lower.AlongX, upper.AlongX), alongY = Floats(lower.AlongY, upper.AlongY);

        // A wall is no nearer than its box, nor than its line.
        var toLine = Vector256.Abs(area) / Vector256.MaxNative(Vector256.Abs(alongX), Vector256.Abs(alongY));
        nearest = Vector256.MaxNative(nearest, Vector256.MinNative(toLine & hasArea, Vector256.MinNative(toA, toB)));
        var isTooNear = Bound(nearest, Vector256.MaxNative(toA, toB), lower, upper);
        var isPlain = Vector256.AndNot(hasArea, isTooNear);
        NormalX = (alongY * inverse) & isPlain;
        NormalY = (-alongX * inverse) & isPlain;
        (Clockwise, Plain) = (area.ExtractMostSignificantBits(), isPlain.ExtractMostSignificantBits());

        // A wall spans the shorter way between its ends, unless that is so near half a turn that it may be the other.
        Vector256<int> a = Angles(lower.Ax, lower.Ay, upper.Ax, upper.Ay);
        Vector256<int> turn = Angles(lower.Bx, lower.By, upper.Bx, upper.By) - a;
        var isNearHalfTurn =
            Vector256.GreaterThan(Vector256.Abs(turn).AsUInt32(), Vector256.Create((uint)int.MaxValue - 16));
        SetDirections(
            a + Vector256.Min(turn, default), Vector256.Abs(turn), isTooNear.AsInt32() | isNearHalfTurn.AsInt32());
    }

    /// <summary>Corrects what <see cref="OfWalls"/> has found for level tops, where these slope.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Slant(in WallList.Slope tops, in EyeFrame frame)
    {
        RiseA = Rises(tops.AtA, frame);
        RiseB = Rises(tops.AtB, frame);
        var rise = Vector256.MinNative(RiseA, RiseB);
        LeastRise = rise - ((Vector256.Abs(rise) * Slack) + Vector256.Create((float)LeastSlack));
        LeastSlope = Vector256.ConditionalSelect(
            Vector256.IsPositiveInfinity(MostNearness),
            LeastSlope,
            Vector256.MinNative(LeastRise * MostNearness, LeastRise * LeastNearness));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void OfBoxes(in BoxGroup boxes, in EyeFrame frame)
    {
        Half lower = new(boxes, 0, frame), upper = new(boxes, 4, frame);
        var nearest = Floats(
            Gap(lower.Ax, lower.Bx) + Gap(lower.Ay, lower.By), Gap(upper.Ax, upper.Bx) + Gap(upper.Ay, upper.By));
        var isTooNear = Bound(nearest, Floats(lower.Farthest, upper.Farthest), lower, upper);
        var (rightX0, rightY0, leftX0, leftY0) = lower.OutermostCorners();
        var (rightX1, rightY1, leftX1, leftY1) = upper.OutermostCorners();
        Vector256<int> right = Angles(rightX0, rightY0, rightX1, rightY1);
        Vector256<int> left = Angles(leftX0, leftY0, leftX1, leftY1);

        // Rounding can put the left corner of a tiny box a unit before the right one.
        var width = (left - right + Vector256.Create(Padding)).AsUInt32();
        SetDirections(right, width.AsInt32(), isTooNear.AsInt32());
    }

    /// <summary>Sets the bounds on nearness, rise and slope. Returns which lanes are too near to have any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<float> SetDepths(
        Vector256<float> most, Vector256<float> least, Vector256<float> high, Vector256<float> low)
    {
        var isTooNear = Vector256.GreaterThan(most, Vector256.Create(GreatestNearness));
        var infinity = Vector256.Create(float.PositiveInfinity);
        MostRise = high;
        LeastRise = low;
        MostNearness = Vector256.ConditionalSelect(isTooNear, infinity, most);
        LeastNearness = Vector256.AndNot(least, isTooNear);
        MostSlope = Vector256.ConditionalSelect(isTooNear, infinity, Vector256.MaxNative(high * most, high * least));
        LeastSlope = Vector256.ConditionalSelect(isTooNear, -infinity, Vector256.MinNative(low * most, low * least));
        return isTooNear;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Rises(in Eight<double> elevations, in EyeFrame frame) =>
        Vector256.MinNative(
            Floats(
                (Vector256.LoadUnsafe(in elevations[0]) - Vector256.Create(frame.Eye)) * frame.HeightScale,
                (Vector256.LoadUnsafe(in elevations[4]) - Vector256.Create(frame.Eye)) * frame.HeightScale),
            Vector256.Create(NoTop));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Floats(Vector256<double> lower, Vector256<double> upper) =>
        Vector256.Narrow(lower, upper);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Length(Vector256<double> x, Vector256<double> y) =>
        Vector256.Abs(x) + Vector256.Abs(y);

    /// <summary>The distance from zero to the interval between two numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Gap(Vector256<double> a, Vector256<double> b) =>
        Vector256.Abs(
            Vector256.MinNative(Vector256.MaxNative(a, b), Vector256.MaxNative(Vector256.MinNative(a, b), default)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Angles(
        Vector256<double> x0, Vector256<double> y0, Vector256<double> x1, Vector256<double> y1) =>
        Vector256.Shuffle(Angle.Of(x0, y0, x1, y1).AsInt64(), Vector256.Create(0, 2, 1, 3)).AsInt32();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<float> Bound(Vector256<float> nearest, Vector256<float> farthest, in Half lower, in Half upper)
    {
        // A top that is level with the eye needs no slack.
        var rise = RiseA = RiseB = Vector256.MinNative(Floats(lower.Rise, upper.Rise), Vector256.Create(NoTop));
        var slack = (Vector256.Abs(rise) * Slack) + Floats(lower.RiseSlack, upper.RiseSlack);
        return SetDepths(
            Vector256.Create(1 + Slack) / nearest, Vector256.Create(1 - Slack) / farthest, rise + slack, rise - slack);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetDirections(Vector256<int> start, Vector256<int> width, Vector256<int> isAllRound)
    {
        Start = start - Vector256.Create(Padding);
        Width = ((width + Vector256.Create(2 * Padding)) | isAllRound).AsUInt32();
    }

    /// <summary>Four of a group's walls or boxes, in the eye's frame.</summary>
    private readonly struct Half
    {
        public readonly Vector256<double> Ax, Ay, Bx, By, AlongX, AlongY, Rise, RiseSlack;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Half(in BoxGroup group, nuint first, in EyeFrame frame)
        {
            Vector256<double> ax = Vector256.LoadUnsafe(in group.Ax[0], first);
            Vector256<double> ay = Vector256.LoadUnsafe(in group.Ay[0], first);
            Vector256<double> bx = Vector256.LoadUnsafe(in group.Bx[0], first);
            Vector256<double> by = Vector256.LoadUnsafe(in group.By[0], first);
            Vector256<double> x = Vector256.Create(frame.Observer.X), y = Vector256.Create(frame.Observer.Y);
            var scale = Vector256.Create(frame.PlanScale);
            (Ax, Ay, Bx, By) = ((ax - x) * scale, (ay - y) * scale, (bx - x) * scale, (by - y) * scale);
            (AlongX, AlongY) = ((bx - ax) * scale, (by - ay) * scale);
            var rise = Vector256.LoadUnsafe(in group.Height[0], first) - Vector256.Create(frame.Eye);
            Rise = rise * frame.HeightScale;
            RiseSlack = Vector256.AndNot(Vector256.Create(LeastSlack), Vector256.Equals(rise, default));
        }

        /// <summary>For boxes, the distance to the farthest corner.</summary>
        public Vector256<double> Farthest
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => Vector256.MaxNative(-Ax, Bx) + Vector256.MaxNative(-Ay, By);
        }

        /// <summary>
        /// For boxes that do not hold the observer, the corners that it sees furthest right and left.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public (Vector256<double> RightX, Vector256<double> RightY, Vector256<double> LeftX, Vector256<double> LeftY)
            OutermostCorners()
        {
            Vector256<double> isEast = Vector256.GreaterThan(Ax, default), isWest = Vector256.LessThan(Bx, default);
            Vector256<double> isNorth = Vector256.GreaterThan(Ay, default), isSouth = Vector256.LessThan(By, default);
            return (
                Vector256.ConditionalSelect(isNorth | Vector256.AndNot(isWest, isSouth), Bx, Ax),
                Vector256.ConditionalSelect(isWest | Vector256.AndNot(isSouth, isEast), By, Ay),
                Vector256.ConditionalSelect(isSouth | Vector256.AndNot(isWest, isNorth), Bx, Ax),
                Vector256.ConditionalSelect(isEast | Vector256.AndNot(isSouth, isWest), By, Ay));
        }
    }
}
