using System.Runtime.Intrinsics;
using Viscount.Runtime;
using Viscount.Sampling;
using Viscount.Tests.Support;

namespace Viscount.Tests.Sampling;

public sealed class WalkTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [MemberData(nameof(Shapes.Names), MemberType = typeof(Shapes))]
    [NotEmulated("Ten shapes of 300 segments, with a walk to each segment.")]
    public void AWalkAgreesWithTheSweepOnHardShapes(string shape)
    {
        var scene = new Scene(Shapes.Make(shape, 300));
        Check(new(0, scene.SegmentArray, [.. Shapes.Observers(scene, 24), new(1e9, 5), new(-1e150, 1e150)]));
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(0.1, 3e6)]
    [InlineData(1, 4e15)]
    [InlineData(1e147, 0)]
    [InlineData(1e-160, 0)]
    [InlineData(1e-303, 0)]
    public void AWalkAgreesWithTheSweepWhereSightLinesGrazeTheCornersOfBoxes(double unit, double offset)
    {
        for (int seed = 0; seed < 6; seed++)
        {
            var (random, side) = (new SplitMix((ulong)seed), 20 + (15 * seed));
            Point At(int x, int y) => new((x * unit) + offset, (y * unit) + offset);
            Segment Next(int i)
            {
                int x = random.Next(side), y = random.Next(side), reach = i % 100 == 0 ? side : 2;
                return new(At(x, y), At(x + random.Next(2 * reach) - reach, y + random.Next(2 * reach) - reach));
            }

            Check(new(
                seed,
                [.. Enumerable.Range(0, 400).Select(Next)],
                [.. Enumerable.Range(0, 8).Select(_ => At(random.Next(side), random.Next(side))), new(-1e15, offset)]));
        }
    }

    [Fact]
    public void AWalkAgreesWithTheSweepOnClustersOfUnlikeScales()
    {
        var wood = SceneGenerator.C(400, 1).SegmentArray;
        Point Place(Point p, int cluster) =>
            new(Math.ScaleB(p.X + 100, 40 * (cluster - 2)), Math.ScaleB(p.Y - 10, 40 * (cluster - 2)));
        Check(new(
            0,
            [.. Enumerable.Range(0, 5).SelectMany(c => wood.Select(s => new Segment(Place(s.A, c), Place(s.B, c))))],
            [.. Enumerable.Range(0, 20).Select(i => Place(new(i, 20 - i), i % 5))]));
    }

    [Fact]
    public void AWalkToPartOfALongListGivesEachTargetItsOwnVerdict()
    {
        var scene = SceneGenerator.A(70_000, 1);
        int[] segments = [.. Enumerable.Range(0, 2_300).Select(i => i * 30)];
        var walker = new WalkLayout(new BoxTree(scene.SegmentArray, long.MaxValue, Cancellation), segments).NewTester();
        bool[] seen = new bool[2_250];
        foreach (var p in Shapes.Observers(scene, 4))
        {
            walker.Test(p, 50, seen);
            Assert.Equal(
                new Visibility(scene, new() { Engine = Engine.Sweep, Targets = segments[50..] }).Visible(p),
                segments[50..].Where((_, i) => seen[i]));
        }
    }

    [Theory]
    [MemberData(nameof(Shapes.Names), MemberType = typeof(Shapes))]
    public void BuildingAndWalkingAllocateUnder32BytesASegment(string shape)
    {
        var scene = new Scene(Shapes.Make(shape, 40_000));
        var options = new SampleOptions { Layout = Layout.Walk, Samples = 8, MemoryLimit = 32 * 40_000 };
        long before = GC.GetAllocatedBytesForCurrentThread();
        Estimator.Build(scene, options, null, Cancellation).Estimate(new(0.3, 0.6));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 1, 32 * 40_000);
    }

    [Fact]
    public void ASweepThatTakesOverGivesTheSameVerdicts()
    {
        var scene = new Scene(Shapes.Make("star", 600));
        var options = new SampleOptions { Layout = Layout.Walk, Samples = 200 };
        var tight = options with { MemoryLimit = BoxTree.PeakBytesFor(600) };
        var observers = Shapes.Observers(scene, 6);
        Assert.Equal(
            Estimator.Build(scene, tight, null, Cancellation).DecideAll(observers, 0.9, null, Cancellation),
            Estimator.Build(scene, options, null, Cancellation).DecideAll(observers, 0.9, null, Cancellation));
    }

    [Fact]
    public void ThePortableDotProductAgreesWithTheVectorInstruction()
    {
        var random = new SplitMix(1);
        Vector256<int> Pairs() =>
            Vector256.Create([.. Enumerable.Range(0, 16).Select(_ => (short)(random.Next(65_535) - 32_767))]).AsInt32();
        for (int i = 0; i < 100; i++)
        {
            var (a, b) = (Pairs(), Pairs());
            Assert.Equal(BoxFilter.Dot(a, b), BoxFilter.PortableDot(a, b));
        }
    }

    [Fact]
    [NotEmulated("102,400 segments.")]
    public void AutoWalksWhereNeitherOccludersNorAMeshFit()
    {
        var options = new SampleOptions { MemoryLimit = 70 * 102_400, ExpectedObservers = 100 };
        Assert.Equal(
            Layout.Walk, Estimator.Build(SceneGenerator.A(102_400, 1), options, null, Cancellation).Index.Layout);
    }

    [Fact]
    [NotEmulated("102,400 segments.")]
    public void AutoWalksForHundredsOfObserversWhereOccludersWouldHaveToBeSearchedFor()
    {
        // Scene A with segments twenty times as long hides all but a few per cent.
        var thicket = new Scene(SceneGenerator.A(102_400, 1).SegmentArray.Select(
            s => s with { B = new(double.Lerp(s.A.X, s.B.X, 20), double.Lerp(s.A.Y, s.B.Y, 20)) }));
        var options = new SampleOptions { Samples = 50, ExpectedObservers = 900 };
        Assert.Equal(Layout.Walk, Estimator.Build(thicket, options, null, Cancellation).Index.Layout);
    }

    [Fact]
    public void AWalkThatDoesNotFitIsRefused() =>
        Assert.Throws<MemoryLimitException>(() => Estimator.Build(
            SceneGenerator.A(2_500, 1), new() { Layout = Layout.Walk, MemoryLimit = 25_000 }, null, Cancellation));

    private static void Check(Degenerate test)
    {
        int[] all = [.. Enumerable.Range(0, test.Segments.Length)];
        var walker = new WalkLayout(new BoxTree(test.Segments, long.MaxValue, Cancellation), all).NewTester();
        var (sweep, seen) = (new Visibility(test.Scene, new() { Engine = Engine.Sweep }), new bool[all.Length]);
        foreach (var p in test.Observers)
        {
            walker.Test(p, 0, seen);
            test.Check(p, sweep.Visible(p), all.Where(i => seen[i]));
        }
    }
}
