using Viscount.Partitions;
using Viscount.Planning;
using Viscount.Scenes;
using Viscount.Tests.Support;

namespace Viscount.Tests.Partitions;

public class BuiltSubdivisionTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void EulersFormulaHoldsOnDegenerateScenes() =>
        Assert.All(Degenerate.Cases(120, 7), scene => CheckEveryKind(scene.Segments, $"seed {scene.Seed}"));

    [Theory]
    [MemberData(nameof(Shapes.Names), MemberType = typeof(Shapes))]
    public void EulersFormulaHoldsOnHardShapes(string name) => CheckEveryKind(Shapes.Make(name, 8), name);

    [Fact]
    public void CellsFillTheBoxAndCarryTheCountInsideThem()
    {
        // The first two placements are on whole numbers, so the box has corners and sides on edges.
        var grids = Degenerate.Cases(160, 6).Where(scene => scene.Seed % 8 < 2).Select(scene => scene.Segments);
        foreach (var segments in grids.Append(SceneGenerator.C(9, 1).Segments.ToArray()))
        {
            var visibility = new Visibility(new Scene(segments));
            var builder = Builder(segments);
            foreach (var tree in new[] { builder.Exact(), builder.Bands(1, 1) })
            {
                var cells = SubdivisionTests.Outlines(tree, new(-1, 0, 5, 4));
                Assert.Equal(24, cells.Sum(cell => cell.Rings.Sum(SubdivisionTests.Area)), 1e-9);
                Assert.All(
                    cells,
                    cell => Assert.InRange(visibility.Count(Inside(cell.Rings)), cell.Bracket.Low, cell.Bracket.High));
            }
        }
    }

    [Fact]
    public void RoundingLeavesNoRepeatedPointsOrSpikes()
    {
        foreach (var scene in Degenerate.Cases(200, 7))
        {
            var cells = SubdivisionTests.Outlines(Builder(scene.Segments).Exact(), new(-1e150, -1e150, 1e150, 1e150));
            Assert.NotEmpty(cells);
            Assert.All(cells.SelectMany(cell => cell.Rings), ring =>
                Assert.DoesNotContain(
                    Enumerable.Range(0, ring.Length),
                    i => ring[i] == ring[(i + 1) % ring.Length] || ring[i] == ring[(i + 2) % ring.Length]));
        }
    }

    [Fact]
    [NotEmulated("A region whose size grows as the fourth power.")]
    public void TheQuarticRegionGrowsAboutSixteenTimesWhenTheSceneDoubles()
    {
        double Cells(int n) => Euler.Check(Region(SceneGenerator.Quartic(n, 1).Segments.ToArray(), 1))[0].Cells;
        double middle = Cells(32);
        Assert.InRange(middle / Cells(16), 12, 22);
        Assert.InRange(Cells(64) / middle, 12, 22);
    }

    [Fact]
    [NotEmulated("The exact partition of 1,600 segments.")]
    public void ThePartitionOfSceneBGrowsLinearly()
    {
        double CellsEach(int n) =>
            Euler.Check(Builder(SceneGenerator.B(n, 1).Segments.ToArray()).Exact())[0].Cells / (double)n;
        Assert.InRange(CellsEach(1600) / CellsEach(400), 0.8, 1.25);
    }

    [Fact]
    public void BandsKeepAboutOneEdgeInEachWidth()
    {
        // The walls of scene A are short, so nearly all edges are on critical rays.
        var builder = Builder(SceneGenerator.A(16, 1).Segments.ToArray());
        var exact = Euler.Check(builder.Exact())[0];
        Assert.All([1, 2, 3], slack =>
        {
            double share = Euler.Check(builder.Bands(slack, exact.BestOffset(slack)))[0].Edges / (double)exact.Edges;
            Assert.InRange(share * (slack + 1), 0.75, 1.05);
        });
    }

    private static PartitionBuilder Builder(Segment[] segments) =>
        new(new Structures(segments, long.MaxValue), new TargetSet(segments.Length), Token);

    private static CellTree Region(Segment[] segments, int parts) =>
        Regions.Build(new Structures(segments, long.MaxValue), [0], parts, Token).Trees;

    private static void CheckEveryKind(Segment[] segments, string what)
    {
        var builder = Builder(segments);
        var exact = Euler.Check(builder.Exact(), $"the partition of {what}")[0];
        Assert.InRange(
            Euler.Check(builder.Bands(2, exact.BestOffset(2)), $"the bands of {what}")[0].Cells, 1, exact.Cells);
        Euler.Check(builder.Cutting(2), $"the cutting of {what}");
        if (segments.Length > 0)
        {
            Euler.Check(Region(segments, 1), $"the region of {what}");
            Euler.Check(Region(segments, 3), $"the parts of {what}");
        }
    }

    /// <summary>A point in the first stretch of a polygon along a level line that is far from its corners.</summary>
    private static Point Inside(Point[][] rings)
    {
        double[] levels = [.. rings.SelectMany(ring => ring).Select(p => p.Y).Order()];
        var (low, high) = levels.Zip(levels.Skip(1)).MaxBy(pair => pair.Second - pair.First);
        double y = low + (0.4137 * (high - low));
        double[] xs = [.. rings.SelectMany(ring => ring.Zip([.. ring[1..], ring[0]], (p, q) => (p, q)))
            .Where(e => (e.p.Y < y) != (e.q.Y < y))
            .Select(e => e.p.X + ((e.q.X - e.p.X) * (y - e.p.Y) / (e.q.Y - e.p.Y)))
            .Order()];
        return new(xs[0] + (0.4719 * (xs[1] - xs[0])), y);
    }
}
