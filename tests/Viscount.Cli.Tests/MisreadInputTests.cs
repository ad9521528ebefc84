using System.Text.Json;
using Viscount.IO;
using Viscount.IO.Tests;

namespace Viscount.Cli.Tests;

/// <summary>Input and options that could be taken for something else, or pass without effect.</summary>
public sealed class MisreadInputTests : IDisposable
{
    private const string Projected = """
        {"type":"FeatureCollection","crs":"EPSG:2154","features":[{"type":"Feature",
        "geometry":{"type":"MultiLineString","coordinates":[[[0,0],[2,2]],[[0,2],[2,0]]]}}]}
        """;

    private readonly Folder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("Total", true)]
    [InlineData("GRAND TOTAL:", true)]
    [InlineData("Total garage", false)]
    public void ARowOfTotalsIsKeptWithAWarning(string label, bool warns)
    {
        var (exit, output, error) = Count($"name,x,y\ndoor,1,1\n{label},1,1\n");
        Assert.Equal((0, $"x,y,count,ratio,name\n1,1,4,0.8,door\n1,1,4,0.8,{label}\n"), (exit, output));
        Assert.Equal(
            warns
                ? $"viscount: warning: standard input: line 3 says \"{label}\" and is read as an observer; remove it "
                    + "if it sums up other rows.\n"
                : "",
            error);
    }

    [Theory]
    [InlineData("range (km),bearing,fov", "range (km)")]
    [InlineData("range,Bearing [rad],fov", "Bearing [rad]")]
    [InlineData("range,bearing,fov (m)", "fov (m)")]
    public void AViewInAnotherUnitIsRefused(string headings, string refused)
    {
        var (exit, output, error) = Count($"x,y,{headings}\n0,0,3,0,1\n");
        Assert.Equal((1, ""), (exit, output));
        Assert.Contains($"\"{refused}\" is not converted", error, StringComparison.Ordinal);
    }

    [Fact]
    public void AViewInMetresAndDegreesIsRead() =>
        Assert.Equal(
            (0, "x,y,count,ratio\n0,0,1,0.2\n", ""), Count("x,y,Range (m),bearing [°],fov (deg)\n0,0,3,0,10\n"));

    [Fact]
    public void AColumnThatOnlyLooksLikeALimitIsPointedOut() =>
        Assert.Contains("\"range_m\" is only copied", Count("x,y,range_m\n0,0,1\n").Error, StringComparison.Ordinal);

    [Fact]
    public void CheckKeepsToTheMemoryLimit()
    {
        var (exit, output, error) = Tool.InRoom("check", "--memory", "1kB");
        Assert.Equal((1, ""), (exit, output));
        Assert.Contains(
            "checking 5 segments would take about 2.1 kB, over the memory limit of 1 kB",
            error,
            StringComparison.Ordinal);
        Assert.Equal(0, Tool.InRoom("check", "--memory", "3kB").Exit);
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void ASnapThatIsNoDistanceIsRefused(double snap) =>
        Assert.Throws<ArgumentOutOfRangeException>(() => new ReadOptions { Snap = snap });

    [Theory]
    [InlineData("--layer", "walls", "has no layers")]
    [InlineData("--doors", "open", "only a Foundry scene or a Universal VTT map has doors")]
    public void AReadingOptionWithoutEffectIsPointedOut(string option, string value, string warning)
    {
        Assert.Contains(warning, Tool.InRoom("info", option, value).Error, StringComparison.Ordinal);
        Tool.InRoom("index", "--kind", "sample", "-o", In("room.vcx"));
        Assert.Contains(
            "keeps the layers and doors",
            Tool.Run("", "info", In("room.vcx"), option, value).Error,
            StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("walls", false)]
    [InlineData("roads", true)]
    public void AnotherLayerOfALoneShapefileIsPointedOut(string layer, bool warns)
    {
        // A header alone: the file code, the length in words, the version, and the type PolyLine.
        byte[] header = new byte[100];
        (header[2], header[3], header[27], header[28], header[29], header[32]) = (0x27, 0x0A, 50, 0xE8, 3, 3);
        File.WriteAllBytes(In("walls.shp"), header);
        var (exit, _, error) = Tool.Run("", "info", In("walls.shp"), "--layer", layer);
        Assert.Equal((0, warns), (exit, error.Contains("a Shapefile is one layer", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData(Units.Planar)]
    [InlineData(Units.Degrees)]
    public void AWrittenGeoJsonSceneKeepsItsUnits(Units units)
    {
        File.WriteAllText(In("room.csv"), Tool.Room);
        SceneFile.Write(SceneFile.Read(In("room.csv"), new() { Units = units }), In("room.geojson"));
        Assert.Equal(units, SceneFile.Read(In("room.geojson")).Units);
    }

    [Theory]
    [InlineData("\"feet\"")]
    [InlineData("""{"type":"Point","units":["planar"]}""")]
    public void AnotherProgramsUnitsMemberIsPassedOver(string value)
    {
        File.WriteAllText(
            In("a.geojson"),
            $$"""
            {"type":"FeatureCollection","units":{{value}},
            "features":[{"type":"LineString","coordinates":[[0,0],[1,1]]}]}
            """);
        var scene = SceneFile.Read(In("a.geojson"));
        Assert.Equal((Units.Degrees, 1), (scene.Units, scene.Segments.Length));
    }

    [Theory]
    [InlineData("check")]
    [InlineData("graph")]
    [InlineData("cells")]
    public void GeoJsonOutputNamesTheScenesCoordinateSystem(string command)
    {
        Tool.Run(Projected, "index", "-", "--from", "geojson", "--kind", "vsp", "-o", In("a.vcx"));
        Assert.Equal(0, Tool.Run("", command, In("a.vcx"), "-o", In("out.geojson")).Exit);
        using var json = JsonDocument.Parse(File.ReadAllText(In("out.geojson")));
        Assert.Equal(
            "urn:ogc:def:crs:EPSG::2154",
            json.RootElement.GetProperty("crs").GetProperty("properties").GetProperty("name").GetString());
    }

    [Fact]
    public void ARangeInWebMercatorComesWithTheLengthOfItsUnit()
    {
        const string At60North = "SRID=3857;LINESTRING (0 8399738, 10 8399738)";
        string[] call = ["count", "-", "--from", "wkt", "--at", "5,8399740"];
        Assert.Equal("", Tool.Run(At60North, call).Error);
        Assert.Contains("about 0.50 m", Tool.Run(At60North, [.. call, "--range", "5"]).Error, StringComparison.Ordinal);
    }

    private string In(string name) => _folder.PathOf(name);

    private (int Exit, string Output, string Error) Count(string observers)
    {
        File.WriteAllText(In("room.csv"), Tool.Room);
        return Tool.Run(observers, "count", In("room.csv"), "--observers", "-");
    }
}
