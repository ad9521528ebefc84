using Viscount.Geometry;
using Viscount.Mesh;
using Viscount.Partitions;
using Viscount.Runtime;

namespace Viscount.Tests.Partitions;

public class SubdivisionTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("00 00", 0, 0, 1, 0)]
    [InlineData("00 11", 0, 1, 2, 0)]
    [InlineData("01 01", 0, 1, 2, 0)]
    [InlineData("01 00", 1, 2, 2, 0)]
    [InlineData("01 22", 1, 3, 3, 0)]
    [InlineData("01 10", 1, 4, 4, 0)]
    [InlineData("0000 0110 0110 0000", 4, 4, 2, 1)]
    [InlineData("0000 0100 0010 0000", 7, 8, 3, 1)]
    [InlineData("00000 01110 01010 01110 00000", 8, 8, 3, 2)]
    public void APictureHasTheSizesThatItShows(string picture, long vertices, long edges, long cells, long islands)
    {
        string[] rows = picture.Split(' ');
        for (int seed = 0; seed < 20; seed++)
        {
            var tree = Grid(rows.Length, seed, (x, y) => rows[y][x] - '0');
            var s = Euler.Check(tree)[0];
            Assert.Equal((edges, cells, (vertices, islands)), (s.Edges, s.Cells, Euler.Count(tree, 0)));
        }
    }

    [Fact]
    public void LeavesOfOneCountAreOneCellOnlyIfTheirSetsAgree()
    {
        var tree = Grid(2, 0, (_, _) => 1);
        int[] Gains(int other) =>
            [-1, .. tree.Nodes.ToArray().SelectMany(node => node.Left < 0 ? new[] { 0, other } : [-1, -1])];
        Assert.Equal(1, Euler.Check(tree with { Gains = Gains(1), Gained = new[] { ~4, ~4 } })[0].Cells);
        Assert.Equal(2, Euler.Check(tree with { Gains = Gains(1), Gained = new[] { ~4, ~5 } })[0].Cells);
    }

    [Fact]
    public void TheBestOffsetKeepsTheFewestEdges()
    {
        var random = new SplitMix(1);
        for (int trial = 0; trial < 200; trial++)
        {
            int slack = trial % 12;
            int[] stripes = [.. Enumerable.Range(0, 6).Select(_ => random.Next(10))];
            int Kept(int offset) =>
                stripes.Zip(stripes.Skip(1))
                    .Count(pair => (pair.First + offset) / (slack + 1) != (pair.Second + offset) / (slack + 1));
            var subdivision = Euler.Check(Grid(6, trial, (x, _) => stripes[x]))[0];
            Assert.Equal(Enumerable.Range(0, slack + 1).MinBy(Kept), subdivision.BestOffset(slack));
            Assert.Equal(0, subdivision.BestOffset(int.MaxValue));
        }
    }

    [Fact]
    public void AHoleThatTouchesTheOuterRingIsARingOfItsOwn()
    {
        string[] rows = ["011", "101", "111"];
        var tree = Grid(3, 1, (x, y) => rows[y][x] - '0');
        int lines = tree.Lines.Count;
        var cells = Outlines(tree, new(0, 0, 3, 3));
        Assert.Equal(
            [(6, 8.0), (4, -1.0)],
            cells.Single(cell => cell.Bracket.Low == 1).Rings.Select(ring => (ring.Length, Area(ring))));
        Assert.Equal((3, lines), (cells.Count, tree.Lines.Count));
    }

    [Fact]
    public void TheCellsOfARandomPictureCoverItsSquares()
    {
        for (int seed = 0; seed < 200; seed++)
        {
            var random = new SplitMix((ulong)seed);
            int[] picture = [.. Enumerable.Range(0, 64).Select(_ => random.Next(3) / 2)];
            var tree = Grid(8, seed, (x, y) => picture[(8 * y) + x]);
            var cells = Outlines(tree, new(0, 0, 8, 8));
            Assert.Equal(Euler.Check(tree)[0].Cells, cells.Count);
            Assert.Equal(64 + picture.Sum(), cells.Sum(cell => (1 + cell.Bracket.Low) * cell.Rings.Sum(Area)));
        }
    }

    [Fact]
    [OneProcessor("It checks a memory limit, on 100,000 nodes.")]
    public void ATreeAsDeepAsItIsLargeIsTracedWithinTheMemoryLimit()
    {
        const int Depth = 100_000;
        var lines = ConvexCell.NewTable(new VertexTable([], 0));
        Node[] nodes =
        [
            .. Enumerable.Range(0, Depth)
                .Select(i => new Node(lines.Add(new(i, 0), new Site(new(i, 1))), ~(i % 2), i + 1 < Depth ? i + 1 : ~0)),
        ];
        var tree = new CellTree(lines, nodes, [0], [new(0, 0), new(1, 1)], default, default);
        Assert.Equal(Depth + 1, Euler.Check(tree)[0].Cells);

        // All of its cuts are open at once, and take several times what the tree does.
        Assert.Throws<MemoryLimitException>(() => Subdivision.Measure(tree, 2 * tree.Bytes, Token));
    }

    internal static List<(int Root, Bracket Bracket, Point[][] Rings)> Outlines(CellTree tree, Bounds box) =>
        [.. CellOutlines.Cells(tree, box, new(long.MaxValue, 0, "", Token))];

    internal static double Area(Point[] ring) =>
        ring.Zip(
            ring.Skip(1), (p, q) => ((p.X - ring[0].X) * (q.Y - ring[0].Y)) - ((p.Y - ring[0].Y) * (q.X - ring[0].X)))
            .Sum() / 2;

    /// <summary>
    /// Unit squares, the outer ones unbounded, cut in a random order. Each line is in the table twice.
    /// </summary>
    private static CellTree Grid(int size, int seed, Func<int, int, int> count)
    {
        var random = new SplitMix((ulong)seed);
        var lines = ConvexCell.NewTable(new VertexTable([], 0));
        int[] upright =
            [.. Enumerable.Range(0, 2 * size).Select(i => lines.Add(new(i / 2, 0), new Site(new(i / 2, 1 + i))))];
        int[] level =
            [.. Enumerable.Range(0, 2 * size).Select(i => lines.Add(new(1 + i, i / 2), new Site(new(0, i / 2))))];
        List<Node> nodes = [];
        int Cut(int x, int y, int width, int height)
        {
            if (width * height == 1)
            {
                return ~count(x, y);
            }

            int node = nodes.Count, at = 1 + random.Next(width + height - 2), up = at - width + 1;
            int copy = random.Next(2);
            nodes.Add(default);
            nodes[node] = at < width
                ? new(upright[(2 * (x + at)) + copy], Cut(x, y, at, height), Cut(x + at, y, width - at, height))
                : new(level[(2 * (y + up)) + copy], Cut(x, y, width, up), Cut(x, y + up, width, height - up));
            return node;
        }

        int root = Cut(0, 0, size, size);
        return new(
            lines,
            nodes.ToArray(),
            [root],
            [.. Enumerable.Range(0, 10).Select(c => new Bracket(c, c))],
            default,
            default);
    }
}
