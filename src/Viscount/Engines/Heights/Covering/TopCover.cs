using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Viscount.Geometry;
using Viscount.Scenes;

namespace Viscount.Engines;

/// <summary>
/// What the height of one wall, beside another's and the eye's, says about its hiding the other's top.
/// </summary>
internal enum Hiding
{
    /// <summary>It hides none of it.</summary>
    Never,

    /// <summary>It hides all that is behind it.</summary>
    IfInFront,

    /// <summary>It hides what is behind it and no steeper. Both have tops.</summary>
    IfInFrontAndSteeper,
}

/// <summary>
/// Decides in doubles, where they can, whether other walls hide all of one wall's top edge. One to a thread.
/// </summary>
/// <remarks>
/// Put the eye at the origin, and let q = A + t(B − A) run along the wall. With an occluder from C to D, k = C × D and
/// m = C × q + q × D, q is m / k times as far as the occluder. So it is hidden where four functions, each linear in t,
/// are positive: C × q, q × D, m − k, and r(C) q × D + r(D) C × q − r(q) k, where r is the rise. Each occluder thus
/// hides an interval of t. Errors make that two: one that it surely hides, and one that it may. The top is hidden if
/// the first kind cover it, and seen if the second kind leave a gap. All tops run counter-clockwise about the observer.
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

    private readonly List<Top> _occluders = [];
    private EyeFrame _frame;
    private Top _wall;

    /// <summary>The occluders so far that may hide any of the top.</summary>
    public ReadOnlySpan<Top> Occluders => CollectionsMarshal.AsSpan(_occluders);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Hiding HidingOf(in Top occluder, in Top wall, double eye) =>
        occluder.Low >= wall.High && occluder.Low >= eye ? Hiding.IfInFront
        : (occluder.High <= wall.Low && occluder.High <= eye) || double.IsInfinity(wall.AtA) ? Hiding.Never
        : Hiding.IfInFrontAndSteeper;

    /// <summary>Starts on a wall, with no occluders.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Begin(in Top wall, in EyeFrame frame)
    {
        (_wall, _frame) = (wall, frame);
        _sure.Clear();
        _possible.Clear();
        _occluders.Clear();
    }

    /// <summary>Adds an occluder. Returns the interval that it surely hides, which may be empty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double From, double To) Add(in Top other)
    {
        var hiding = HidingOf(other, _wall, _frame.Eye);
        var (a, b) = _wall.Ends;
        var (c, d) = other.Ends;
        if (hiding == Hiding.Never || c.Is(b) || d.Is(a))
        {
            return default;
        }

        var (p, scale) = (_frame.Observer, _frame.PlanScale);
        double ax = (a.X - p.X) * scale, ay = (a.Y - p.Y) * scale, toA = Error * (Math.Abs(ax) + Math.Abs(ay));
        double bx = (b.X - p.X) * scale, by = (b.Y - p.Y) * scale, toB = Error * (Math.Abs(bx) + Math.Abs(by));
        double cx = (c.X - p.X) * scale, cy = (c.Y - p.Y) * scale, toC = Math.Abs(cx) + Math.Abs(cy);
        double dx = (d.X - p.X) * scale, dy = (d.Y - p.Y) * scale, toD = Math.Abs(dx) + Math.Abs(dy);
        double k = (cx * dy) - (cy * dx), errorOfK = Error * toC * toD;
        Debug.Assert(toA <= Error && toB <= Error, "The eye's frame scales every offset to at most 1.");

        // The four functions are pastC (1, 0, 1, r(D)) + beforeD (0, 1, 1, r(C)) − k (0, 0, 1, r(q)). Where the fourth
        // is not needed, it repeats the third.
        var rises = hiding == Hiding.IfInFront
            ? Vector256<double>.One
            : (Vector256.Create(_wall.AtA, _wall.AtB, other.AtA, other.AtB) - Vector256.Create(_frame.Eye))
                * _frame.HeightScale;
        Vector256<double> ofC = Vector256.Create(1, 0, 1, rises[3]), ofD = Vector256.Create(0, 1, 1, rises[2]);
        Vector256<double> ofKAtA = Vector256.Create(0, 0, 1, rises[0]), ofKAtB = Vector256.Create(0, 0, 1, rises[1]);
        var atA = (ofC * ((cx * ay) - (cy * ax))) + (ofD * ((ax * dy) - (ay * dx))) - (ofKAtA * k);
        var atB = (ofC * ((cx * by) - (cy * bx))) + (ofD * ((bx * dy) - (by * dx))) - (ofKAtB * k);
        var sizes = (Vector256.Abs(ofC) * toC) + (Vector256.Abs(ofD) * toD);
        var errorA = (sizes * toA) + (Vector256.Abs(ofKAtA) * errorOfK) + Vector256.Create(Approx.Underflow);
        var errorB = (sizes * toB) + (Vector256.Abs(ofKAtB) * errorOfK) + Vector256.Create(Approx.Underflow);

        // At an end that the two walls share, the functions that are 0 there come out as exactly 0.
        if (c.Is(a))
        {
            errorA *= Vector256.Create(0, 1, 0, hiding == Hiding.IfInFront || other.AtA == _wall.AtA ? 0.0 : 1);
        }

        if (d.Is(b))
        {
            errorB *= Vector256.Create(1, 0, 0, hiding == Hiding.IfInFront || other.AtB == _wall.AtB ? 0.0 : 1);
        }

        var (mayFrom, mayTo) = Solve(atA + errorA, atB + errorB, -Padding);
        var possible = new Interval(Greatest(mayFrom), Least(mayTo), -1, -1);
        if (possible.From >= possible.To)
        {
            return default;
        }

        var (from, to) = Solve(atA - errorA, atB - errorB, Padding);
        var sure = new Interval(Greatest(from), Least(to), -1, -1);
        if (sure.From < sure.To)
        {
            // Where only the direction of one of the occluder's ends bounds the interval, another can carry on from it.
            sure.StartsAtEndOf = Greatest(from.WithElement(0, 0)) <= Math.Max(mayFrom[0], 0) ? _occluders.Count : -1;
            sure.StopsAtEndOf = Least(to.WithElement(1, 1)) >= Math.Min(mayTo[1], 1) ? _occluders.Count : -1;
            Debug.Assert(
                possible.From <= sure.From && sure.To <= possible.To,
                "What an occluder surely hides is part of what it may hide.");
            _sure.Add(sure);
        }

        _possible.Add(possible);
        _occluders.Add(other);
        return (sure.From, sure.To);
    }

    /// <summary>Up to where the top is surely hidden, from a value of t on.</summary>
    public double SurelyHiddenFrom(double start) => Reach(_sure, Occluders, start);

    /// <summary>Up to where it may be hidden. The occluders so far surely leave a stretch after that in view.</summary>
    public double MayBeHiddenFrom(double start) => Reach(_possible, Occluders, start);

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
    private static double Reach(List<Interval> list, ReadOnlySpan<Top> occluders, double start)
    {
        const int Few = 12;
        var intervals = CollectionsMarshal.AsSpan(list);
        bool isSorted = intervals.Length > Few;
        if (isSorted)
        {
            intervals.Sort(static (a, b) => a.From.CompareTo(b.From));
        }

        // Few intervals are quicker gone through again than sorted.
        var (reached, last) = (start, -1);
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

        return reached;
    }

    /// <summary>
    /// An interval of t, and for each of its ends the occluder whose own end it is the direction of, or −1.
    /// </summary>
    private record struct Interval(double From, double To, int StartsAtEndOf, int StopsAtEndOf);
}
