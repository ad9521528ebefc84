using System.Text.Json.Nodes;
using Viscount.IO.Tests;

namespace Viscount.Cli.Tests;

/// <summary>Scenes and observers in coordinate systems, through the tool.</summary>
public sealed class CoordinateTests : IDisposable
{
    private const string Square =
        "[[223570,6757830],[223590,6757830],[223590,6757850],[223570,6757850],[223570,6757830]]";
    private const string LonLat = "[-3.365,47.748]";

    private readonly Folder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("o.geojson", $$"""{"crs":"EPSG:4326","type":"Point","coordinates":{{LonLat}}}""")]
    [InlineData("o.geojson", $$"""{"type":"Point","coordinates":{{LonLat}}}""")]
    [InlineData("o.geojson", """{"type":"Point","coordinates":[223560.19,6757835.86]}""")]
    [InlineData("o.csv", "lat,lon\n47.748,-3.365\n")]
    [InlineData("o.wkt", "SRID=4171;POINT (-3.365 47.748)")]
    public void ObserversLandInTheScenesSystem(string name, string text)
    {
        var (exit, output, _) = Tool.Run("", "count", Line("EPSG:2154", Square), "--observers", Save(name, text));
        Assert.Equal(0, exit);
        Assert.Equal(
            [223560.19, 6757835.86, 1], Tool.Numbers(output.Split('\n')[1])[..3], (a, b) => Math.Abs(a - b) < 0.01);
    }

    [Theory]
    [InlineData("EPSG:27700", "lon,lat\n140,-30\n", "EPSG:4326")]
    [InlineData("EPSG:3413", "SRID=4326;POINT (0 80)", "EPSG:4326")]
    [InlineData("EPSG:999999", "SRID=4326;POINT (0 80)", "EPSG:4326")]
    public void ObserversThatCannotBeTransformedAreRefusedWithTheCommand(string system, string text, string theirs)
    {
        var (exit, _, error) = Tool.Run("", "count", Line(system, Square), "--observers", Save("o.txt", text));
        Assert.NotEqual(0, exit);
        Assert.Contains($" -s_srs {theirs} -t_srs {system}", error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("""{"crs":"EPSG:4326","type":"Point","coordinates":[3,147]}""", "has no place in EPSG:2154")]
    [InlineData(
        """{"type":"FeatureCollection","features":[{"type":"Feature","geometry":"""
            + """{"type":"Point","coordinates":[472000,5288000]}}],"crs":"EPSG:32630"}""",
        "only after some observers")]
    public void AnObserverThatWouldLandWronglyIsAnError(string text, string problem)
    {
        var (exit, _, error) = Tool.Run("", "count", Line("EPSG:2154", Square), "--observers", Save("o.json", text));
        Assert.NotEqual(0, exit);
        Assert.Contains(problem, error, StringComparison.Ordinal);
    }

    [Fact]
    public void APrjFileServesAnyFormatUnlessItIsAShapefiles()
    {
        string scene = Save("a.wkt", "LINESTRING (8 47, 8.001 47)");
        Save("a.prj", """GEOGCS["ED50",DATUM["European_Datum_1950"],AUTHORITY["EPSG","4230"]]""");
        Assert.Equal("EPSG:4230", IO.SceneFile.Read(scene).CoordinateSystem);
        Save("a.shp", "");
        Assert.Null(IO.SceneFile.Read(scene).CoordinateSystem);
    }

    [Theory]
    [InlineData("EPSG:4230", "urn:ogc:def:crs:EPSG::4230")]
    [InlineData("ESRI:102003", "urn:ogc:def:crs:ESRI::102003")]
    [InlineData("EPSG:4326", null)]
    public void GeoJsonNamesEverySystemButItsOwn(string system, string? name)
    {
        string output = Tool.Run("", "isovist", Line(system, "[[5,48],[5.001,48]]"), "--at", "5,48.001").Output;
        Assert.Equal(name, (string?)JsonNode.Parse(output)!["crs"]?["properties"]!["name"]);
    }

    [Theory]
    [InlineData("LINESTRING (8.536 47.375, 8.54 47.378)", "8.537,47.376", "add --units degrees")]
    [InlineData("LINESTRING (0 0, 1 1)", "0,1", "a range of 12 dwarfs")]
    [InlineData("""{"type":"LineString","coordinates":[[0,0],[10,6]]}""", "5,4", "add --units planar")]
    [InlineData("""{"type":"LineString","coordinates":[[0,0],[3,2]]}""", "1,1", "add --units planar")]
    [InlineData("SRID=4326;MULTILINESTRING ((179.9 1, 179.9 2), (-179.9 1, -179.9 2))", "179.95,1", "0 to 360")]
    [InlineData("SRID=3395;LINESTRING (0 8362698, 10 8362698)", "5,8362699", "about 0.50 m")]
    [InlineData("SRID=900913;LINESTRING (0 8399738, 10 8399738)", "5,8399740", "about 0.50 m")]
    public void DoubtfulUnitsGetAWarningWithTheRemedy(string scene, string at, string warning) =>
        Assert.Contains(
            warning,
            Tool.Run("", "count", Save("scene.txt", scene), "--at", at, "--range", "12").Error,
            StringComparison.Ordinal);

    [Fact]
    public void ConfirmedUnitsGetNoWarning()
    {
        string scene = Save("scene.wkt", "LINESTRING (0 0, 1 1)");
        Assert.Equal("", Tool.Run("", "count", scene, "--at", "0,1", "--range", "12", "--units", "planar").Error);
    }

    [Fact]
    public void AnObserverFollowsAScenePastLongitude180()
    {
        string scene = Save("scene.wkt", "SRID=4326;MULTILINESTRING ((179.9 1, 179.9 2), (180.25 1, 180.25 2))");
        string output = Tool.Run("", "count", scene, "--observers", Save("o.csv", "lon,lat\n-179.875,1.5\n")).Output;
        Assert.Equal([180.125, 1.5, 2], Tool.Numbers(output.Split('\n')[1])[..3]);
    }

    [Fact]
    public void AnIndexKeepsAUnitThatNoSystemGives()
    {
        var scene = new Scene([new(new(0, 0), new(1, 1))]).WithMetresPerUnit(0.0254);
        string path = _folder.PathOf("a.vcx");
        ExactPartition.Build(scene, cancellation: TestContext.Current.CancellationToken).Save(path);
        Assert.Equal(0.0254, IO.SceneFile.Read(path).MetresPerUnit);
    }

    private string Line(string system, string coordinates) =>
        Save("scene.geojson", $$"""{"crs":"{{system}}","type":"LineString","coordinates":{{coordinates}}}""");

    private string Save(string name, string text)
    {
        File.WriteAllText(_folder.PathOf(name), text);
        return _folder.PathOf(name);
    }
}
