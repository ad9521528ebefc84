namespace Viscount.Tests.Scenes;

public sealed class MainClusterTests
{
    private static readonly Segment[] Town =
        [.. Enumerable.Range(0, 400).Select(i => new Segment(new(i % 20, i / 20), new((i % 20) + 0.5, i / 20)))];

    [Fact]
    public void AFewStraysAreLeftOut() => Assert.Equal(
        new Scene(Town).Bounds,
        new Scene([.. Town, new(new(900, 5), new(901, 5)), new(new(3, -700), new(3, -701))]).MainBounds);

    [Fact]
    public void ASecondTownIsNoStray()
    {
        var second = Town.Select(s => new Segment(new(s.A.X + 900, s.A.Y), new(s.B.X + 900, s.B.Y)));
        var scene = new Scene([.. Town, .. second]);
        Assert.Equal(scene.Bounds, scene.MainBounds);
    }
}
