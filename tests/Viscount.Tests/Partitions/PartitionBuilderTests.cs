using Viscount.Geometry;
using Viscount.Partitions;
using Viscount.Planning;
using Viscount.Scenes;
using Viscount.Tests.Support;

namespace Viscount.Tests.Partitions;

public sealed class PartitionBuilderTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    [AllSeeds, NotEmulated("Every kind of tree for 240 scenes.")]
    public void EveryKindOfTreeAgreesWithTheEnginesOnDegenerateScenes() =>
        Assert.True(
            Degenerate.Cases(240, maxSegments: 7)
                .Sum(test => Check(test with { Observers = [.. test.Observers, .. Lattice(test)] })) > 10_000);

    [Theory]
    [MemberData(nameof(Shapes.Names), MemberType = typeof(Shapes))]
    public void EveryKindOfTreeAgreesWithTheEnginesOnHardShapes(string shape)
    {
        var segments = Shapes.Make(shape, 14);
        Assert.True(Check(new(1, segments, Shapes.Observers(new Scene(segments), 300))) > 100);
    }

    [Fact]
    [NotEmulated("Every kind of tree for 100 segments, and 2,000 observers.")]
    public void EveryKindOfTreeAgreesWithTheEnginesInRooms()
    {
        var scene = SceneGenerator.B(100, 1);
        Assert.True(Check(new(1, scene.SegmentArray, Shapes.Observers(scene, 2000))) > 1000);
    }

    [Fact]
    public void AConvexRoomKeepsTheTreeShallow()
    {
        var scene = new Scene(Shapes.Make("circle", 300));
        var tree = Builder(scene, new(scene, CountBy.Segments, null)).Cutting(300);
        int[] depths = new int[tree.Nodes.Length];
        foreach (var (i, node) in tree.Nodes.ToArray().Index())
        {
            Array.ForEach(
                [.. new[] { node.Left, node.Right }.Where(link => link >= 0)], child => depths[child] = depths[i] + 1);
        }

        Assert.InRange(depths.Max(), 8, 50);
    }

    [Fact]
    public void APartitionThatCannotFitIsRefusedWithARemedy()
    {
        var scene = SceneGenerator.A(100, 1);
        var refusal = Assert.Throws<MemoryLimitException>(
            () => Builder(scene, new(scene, CountBy.Segments, null), 200_000_000).Exact());
        Assert.Contains("slack of", refusal.Message, StringComparison.Ordinal);
    }

    private static PartitionBuilder Builder(Scene scene, TargetSet targets, long limit = long.MaxValue) =>
        new(new Structures(scene.SegmentArray, limit), targets, Cancellation);

    /// <summary>Observers in line with vertices, where lines meet, and in the cells between.</summary>
    private static IEnumerable<Point> Lattice(Degenerate test)
    {
        var (left, bottom, right, top) = test.Scene.Bounds;
        return Enumerable.Range(0, 169).Select(i => new Point(
            left + ((right - left) * ((i % 13) - 2) / 8),
            bottom + ((top - bottom) * ((i / 13) - 2.0) / (i % 2 == 0 ? 8 : 7.3))));
    }

    /// <summary>Returns how many observers the exact tree answered by itself.</summary>
    private static int Check(Degenerate test)
    {
        int n = test.Segments.Length, answered = 0;
        var scene = Scene.WithObjects(test.Segments, Enumerable.Range(0, n).Select(s => s % 3), ["a", "b", "c"]);
        var options = (test.Seed / 8 % 4) switch
        {
            2 => new VisibilityOptions { By = CountBy.Objects },
            3 => new VisibilityOptions { Targets = n > 0 ? [n / 2] : [] },
            _ => new VisibilityOptions(),
        };
        Visibility chosen = new(scene, options), all = new(scene);
        var builder = Builder(scene, new(scene, options.By, options.Targets));
        int[] segments = [.. Enumerable.Range(0, Math.Min(n, 4))];
        var (exact, slack) = (builder.Exact(), 1 + (test.Seed % 3));
        CellTree[] relaxed = [builder.Cutting(slack), builder.Bands(slack, test.Seed % 2)];
        var (regions, firstTree, _) =
            Regions.Build(new Structures(test.Segments, long.MaxValue), segments, slack, Cancellation);
        int[] brackets = new int[test.Observers.Length];
        exact.Locate(0, test.Observers, brackets);
        foreach (var (i, p) in test.Observers.Index())
        {
            var (expected, seen) = (chosen.Visible(p), new List<int>());
            Assert.Equal(brackets[i], exact.Locate(0, p, seen));
            if (brackets[i] != CellTree.OnEdge)
            {
                test.Check(p, expected, seen.Order());
                Assert.Equal(new Bracket(expected.Length, expected.Length), exact.Brackets[brackets[i]]);
                answered++;
            }
            else
            {
                Assert.Contains(
                    exact.Lines.Lines.ToArray(),
                    line => Predicates.Orient(test.Segments, new(line.From), line.To, new(p)) == 0);
            }

            foreach (var tree in relaxed.Where(tree => tree.Locate(0, p) != CellTree.OnEdge))
            {
                var (low, high) = tree.Brackets[tree.Locate(0, p)];
                Assert.True(
                    low <= expected.Length && expected.Length <= high && high - low <= slack,
                    $"Seed {test.Seed} at {p}");
            }

            foreach (int s in segments)
            {
                int[] found =
                [
                    .. Enumerable.Range(firstTree[s], firstTree[s + 1] - firstTree[s])
                        .Select(t => regions.Locate(t, p)),
                ];
                bool lit = found.Any(bracket => bracket != CellTree.OnEdge && regions.Brackets[bracket].Low == 1);
                Assert.True(
                    lit == all.Sees(p, s) || (!lit && found.Contains(CellTree.OnEdge)),
                    $"Seed {test.Seed} at {p}, segment {s} of "
                        + $"{string.Join(' ', test.Segments.Select(w => $"{w.A}-{w.B}"))}: {lit}");
            }
        }

        return answered;
    }
}
