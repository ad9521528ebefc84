using Viscount.Planning;
using Viscount.Sampling;
using Viscount.Tests.Support;

namespace Viscount.Tests.Sampling;

public class EstimatorTests
{
    private static readonly Scene Wood = SceneGenerator.A(2_500, 3);
    private static readonly Point[] Path =
        [.. Enumerable.Range(0, 60).Select(i => new Point((i * 7 % 60) - 4.7, (i * 11 % 60) - 5.2))];

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public void TheDefaultSeedDrawsThePinnedSampleInEveryLayout()
    {
        foreach (var layout in Enum.GetValues<Layout>())
        {
            Assert.Equal(
                [1416, 1864, 2427, 1112, 3, 1908, 2194, 1311],
                Build(SceneGenerator.B(2_500, 1), new() { Samples = 8, Layout = layout }).Sample);
        }
    }

    [Fact]
    public void ALargerSampleStartsWithTheSmallerAndRepeatsNothing()
    {
        var (small, all) = (Build(Wood, new()).Sample, Build(Wood, new() { Error = 1e-300 }).Sample);
        Assert.Equal(all.Take(738), small);
        Assert.Equal(Enumerable.Range(0, 2_500), all.Order());
    }

    [Fact]
    public void EachOrderedPairIsDrawnEquallyOften()
    {
        var pairs =
            Enumerable.Range(0, 20_000).CountBy(seed => string.Join(' ', Draw.Sample(null, 5, 2, seed))).ToArray();
        Assert.Equal(20, pairs.Length);
        Assert.All(pairs, pair => Assert.InRange(pair.Value, 880, 1_120));
    }

    [Fact]
    public void TheOrderAndRepeatsOfATargetListChangeNothing() =>
        Assert.Equal(
            Build(Wood, new() { Samples = 3, Targets = [4, 9, 70, 71, 900] }).Sample,
            Build(Wood, new() { Samples = 3, Targets = [900, 9, 71, 9, 4, 70] }).Sample);

    [Theory]
    [InlineData(0, 10)]
    [InlineData(1_024, 1_000)]
    [InlineData(8_100, 1_686)]
    public void ThePapersSampleIsTenLogSquared(int segments, int size) =>
        Assert.Equal(size, SampleOptions.PaperSamples(segments));

    [Fact]
    public void EverywhereCountsCrossingsAsVertices()
    {
        // 400 ends and 10,000 crossings.
        var grid =
            new Scene(Enumerable.Range(1, 100).SelectMany(i => new Segment[] { new(0, i, 101, i), new(i, 0, i, 101) }));
        double lines = 10_400 * 10_399 / 2, faces = (2 * lines * lines) + 1;
        var estimator = Build(grid, new() { Everywhere = true, Error = 0.4 });
        Assert.Equal(
            (faces, (int)Math.Ceiling(Math.Log(2 * faces / 0.05) / 0.32)),
            (estimator.Index.Views, estimator.Sample.Count));
    }

    [Theory]
    [InlineData(Layout.Walk)]
    [InlineData(Layout.Occluders)]
    [InlineData(Layout.Auto)]
    public void ASampleOfAllTargetsGivesTheOraclesRatio(Layout layout)
    {
        foreach (var test in Degenerate.Cases(100))
        {
            var estimator = Build(test.Scene, new() { Layout = layout });
            double[] ratios =
                [.. test.Observers.Select(p => (double)test.Oracle(p).Length / Math.Max(test.Segments.Length, 1))];
            Assert.Equal(
                ratios.Select(r => new Estimate(r, r, r)),
                estimator.DecideAll(test.Observers, 0.5, null, Cancellation));
        }
    }

    [Theory]
    [InlineData(Layout.Walk, CountBy.Segments)]
    [InlineData(Layout.Walk, CountBy.Objects)]
    [InlineData(Layout.Occluders, CountBy.Objects)]
    public void TheRatioIsTheShareOfTheSampleThatIsSeen(Layout layout, CountBy by)
    {
        // Objects have up to three segments, and the first hundred have none.
        var scene = Scene.WithObjects(
            Wood.Segments.ToArray(),
            Enumerable.Range(0, 2_500).Select(s => 100 + (s % 1_100)),
            Enumerable.Repeat("tree", 1_200));
        int[] targets = [.. Enumerable.Range(0, 600).Select(i => 2 * i)];
        var estimator = Build(scene, new() { Layout = layout, By = by, Targets = targets, Samples = 150 });
        var exact = new Visibility(scene, new() { By = by, Targets = estimator.Sample });
        Assert.Subset(targets.ToHashSet(), estimator.Sample.ToHashSet());
        Assert.Equal(Path.Select(p => exact.Count(p) / 150.0), Path.Select(p => estimator.Estimate(p).Ratio));
    }

