using Viscount.Cli.Running;
using Viscount.IO.Tests;
using Viscount.Tests.Support;

namespace Viscount.Cli.Tests;

/// <summary>Small files, in Cases, of kinds that are easily misread.</summary>
public sealed class CaseTests
{
    private const string Objects = "--by object --id id";

    [Theory]
    [InlineData($"visible osm-parts/scene.osm --at 9,50 {Objects} --heights height", "0,way/1\n0,way/4\n", "parts")]
    [InlineData($"visible osm-underground/scene.osm --at 9,50 {Objects}", "object\n0,way/1\n", "underground: 1")]
    [InlineData($"visible osm-roof/scene.osm --at 9,50 {Objects}", "object\n0,way/1\n", "canopies: 1")]
    [InlineData($"visible osm-roof/scene.osm --at 9,50 {Objects} --canopies solid", "object\n0,way/2\n", "")]
    [InlineData("info osm-history-xml/history.osh", "\"objects\":0", "")]
    [InlineData("info overpass-no-geometry/scene.json", "", "out geom")]
    [InlineData("sky height-minus-one/scene.geojson --at 9,50 --heights height --default-height 9", ",0.923", "-1")]
    [InlineData("info height-grouped/height.csv --heights height", "1250", "")]
    [InlineData("info height-grouped/plan.csv --heights height", "", "1.000")]
    [InlineData(
        "count national-grid/scene.geojson --observers national-grid/points.csv --by object", "121819.3", "accuracy")]
    [InlineData(
        "count newer-system-names/scene.shp --observers newer-system-names/points.csv --by object", "544504.1", "")]
    [InlineData("count at-remedy/scene.geojson --at 7.44,46.95 --observers-crs EPSG:4326", "2600104.1", "")]
    [InlineData("count south-oriented-bearing/scene.geojson --at 95952.43,2899347.4", "count", "y south")]
    [InlineData("info unread-formats/scene.parquet", "\"objects\":3", "")]
    [InlineData("visible foundry-levels/scene.json --at 500,500 --by object", "object\n0,1\n", "--layer")]
    [InlineData("visible foundry-levels/scene.json --at 500,500 --by object --layer upper", "object\n0,0\n", "")]
    public void ACaseGivesTheRightAnswerAndSaysWhatItAssumed(string command, string answer, string message)
    {
        var words = command.Split(' ').Select(word => word.Contains('/', StringComparison.Ordinal) ? Case(word) : word);
        var (exit, output, error) = Tool.Run("", [.. words]);
        Assert.Equal(answer == "", exit != 0);
        Assert.Contains(answer, output.Replace(" ", "", StringComparison.Ordinal), StringComparison.Ordinal);
        Assert.Contains(message, error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("a.fgb", "fgb\u0003fgb\0", "FlatGeobuf")]
    [InlineData("a.dwg", "AC1032\0\0\0\0\0", "DWG")]
    [InlineData("a.ifc", "ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('IFC4'));", "IFC")]
    [InlineData("a.gml", "<?xml version=\"1.0\"?><CityModel xmlns=\"http://www.opengis.net/citygml/2.0\"/>", "CityGML")]
    public void AFormatThatIsNotReadIsNamed(string name, string start, string format)
    {
        using var folder = new Folder();
        Assert.Contains(format, Tool.Run("", "info", folder.Write(name, start)).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void AGeoPackageWhoseSystemOthersMayNotFindSaysSo()
    {
        using var folder = new Folder();
        string scene = Case("gpkg-esri-code/wall.geojson");
        var (exit, _, error) = Tool.Run("", "exposure", scene, "--at", "990050,209990", "-o", folder.PathOf("a.gpkg"));
        Assert.Equal(0, exit);
        Assert.Contains("GDAL does not look up", error, StringComparison.Ordinal);
    }

    [Fact]
    public void ASceneUnitGivesAPlanItsSize()
    {
        string info = Tool.InRoom("info", "--scene-unit", "10km").Output.Replace(" ", "", StringComparison.Ordinal);
        Assert.Contains("\"size_m\":[70000,40000]", info, StringComparison.Ordinal);
    }

    [Fact]
    public void LongWorkIsForetoldOnceAndShortWorkNever()
    {
        static string[] Told(int seconds)
        {
            var forecast = new Forecast();
            return [.. Enumerable.Range(0, seconds)
                .Select(now => forecast.Advance(TimeSpan.FromSeconds(now), (double)now / seconds)).OfType<string>()];
        }

        Assert.Equal(["10 minutes"], Told(600));
        Assert.Empty(Told(20));
    }

    private static string Case(string path) => Path.Combine(Shared.Root, "tests/Viscount.Cli.Tests/Cases", path);
}
