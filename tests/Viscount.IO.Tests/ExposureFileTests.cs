using System.Text.Json;
using static Viscount.IO.Tests.Texts;

namespace Viscount.IO.Tests;

public sealed class ExposureFileTests : IDisposable
{
    private const string Court = "[[0,0],[0,9],[9,9],[9,0],[0,0]],[[3,3],[6,3],[6,6],[3,6],[3,3]]";
    private const string Island = "[[4,4],[4,5],[5,5],[4,4]]";
    private const string Blocks = $$$"""
        {"type":"FeatureCollection","crs":{"type":"name","properties":{"name":"EPSG:2154"}},"features":[
        {"type":"Feature","geometry":{"type":"MultiPolygon","coordinates":[[{{{Court}}}],[{{{Island}}}]]},
         "properties":{"share":"x","floors":3,"height":12.0,"code":"007","a\"b":null,"big":5000000000,"geom":"g"}},
        {"type":"Feature","geometry":{"type":"Polygon","coordinates":[[[20,0],[20,1],[21,1],[20,0]]]},
         "properties":{"floors":null,"height":7}}]}
        """;

    private readonly Folder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("POLYGON ((0 0,0 9,9 9,9 0,0 0),(3 3,6 3,6 6,3 6,3 3))", "Polygon", $"[{Court}]")]
    [InlineData("MULTIPOLYGON (((4 4,4 5,5 5,4 4)))", "MultiPolygon", $"[[{Island}]]")]
    [InlineData("CURVEPOLYGON (COMPOUNDCURVE ((4 4,4 5),(4 5,5 5,4 4)))", "Polygon", $"[{Island}]")]
    [InlineData("POLYGON ((4 4,4 5,5 5))", "Polygon", $"[{Island}]")]
    [InlineData("LINESTRING (4 4,4 5,5 5,4 4)", "LineString", Island)]
    [InlineData($$"""{"rings":[{{Court}},{{Island}}]}""", "MultiPolygon", $"[[{Court}],[{Island}]]")]
    [InlineData("x1,y1,x2,y2,object\n4,4,4,5,a\n4,5,5,5,a\n5,5,4,4,a", "LineString", Island)]
    [InlineData(
        """
        <osm><way id="1"><nd lon="4" lat="4"/><nd lon="4" lat="5"/></way>
        <way id="2"><nd lon="4" lat="4"/><nd lon="5" lat="5"/><nd lon="4" lat="5"/></way>
        <relation id="3"><member type="way" ref="1" role="outer"/><member type="way" ref="2" role="outer"/>
        <tag k="type" v="multipolygon"/><tag k="building" v="yes"/></relation></osm>
        """,
        "Polygon",
        $"[{Island}]")]
    public void AnObjectKeepsItsGeometry(string scene, string type, string coordinates) => Assert.Equal(
        $$"""{"type":"{{type}}","coordinates":{{coordinates}}}""", First(scene, "geometry", new()));

    [Fact]
    public void WithoutFeaturesWallsThatCloseBoundAnArea()
    {
        Assert.Equal(First(Blocks, "geometry", new()), First(Blocks, "geometry", null));
        Assert.Contains("LineString", First("LINESTRING (0 0,1 1,2 0)", "geometry", null), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(
        Blocks,
        """{"object":"0","observers":1,"share":1.0,"share_2":"x","floors":3,"height":12.0,"code":"007","a\"""
            + """u0022b":null,"big":5000000000,"geom":"g"}""")]
    [InlineData(
        "x1,y1,x2,y2,object,use,side\n0,0,0,1,a,shop,w\n0,1,1,1,a,shop,n",
        """{"object":"a","observers":1,"share":1.0,"use":"shop","side":null}""")]
    public void AttributesFollowOursAndNoneIsOverwritten(string scene, string expected) =>
        Assert.Equal(expected, First(scene, "properties", new()));

    [Fact]
    public void AGeoPackageReadsBackWithTheSameWallsAndValues()
    {
        string path = Expose(_folder.Write("in.geojson", Blocks), "out.gpkg");
        var scene = SceneFile.Read(path, new() { IdField = "height" });
        Assert.Equal(Scene(Blocks).Segments.ToArray(), scene.Segments.ToArray());
        Assert.Equal(("EPSG:2154", "12", "7"), (scene.CoordinateSystem, scene.ObjectName(0), scene.ObjectName(1)));
    }

    [Theory]
    [InlineData("in.geojson", "out.gpkg")]
    [InlineData("in.shp", "out.gpkg")]
    [InlineData("in.gpkg", "out.gpkg")]
    [InlineData("in.shp", "out.geojson")]
    [InlineData("in.gpkg", "out.geojson")]
    public void GdalFindsThePolygonsTheTypesAndTheSystem(string input, string output)
    {
        string[] options = input == "in.gpkg" ? ["-lco", "GEOMETRY_NAME=outline"] : [];
        Gdal("ogr2ogr", [_folder.PathOf(input), _folder.Write("blocks.geojson", Blocks), .. options]);
        string report = Gdal("ogrinfo", "-al", Expose(_folder.PathOf(input), output));
        string[] expected =
        [
            "ID[\"EPSG\",2154]", "share (Real) = 1\n", "share_2 (String) = x", "floors (Integer) = 3",
            "floors (Integer) = (null)", "height (Real) = 12", "code (String) = 007", "geom (String) = g",
            "big (Integer64) = 5000000000",
            "MULTIPOLYGON (((0 0,0 9,9 9,9 0,0 0),(3 3,6 3,6 6,3 6,3 3)),((4 4,4 5,5 5,4 4)))",
        ];
        Assert.All(expected, line => Assert.Contains(line, report, StringComparison.Ordinal));
    }

    private static Exposure Seen(Scene scene)
    {
        var exposure = new Exposure(new(scene, new() { By = CountBy.Objects }));
        exposure.Add([new(-1, 5)]);
        return exposure;
    }

    /// <summary>A member of the first feature that is written for a scene.</summary>
    private static string First(string scene, string member, SceneFeatures? features)
    {
        using var output = new MemoryStream();
        var exposure = Seen(SceneFile.Read(Trickle(scene), new() { Features = features }));
        ExposureFile.Write(exposure, output, FileFormat.GeoJson, features);
        using var json = JsonDocument.Parse(output.ToArray());
        return json.RootElement.GetProperty("features")[0].GetProperty(member).GetRawText();
    }

    private static string Gdal(string program, params string[] arguments) =>
        Tests.Gdal.Run(program, arguments).Output;

    private string Expose(string input, string output)
    {
        var features = new SceneFeatures();
        ExposureFile.Write(
            Seen(SceneFile.Read(input, new() { Features = features })), _folder.PathOf(output), features);
        return _folder.PathOf(output);
    }
}
