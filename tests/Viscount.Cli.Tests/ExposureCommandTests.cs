namespace Viscount.Cli.Tests;

public class ExposureCommandTests
{
    [Fact]
    public void EverySegmentHasARowSeenOrNot() =>
        Assert.Equal(
            (0, "segment,object,observers,share\n0,room,1,0.5\n1,room,1,0.5\n2,room,1,0.5\n3,room,2,1\n4,'=shed,0,0\n",
                ""),
            Tool.InRoom("exposure", "--at", "0,0", "--at", "-4,0"));

    [Fact]
    public void AnObserverCountsOnceForAnObjectAndOnlyWithinItsRange() =>
        Assert.Equal(
            (0, "object,observers,share\nroom,1,0.5\n'=shed,1,0.5\n", ""),
            Tool.InRoom("exposure", "--at", "0,0", "--at", "4.5,0", "--by", "object", "--range", "2.25"));

    [Fact]
    public void WithoutObserversEveryShareIsZero()
    {
        var run = Tool.Run("x,y\n", "exposure", Tool.Town, "--observers", "-", "--by", "object");
        Assert.Equal(60, run.Output.Split('\n').Count(row => row.EndsWith(",0,0", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("1", "1,1,0,0")]
    [InlineData("9", "1,1,1,1")]
    public void AHighEyeSeesOverAWall(string eye, string row) =>
        Assert.Equal(
            (0, $"segment,object,observers,share\n0,0,1,1\n{row}\n", ""),
            Tool.Run(
                "x1,y1,x2,y2,h\n1,-5,1,5,3\n2,-1,2,1,3\n", "exposure", "-", "--from", "csv", "--heights", "h", "--at",
                "0,0", "--eye", eye));
}
