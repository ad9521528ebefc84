using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Viscount.Geometry;

namespace Viscount.Engines;

/// <summary>A wall that may show, with its ends counter-clockwise about the observer.</summary>
internal struct OrientedWall
{
    public Segment Ends;
    public double Height;
}

/// <summary>
/// What the height of one wall, beside another's and the eye's, says about its hiding the other's top.
/// </summary>
internal enum Hiding
{
    /// <summary>It hides none of it.</summary>
    Never,

    /// <summary>It hides all that is behind it.</summary>
    IfInFront,

    /// <summary>
    /// It hides what is behind it and no steeper. Both have tops, unequal and on one side of the eye.
    /// </summary>
    IfInFrontAndSteeper,
}

/// <summary>
/// Decides in doubles, where they can, whether other walls hide all of one wall's top edge. One to a thread.
/// </summary>
/// <remarks>
/// Put the eye at the origin, and let q = A + t(B − A) run along the wall. With an occluder from C to D, k = C × D and
/// m = C × q + q × D, q is m / k times as far as the occluder. So it is hidden where four functions, each linear in t,
/// are positive: C × q, q × D, m − k, and the occluder's rise times m less the wall's rise times k. Each occluder thus
/// hides an interval of t. Errors make that two: one that it surely hides, and one that it may. The top is hidden if
/// the first kind cover it, and seen if the second kind leave a gap.
/// </remarks>
internal sealed class TopCover
{
    // An offset from the eye errs by u, and so a cross product by under 4u times the product of the vectors' sizes. The
    // sums, and the products with rises, add under 5u.
    private const double Error = 16 * Approx.Roundoff;

    // Finding t from two values takes two roundings, and t is at most 1.
    private const double Padding = 4 * Approx.Roundoff;

    private readonly List<Interval> _sure = [];
    private readonly List<Interval> _possible = [];

    public static Hiding HidingOf(double occluder, double wall, double eye) =>
        occluder >= wall
            ? (occluder >= eye ? Hiding.IfInFront : occluder == wall ? Hiding.Never : Hiding.IfInFrontAndSteeper)
        : occluder <= eye || double.IsInfinity(wall) ? Hiding.Never
        : Hiding.IfInFrontAndSteeper;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Verdict Judge(in OrientedWall wall, ReadOnlySpan<OrientedWall> occluders, in EyeFrame frame)
    {
        var (p, scale) = (frame.Observer, frame.PlanScale);
        double ax = (wall.Ends.A.X - p.X) * scale, ay = (wall.Ends.A.Y - p.Y) * scale;
        double toA = Error * (Math.Abs(ax) + Math.Abs(ay));
        double bx = (wall.Ends.B.X - p.X) * scale, by = (wall.Ends.B.Y - p.Y) * scale;
        double toB = Error * (Math.Abs(bx) + Math.Abs(by));
        Debug.Assert(toA <= Error && toB <= Error, "The eye's frame scales every offset to at most 1.");
        _sure.Clear();
        _possible.Clear();
        for (int number = 0; number < occluders.Length; number++)
        {
            ref readonly var other = ref occluders[number];
            var hiding = HidingOf(other.Height, wall.Height, frame.Eye);
            if (hiding == Hiding.Never || other.Ends.A.Is(wall.Ends.B) || other.Ends.B.Is(wall.Ends.A))
            {
                continue;
            }

            double cx = (other.Ends.A.X - p.X) * scale, cy = (other.Ends.A.Y - p.Y) * scale;
            double toC = Math.Abs(cx) + Math.Abs(cy);
            double dx = (other.Ends.B.X - p.X) * scale, dy = (other.Ends.B.Y - p.Y) * scale;
            double toD = Math.Abs(dx) + Math.Abs(dy);
            double k = (cx * dy) - (cy * dx), errorOfK = Error * toC * toD;

            // The four functions are pastC (1, 0, 1, r) + beforeD (0, 1, 1, r) − k (0, 0, 1, s), for the rises r and s.
            // Where the fourth is not needed, it repeats the third.
            var (r, s) = hiding == Hiding.IfInFront ? (1, 1)
                : ((other.Height - frame.Eye) * frame.HeightScale, (wall.Height - frame.Eye) * frame.HeightScale);
            Vector256<double> ofC = Vector256.Create(1, 0, 1, r), ofD = Vector256.Create(0, 1, 1, r);
            Vector256<double> ofK = Vector256.Create(0, 0, 1, s);
            var atA = (ofC * ((cx * ay) - (cy * ax))) + (ofD * ((ax * dy) - (ay * dx))) - (ofK * k);
            var atB = (ofC * ((cx * by) - (cy * bx))) + (ofD * ((bx * dy) - (by * dx))) - (ofK * k);
            var sizes = (Vector256.Abs(ofC) * toC) + (Vector256.Abs(ofD) * toD);
            var fixedError = (Vector256.Abs(ofK) * errorOfK) + Vector256.Create(Approx.Underflow);
            Vector256<double> errorA = (sizes * toA) + fixedError, errorB = (sizes * toB) + fixedError;

            // At an end that the two walls share, the functions that are 0 there come out as exactly 0.
            var isThirdAgain = hiding == Hiding.IfInFront ? 0.0 : 1;
            errorA *= other.Ends.A.Is(wall.Ends.A) ? Vector256.Create(0, 1, 0, isThirdAgain) : Vector256<double>.One;
            errorB *= other.Ends.B.Is(wall.Ends.B) ? Vector256.Create(1, 0, 0, isThirdAgain) : Vector256<double>.One;

            var (mayFrom, mayTo) = Solve(atA + errorA, atB + errorB, -Padding);
            var possible = new Interval(Greatest(mayFrom), Least(mayTo), -1, -1);
            if (possible.From >= possible.To)
            {
                continue;
            }

            var (from, to) = Solve(atA - errorA, atB - errorB, Padding);
            var sure = new Interval(Greatest(from), Least(to), -1, -1);
            if (sure is { From: <= 0, To: >= 1 })
            {
                return Verdict.Hidden;
            }

            _possible.Add(possible);
            if (sure.From < sure.To)
            {
                // Where only the direction of one of the occluder's ends bounds the interval, another can carry on from
                // it.
                sure.StartsAtEndOf = Greatest(from.WithElement(0, 0)) <= Math.Max(mayFrom[0], 0) ? number : -1;
                sure.StopsAtEndOf = Least(to.WithElement(1, 1)) >= Math.Min(mayTo[1], 1) ? number : -1;
                Debug.Assert(
                    possible.From <= sure.From && sure.To <= possible.To,
                    "What an occluder surely hides is part of what it may hide.");
                _sure.Add(sure);
            }
        }

        return !Covers(_possible, occluders) ? Verdict.Seen
            : Covers(_sure, occluders) ? Verdict.Hidden
            : Verdict.Unsure;
    }

