using Viscount.Runtime;

namespace Viscount.Tests.Scenes;

[NotEmulated("Means over large scenes.")]
public class MeanCountTests
{
    [Fact]
    public void AnObserverInASeesAboutFourFifthsOfIt() =>
        Assert.InRange(MeanCount(SceneGenerator.A(2_500, 1), 100) / 2_500, 0.79, 0.85);

    [Fact]
    public void AnObserverInBSeesAboutFourSegments() =>
        Assert.InRange(MeanCount(SceneGenerator.B(8_100, 1), 2_000), 4.1, 4.5);

    [Theory]
    [InlineData(8_100, 64)]
    [InlineData(102_400, 142)]
    public void TheCountInCGrowsLikeNToThePowerPointThree(int segments, double mean) =>
        Assert.InRange(MeanCount(SceneGenerator.C(segments, 1), 2_000), 0.93 * mean, 1.07 * mean);

    private static double MeanCount(Scene scene, int observers)
    {
        var random = new SplitMix(99);
        double side = Math.Sqrt(scene.Segments.Length);
        Point[] points =
        [
            .. Enumerable.Range(0, observers)
                .Select(_ => new Point(side * random.NextDouble(), side * random.NextDouble())),
        ];
        return new Visibility(scene).CountAll(points, null, TestContext.Current.CancellationToken).Average();
    }
}
