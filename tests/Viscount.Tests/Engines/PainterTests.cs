using Viscount.Engines;
using Viscount.Scenes;
using Viscount.Tests.Support;

namespace Viscount.Tests.Engines;

public sealed class PainterTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public void ThePainterAgreesWithTheOracleOnDegenerateScenes()
    {
        foreach (var test in Degenerate.Cases(800))
        {
            var visible = Painted(test.Scene);
            Assert.All(test.Observers, p => test.Check(p, test.Oracle(p), visible(p)));
        }
    }

    [Fact]
    public void ThePainterAgreesWithTheExpansionOnCrowdedDegenerateScenes()
    {
        foreach (var test in Degenerate.Cases(120, maxSegments: 120))
        {
            CheckAgainstExpansion(test);
        }
    }

    [Theory]
    [MemberData(nameof(Shapes.Names), MemberType = typeof(Shapes))]
    public void ThePainterAgreesWithTheOracleOnHardShapes(string shape)
    {
        var scene = new Scene(Shapes.Make(shape, 32));
        var test = new Degenerate(0, scene.SegmentArray, Shapes.Observers(scene, 8));
        var visible = Painted(scene);
        Assert.All(test.Observers, p => test.Check(p, test.Oracle(p), visible(p)));
    }

    [Theory]
    [MemberData(nameof(Shapes.Names), MemberType = typeof(Shapes))]
    [NotEmulated("Ten shapes of 300 segments.")]
    public void ThePainterAgreesWithTheExpansionOnLargerHardShapes(string shape)
    {
        var scene = new Scene(Shapes.Make(shape, 300));
        CheckAgainstExpansion(new(0, scene.SegmentArray, Shapes.Observers(scene, 60)));
    }

    [Fact]
    [AllSeeds]
    public void AxisParallelSplittersChangeNoAnswerOnDegenerateScenes()
    {
        int withSplitters = 0;
        foreach (var tests in Degenerate.Cases(400).Where(t => t.Seed % 8 < 2).Chunk(10))
        {
            // Small scenes side by side, so that many lines leave all the rest to one side.
            static Point Moved(Point p, int i) => new(p.X + (8 * i), p.Y);
            Segment[] segments =
                [.. tests.SelectMany((t, i) => t.Segments.Select(s => new Segment(Moved(s.A, i), Moved(s.B, i))))];
            CheckAgainstExpansion(
                new(tests[0].Seed, segments, [.. tests.SelectMany((t, i) => t.Observers.Select(p => Moved(p, i)))]));
            withSplitters += Build(segments).Lines.Length > segments.Length ? 1 : 0;
        }

        Assert.True(withSplitters > 0);
    }

    [Theory]
    [InlineData("circle")]
    [InlineData("parallel")]
    [InlineData("sheared")]
    [InlineData("fan")]
    [InlineData("outlier")]
    public void TheTreeOfAHardShapeIsShallowAndSmall(string shape)
    {
        const int Size = 20_000;
        var tree = Build(Shapes.Make(shape, Size));
        int Depth(int node) =>
            node == BspNode.None ? 0 : 1 + Math.Max(Depth(tree.Nodes[node].Left), Depth(tree.Nodes[node].Right));
        Assert.InRange(Depth(0), 1, 80);
        Assert.InRange(tree.Fragments.Length, Size, 3 * Size);
    }

    [Theory]
    [InlineData("parallel", 1_000_000, 10_000_000)]
    [InlineData("heap", 1_000_000_000, 10_000_000_000)]
    [OneProcessor("It checks a memory limit, on 50,000 segments.")]
    public void ATreeThatWillNotFitIsRefusedLongBeforeTheLimitIsReached(string shape, long limit, long leastEstimate)
    {
        var segments = Shapes.Make(shape, 50_000);
        long before = GC.GetAllocatedBytesForCurrentThread();
        var refusal = Assert.Throws<MemoryLimitException>(() => BspTree.Build(segments, limit, Cancellation));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, limit / 4);
        Assert.InRange(refusal.NeededBytes, leastEstimate, 10 * leastEstimate);
    }

    [Fact]
    [NotEmulated("600 segments that cross one another.")]
    public void ATreeFullOfCrossingsIsBuiltInTwiceItsSizeAndRefusedBelowIt()
    {
        var segments = Shapes.Make("heap", 600);
        long bytes = Build(segments).Bytes;
        Assert.Equal(bytes, BspTree.Build(segments, 2 * bytes, Cancellation).Bytes);
        Assert.Throws<MemoryLimitException>(() => BspTree.Build(segments, bytes - 1, Cancellation));
    }

    [Fact]
    public void ACancelledBuildStops() =>
        Assert.Throws<OperationCanceledException>(
            () => BspTree.Build(Shapes.Make("heap", 50), long.MaxValue, new CancellationToken(canceled: true)));

    [Fact]
    public void AWarmPainterAllocatesNothing()
    {
        var scene = new Scene(Shapes.Make("outlier", 400));
        var (painter, tally, observers) = (new Painter(Build(scene.SegmentArray)), TallyOf(scene),
            Shapes.Observers(new Scene(scene.SegmentArray[1..]), 40));
        long Allocated()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            foreach (var observer in observers)
            {
                tally.Begin(listing: false);
                painter.Run(observer, tally);
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Allocated();
        Assert.Equal(0, Allocated());
    }

    private static BspTree Build(Segment[] segments) => BspTree.Build(segments, long.MaxValue, Cancellation);

    private static Tally TallyOf(Scene scene) => new(new TargetSet(scene, CountBy.Segments, null));

    private static Func<Point, int[]> Painted(Scene scene)
    {
        var (painter, tally) = (new Painter(Build(scene.SegmentArray)), TallyOf(scene));
        return observer =>
        {
            tally.Begin(listing: true);
            painter.Run(observer, tally);
            return tally.List().ToArray();
        };
    }

    private static void CheckAgainstExpansion(Degenerate test)
    {
        var (expansion, visible) =
            (new Visibility(test.Scene, new() { Engine = Engine.Expansion }), Painted(test.Scene));
        Assert.All(test.Observers, p => test.Check(p, expansion.Visible(p), visible(p)));
    }
}