    /// <summary>
    /// For each linear function, the interval of t in which it is positive, made smaller by a padding.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector256<double> From, Vector256<double> To) Solve(
        Vector256<double> atA, Vector256<double> atB, double padding)
    {
        Vector256<double> root = atA / (atA - atB), one = Vector256<double>.One;
        var isNowhere = Vector256.LessThanOrEqual(Vector256.MaxNative(atA, atB), default);
        var from = (root + Vector256.Create(padding)) & Vector256.LessThan(atA, default);
        var to = Vector256.ConditionalSelect(Vector256.LessThan(atB, default), root - Vector256.Create(padding), one);
        return (Vector256.ConditionalSelect(isNowhere, one, from), Vector256.AndNot(to, isNowhere));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Greatest(Vector256<double> values)
    {
        var two = Vector128.MaxNative(values.GetLower(), values.GetUpper());
        return double.MaxNative(two[0], two[1]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Least(Vector256<double> values)
    {
        var two = Vector128.MinNative(values.GetLower(), values.GetUpper());
        return double.MinNative(two[0], two[1]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool Covers(List<Interval> list, ReadOnlySpan<OrientedWall> occluders)
    {
        const int Few = 12;
        var intervals = CollectionsMarshal.AsSpan(list);
        bool isSorted = intervals.Length > Few;
        if (isSorted)
        {
            intervals.Sort(static (a, b) => a.From.CompareTo(b.From));
        }

        // Few intervals are quicker gone through again than sorted.
        var (reached, last) = (0.0, -1);
        for (double before = -1; reached < 1 && reached > before;)
        {
            before = isSorted ? 1 : reached;
            foreach (ref readonly var next in intervals)
            {
                if (next.To > reached && (next.From <= reached
                    || ((last | next.StartsAtEndOf) >= 0
                        && occluders[last].Ends.B.Is(occluders[next.StartsAtEndOf].Ends.A))))
                {
                    (reached, last) = (next.To, next.StopsAtEndOf);
                }
            }
        }

        return reached >= 1;
    }

    /// <summary>
    /// An interval of t, and for each of its ends the occluder whose own end it is the direction of, or −1.
    /// </summary>
    private record struct Interval(double From, double To, int StartsAtEndOf, int StopsAtEndOf);
}
