using System.Xml.Linq;
using Viscount.IO.Tests;

namespace Viscount.Cli.Tests;

public sealed class RenderTests
{
    [Fact]
    public void APictureSeparatesSeenFromHiddenWallsAndKeepsNamesAsText()
    {
        var run = Tool.Run(
            Tool.Room.Replace("room", "<b>&\u0001", StringComparison.Ordinal), "render", "-", "--from", "csv", "--at",
            "0,0");
        var picture = XDocument.Parse(run.Output);
        Assert.Equal(
            (4, 1, 1),
            (Strokes(picture, "seen"), Strokes(picture, "hidden"), Group(picture, "observers").Elements().Count()));
        Assert.Equal("<b>&\uFFFD", Group(picture, "seen").Value);
    }

    [Fact]
    public void APartitionsCellsAreShadedByCount()
    {
        using var folder = new Folder();
        string index = folder.PathOf("room.vcx");
        Assert.Equal(0, Tool.InRoom("index", "--kind", "vsp", "-o", index).Exit);
        var shades = Group(XDocument.Parse(Tool.Run("", "render", index).Output), "cells")
            .Elements()
            .Select(cell => (Count: cell.Value, Fill: cell.Attribute("fill")!.Value))
            .Distinct()
            .ToList();
        Assert.Equal(["1", "2", "3", "4"], shades.Select(shade => shade.Count).Order());
        Assert.Distinct(shades.Select(shade => shade.Fill));
    }

    [Theory]
    [InlineData(new string[0], "</text><b>& (4)", "1")]
    [InlineData(new[] { "--label", "code" }, "A (4)", "B (1)")]
    public void ObserversAreLabelledByNameAndCount(string[] options, string first, string second)
    {
        using var folder = new Folder();
        File.WriteAllText(folder.PathOf("o.csv"), "x,y,code,Name\n0,0,A,</text><b>&\n-9,0,B,\n");
        var picture = Draw(["--observers", folder.PathOf("o.csv"), .. options]);
        Assert.Equal([first, second], Texts(picture, "observers"));
    }

    [Fact]
    public void ARouteIsColouredByCountAndWhatItSeesIsMarked()
    {
        using var folder = new Folder();
        File.WriteAllText(folder.PathOf("walk.wkt"), "LINESTRING (0 0, 4 0)");
        var picture = Draw("--path", folder.PathOf("walk.wkt"));
        var legs = Group(picture, "routes").Elements().Skip(1);
        Assert.Equal(
            [("4", "#fde725"), ("2", "#440154")], legs.Select(leg => (leg.Value, leg.Attribute("stroke")!.Value)));
        Assert.Equal((5, 0), (Strokes(picture, "seen"), Strokes(picture, "hidden")));
    }

    [Fact]
    public void AnExposureFillsClosedObjectsAndStrokesOpenOnes()
    {
        var shapes = Group(Draw("--exposure", "--at", "0,0", "--at", "3,0", "--by", "object"), "exposure").Elements();
        Assert.Equal(
            [("room: 2", "#fde725", null), ("=shed: 1", null, "#440154")],
            shapes.Select(shape => (shape.Value, shape.Attribute("fill")?.Value, shape.Attribute("stroke")?.Value)));
    }

    [Fact]
    public void AnExposureTakesMoreObserversThanAPictureHolds()
    {
        using var folder = new Folder();
        File.WriteAllLines(folder.PathOf("o.csv"), Enumerable.Repeat("0,0", 1001));
        var picture = Draw("--exposure", "--observers", folder.PathOf("o.csv"));
        Assert.Empty(Group(picture, "observers").Elements());
        Assert.Equal("4 of 5 segments seen by 1,001 observers", Texts(picture, "key")[0]);
    }

    [Fact]
    public void ACoverShowsItsPlacesTheirViewsAndWhatIsLeft()
    {
        var picture = Draw("--cover", "--at", "3,0", "--at", "0,0", "--most", "1");
        Assert.Equal(["+4"], Texts(picture, "observers"));
        Assert.Single(Group(picture, "isovists").Elements());
        Assert.Equal((4, 1, 0), (Strokes(picture, "covered"), Strokes(picture, "missed"), Strokes(picture, "hidden")));
    }

    [Fact]
    public void APngIsChosenByItsExtensionAndTellsOfNamesThatItCannotShow()
    {
        using var folder = new Folder();
        File.WriteAllText(folder.PathOf("o.csv"), "x,y,name\n0,0,東京\n1,1,Café\n");
        var run = Tool.InRoom("render", "--observers", folder.PathOf("o.csv"), "-o", folder.PathOf("a.PNG"));
        Assert.Equal("PNG"u8, File.ReadAllBytes(folder.PathOf("a.PNG")).AsSpan(1, 3));
        Assert.Contains("numbers stand for 1 of the names", run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--exposure --cover --at 0,0", "are different pictures")]
    [InlineData("--exposure", "there are no observers")]
    [InlineData("--cover", "there are no candidates")]
    [InlineData("--at 0,0 --most 2", "--most is for a cover")]
    [InlineData("--cell 2", "--cell is for a cover")]
    [InlineData("--path walk.gpx --range 5", "--path cannot take --range")]
    [InlineData("--at 0,0 --label name", "have no other columns")]
    public void OptionsThatDoNotGoTogetherAreRefused(string options, string reason)
    {
        var run = Tool.InRoom("render", options.Split(' '));
        Assert.Equal((2, ""), (run.Exit, run.Output));
        Assert.Contains(reason, run.Error, StringComparison.Ordinal);
    }

    private static XDocument Draw(params string[] options) => XDocument.Parse(Tool.InRoom("render", options).Output);

    private static string[] Texts(XDocument picture, string id) =>
        [.. Group(picture, id).Elements().Where(part => part.Name.LocalName == "text").Select(text => text.Value)];

    private static XElement Group(XDocument picture, string id) =>
        picture.Descendants().Single(element => element.Attribute("id")?.Value == id);

    private static int Strokes(XDocument picture, string id) =>
        Group(picture, id).Elements().Sum(path => path.Attribute("d")!.Value.Count(c => c == 'L'));
}
