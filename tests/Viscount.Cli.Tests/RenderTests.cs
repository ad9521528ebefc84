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

    private static XElement Group(XDocument picture, string id) =>
        picture.Descendants().Single(element => element.Attribute("id")?.Value == id);

    private static int Strokes(XDocument picture, string id) =>
        Group(picture, id).Elements().Sum(path => path.Attribute("d")!.Value.Count(c => c == 'L'));
}
