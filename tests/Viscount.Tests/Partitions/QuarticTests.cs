namespace Viscount.Tests.Partitions;

public class QuarticTests
{
    [Fact]
    public void TheSceneHasExactlyTheSegmentsAskedFor() =>
        Assert.All(Enumerable.Range(0, 20), n => Assert.Equal(n, SceneGenerator.Quartic(n, n).Segments.Length));

    [Fact]
    public void TheTargetShowsThroughEachPairOfGapsAndNotRoundTheRows()
    {
        var scene = SceneGenerator.Quartic(16, 3);
        var (visibility, segments) = (new Visibility(scene), scene.Segments.ToArray());
        Point Gap(int after) => new((segments[after].B.X + segments[after + 1].A.X) / 2, segments[after].B.Y);
        var beams = from lower in Enumerable.Range(1, 7).Select(Gap)
                    from upper in Enumerable.Range(9, 6).Select(Gap)
                    select new Point((3 * upper.X) - (2 * lower.X), (3 * upper.Y) - (2 * lower.Y));
        Assert.All(beams, observer => Assert.True(visibility.Sees(observer, 0)));
        Assert.All(
            Enumerable.Range(0, 100),
            y => Assert.False(visibility.Sees(new(-100, y), 0) || visibility.Sees(new(100, y), 0)));
    }
}
