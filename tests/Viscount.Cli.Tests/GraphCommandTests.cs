using System.Text.Json;
using Viscount.IO;
using Viscount.IO.Tests;

namespace Viscount.Cli.Tests;

public class GraphCommandTests
{
    [Theory]
    [InlineData("g.csv")]
    [InlineData("g.geojson")]
    [InlineData("g.wkt")]
    public void EachFormatReadsBackAsTheLibrarysEdges(string name)
    {
        using var folder = new Folder();
        var (scene, cancellation) = (SceneGenerator.A(100, 1), TestContext.Current.CancellationToken);
        Assert.Equal(
            (0, "", ""),
            Tool.Run(
                Tool.Run("", "generate", "a", "--segments", "100").Output, "graph", "-", "--from", "csv", "-o",
                folder.PathOf(name)));
        Assert.Equal(
            VisibilityGraph.Build(scene, null, cancellation).Edges(null, cancellation),
            SceneFile.Read(folder.PathOf(name)).Segments.ToArray());
    }

    [Fact]
    public void ARoomHasTwoDiagonalsAndFourLinesToItsShed()
    {
        var run = Tool.InRoom("graph", "--stats");
        Assert.Equal(1 + 2 + 4, run.Output.Count(c => c == '\n'));
        Assert.Equal(6, JsonElement.Parse(run.Error).GetProperty("observers").GetInt32());
    }

    [Fact]
    public void OneWallGivesOnlyTheHeader() =>
        Assert.Equal((0, "x1,y1,x2,y2\n", ""), Tool.Run("0,0,1,1", "graph", "-", "--from", "csv"));
}
