using System.Text;

namespace Viscount.IO.Tests;

public class HeightReadingTests
{
    private const double Endless = double.PositiveInfinity;

    private static readonly ReadOptions Usual = new() { HeightField = "height", CoordinateSystem = "EPSG:32632" };

    [Theory]
    [InlineData("12", 12)]
    [InlineData(" 12.5 m ", 12.5)]
    [InlineData("12,5", 12.5)]
    [InlineData("12,5m", 12.5)]
    [InlineData("40 ft", 12.192)]
    [InlineData("40'", 12.192)]
    [InlineData("0", 0)]
    [InlineData("-2", -2)]
    [InlineData("INF", Endless)]
    [InlineData("", 7)]
    [InlineData("N/A", 7)]
    [InlineData("NaN", 7)]
    [InlineData("-9999", 7)]
    [InlineData("-9999.0", 7)]
    [InlineData("-3.4028235e38", 7)]
    public void AHeightIsReadAsPeopleWriteIt(string text, double height)
    {
        var options = Usual with { DefaultHeight = new(7) };
        Assert.Equal([height, 1.5], Heights($"x1,y1,x2,y2,Height\n0.5,0,1,1,\"{text}\"\n0,0,1,1,1.5\n", options));
        Assert.Equal([height, height], Heights(Feature($"\"HEIGHT\":\"{text}\""), options));
    }

    [Fact]
    public void LevelsServeWhereTheHeightIsBlankAndThenTheDefault()
    {
        const string Table = "x1,y1,x2,y2,height,floors\n0,0,1,1,5,9\n0,0,1,1,,2.5\n0,0,1,1,-9999,9999\n0,0,1,1\n";
        List<string> warnings = [];
        var options = Usual with { LevelsField = "floors", Warning = warnings.Add };
        Assert.Equal([5, 7.5, Endless, Endless], Heights(Table, options with { DefaultHeight = new(Endless) }));
        Assert.Equal(
            ["the input: assumed 3 of 4 heights: 1 from \"floors\" at 3 m a level and 2 from DefaultHeight."],
            warnings);
        Assert.Equal([5, 10, 1, 1], Heights(Table, options with { LevelHeight = new(4), DefaultHeight = new(1) }));
        Assert.Matches(
            "2 of 4 features have no height.*line 4.*DefaultHeight.*LevelsField.*LevelHeight",
            Refusal(Table, options));
    }

    [Theory]
    [InlineData("height", "height", "10", 10)]
    [InlineData("height", "height", "3.048 m", 10)]
    [InlineData("height (m)", "height", "3.048", 10)]
    [InlineData("height", "height (m)", "3.048", 10)]
    [InlineData("height_m", "height_m", "3.048", 10)]
    [InlineData("height_m", "height_m", "10 ft", 10)]
    [InlineData("height", "height", "", 6 / 0.3048)]
    public void HeightsArePutInThePlansUnit(string heading, string field, string text, double feet) =>
        Assert.Equal(
            feet,
            Heights(
                $"x1,y1,x2,y2,{heading},floors\n0,0,1,1,{text},2\n",
                new() { HeightField = field, LevelsField = "floors", CoordinateSystem = "EPSG:2222" })[0],
            1e-12);

    [Fact]
    public void AMercatorDoesNotStretchHeights() =>
        Assert.Equal(
            [10],
            Heights("x1,y1,x2,y2,height\n0,8e6,1,8e6,10 m\n", Usual with { CoordinateSystem = "EPSG:3857" }));

    [Theory]
    [InlineData("x1,y1,x2,y2,height\n0,0,1,1,tall\n", "line 2.*\"height\", \"tall\" is not a height")]
    [InlineData("x1,y1,x2,y2,height\n0,0,1,1,-inf\n", "line 2.*is not a height")]
    [InlineData("x1,y1,x2,y2,height\n0,0,1,1,\"1,500\"\n", "line 2.*could be 1500 or 1.5")]
    [InlineData("x1,y1,x2,y2,height\n0,0,1,1,2\n0,0,1,1,40 ft\n", "line 3.*\"40 ft\" is not converted")]
    [InlineData("x1,y1,x2,y2,top,use\n0,0,1,1,2,shop\n", "no field is called \"height\".*\"top\", \"use\"")]
    [InlineData("""{"attributes":{"top":2},"geometry":{"paths":[[[0,0],[1,1]]]}}""", "no field.*\"top\"")]
    [InlineData("LINESTRING (0 0, 1 1)", "no field is called \"height\"; there are none")]
    public void ABadHeightIsRefusedWithItsCause(string file, string message) =>
        Assert.Matches(message, Refusal(file, new() { HeightField = "height" }));

    [Fact]
    public void GeoJsonGivesNamesBesideHeights()
    {
        var scene = Read(Feature("\"height\":4,\"name\":\"mill\""), Usual with { IdField = "name" });
        Assert.Equal(("mill", 4), (scene.ObjectName(0), scene.Heights[0]));
    }

    [Theory]
    [InlineData("""<tag k="height" v="12 m"/><tag k="building:levels" v="2"/>""", 12)]
    [InlineData("""<tag k="building:levels" v="2"/>""", 6)]
    [InlineData("""<tag k="height" v="low"/><tag k="building:levels" v="2"/>""", 6)]
    [InlineData("""<tag k="building:levels" v="2;3"/>""", 1)]
    public void OpenStreetMapsHeightImpliesItsLevels(string tags, double height) =>
        Assert.Equal(
            [height],
            Heights(
                $"""
                <osm><node id="1" lon="1" lat="1"/><node id="2" lon="2" lat="1"/>
                <way id="1"><nd ref="1"/><nd ref="2"/><tag k="building" v="yes"/>{tags}</way></osm>
                """,
                new() { HeightField = "height", DefaultHeight = new(1) }));

    [Fact]
    public void SnappingKeepsHeights()
    {
        var scene = Read("x1,y1,x2,y2,height\n0,0,5,0,2\n5.01,0,9,3,8\n", Usual with { Snap = 0.1 });
        Assert.Equal(scene.Segments[0].B, scene.Segments[1].A);
        Assert.Equal([2, 8], scene.Heights.ToArray());
    }

    [Theory]
    [InlineData(FileFormat.Csv)]
    [InlineData(FileFormat.GeoJson)]
    public void WrittenHeightsReadBack(FileFormat format)
    {
        double[] heights = [0.1 + 0.2, -2, Endless];
        var scene = Scene.WithObjects([new(0, 0, 1, 0), new(1, 0, 1, 1), new(1, 1, 0, 0)], [0, 0, 0], ["hall"]);
        using var file = new MemoryStream();
        SceneFile.Write(scene.WithHeights(heights), file, format);
        Assert.Equal(heights, Heights(Encoding.UTF8.GetString(file.ToArray()), Usual));
    }

    private static string Feature(string properties) =>
        $$$"""{"type":"Feature","properties":{ {{{properties}}} },"""
            + """ "geometry":{"type":"LineString","coordinates":[[0,0],[1,0],[1,1]]}}""";

    private static Scene Read(string file, ReadOptions options) =>
        SceneFile.Read(new MemoryStream(Encoding.UTF8.GetBytes(file)), options);

    private static double[] Heights(string file, ReadOptions options) => Read(file, options).Heights.ToArray();

    private static string Refusal(string file, ReadOptions options) =>
        Assert.Throws<InputException>(() => Read(file, options)).Message;
}
