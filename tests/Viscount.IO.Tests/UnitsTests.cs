using static Viscount.IO.Tests.Texts;

namespace Viscount.IO.Tests;

public sealed class UnitsTests
{
    [Theory]
    [InlineData("""{"type":"LineString","coordinates":[[7,43],[8,44]]}""", Units.Degrees, null)]
    [InlineData("""{"type":"LineString","coordinates":[[7,43],[8,91]]}""", Units.Planar, null)]
    [InlineData(
        """
        {"crs":{"type":"name","properties":{"name":"urn:ogc:def:crs:OGC:1.3:CRS84"}},
        "type":"LineString","coordinates":[[7,43],[8,44]]}
        """,
        Units.Degrees,
        "EPSG:4326")]
    [InlineData(
        """
        {"features":[{"type":"LineString","coordinates":[[7,43],[8,44]]}],
        "crs":{"properties":{"name":"urn:ogc:def:crs:EPSG::2154"}}}
        """,
        Units.Planar,
        "EPSG:2154")]
    [InlineData(
        """
        {"crs":{"properties":{"name":"urn:ogc:def:crs,crs:EPSG::4326,crs:EPSG::5773"}},
        "type":"LineString","coordinates":[[7,43],[8,44]]}
        """,
        Units.Degrees,
        "EPSG:4326")]
    [InlineData(
        """{"crs":"EPSG:2154+5720","type":"LineString","coordinates":[[7,43],[8,44]]}""", Units.Planar, "EPSG:2154")]
    [InlineData("SRID=9518;LINESTRING (7 43, 8 44)", Units.Degrees, "EPSG:9518")]
    [InlineData("LINESTRING (7 43, 8 44)", Units.Planar, null)]
    [InlineData("SRID=4326;LINESTRING (7 43, 8 44)", Units.Degrees, "EPSG:4326")]
    [InlineData("wkt\n\"SRID=4647;LINESTRING (32500000 5800000, 32500001 5800000)\"", Units.Planar, "EPSG:4647")]
    [InlineData("x1,y1,x2,y2\n7,43,8,44", Units.Planar, null)]
    [InlineData("from_lon,from_lat,to_lon,to_lat\n7,43,8,44", Units.Degrees, null)]
    public void UnitsComeFromTheFileUnlessGiven(string text, Units units, string? system)
    {
        var scene = Texts.Scene(text);
        Assert.Equal((units, system), (scene.Units, scene.CoordinateSystem));
        Assert.Equal(Units.Planar, SceneFile.Read(Texts.Trickle(text), new() { Units = Units.Planar }).Units);
    }

    [Fact]
    public void ContradictoryUnitsAreRefused()
    {
        Refused("cannot be degrees", () => SceneFile.Read(Texts.Trickle("0,0,1,91"), new() { Units = Units.Degrees }));
        Refused(
            "one coordinate system",
            () => Texts.Scene("SRID=4326;LINESTRING (0 0, 1 1)\nSRID=3857;LINESTRING (0 0, 1 1)"));
    }
}
