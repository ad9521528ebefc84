using Viscount.IO.Tests;

namespace Viscount.Cli.Tests;

public sealed class PointOptionTests : IDisposable
{
    private readonly Folder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("count", "x,y,count,ratio\n0,0,2,0.5\n")]
    [InlineData("visible", "observer,point\n0,0\n0,2\n")]
    [InlineData("exposure", "point,x,y,observers,share\n0,1,1,1,1\n1,3,0,0,0\n2,2,0,1,1\n3,3,1,0,0\n")]
    public void PointsAreTheTargets(string command, string expected) => Assert.Equal(
        (0, expected, ""),
        Tool.InRoom(command, "--at", "0,0", "--points", _folder.Write("p.csv", "x,y\n1,1\n3,0\n2,0\n3,1\n")));

    [Theory]
    [InlineData("0", "observer,point\n0,0\n")]
    [InlineData("9", "observer,point\n0,0\n0,2\n")]
    public void APointsOwnHeightComesBeforeTheOptions(string height, string expected)
    {
        string points = _folder.Write("p.csv", "\uFEFFx;y;Height\r\n3;0;9,5\r\n3;0;1\r\n3;0;\r\n");
        Assert.Equal(
            expected,
            Tool.InRoom("visible", "--at", "0,0", "--default-height", "3", "--points", points, "--point-height", height)
                .Output);
    }

    [Fact]
    public void ACoverOfTheFloorAimsItsCamerasAndSaysWhatItCounted()
    {
        var (_, output, error) =
            Tool.InRoom("cover", "--at", "-1.9,-1.9", "--fov", "90", "--floor", "1", "--fill", "0,0");
        Assert.Equal("observer,x,y,gain,covered,bearing\n0,-1.9,-1.9,16,16,45\n", output);
        Assert.StartsWith("1 of 1 candidates see 16 of the 16 cells of the floor", error, StringComparison.Ordinal);
    }

    [Fact]
    public void AViewshedCountsTheObserversWhoSeeEachCell()
    {
        string path = _folder.PathOf("seen.csv");
        Assert.Equal(
            0, Tool.InRoom("map", "--measure", "seen", "--at", "0,0", "--at", "1,1", "--cell", "2", "--bounds",
                "0,0,4,2", "-o", path).Exit);
        Assert.Equal("x,y,seen,ratio\n1,1,2,1\n3,1,0,0\n", File.ReadAllText(path));
    }

    [Theory]
    [InlineData("count --at 0,0 --floor 1 --by object", "--floor and --by both say what the targets are")]
    [InlineData("count --at 0,0 --fill 0,0", "--fill is for a floor")]
    [InlineData("count --at 0,0 --point-height 2", "--point-height is for points as targets")]
    [InlineData("count --at 0,0 --floor 1 --point-height 2", "--point-height needs the walls' heights")]
    [InlineData("count --at 0,0 --floor 1 --fill 50,0", "--fill 50,0 is outside the grid")]
    [InlineData("cover --cell 1 --bearings 4", "--bearings aims cones")]
    [InlineData("vga", "there are no nodes")]
    [InlineData("vga --cell 1 --measure entropy", "--measure is for a .tif or a .png")]
    public void AWrongCallIsRefused(string call, string words)
    {
        var (exit, output, error) = Tool.InRoom(call.Split(' ')[0], call.Split(' ')[1..]);
        Assert.Equal((2, ""), (exit, output));
        Assert.Contains(words, error, StringComparison.Ordinal);
    }
}
