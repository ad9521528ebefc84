using Viscount.IO;
using Viscount.Tests.Support;

namespace Viscount.Cli.Tests;

/// <summary>Intervals and decisions against exact counts, over many seeds.</summary>
public class GuaranteeTests
{
    private const int Seeds = 300;
    private const int Observers = 8;
    private const double Risk = 0.2;

    // The intervals use nearly all of the risk, so the share of misses is allowed three standard deviations of chance.
    private static readonly double MostMisses = Seeds * (Risk + (3 * Math.Sqrt(Risk * (1 - Risk) / Seeds)));

    [Theory]
    [InlineData("a")]
    [InlineData("c")]
    [InlineData("barnsbury.csv")]
    public void TheRatioIsMissedNoMoreOftenThanPromised(string name)
    {
        var (scene, observers, ratios) = Case(name);
        int[] estimates = new int[Observers], decisions = new int[Observers];
        for (int seed = 0; seed < Seeds; seed++)
        {
            var estimator = Build(scene, new() { Seed = seed, Samples = 300 });
            for (int i = 0; i < Observers; i++)
            {
                // A threshold at the ratio itself gives repeated looks their best chance to stop wrongly.
                estimates[i] += Misses(estimator.Estimate(observers[i]), ratios[i]) ? 1 : 0;
                decisions[i] += Misses(estimator.Decide(observers[i], ratios[i]), ratios[i]) ? 1 : 0;
            }
        }

        Assert.All([estimates, decisions], misses => Assert.InRange(misses.Max(), 1, MostMisses));
        Assert.All([estimates, decisions], misses => Assert.InRange(misses.Average(), 0, Seeds * Risk));
    }

    [Fact]
    public void EverywhereHoldsAtAllObserversAtOnce()
    {
        var (scene, observers, ratios) = Case("a");
        int failures = Enumerable.Range(0, 50).Count(seed =>
            Build(scene, new() { Seed = seed, Everywhere = true, Error = 0.2 })
                .EstimateAll(observers, null, TestContext.Current.CancellationToken)
                .Zip(ratios, Misses)
                .Any(missed => missed));
        Assert.InRange(failures, 0, 50 * Risk);
    }

    private static bool Misses(Estimate estimate, double ratio) => ratio < estimate.Low || ratio > estimate.High;

    private static Estimator Build(Scene scene, SampleOptions options) =>
        Estimator.Build(
            scene,
            options with { Confidence = 1 - Risk, Layout = Layout.Walk },
            null,
            TestContext.Current.CancellationToken);

    private static (Scene Scene, Point[] Observers, double[] Ratios) Case(string name)
    {
        var scene = name switch
        {
            "a" => SceneGenerator.A(1_600, 5),
            "c" => SceneGenerator.C(1_600, 5),
            _ => SceneFile.Read(Shared.File($"scenes/{name}")),
        };
        var (left, bottom, right, top) = scene.Bounds;
        Point[] observers =
        [
            .. Enumerable.Range(0, Observers)
                .Select(i => new Point(
                    double.Lerp(left, right, (i + 0.5) / Observers),
                    double.Lerp(bottom, top, ((3 * i % Observers) + 0.5) / Observers))),
        ];
        var visibility = new Visibility(scene);
        return (scene, observers, [.. observers.Select(p => (double)visibility.Count(p) / visibility.TargetCount)]);
    }
}
