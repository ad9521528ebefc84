using System.Runtime.CompilerServices;

namespace Viscount.Geometry;

/// <summary>
/// The directed line from a point through a site, and its equation Ax + By + C = 0, positive on the left.
/// </summary>
/// <remarks>
/// The equation uses coordinates relative to the table's origin, and is scaled so that the larger of |A| and |B| is 1.
/// Each coefficient is a <see cref="Dyadic.RoughQuotient"/>, so its relative error is under 6u.
/// </remarks>
internal readonly record struct Line(double A, double B, double C, Point From, Site To)
{
    public bool IsMadeFrom(in Site site) => To.Is(site) || (site.IsExact && From.Is(site.At));
}

/// <summary>
/// An exact point: where two lines of a table meet, or, if Second is negative, the table's site number First.
/// </summary>
/// <remarks>
/// X and Y are rounded, and relative to the table's origin. If a line's equation at (X, Y) exceeds Tolerance in
/// magnitude, its sign is right.
/// </remarks>
internal readonly record struct Corner(int First, int Second, double X, double Y, double Tolerance);

/// <summary>
/// Numbered lines through the vertices of a scene, and exact predicates on the points where they meet.
/// </summary>
/// <remarks>Thread-safe while nothing is added.</remarks>
internal sealed class LineTable(Segment[] segments, Point origin, Line[] lines)
{
    // Ax + By + C errs by at most 10u(|x| + |y| + |C|): 6u from a coefficient, u from a coordinate, and 3u from the
    // product and sums. If |C| ≤ 3(|x| + |y|), that is at most 40u(|x| + |y|). Otherwise C dominates, since |A| and |B|
    // are at most 1, and rounding cannot change the sign. So one bound serves for all lines.
    private const double EquationError = 40 * Approx.Roundoff;

    private readonly List<Site> _sites = [];
    private Line[] _lines = lines;

    /// <summary>The segments that sites refer to.</summary>
    public Segment[] Segments => segments;

    /// <summary>A point of the scene. Measuring from it keeps error bounds small in a scene far from (0, 0).</summary>
    public Point Origin => origin;

    public int Count { get; private set; } = lines.Length;

    public ReadOnlySpan<Line> Lines => _lines.AsSpan(0, Count);

    public int Add(Point from, Site to)
    {
        using var scope = Dyadic.Open();
        var exact = Lift(new Line(0, 0, 0, from, to));
        Dyadic a = exact.X.Sign < 0 ? -exact.X : exact.X, b = exact.Y.Sign < 0 ? -exact.Y : exact.Y;
        Dyadic scale = (a - b).Sign > 0 ? a : b;
        if (Count == _lines.Length)
        {
            Array.Resize(ref _lines, 16 + Count + (Count / 2));
        }

        double c = Dyadic.RoughQuotient(exact.Dot(Projective<Dyadic>.Of(origin)), scale);
        _lines[Count] = new(Dyadic.RoughQuotient(exact.X, scale), Dyadic.RoughQuotient(exact.Y, scale), c, from, to);
        return Count++;
    }

    public Corner Add(Site site)
    {
        _sites.Add(site);
        return Rounded(_sites.Count - 1, -1, site.At.X - origin.X, site.At.Y - origin.Y, site.X.Error + site.Y.Error);
    }

    /// <summary>Where two lines that are not parallel meet.</summary>
    public Corner Meet(int first, int second)
    {
        static Approx Near(double v) => new(v, (6 * Approx.Roundoff * Math.Abs(v)) + Approx.Underflow);
        static Projective<Approx> Rough(in Line line) => new(Near(line.A), Near(line.B), Near(line.C));
        var p = Rough(_lines[first]).Cross(Rough(_lines[second]));
        double x = p.X.Value / p.W.Value, y = p.Y.Value / p.W.Value, size = Math.Abs(x) + Math.Abs(y);

        // If X and W err by eX and eW, then X/W errs by at most (eX + |X/W|·eW) / (|W| − eW). That is negative if the
        // sign of W is uncertain. The limit of 1e-11 only keeps the corner's tolerance useful.
        double error = (p.X.Error + p.Y.Error + (size * p.W.Error)) / (Math.Abs(p.W.Value) - p.W.Error);
        if (error > 0 && error < 1e-11 * size)
        {
            return Rounded(first, second, x, y, error);
        }

        using var scope = Dyadic.Open();
        var exact = Lift(new Corner(first, second, 0, 0, 0));
        (x, y) = (Dyadic.RoughQuotient(exact.X - (Dyadic.Of(origin.X) * exact.W), exact.W),
            Dyadic.RoughQuotient(exact.Y - (Dyadic.Of(origin.Y) * exact.W), exact.W));
        return Rounded(first, second, x, y, 6 * Approx.Roundoff * (Math.Abs(x) + Math.Abs(y)));
    }

