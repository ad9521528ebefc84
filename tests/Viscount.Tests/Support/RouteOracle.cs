using System.Numerics;
using Viscount.Engines;
using static Viscount.Engines.BruteForce;

namespace Viscount.Tests.Support;

/// <summary>
/// The legs of a route by brute force. A view can change only on a line through two ends or crossings, so this cuts the
/// route at all such lines and asks the oracle at the exact middle of each part.
/// </summary>
internal static class RouteOracle
{
    public static IEnumerable<int[]> Legs(Segment[] segments, Point[] path)
    {
        int unit = segments.SelectMany(s => new[] { s.A, s.B }).Concat(path).SelectMany(p => new[] { p.X, p.Y })
            .Min(v => Split(v).Exponent);
        BigInteger Integer(double v) => Split(v).Mantissa << (Split(v).Exponent - unit);
        Vec Exact(Point p) => new(Integer(p.X), Integer(p.Y));
        (Vec A, Vec B)[] walls = [.. segments.Select(s => (Exact(s.A), Exact(s.B)))];
        var corners = walls.SelectMany(w => new[] { (At: w.A, W: BigInteger.One), (w.B, 1) }).Distinct().Concat(
            from i in Enumerable.Range(0, walls.Length)
            from t in walls[..i]
            let s = walls[i]
            let w = Cross(s.B - s.A, t.B - t.A)
            where Separates(s, t) && Separates(t, s)
            select (At: (s.A * w) + ((s.B - s.A) * Cross(t.A - s.A, t.B - t.A)), W: w)).ToArray();
        return WithoutRepeats(
            from edge in path.Zip(path.Skip(1), (p, q) => (P: Exact(p), Q: Exact(q)))
            where edge.P != edge.Q
            from time in Middles(corners, edge.P, edge.Q)
            let eye = (edge.P * time.Bottom) + ((edge.Q - edge.P) * time.Top)
            let brute = new BruteForce(walls.Select(w => ((w.A * time.Bottom) - eye, (w.B * time.Bottom) - eye)))
            select Enumerable.Range(0, walls.Length).Where(s => brute.Sees(s, Rule.Stretch)).ToArray());
    }

    public static IEnumerable<int[]> WithoutRepeats(IEnumerable<int[]> views)
    {
        int[][] all = [.. views];
        return all.Where((view, i) => i == 0 || !view.SequenceEqual(all[i - 1]));
    }

    private static bool Separates((Vec A, Vec B) s, (Vec A, Vec B) t) =>
        Cross(s.B - s.A, t.A - s.A).Sign * Cross(s.B - s.A, t.B - s.A).Sign < 0;

    private static IEnumerable<(BigInteger Top, BigInteger Bottom)> Middles(
        (Vec At, BigInteger W)[] corners, Vec p, Vec q)
    {
        var times = new SortedSet<(BigInteger Top, BigInteger Bottom)>(
            from i in Enumerable.Range(0, corners.Length)
            from b in corners[..i]
            let a = corners[i]
            let first = Cross(a.At - (p * a.W), b.At - (p * b.W))
            let last = Cross(a.At - (q * a.W), b.At - (q * b.W))
            where first.Sign * last.Sign < 0
            select (BigInteger.Abs(first), BigInteger.Abs(first - last)),
            Comparer<(BigInteger Top, BigInteger Bottom)>.Create(
                (s, t) => (s.Top * t.Bottom).CompareTo(t.Top * s.Bottom)))
        { (0, 1), (1, 1) };
        return times.Zip(times.Skip(1), (s, t) => ((s.Top * t.Bottom) + (t.Top * s.Bottom), 2 * s.Bottom * t.Bottom));
    }
}