    [Fact]
    public void AnAnswerDependsOnNeitherItsBatchNorTheThreads()
    {
        var estimator = Build(Wood, new() { Layout = Layout.Occluders });
        Assert.Equal(Path.Select(estimator.Estimate), estimator.EstimateAll(Path, new() { Threads = 3 }, Cancellation));
        Assert.Equal(
            Path.Select(p => estimator.Decide(p, 0.8)),
            estimator.DecideAll(Path, 0.8, new() { Threads = 3 }, Cancellation));
    }

    [Fact]
    public void AutoCountsExactlyInSmallOrOccludedScenes()
    {
        foreach (var scene in new[] { Wood, SceneGenerator.B(10_000, 1) })
        {
            double ratio = new Visibility(scene).Count(Path[3]) / (double)scene.Segments.Length;
            Assert.Equal(new Estimate(ratio, ratio, ratio), Build(scene, new()).Estimate(Path[3]));
        }
    }

    [Fact]
    [OneProcessor("It checks the choice of layout, on 90,000 segments.")]
    public void AutoIndexesWhatFitsAndWalksToTheRestWithTheSameAnswers()
    {
        var scene = SceneGenerator.A(90_000, 1);
        var options = new SampleOptions { Samples = 200 };
        var (whole, few) = (Build(scene, options), Build(scene, options with { ExpectedObservers = 1 }));
        long limit = few.Bytes + (whole.Bytes / 2);
        var part = Build(scene, options with { MemoryLimit = limit });
        Assert.Equal((200, Layout.Walk), (whole.Index.Indexed, few.Index.Layout));
        Assert.InRange(part.Index.Indexed, 1, 199);
        Assert.InRange(part.Bytes, few.Bytes + 1, limit);
        foreach (var estimator in new[] { part, new Estimator(part.Index, Structures.Of(scene, null), Cancellation) })
        {
            Assert.Equal(Path.Select(few.Estimate), Path.Select(estimator.Estimate));
            Assert.Equal(Path.Select(p => few.Decide(p, 0.7)), Path.Select(p => estimator.Decide(p, 0.7)));
        }
    }

    [Fact]
    public void ADecisionStopsEarlyOnlyWhereItIsSettled()
    {
        var (estimator, middle) = (Build(Wood, new() { Layout = Layout.Walk }), new Point(25, 25));
        var (whole, early) = (estimator.Estimate(middle), estimator.Decide(middle, 0.1));
        Assert.False(early.IsBelow(0.1));
        Assert.Equal(
            new Visibility(Wood, new() { Targets = [.. estimator.Sample.Take(32)] }).Count(middle) / 32.0, early.Ratio);
        Assert.True(estimator.Decide(middle, 0.99).IsBelow(0.99));
        var close = estimator.Decide(middle, whole.Ratio);
        Assert.Equal((whole.Ratio, null), (close.Ratio, close.IsBelow(whole.Ratio)));
    }

    [Theory]
    [InlineData(Layout.Walk)]
    [InlineData(Layout.Occluders)]
    [OneProcessor("It checks no answer, and walks for long without vectors.")]
    public void WarmQueriesAllocateNothing(Layout layout)
    {
        var estimator = Build(Wood, new() { Layout = layout });
        Assert.Equal(0, Allocation.OnceWarm(() =>
        {
            foreach (var observer in Path)
            {
                estimator.Estimate(observer);
                estimator.Decide(observer, 0.7);
            }
        }));
    }

    [Fact]
    public void WrongCallsLimitsAndCancellationAreRefused()
    {
        SampleOptions[] wrong =
        [
            new() { Error = 0 },
            new() { Error = double.NaN },
            new() { Confidence = 1 },
            new() { Samples = 0 },
            new() { Threads = 0 },
            new() { Layout = (Layout)9 },
            new() { Targets = [2_500] },
        ];
        Assert.All(wrong, options => Assert.Throws<ArgumentOutOfRangeException>(() => Build(Wood, options)));
        Assert.Throws<ArgumentOutOfRangeException>(() => Build(Wood, new()).Decide(default, double.NaN));
        Assert.Throws<ArgumentOutOfRangeException>(
            () => Build(Wood, new() { Layout = Layout.Walk }).Estimate(new(double.NaN, 0)));
        Assert.Throws<MemoryLimitException>(
            () => Build(Wood, new() { Layout = Layout.Occluders, MemoryLimit = 1_000_000 }));
        Assert.Throws<OperationCanceledException>(() => Estimator.Build(Wood, null, null, new CancellationToken(true)));
    }

    private static Estimator Build(Scene scene, SampleOptions options) =>
        Estimator.Build(scene, options, null, Cancellation);
}
