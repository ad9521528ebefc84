using Viscount.Cli.Running;
using Viscount.IO.Tests;

namespace Viscount.Cli.Tests;

public class ChunkTests
{
    [Theory]
    [InlineData("1")]
    [InlineData("2")]
    public void ListsThatOverflowTheirRoomAreTheSameInParts(string threads)
    {
        // About 30 of the 60 walls are in range, so the lists take over 2 MB.
        string scene = string.Concat(Enumerable.Range(0, 60).Select(i => $"{2 * i},0,{(2 * i) + 1},0\n"));
        using var folder = new Folder();
        string observers = folder.Write(
            "observers.csv",
            "x,y,range,name\n"
                + string.Concat(
                    Enumerable.Range(0, 20_000).Select(i => $"{i % 120},{1 + (i % 7)},{30 + (i % 11)},n{i}\n")));
        string[] call = ["visible", "-", "--from", "csv", "--observers", observers, "--threads", threads];
        var (whole, parts) = (Tool.Run(scene, call), Tool.Run(scene, [.. call, "--memory", "1MB"]));
        Assert.Equal((0, ""), (parts.Exit, parts.Error));
        Assert.Equal(whole.Output, parts.Output);
    }

    [Theory]
    [InlineData("1")]
    [InlineData("2")]
    public void ABadRowInALaterChunkGivesItsErrorAfterTheEarlierRows(string threads)
    {
        const int Rows = Batches.LargestChunk;
        using var folder = new Folder();
        string observers = folder.Write(
            "observers.csv", $"x,y\n{string.Concat(Enumerable.Repeat("1,2\n", Rows))}1,oops\n");
        var run =
            Tool.Run("0,0,4,0\n", ["count", "-", "--from", "csv", "--observers", observers, "--threads", threads]);
        Assert.Equal(1, run.Exit);
        Assert.Contains($"line {Rows + 2}", run.Error, StringComparison.Ordinal);
        Assert.Contains("oops", run.Error, StringComparison.Ordinal);
        Assert.Equal($"x,y,count,ratio\n{string.Concat(Enumerable.Repeat("1,2,1,1\n", Rows))}", run.Output);
    }
}