    /// <summary>A corner in the scene's coordinates, to about eleven digits of its distance from the origin.</summary>
    public Point Approximate(in Corner corner) => new(origin.X + corner.X, origin.Y + corner.Y);

    /// <summary>The doubles nearest to a corner, the same whichever lines it is written with.</summary>
    public Point Round(in Corner corner)
    {
        using var scope = Dyadic.Open();
        var exact = Lift(corner);
        return new(Dyadic.Divide(exact.X, exact.W, out _), Dyadic.Divide(exact.Y, exact.W, out _));
    }

    /// <summary>+1 if a corner is left of a line, −1 if right, 0 if on it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Side(int line, in Corner corner)
    {
        ref readonly var l = ref _lines[line];
        double value = (l.A * corner.X) + (l.B * corner.Y) + l.C;
        return Math.Abs(value) > corner.Tolerance ? Predicates.SignOf(value) : SideExactly(line, corner);
    }

    /// <summary>An observer in the form that <see cref="Side(int, in Corner, Point)"/> takes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Corner Relative(Point p) => Rounded(-1, -1, p.X - origin.X, p.Y - origin.Y, 0);

    /// <summary>The side of a line that an observer is on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Side(int line, in Corner relative, Point p)
    {
        ref readonly var l = ref _lines[line];
        double value = (l.A * relative.X) + (l.B * relative.Y) + l.C;
        return Math.Abs(value) > relative.Tolerance
            ? Predicates.SignOf(value)
            : Predicates.Orient(segments, new Site(l.From), l.To, new Site(p));
    }

    /// <summary>+1 if a corner and two sites turn left, −1 if they turn right, 0 if they are on one line.</summary>
    public int Orient(in Corner corner, in Site a, in Site b)
    {
        Approx x = new Approx(corner.X, corner.Tolerance) + Approx.Of(origin.X);
        Approx y = new Approx(corner.Y, corner.Tolerance) + Approx.Of(origin.Y);
        int sign = (((b.X - a.X) * (y - a.Y)) - ((b.Y - a.Y) * (x - a.X))).CertainSign;
        if (sign != 0)
        {
            return sign;
        }

        using var scope = Dyadic.Open();
        return a.Lift<Dyadic>(segments).Cross(b.Lift<Dyadic>(segments)).Dot(Lift(corner)).Sign;
    }

    /// <summary>Whether two lines have the same direction or opposite ones.</summary>
    public bool AreParallel(int first, int second)
    {
        if (first == second)
        {
            return true;
        }

        // No coefficient exceeds 1, so each product errs by under 14u: 6u from each factor and u of its own. For
        // parallel lines the difference is therefore under 28u.
        ref readonly Line p = ref _lines[first], q = ref _lines[second];
        if (Math.Abs((p.A * q.B) - (p.B * q.A)) > 32 * Approx.Roundoff)
        {
            return false;
        }

        using var scope = Dyadic.Open();
        return Lift(p).Cross(Lift(q)).W.Sign == 0;
    }

    // An error in the position, summed over x and y, changes an equation by at most as much, since |A| and |B| are at
    // most 1. The factor 5 is a margin for the rounding of that bound and for the case where C dominates.
    private static Corner Rounded(int first, int second, double x, double y, double error) =>
        new(first, second, x, y, (5 * error) + (EquationError * (Math.Abs(x) + Math.Abs(y))) + Approx.Underflow);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int SideExactly(int line, Corner corner)
    {
        ref readonly var l = ref _lines[line];
        if (corner.Second < 0)
        {
            return Predicates.Orient(segments, new Site(l.From), l.To, _sites[corner.First]);
        }

        // Nearly always the line is one of the corner's own two, or all three pass through one vertex by construction.
        ref readonly Line first = ref _lines[corner.First], second = ref _lines[corner.Second];
        if (line == corner.First || line == corner.Second || (first.IsMadeFrom(l.To) && second.IsMadeFrom(l.To))
            || (first.IsMadeFrom(new(l.From)) && second.IsMadeFrom(new(l.From))))
        {
            return 0;
        }

        using var scope = Dyadic.Open();
        return Lift(l).Dot(Lift(corner)).Sign;
    }

    private Projective<Dyadic> Lift(in Line line) =>
        line.To.IsExact
            ? Projective<Dyadic>.Of(new Segment(line.From, line.To.At))
            : Projective<Dyadic>.Of(line.From).Cross(line.To.Lift<Dyadic>(segments));

    private Projective<Dyadic> Lift(in Corner corner)
    {
        var p = corner.Second < 0
            ? _sites[corner.First].Lift<Dyadic>(segments)
            : Lift(_lines[corner.First]).Cross(Lift(_lines[corner.Second]));
        return p.W.Sign < 0 ? -p : p;
    }
}
