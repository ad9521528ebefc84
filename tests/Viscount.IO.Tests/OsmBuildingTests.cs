using System.Globalization;

namespace Viscount.IO.Tests;

/// <summary>Which of OpenStreetMap's buildings block, and how parts stand for their outlines.</summary>
public sealed class OsmBuildingTests
{
    /// <summary>A tower on a podium, with a bridge and a cellar beside it.</summary>
    public static readonly string Sample = Map(
        "0 8 building=yes height=90",
        "0 8 building:part=yes height=6",
        "6 8 building:part=yes height=90 min_height=6",
        "10 12 building=bridge height=9",
        "14 16 building=yes location=underground");

    private readonly List<string> _warnings = [];

    [Fact]
    public void PartsStandForTheirOutlineAndARaisedPartOnAnotherIsSolid()
    {
        var scene = Read(Sample);
        Assert.Equal(["way/1", "way/4", "way/5"], Texts.Names(scene).Distinct());
        Assert.Equal([6, 90, 9], scene.Heights.ToArray().Where((_, s) => s % 4 == 0).Take(3));
        Assert.Equal([true, true, false, false], Solid(scene));
        Assert.Contains(
            "(underground: 1, raised over nothing: 1)", string.Concat(_warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void WithoutHeightsAnOutlineStandsForItself()
    {
        var scene = Texts.Scene(Sample, "id");
        Assert.Equal(["way/1", "way/4", "way/5"], Texts.Names(scene).Distinct());
        Assert.Equal([true, false, false], Solid(scene));
    }

    [Theory]
    [InlineData("building=yes layer=-1", true, true)]
    [InlineData("building=parking location=underground", false, false)]
    [InlineData("building=yes building:levels=0 building:levels:underground=2", false, false)]
    [InlineData("building=roof", false, true)]
    [InlineData("building=carport", false, true)]
    [InlineData("building=yes min_height=4", false, true)]
    [InlineData("building=yes building:min_level=1", false, true)]
    [InlineData("building=yes min_height=0", true, true)]
    public void TagsDecideWhetherABuildingBlocks(string tags, bool byDefault, bool withSolidCanopies)
    {
        Assert.Equal([byDefault], Solid(Read(Map($"0 4 {tags}"))));
        Assert.Equal([withSolidCanopies], Solid(Read(Map($"0 4 {tags}"), solidCanopies: true)));
    }

    [Fact]
    public void WhatPartsLeaveOfAnOutlineKeepsItsHeight() => Assert.Equal(
        [3, 20],
        Read(Map("0 8 building=yes height=20", "0 2 building:part=yes height=3")).Heights.ToArray().Distinct());

    [Fact]
    public void APartOutsideEveryOutlineIsABuilding() => Assert.Equal(
        ["way/1", "way/2"],
        Texts.Names(Read(Map("0 2 building=yes height=5", "4 6 building:part=yes height=7"))).Distinct());

    [Fact]
    public void StreetsAreRoutesButNotInTunnels()
    {
        string map = Map("0 1 highway=path", "2 3 highway=primary tunnel=yes", "4 5 building=yes", "6 7 highway=steps");
        Assert.Equal(2, RouteFile.Read(Texts.Trickle(map)).Length);
    }

    /// <summary>Closed ways, each given as its west and east sides in steps of about 7 m, and then its tags.</summary>
    private static string Map(params string[] boxes)
    {
        static string Way(string box, int index)
        {
            string[] words = box.Split(' ');
            int[] corners = [0, 1, 2, 3, 0];
            string Lon(int corner) => words[corner is 0 or 3 ? 0 : 1].PadLeft(4, '0');
            var nodes = corners[..4].Select(
                c => $"""<node id="{(4 * index) + c + 1}" lon="9.{Lon(c)}" lat="50.000{c / 2}"/>""");
            var references = corners.Select(c => $"""<nd ref="{(4 * index) + c + 1}"/>""");
            var tags = words[2..].Select(tag => tag.Split('=')).Select(tag => $"""<tag k="{tag[0]}" v="{tag[1]}"/>""");
            return string.Create(
                CultureInfo.InvariantCulture,
                $"""{string.Concat(nodes)}<way id="{index + 1}">{string.Concat(references.Concat(tags))}</way>""");
        }

        return $"<osm>{string.Concat(boxes.Index().Select(box => Way(box.Item, box.Index)))}</osm>";
    }

    /// <summary>Whether each box blocks.</summary>
    private static bool[] Solid(Scene scene) =>
    [
        .. Enumerable.Range(0, scene.Segments.Length / 4)
            .Select(box => scene.Blocking.IsEmpty || scene.Blocking[4 * box] == Blocking.Both),
    ];

    private Scene Read(string map, bool solidCanopies = false) => SceneFile.Read(
        Texts.Trickle(map),
        new()
        {
            IdField = "id",
            HeightField = "height",
            DefaultHeight = new(5),
            SolidCanopies = solidCanopies,
            Warning = _warnings.Add,
        });
}
