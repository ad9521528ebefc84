using Viscount.Partitions;

namespace Viscount.Tests.Events;

/// <summary>Small scenes in which one critical ray decides where segment 0 is seen from.</summary>
public sealed class CriticalRayTests
{
    [Fact]
    public void ATargetThatShowsThroughTwoGapsStaysSeenWhenOneCloses()
    {
        // From the left the target shows through both gaps; farther right the left one shows only what is past its end.
        Segment[] segments = [new(0, 0, 10, 0), new(-90, 2, 1, 2), new(2, 2, 7, 2), new(8, 2, 90, 2)];
        Assert.Equal(
            [true, true, false],
            new Point[] { new(4.1, 10), new(14.1, 10), new(60, 10) }.Select(p => Seen(segments, p).Contains(0)));
    }

    [Fact]
    public void TwoSegmentsHideATargetThatNeitherHidesAlone()
    {
        Segment target = new(-1, 0, 1, 0), left = new(-3, 1, 0.1, 1), right = new(-0.1, 2, 3, 2);
        Assert.Equal(
            [true, true, false],
            new Segment[][] { [target, left], [target, right], [target, left, right] }.Select(
                s => Seen(s, new(0.01, 9)).Contains(0)));
    }

    [Fact]
    public void ARayGoesOnPastAWallThatLiesAlongItUnseen()
    {
        Segment[] segments = [new(2, 3, 1, 3), new(3, 1, 2, 2), new(3, 2, 2, 2), new(3, 1, 4, 1), new(3, 1, 3, 2)];
        Assert.Equal(
            [true, false], new Point[] { new(4.9, -1), new(5.1, -1) }.Select(p => Seen(segments, p).Contains(0)));
    }

    [Fact]
    public void ARayAlongAnUnseenWallStillBoundsTheRegion()
    {
        Segment[] segments =
            [new(1, 3, -3, 6), new(0, 2, 3, -2), new(2, 2, 0, 2), new(50, 90, 51, 90), new(50, 91, 51, 91)];
        Assert.Equal(
            [true, false], new Point[] { new(1, 0.5), new(1, 0.8) }.Select(p => Seen(segments, p).Contains(0)));
    }

    /// <summary>Answers from the partition's tree alone, so that no engine can make up for a missing ray.</summary>
    private static List<int> Seen(Segment[] segments, Point p)
    {
        var cancellation = TestContext.Current.CancellationToken;
        var tree = ExactPartition.Build(new Scene(segments), new() { Targets = [0] }, cancellation).Tree;
        List<int> seen = [];
        Assert.NotEqual(CellTree.OnEdge, tree.Locate(0, p, seen));
        return seen;
    }
}
