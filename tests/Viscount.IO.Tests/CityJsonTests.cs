using System.Globalization;
using Viscount.Tests.Support;

namespace Viscount.IO.Tests;

public sealed class CityJsonTests
{
    // A house of 4 by 2 with a ridge along x, as a part with two levels of detail; a mirrored template; and terrain.
    public const string Header = """
        "type":"CityJSON","version":"2.0","transform":{"scale":[0.5,0.5,0.5],"translate":[100,200,10]},
        "metadata":{"referenceSystem":"https://www.opengis.net/def/crs/EPSG/0/7415"},
        "geometry-templates":{"templates":[{"type":"MultiSurface","lod":"2","boundaries":[[[0,1,2]]]}],
        "vertices-templates":[[0,0,1],[1,0,1],[0,1,2]]}
        """;

    public const string Objects = """
        "CityObjects":{
        "house":{"type":"Building","attributes":{"name":"Mill"},"children":["wing"],
        "geometry":[{"type":"MultiSurface","lod":"0","boundaries":[[[0,1,2,3]]]}]},
        "wing":{"parents":["house"],"type":"BuildingPart","geometry":[
        {"boundaries":[[[[3,2,1,0]],[[4,5,6,7]],[[0,1,5,4]]]],"lod":"1.2","type":"Solid"},
        {"type":"Solid","lod":"2.2","boundaries":[[[[3,2,1,0]],[[4,5,9,8]],[[8,9,6,7],[8,8]],[[4,8,7]],[[4,4,4]],[[]]],
        [[[0,1,2]]]]}]},
        "kiosk":{"type":"CityFurniture","geometry":[{"type":"GeometryInstance","template":0,"boundaries":[10],
        "transformationMatrix":[-2,0,0,0,0,2,0,0,0,0,2,0,0,0,0,1]}]},
        "lane":{"type":"Road","geometry":[]},
        "land":{"type":"TINRelief","geometry":[{"type":"CompositeSurface","lod":1,"boundaries":[[[11,12,13]]]}]}},
        "vertices":[[0,0,0],[8,0,0],[8,4,0],[0,4,0],[0,0,6],[8,0,6],[8,4,6],[0,4,6],[0,2,10],[8,2,10],[20,0,0],
        [-40,-40,-4],[80,-40,-4],[-40,80,8]]
        """;

    public const string City = $"{{{Objects},{Header}}}";

    [Theory]
    [InlineData(City)]
    [InlineData($"{{{Header},\"CityObjects\":{{}},\"vertices\":[]}}\n{{\"type\":\"CityJSONFeature\",{Objects}}}\n")]
    public void ABuildingIsTheEdgesOfItsRoofsEachOnce(string text)
    {
        List<string> warnings = [];
        var scene = Read(text, new() { Warning = warnings.Add });
        Assert.Equal([.. Enumerable.Repeat("house", 7), "kiosk", "kiosk", "kiosk"], Texts.Names(scene));
        Assert.Equal((new(100, 201, 104, 201), 15, 15), (scene.Segments[6], scene.Heights[6], scene.EndHeights[6]));
        Assert.Equal(new Bounds(100, 200, 110, 202), scene.Bounds);
        Assert.Equal([12, 12, 14], scene.Heights[7..].ToArray().Order());
        Assert.Equal(("EPSG:7415", 10), (scene.CoordinateSystem, scene.GroundAt(new(100, 200))));
        Assert.Equal(2, SceneRing.Of(scene).Length);
        Assert.Contains("\"Road\": 1", Assert.Single(warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void ALevelOfDetailAndTypesCanBeChosen()
    {
        var blocks = Read(City, new() { LevelOfDetail = "1", IdField = "name" });
        Assert.Equal([13, 13, 13, 13], blocks.Heights.ToArray());
        Assert.Equal("Mill", blocks.ObjectName(0));
        Assert.Equal([17], Read(City, new() { LevelOfDetail = "0", DefaultHeight = new(7), GroundLevel = new(10) })
            .Relief.AtA.Distinct());
        Assert.Equal(1, Read(City, new() { Layer = "building" }).ObjectCount);
        Texts.Refused("choose one of \"0\", \"1\", \"1.2\", \"2\", \"2.2\"", () =>
            Read(City, new() { LevelOfDetail = "3" }));
    }

    [Theory]
    [InlineData("[4,8,7]", "[4,8,99]", "object \"house\": it uses vertex 99")]
    [InlineData("\"template\":0", "\"template\":4", "no template 4")]
    [InlineData("[[[0,1,2,3]]]", "[[[0,1,2,-3]]]", "no number of a vertex")]
    [InlineData("\"children\":[\"wing\"]", "\"parents\":[\"wing\"]", "a part of itself")]
    [InlineData("\"type\":\"Solid\",\"lod\":\"2.2\"", "\"type\":\"MultiSolid\",\"lod\":\"2.2\"", "must nest 5 deep")]
    public void AFaultNamesItsObject(string good, string bad, string reason) =>
        Texts.Refused(reason, () => Read(City.Replace(good, bad, StringComparison.Ordinal), new()));

    [Theory]
    [InlineData("LINESTRING Z (0 0 3, 4 0 5)")]
    [InlineData("LINESTRING ZM (0 0 3 9, 4 0 5 9)")]
    [InlineData("01020000800200000000000000000000000000000000000000000000000000084000000000000010400000000000000000"
        + "0000000000001440")]
    [InlineData("""{"type":"LineString","coordinates":[[0,0,3],[4,0,5,9]]}""")]
    [InlineData("x1,y1,z1,x2,y2,z2\n0,0,3,4,0,5")]
    [InlineData("0\nSECTION\n2\nENTITIES\n0\nLINE\n10\n0\n20\n0\n30\n3\n11\n4\n21\n0\n31\n5\n0\nENDSEC\n0\nEOF\n")]
    public void ZGivesTops(string text)
    {
        var scene = Read(text, new() { HeightsFromZ = true, GroundLevel = new(1) });
        Assert.Equal(new(new(0, 0, 4, 0), 3, 5), scene.Relief.TopOf(0));
        Assert.False(Read(text, new()).HasHeights);
    }

    [Fact]
    public void AFeatureWithoutZStandsOnTheGround()
    {
        const string Text = "LINESTRING Z (0 0 3, 4 0 5)\nLINESTRING M (0 1 9, 4 1 9)";
        Texts.Refused("no Z or height", () => Read(Text, new() { HeightsFromZ = true }));
        Assert.Equal(
            [5, 8], Read(Text, new() { HeightsFromZ = true, DefaultHeight = new(7), GroundLevel = new(1) }).Relief.AtB);
    }

    [Fact]
    public void DelftGivesTheExpectedAnswers()
    {
        var scene = SceneFile.Read(Shared.File("scenes/delft.city.json"), new() { GroundLevel = new(0) });
        var visibility = new Visibility(scene, new() { By = CountBy.Objects });
        Assert.Equal(19_153, scene.Segments.Length);
        Assert.All(
            File.ReadLines(Shared.File("expected/delft-roofs.csv")).Skip(1).Select(line => line.Split(',')), row =>
        {
            double[] at = [.. row[..3].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))];
            var seen = visibility.Visible(new(at[0], at[1]), new() { Eye = at[2] }).Select(scene.ObjectName);
            Assert.Equal(row[4], string.Join(' ', seen.Order(StringComparer.Ordinal)));
        });
    }

    private static Scene Read(string text, ReadOptions options) =>
        SceneFile.Read(new MemoryStream(System.Text.Encoding.UTF8.GetBytes(text)), options with { Name = "f" });
}
