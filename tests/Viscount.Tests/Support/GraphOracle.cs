using System.Numerics;
using Whole = (System.Numerics.BigInteger X, System.Numerics.BigInteger Y);

namespace Viscount.Tests.Support;

/// <summary>The visibility graph by its definition: every pair against every wall, in whole numbers.</summary>
internal static class GraphOracle
{
    public static IEnumerable<Segment> Edges(Segment[] segments)
    {
        Segment[] walls = [.. segments.Where(s => s.A != s.B)];
        Point[] ends = [.. walls.SelectMany(s => new[] { s.A, s.B }).Distinct()];
        int unit = ends.SelectMany(p => new[] { p.X, p.Y })
            .Where(v => v != 0)
            .Select(v => Math.ILogB(v) - 52)
            .DefaultIfEmpty()
            .Min();
        BigInteger Scale(double v) =>
            v == 0 ? 0 : new BigInteger(Math.ScaleB(v, 52 - Math.ILogB(v))) << (Math.ILogB(v) - 52 - unit);
        var whole = ends.ToDictionary(p => p, p => (Scale(p.X), Scale(p.Y)));
        return ends.SelectMany((p, i) => ends.Take(i).Select(q => new Segment(p, q)))
            .Where(e => !walls.Any(w => Touches(whole[e.A], whole[e.B], whole[w.A], whole[w.B])));
    }

    /// <summary>Whether the open segment pq meets the closed segment ab.</summary>
    private static bool Touches(Whole p, Whole q, Whole a, Whole b)
    {
        int sideOfA = Side(p, q, a), sideOfB = Side(p, q, b);
        if (sideOfA != 0 || sideOfB != 0)
        {
            return sideOfA != sideOfB && Side(a, b, p) * Side(a, b, q) < 0;
        }

        BigInteger Along(Whole r) => ((r.X - p.X) * (q.X - p.X)) + ((r.Y - p.Y) * (q.Y - p.Y));
        return BigInteger.Max(Along(a), Along(b)) > 0 && BigInteger.Min(Along(a), Along(b)) < Along(q);
    }

    private static int Side(Whole p, Whole q, Whole r) =>
        (((q.X - p.X) * (r.Y - p.Y)) - ((q.Y - p.Y) * (r.X - p.X))).Sign;
}
