using Viscount.IO.Tests;
using Viscount.Partitions;
using Viscount.Storage;
using Viscount.Tests.Storage;
using Viscount.Tests.Support;

namespace Viscount.Tests.Partitions;

public class PartitionTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void ExactPartitionsAndRegionsAnswerAsTheOracleBeforeAndAfterSaving()
    {
        foreach (var (test, scene, options, oracle) in Questions(120))
        {
            CountingPartition[] built =
            [
                ExactPartition.Build(scene, options, Token),
                TargetRegions.Build(scene, 1 + (test.Seed % 5), options, Token),
            ];
            int[][] expected = oracle.VisibleAll(test.Observers, null, Token);
            foreach (var partition in built.Concat(built.Select(one => ReadBack(one))))
            {
                Assert.Equal(expected, partition.VisibleAll(test.Observers, null, Token));
                Assert.Equal(expected, test.Observers.Select(partition.Visible));
                Assert.Equal(expected.Select(seen => seen.Length), partition.CountAll(test.Observers, null, Token));
                Assert.Equal(expected.Select(seen => seen.Length), test.Observers.Select(partition.Count));
            }
        }
    }

    [Theory]
    [InlineData(Relaxation.Bands)]
    [InlineData(Relaxation.Cutting)]
    public void ARelaxedEstimateHoldsTheCountAndIsNoWiderThanTheSlack(Relaxation method)
    {
        foreach (var (test, scene, options, oracle) in Questions(120))
        {
            int slack = test.Seed % 7 == 6 ? int.MaxValue : test.Seed % 7;
            var built = RelaxedPartition.Build(scene, slack, method, options, Token);
            var estimates = ReadBack(built).EstimateAll(test.Observers, null, Token);
            Assert.Equal(test.Observers.Select(built.Estimate), estimates);
            double targets = Math.Max(built.TargetCount, 1);
            foreach (var (count, estimate) in test.Observers.Select(oracle.Count).Zip(estimates))
            {
                Assert.InRange(count / targets, estimate.Low, estimate.High);
                Assert.InRange(estimate.Ratio, estimate.Low, estimate.High);
                Assert.InRange(Math.Round((estimate.High - estimate.Low) * targets), 0, slack);
            }
        }
    }

    [Fact]
    public void TheRegionsLayoutEstimatesAsAWalkDoes()
    {
        foreach (var (test, scene, options, _) in Questions(80))
        {
            var sample = new SampleOptions
            {
                By = options.By,
                Targets = options.Targets,
                Samples = 3,
                Seed = test.Seed,
                Pieces = 1 + (test.Seed % 4),
            };
            Estimate[] With(Layout layout) =>
                Estimator.Build(scene, sample with { Layout = layout }, null, Token)
                    .EstimateAll(test.Observers, null, Token);
            Assert.Equal(With(Layout.Walk), With(Layout.Regions));
        }
    }

    [Fact]
    public void OnlyAnObserverOnAnEdgeIsHandedToAnEngine()
    {
        var (scene, random) = (SceneGenerator.C(25, 1), new Random(1));
        Point[] observers =
        [
            .. Enumerable.Range(0, 5000).Select(
                _ => new Point((random.NextDouble() * 9) - 2, (random.NextDouble() * 9) - 2)),
            new(1e150, -3e149),
        ];
        var exact = new Visibility(scene);
        foreach (var built in new CountingPartition[]
        {
            ExactPartition.Build(scene, null, Token),
            TargetRegions.Build(scene, 3, null, Token),
        })
        {
            // No engine can work in one byte.
            var partition = ReadBack(built, memoryLimit: 1);
            Assert.Equal(exact.CountAll(observers, null, Token), partition.CountAll(observers, null, Token));
            Assert.Equal(exact.VisibleAll(observers, null, Token), partition.VisibleAll(observers, null, Token));
            Assert.Throws<MemoryLimitException>(() => partition.Count(scene.Segments[0].A));
            Assert.Equal(exact.Count(scene.Segments[0].A), built.Count(scene.Segments[0].A));
        }
    }

    [Fact]
    [OneProcessor("It checks the advice at a memory limit.")]
    public void MorePartsAreSuggestedOnlyWhereTheyWouldSaveMemory()
    {
        static string Refusal(Scene scene, int pieces, int[] targets, long limit) =>
            Assert.Throws<MemoryLimitException>(() =>
                TargetRegions.Build(scene, pieces, new() { Targets = targets, MemoryLimit = limit }, Token)).Message;
        Assert.Contains(
            "pieces or more", Refusal(SceneGenerator.Quartic(64, 1), 1, [0], 5_000_000), StringComparison.Ordinal);
        Assert.Contains(
            "try fewer pieces", Refusal(SceneGenerator.A(256, 1), 4, [135], 2_800_000), StringComparison.Ordinal);
    }

    [Fact]
    public void CellsKeepToTheMemoryLimitAndSmallerBoundsNeedLess()
    {
        var built = ExactPartition.Build(SceneGenerator.C(25, 1), null, Token);
        var partition = ReadBack(built, 2 * built.Bytes);
        Assert.Contains(
            "smaller bounds",
            Assert.Throws<MemoryLimitException>(() => partition.Cells(null, Token).First()).Message,
            StringComparison.Ordinal);
        Assert.NotEmpty(partition.Cells(new(2, 2, 2.3, 2.3), Token));
    }

    [Fact]
    public void TheCellsOfRegionsNameTheirSegmentAndPart()
    {
        var scene = new Scene([.. SceneGenerator.C(9, 1).Segments, new(7, 7, 7, 7), new(0, 4, 3, 4)]);
        var cells = TargetRegions.Build(scene, 2, new() { Targets = [10, 9, 4] }, Token).Cells(null, Token);
        Assert.Equal(
            [(4, 0), (4, 1), (10, 0), (10, 1)],
            cells.Select(cell => (cell.Segment!.Value, cell.Piece!.Value)).Distinct());
    }

    [Fact]
    [OneProcessor("It compares the sizes of large files.")]
    public void OnQuarticEightPartsTakeAtMostAQuarterOfTheFileForOne()
    {
        var scene = SceneGenerator.Quartic(64, 1);
        int Bytes(int pieces) =>
            IndexFileTests.Bytes(
                PartitionKind.Writer(TargetRegions.Build(scene, pieces, new() { Targets = [0] }, Token))).Length;
        Assert.InRange(Bytes(8), 1, Bytes(1) / 4);
    }

    [Fact]
    public void EachKindOpensItsOwnFileAndOutlivesIt()
    {
        using var folder = new Folder();
        var (scene, observer) = (SceneGenerator.C(16, 1), new Point(1.7, 2.1));
        ExactPartition.Build(scene, null, Token).Save(folder.PathOf("vsp"));
        RelaxedPartition.Build(scene, 0, Relaxation.Cutting, null, Token).Save(folder.PathOf("relaxed"));
        TargetRegions.Build(scene, 2, null, Token).Save(folder.PathOf("regions"));
        Assert.Contains(
            "a relaxed index, where a vsp index is needed",
            Assert.Throws<IndexFileException>(() => ExactPartition.Open(folder.PathOf("relaxed"))).Message,
            StringComparison.Ordinal);

        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows does not delete a mapped file.");
        var (exact, relaxed, regions) = (ExactPartition.Open(folder.PathOf("vsp")),
            RelaxedPartition.Open(folder.PathOf("relaxed")), TargetRegions.Open(folder.PathOf("regions")));
        Array.ForEach(folder.Names, name => File.Delete(folder.PathOf(name)));
        GC.Collect();
        GC.WaitForPendingFinalizers();
        int count = new Visibility(scene).Count(observer);
        Assert.Equal(
            (count, count / 16.0, count),
            (exact.Count(observer), relaxed.Estimate(observer).Ratio, regions.Count(observer)));
        Assert.Equal((0, Relaxation.Cutting, 2), (relaxed.Slack, relaxed.Method, regions.Pieces));
    }

    [Fact]
    public void ImpossibleTreesAreRefusedByName()
    {
        var sound = ExactPartition.Build(SceneGenerator.C(4, 1), null, Token);
        var tree = sound.Tree;
        Node root = tree.Nodes.Span[0];
        var line = tree.Lines.Lines[3];
        CellTree WithRoot(Node node) => tree with { Nodes = (Node[])[node, .. tree.Nodes.Span[1..]] };
        CellTree WithLine(Viscount.Geometry.Line last) =>
            tree with { Lines = new(tree.Lines.Segments, tree.Lines.Origin, [.. tree.Lines.Lines, last]) };
        (string Section, CellTree Tree)[] cases =
        [
            ("nodes", WithRoot(root with { Left = 0 })),
            ("nodes", WithRoot(root with { Right = tree.Nodes.Length })),
            ("nodes", WithRoot(root with { Right = ~tree.Brackets.Length })),
            ("nodes", WithRoot(root with { Line = tree.Lines.Count })),
            ("roots", tree with { Roots = [] }),
            ("roots", tree with { Roots = [tree.Nodes.Length] }),
            ("labels", tree with { Brackets = [.. tree.Brackets, new(5, 5)] }),
            ("labels", tree with { Brackets = [.. tree.Brackets, new(1, 2)] }),
            ("gains", tree with { Gains = tree.Gains[1..] }),
            ("gains", tree with { Gains = (int[])[tree.Gained.Length, .. tree.Gains.Span[1..]] }),
            ("gained", tree with { Gained = (int[])[.. tree.Gained.Span, 0] }),
            ("gained", tree with { Gained = (int[])[.. tree.Gained.Span, ~4] }),
            ("lines", WithLine(line with { C = double.NaN })),
            ("line-crossings", WithLine(line with { To = new(default, 0, 4) })),
        ];
        void Refused(string section, Partition partition) =>
            Assert.Contains(
                $"\"{section}\"",
                Assert.Throws<IndexFileException>(() => ReadBack(partition)).Message,
                StringComparison.Ordinal);
        Assert.All(cases, bad => Refused(bad.Section, new ExactPartition(sound.Question, bad.Tree, (1, 1))));

        var regions = TargetRegions.Build(sound.Scene, 1, null, Token).Regions;
        Refused(
            "first-tree",
            new TargetRegions(sound.Question, regions with { FirstTree = [0, 3, 2, 3, 4] }, (1, 1)));
        Refused("pieces", new TargetRegions(sound.Question, regions with { Parts = 0 }, (1, 1)));
        Refused("slack", new RelaxedPartition(sound.Question, tree, (1, 1), -1, Relaxation.Bands));
    }

    [Fact]
    public void BadArgumentsAndCancellationAreRefused()
    {
        var (scene, cancelled) = (SceneGenerator.C(4, 1), new CancellationToken(true));
        var partition = ExactPartition.Build(scene, null, Token);
        Assert.Throws<ArgumentOutOfRangeException>(() => ExactPartition.Build(scene, new() { Targets = [4] }, Token));
        Assert.Throws<ArgumentOutOfRangeException>(
            () => RelaxedPartition.Build(scene, -1, Relaxation.Bands, null, Token));
        Assert.Throws<ArgumentOutOfRangeException>(() => TargetRegions.Build(scene, 0, null, Token));
        Assert.Throws<ArgumentOutOfRangeException>(() => partition.Count(new(double.NaN, 0)));
        Assert.Throws<ArgumentOutOfRangeException>(() => partition.CountAll([new(0, 0), new(0, 1e151)], null, Token));
        Assert.Throws<ArgumentOutOfRangeException>(() => partition.Cells(new(0, 0, 0, 1), Token));
        Assert.Throws<OperationCanceledException>(() => ExactPartition.Build(scene, null, cancelled));
        Assert.Throws<OperationCanceledException>(() => partition.CountAll([new(0, 0)], null, cancelled));
    }

    /// <summary>Degenerate scenes, by segment and by object, for all targets and for some.</summary>
    private static IEnumerable<(Degenerate Test, Scene Scene, PartitionOptions Options, Visibility Oracle)> Questions(
        int count) =>
        Degenerate.Cases(count, 8).Select(test =>
        {
            var scene =
                Scene.WithObjects(test.Segments, test.Segments.Select((_, i) => i % 3), ["a", "b", "c", "empty"]);
            var by = test.Seed / 8 % 2 == 0 ? CountBy.Segments : CountBy.Objects;
            int[]? targets = test.Seed % 3 == 0
                ? [
                    .. Enumerable.Range(0, by == CountBy.Objects ? 4 : test.Segments.Length)
                        .Where(i => i != 1)
                        .Reverse(),
                ]
                : null;
            return (test, scene, new PartitionOptions { By = by, Targets = targets },
                new Visibility(scene, new() { By = by, Targets = targets, Engine = Engine.Brute }));
        });

    private static T ReadBack<T>(T partition, long? memoryLimit = null)
        where T : Partition
    {
        byte[] bytes = IndexFileTests.Bytes(PartitionKind.Writer(partition));
        using var file = IndexFileTests.Open(bytes);
        var opened = (T)((PartitionKind)file.Kind).Read(file, memoryLimit);
        Assert.Equal(bytes, IndexFileTests.Bytes(PartitionKind.Writer(opened)));
        return opened;
    }
}
