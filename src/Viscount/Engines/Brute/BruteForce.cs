using System.Numerics;
using Viscount.Scenes;

namespace Viscount.Engines;

/// <summary>
/// The oracle: the definition of visibility, evaluated in integers. It shares no code with the other engines.
/// </summary>
/// <remarks>
/// Along a segment, visibility can change only at critical points: its ends, behind an end of another segment, where
/// another crosses it or its top is grazed, or at the edge of the view cone. Testing those, and one point between each
/// consecutive pair, tests the whole segment. That takes O(n³) for a scene.
/// </remarks>
internal sealed class BruteForce
{
    // Coordinates relative to the observer, all scaled by one power of two.
    private readonly (Vec A, Vec B)[] _walls;

    // The two edges of the view cone (none for a full turn), and the range (null if unlimited), scaled like the walls.
    private readonly Vec[] _edges;
    private readonly BigInteger? _range;

    // How far each top's ends are above the eye, all scaled by one power of two. Null for a wall without a top.
    private readonly (BigInteger A, BigInteger B)?[] _rises;

    public BruteForce(Top[] tops, Point observer, double eye, View view, Scale scale)
    {
        int heightUnit = tops.SelectMany(top => new[] { top.AtA, top.AtB }).Where(double.IsFinite).Append(eye)
            .Min(v => Split(v).Exponent);
        BigInteger Level(double v) => Split(v) is var (mantissa, exponent) ? mantissa << (exponent - heightUnit) : 0;
        _rises = Array.ConvertAll<Top, (BigInteger, BigInteger)?>(
            tops,
            top => double.IsFinite(top.AtA) ? (Level(top.AtA) - Level(eye), Level(top.AtB) - Level(eye)) : null);

        var all = Array.ConvertAll(tops, top => top.Ends);
        var (right, left) = view.Edges(scale);
        double range = view.Range < double.PositiveInfinity ? view.Range.Value : 0;
        int unit = all.SelectMany(s => new[] { s.A, s.B })
            .Concat([observer, right, left, new(scale.X, scale.Y), new(range, 1)])
            .SelectMany(p => new[] { p.X, p.Y }).Min(v => Split(v).Exponent);
        BigInteger Integer(double v) => Split(v) is var (mantissa, exponent) ? mantissa << (exponent - unit) : 0;
        BigInteger common = BigInteger.GreatestCommonDivisor(
            Integer(1), BigInteger.GreatestCommonDivisor(Integer(scale.X), Integer(scale.Y)));
        Vec Between(Point from, Point to) =>
            new(
                (Integer(to.X) - Integer(from.X)) * (Integer(scale.X) / common),
                (Integer(to.Y) - Integer(from.Y)) * (Integer(scale.Y) / common));
        _walls = [.. all.Select(s => (Between(observer, s.A), Between(observer, s.B)))];
        _range = range > 0 ? Integer(range) * (Integer(1) / common) : null;
        Vec first = Between(default, right), last = Between(default, left);
        _edges = view.Fov is null or 360 || (view.Fov > 270 && Cross(first, last) >= 0)
            ? []
            : [first, view.Fov < 90 && Cross(first, last) <= 0 ? first : last];
    }

    /// <summary>For flat walls given from the observer, in any one unit. That can be at any rational point.</summary>
    public BruteForce(IEnumerable<(Vec A, Vec B)> walls)
    {
        (_walls, _edges) = ([.. walls], []);
        _rises = new (BigInteger, BigInteger)?[_walls.Length];
    }

    public bool Sees(int target, Rule rule)
    {
        bool Shows(Vec q, BigInteger w) => IsInCone(q) && IsInRange(q, w) && IsClear(q, w, null, target);
        var (a, b) = _walls[target];
        if (a == b)
        {
            return false;
        }

        if (Cross(a, b).IsZero)
        {
            // Edge-on: the nearest point is seen if any is.
            return rule == Rule.Point && (Dot(a, b).Sign <= 0 || Shows(a, 1) || Shows(b, 1));
        }

        var critical = CriticalPoints(a, b, _rises[target]);
        BigInteger? RiseAt(Fraction t) =>
            _rises[target] is var (atA, atB) ? (atA * t.Denominator) + ((atB - atA) * t.Numerator) : null;
        Vec At(Fraction t) => (a * t.Denominator) + ((b - a) * t.Numerator);
        bool ShowsBetween(Fraction s, Fraction t)
        {
            // The point nearest the observer is critical too, so each interval is nearest at one of its ends.
            var sum = (s.Numerator * t.Denominator) + (t.Numerator * s.Denominator);
            var middle = new Fraction(sum, 2 * s.Denominator * t.Denominator);
            return (IsInRange(At(s), s.Denominator) || IsInRange(At(t), t.Denominator)) && IsInCone(At(middle))
                && IsClear(At(middle), middle.Denominator, RiseAt(middle), target);
        }

        return critical.Zip(critical.Skip(1), ShowsBetween).Any(shows => shows)
            || (rule == Rule.Point && critical.Any(t => Shows(At(t), t.Denominator)));
    }

