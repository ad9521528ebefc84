using Viscount.IO.Repair;

namespace Viscount.IO.Tests;

public sealed class NetworkTests
{
    [Fact]
    public void CrowdingEverywhereIsForeseenAndCrowdingInOnePlaceIsNot()
    {
        static Network Walls(int crowded) =>
            new(
                new Scene(Enumerable.Range(0, 6000)
                    .Select(i => i < crowded ? new Segment(i, 0, i + 1e6, 1e6) : new Segment(i, -2, i, -1))),
                "walls");
        Assert.Contains(
            "use a smaller distance",
            Assert.Throws<InputException>(() => Walls(6000).Foresee(0.01)).Message,
            StringComparison.Ordinal);
        Assert.Null(Record.Exception(() => Walls(2500).Foresee(0.01)));
    }
}
