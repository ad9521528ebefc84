using Viscount.Runtime;
using Viscount.Tests.Support;

namespace Viscount.Tests.Analysis;

public class ExposureTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void CountsAreTheOraclesOverSeveralBatches(bool hasViews, bool hasHeights)
    {
        foreach (var test in Degenerate.Cases(150))
        {
            var (random, raised) = (new SplitMix((ulong)test.Seed), test.WithHeights(out double[] eyes));
            var scene = hasHeights ? raised : test.Scene;
            var views = new View[test.Observers.Length];
            for (int i = 0; hasViews && i < views.Length; i++)
            {
                views[i] = test.DrawView(test.Observers[i], scene.Units, ref random) with { Eye = eyes[i] };
            }

            int[] targets = [.. Enumerable.Range(0, test.Segments.Length).Where(_ => random.Next(4) > 0)];
            var oracle = new Visibility(scene, new() { Engine = Engine.Brute });
            int[] seen = [.. test.Observers.Zip(views, oracle.Visible).SelectMany(list => list)];
            var engine = hasHeights || test.Seed % 3 == 0 ? Engine.Auto : Engine.Expansion;
            var exposure = new Exposure(new(scene, new() { Targets = targets, Engine = engine }));
            exposure.Add(test.Observers.AsSpan(..3), views.AsSpan(..3), null, Token);
            Assert.Equal(targets.Length, exposure.Counts.Count);
            exposure.Add(test.Observers.AsSpan(3..), views.AsSpan(3..), null, Token);
            Assert.Equal(targets, exposure.Targets);
            Assert.Equal(targets.Select(target => (long)seen.Count(other => other == target)), exposure.Counts);
            Assert.Equal(test.Observers.Length, exposure.ObserverCount);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void ADenseBatchAddsUpToItsLists(int threads)
    {
        var visibility = new Visibility(SceneGenerator.C(100, 1));
        var observers = Cover.Candidates(MapGrid.Fit(visibility.Scene, 150));
        var (exposure, expected) = (new Exposure(visibility), new long[visibility.TargetCount]);
        exposure.Add(observers, [], new() { Threads = threads }, Token);
        foreach (int target in visibility.VisibleAll(observers, null, Token).SelectMany(list => list))
        {
            expected[target]++;
        }

        Assert.Equal(expected, exposure.Counts);
        Assert.Equal(observers.Length, exposure.ObserverCount);
    }
}