    private bool IsInRange(Vec q, BigInteger w) => _range is not { } range || Dot(q, q) < range * range * w * w;

    private bool IsInCone(Vec q) =>
        _edges is not [var right, var left] || (right == left ? Cross(right, q).IsZero && Dot(right, q) > 0
            : Cross(right, left) > 0 ? Cross(right, q) >= 0 && Cross(q, left) >= 0
            : Cross(right, q) >= 0 || Cross(q, left) >= 0);

    /// <summary>The distinct t in [0, 1], ascending, at which the view of a + t(b − a) may change.</summary>
    private List<Fraction> CriticalPoints(Vec a, Vec b, (BigInteger A, BigInteger B)? rise)
    {
        var byValue = Comparer<Fraction>.Create(
            (s, t) => (s.Numerator * t.Denominator).CompareTo(t.Numerator * s.Denominator));
        var critical = new SortedSet<Fraction>(byValue) { new(0, 1), new(1, 1) };
        void Add(BigInteger numerator, BigInteger denominator)
        {
            if (numerator.Sign * denominator.Sign > 0 && BigInteger.Abs(numerator) < BigInteger.Abs(denominator))
            {
                critical.Add(new(BigInteger.Abs(numerator), BigInteger.Abs(denominator)));
            }
        }

        foreach (var (c, d) in _walls.Concat(_edges.Append(new(a.Y - b.Y, b.X - a.X)).Select(ray => (ray, ray))))
        {
            foreach (var (from, to) in new[] { (default, c), (default, d), (c, d) })
            {
                Add(Cross(to - from, from - a), Cross(to - from, b - a));
            }
        }

        // Where the sight line grazes another top; see Clearance.
        foreach (var ((c, d), other) in _walls.Zip(_rises))
        {
            if (rise is { } own && other is { } top)
            {
                BigInteger atA = Clearance(a, own.A, c, d, top), atB = Clearance(b, own.B, c, d, top);
                Add(atA, atA - atB);
            }
        }

        return [.. critical];
    }

    /// <summary>
    /// Whether the open segment from the observer to q / w, which rises by rise / w, touches no segment but the target.
    /// The line to a wall without a top clears every wall that has one.
    /// </summary>
    private bool IsClear(Vec q, BigInteger w, BigInteger? rise, int target)
    {
        for (int i = 0; i < _walls.Length; i++)
        {
            var (c, d) = _walls[i];
            if (i != target && c != d && Touches(q, c * w, d * w)
                && (_rises[i] is not { } top
                    || (rise is { } own && Clearance(q, own, c, d, top).Sign * Cross(q, d - c).Sign <= 0)))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// How far the sight line to q is above a top where it crosses that wall, times q × (d − c). It crosses
    /// (c × d) / (q × (d − c)) of the way along, and divides the wall in the ratio c × q to q × d.
    /// </summary>
    private static BigInteger Clearance(Vec q, BigInteger rise, Vec c, Vec d, (BigInteger A, BigInteger B) top) =>
        (rise * Cross(c, d)) - (top.A * Cross(q, d)) - (top.B * Cross(c, q));

    private static bool Touches(Vec q, Vec c, Vec d)
    {
        int sideOfC = Cross(q, c).Sign, sideOfD = Cross(q, d).Sign;
        return sideOfC == 0 && sideOfD == 0
            ? BigInteger.Max(Dot(q, c), Dot(q, d)) > 0 && BigInteger.Min(Dot(q, c), Dot(q, d)) < Dot(q, q)
            : sideOfC != sideOfD && Cross(c, d).Sign * Cross(c - q, d - q).Sign < 0;
    }

    public static (BigInteger Mantissa, int Exponent) Split(double v) =>
        v == 0 ? (0, 0) : (new BigInteger(Math.ScaleB(v, 52 - Math.ILogB(v))), Math.ILogB(v) - 52);

    public static BigInteger Cross(Vec u, Vec v) => (u.X * v.Y) - (u.Y * v.X);

    private static BigInteger Dot(Vec u, Vec v) => (u.X * v.X) + (u.Y * v.Y);

    private readonly record struct Fraction(BigInteger Numerator, BigInteger Denominator);

    public readonly record struct Vec(BigInteger X, BigInteger Y)
    {
        public static Vec operator +(Vec u, Vec v) => new(u.X + v.X, u.Y + v.Y);

        public static Vec operator -(Vec u, Vec v) => new(u.X - v.X, u.Y - v.Y);

        public static Vec operator *(Vec u, BigInteger k) => new(u.X * k, u.Y * k);
    }
}
