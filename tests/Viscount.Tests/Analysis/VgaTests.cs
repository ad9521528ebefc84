using Viscount.Runtime;
using Viscount.Tests.Support;

namespace Viscount.Tests.Analysis;

public sealed class VgaTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public void DegeneratePlansAgreeWithAPlainSearch()
    {
        foreach (var test in Degenerate.Cases(160).Where(test => test.Seed % 8 == 0))
        {
            // On the plans' own grid, many nodes stand on walls and corners, and some at one place.
            var random = new SplitMix((ulong)test.Seed);
            var nodes = new Point[2 + random.Next(30)];
            for (int i = 0; i < nodes.Length; i++)
            {
                nodes[i] = new(random.Next(11) / 2.0, random.Next(11) / 2.0);
            }

            Compare(
                test.Seed % 16 == 0 ? test.Scene : test.WithHeights(out _),
                nodes,
                new()
                {
                    Local = true,
                    DepthFrom = nodes[0],
                    Radius = test.Seed % 3 == 0 ? 2 : null,
                    Links = test.Seed % 5 == 0 ? [new(nodes[0], nodes[^1])] : [],
                });
        }
    }

    [Fact]
    public void MoreNodesThanOneSearchTakesAgreeWithAPlainSearch()
    {
        var scene = SceneGenerator.C(100, 1);
        Compare(scene, Cover.Candidates(MapGrid.Fit(scene, 25)), new() { DepthFrom = new(1, 1) });
    }

    [Fact]
    public void AGraphThatCannotFitIsRefused()
    {
        var scene = new Scene([new(0, 0, 100, 100)]);
        var nodes = new Visibility(scene, new() { MemoryLimit = 1_000_000 })
            .WithPoints(TargetPoints.OfFloor(scene, MapGrid.Fit(scene, 100)));
        Assert.Throws<MemoryLimitException>(() => Vga.Analyse(nodes, cancellation: Cancellation));
    }

    [Fact]
    public void AnIsovistsShapeIsMeasuredAsDefined()
    {
        static double[] Of(IsovistShape s) =>
            [s.Compactness, s.Occlusivity, s.Drift, s.DriftBearing, s.MinRadial, s.MaxRadial];
        static bool Agree(double a, double b) => a.Equals(b) || Math.Abs(a - b) < 1e-9;
        Segment[] room = [new(0, 0, 8, 0), new(8, 0, 8, 4), new(8, 4, 0, 4), new(0, 4, 0, 0)];
        var plain = new Visibility(new(room));
        Assert.Equal([8 * Math.PI / 36, 0, 3, 90, 1, Math.Sqrt(53)], Of(plain.Isovist(new(1, 2)).Shape), Agree);
        Assert.Equal([1, 0, 0, double.NaN, 1, 1], Of(plain.Isovist(new(4, 2), new() { Range = 1 }).Shape), Agree);
        var half = plain.Isovist(new(4, 2), new() { Range = 1, Bearing = 180, Fov = 180 }).Shape;
        Assert.Equal([0, 4 / (3 * Math.PI), 180, 0], Of(half)[1..5], Agree);
        var screened = new Visibility(new([.. room, new(2, 1, 2, 3)])).Isovist(new(1, 2)).Shape;
        Assert.Equal(2 * Math.Sqrt(2), screened.Occlusivity, 1e-9);
    }

    private static void Compare(Scene scene, Point[] nodes, VgaOptions options)
    {
        var plain = new Visibility(scene);
        var vga = Vga.Analyse(plain.WithPoints(new(scene, nodes, [1.5])), options, null, Cancellation);
        int[] all = [.. Enumerable.Range(0, nodes.Length)];
        int Nearest(Point p) => all.MinBy(i => double.Hypot(nodes[i].X - p.X, nodes[i].Y - p.Y));
        var near = Array.ConvertAll(
            all, i => all.Where(j => j != i && plain.HasLineOfSight(nodes[i], 1.5, nodes[j], 1.5)).ToHashSet());
        foreach (var (a, b) in options.Links.Select(link => (Nearest(link.A), Nearest(link.B)))
            .Where(link => link.Item1 != link.Item2))
        {
            near[a].Add(b);
            near[b].Add(a);
        }

        var steps = Depths(near, Nearest(options.DepthFrom!.Value));
        foreach (int i in all)
        {
            int[] depths = [.. Depths(near, i).Values.Where(d => d > 0 && d <= (options.Radius ?? int.MaxValue))];
            double k = near[i].Count, n = depths.Length + 1, mean = depths.Sum() / (n - 1),
                ra = 2 * (mean - 1) / (n - 2);
            var shares = depths.CountBy(d => d).Select(each => (Depth: each.Key, P: each.Value / (n - 1))).ToList();
            double Q(int d) =>
                Math.Pow(mean, d) * Math.Exp(-mean) / Enumerable.Range(1, d + 1).Aggregate(1.0, (f, x) => f * x);
            Dictionary<string, double> expected = new()
            {
                ["connectivity"] = k,
                ["nodes"] = n,
                ["mean_depth"] = mean,
                ["integration"] = 2 * ((n * (Math.Log2((n + 2) / 3) - 1)) + 1) / ((n - 1) * (n - 2)) / ra,
                ["integration_p"] = 2 * (n - Math.Log2(n) - 1) / ((n - 1) * (n - 2)) / ra,
                ["integration_tekl"] = ra > 0 ? Math.Log((n - 2) / 2) / Math.Log(depths.Sum() - n + 1) : double.NaN,
                ["entropy"] = n == 1 ? double.NaN : -shares.Sum(s => s.P * Math.Log2(s.P)),
                ["relativised_entropy"] = n == 1 ? double.NaN : shares.Sum(s => s.P * Math.Log2(s.P / Q(s.Depth))),
                ["step_depth"] = steps.TryGetValue(i, out int step) ? step : double.NaN,
            };
            if (options.Local)
            {
                expected["clustering"] = near[i].Sum(j => near[j].Count(near[i].Contains)) / (k * (k - 1));
                expected["control"] = k == 0 ? double.NaN : near[i].Sum(j => 1.0 / near[j].Count);
                expected["controllability"] = k / near[i].SelectMany(j => near[j]).Distinct().Count();
            }

            Assert.Equal(expected.Keys.Order(), vga.Columns.Order());
            Assert.All(
                expected,
                each => Assert.True(
                    double.IsFinite(each.Value)
                        ? Math.Abs(each.Value - vga[each.Key][i]) < 1e-9
                        : double.IsNaN(vga[each.Key][i]),
                    $"{each} is {vga[each.Key][i]} at {nodes[i]}"));
        }
    }

    private static Dictionary<int, int> Depths(HashSet<int>[] near, int source)
    {
        Dictionary<int, int> depths = new() { [source] = 0 };
        for (Queue<int> queue = new([source]); queue.TryDequeue(out int node);)
        {
            foreach (int next in near[node].Where(next => depths.TryAdd(next, depths[node] + 1)))
            {
                queue.Enqueue(next);
            }
        }

        return depths;
    }
}
