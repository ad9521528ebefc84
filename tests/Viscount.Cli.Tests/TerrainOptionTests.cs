using Viscount.IO.Tests;

namespace Viscount.Cli.Tests;

public sealed class TerrainOptionTests : IDisposable
{
    private const string Wall = "x1,y1,x2,y2,h\n20,-2,20,2,4\n";

    private readonly Folder _folder = new();

    /// <summary>A ridge of 30 at x = 10 and another at x = −50, on a plain at 20.</summary>
    private string Ridges => _folder.Write(
        "ridges.asc",
        "ncols 10\nnrows 2\nxllcenter -60\nyllcenter -5\ncellsize 10\n"
        + string.Concat(Enumerable.Repeat("20 30 20 20 20 20 20 30 20 20\n", 2)));

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("", 0)]
    [InlineData("--eye 17", 1)]
    [InlineData("--eye 17 --absolute eyes", 0)]
    [InlineData("--eye 37 --absolute eyes", 1)]
    [InlineData("--eye 37 --absolute both", 0)]
    public void HeightsAndEyesAreMeasuredFromTheTerrain(string options, int count)
    {
        var run = Tool.Run(
            Wall,
            [.. $"count - --from csv --heights h --at 0,0 {options}".Trim().Split(' '), "--terrain", Ridges]);
        Assert.Equal((0, $"x,y,count,ratio\n0,0,{count},{count}\n", ""), run);
    }

    [Fact]
    public void TheSkyTakesTerrainBeyondTheSceneAndAnIndexKeepsIt()
    {
        string[] ground = [_folder.Write("wall.csv", Wall), "--heights", "h", "--terrain", Ridges];
        string[] observers = ["--observers", _folder.Write("places.csv", "x,y\n0,0\n")];
        Assert.Equal(0, Tool.Run("", ["index", .. ground, "--kind", "sample", "-o", _folder.PathOf("a.vcx")]).Exit);
        string sky = Tool.Run("", ["sky", .. ground, .. observers]).Output;
        Assert.Equal(sky, Tool.Run("", ["sky", _folder.PathOf("a.vcx"), .. observers]).Output);
        Assert.Equal(sky, Tool.Run("", ["sky", Ridges, .. observers]).Output);
        Assert.Equal(sky, Tool.Run("", ["sky", .. ground, .. observers, "--range", "60"]).Output);
        Assert.NotEqual(sky, Tool.Run("", ["sky", .. ground, .. observers, "--range", "40"]).Output);
    }

    [Fact]
    public void ARastersOwnCellsAreItsMapAndPlacesOffItAreCounted()
    {
        Assert.StartsWith(
            "10 by 2 cells",
            Tool.Run("", "map", Ridges, "--measure", "svf", "-o", _folder.PathOf("a.png")).Error,
            StringComparison.Ordinal);
        Assert.Contains(
            "1 of 2 places are over a void or off the terrain",
            Tool.Run("", "sky", Ridges, "--at", "0,0", "--at", "0,9").Error,
            StringComparison.Ordinal);
        Assert.Contains("<image", Tool.Run("", "render", Ridges).Output, StringComparison.Ordinal);
    }
}
