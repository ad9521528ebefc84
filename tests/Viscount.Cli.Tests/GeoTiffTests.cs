using System.Text.Json.Nodes;
using Viscount.IO.Tests;
using Viscount.Tests.Support;

namespace Viscount.Cli.Tests;

/// <summary>Reads the tool's GeoTIFFs with GDAL.</summary>
public sealed class GeoTiffTests : IDisposable
{
    private readonly Folder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("nantes.geojson", 4326)]
    [InlineData("lorient/buildings.shp", 2154)]
    public void GdalFindsTheScenesCornersAndSystem(string file, int code)
    {
        string scene = Shared.File($"scenes/{file}");
        var info = JsonNode.Parse(Gdal("gdalinfo", "-json", Map("map.tif", scene, "--width", "40")))!;
        var (box, corners) = (IO.SceneFile.Read(scene).Bounds, info["cornerCoordinates"]!);
        double[] found =
        [
            .. corners["lowerLeft"]!.AsArray().Concat(corners["upperRight"]!.AsArray()).Select(value => (double)value!),
        ];
        Assert.Equal(
            [box.MinX, box.MinY, box.MaxX, box.MaxY], found, (a, b) => Math.Abs(a - b) < (code == 4326 ? 1e-7 : 1e-3));
        Assert.EndsWith($"ID[\"EPSG\",{code}]]", (string)info["coordinateSystem"]!["wkt"]!, StringComparison.Ordinal);
        Assert.Equal(-1, (double)info["bands"]![0]!["noDataValue"]!);
    }

    [Fact]
    public void ASystemWithoutACodeReachesGdal()
    {
        File.WriteAllText(In("walls.csv"), "id,WKT\n1,\"LINESTRING (0 0, 10 10)\"\n");
        Gdal("ogr2ogr", "-a_srs", "+proj=tmerc +lon_0=7.25 +x_0=1234 +ellps=GRS80", In("walls.shp"), In("walls.csv"));
        string system = Gdal("gdalsrsinfo", "-o", "proj4", Map("map.tif", In("walls.shp"), "--width", "4"));
        Assert.Contains("+proj=tmerc +lat_0=0 +lon_0=7.25 +k=1 +x_0=1234", system, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--by", "object")]
    [InlineData("--samples", "40", "--layout", "walk")]
    public void MergedTilesHoldTheCountsOfTheWhole(params string[] options)
    {
        string Tile(string name, string bounds) =>
            Map(name, [Tool.Town, "--cell", "2", "--mask", "inside", "--bounds", bounds, .. options]);
        Gdal(
            "gdalbuildvrt",
            In("all.vrt"),
            Tile("south.tif", "5.1,48.6,5.102,48.60041"),
            Tile("north.tif", "5.1,48.60041,5.102,48.601"));
        Gdal("gdal_translate", "-of", "XYZ", In("all.vrt"), In("all.xyz"));
        double[][] whole = [.. File.ReadLines(Tile("whole.csv", "5.1,48.6,5.102,48.601")).Skip(1).Select(Tool.Numbers)];
        Assert.NotEmpty(whole);
        Assert.Equal(
            whole,
            File.ReadLines(In("all.xyz")).Select(Tool.Numbers).Where(cell => cell[2] != -1),
            (a, b) => double.Hypot(a[0] - b[0], a[1] - b[1]) < 1e-10 && Math.Abs(a[2] - b[2]) < 1e-3);
    }

    private static string Gdal(string program, params string[] args)
    {
        var (output, errors) = IO.Tests.Gdal.Run(program, args);
        Assert.Empty(errors);
        return output;
    }

    private string In(string name) => _folder.PathOf(name);

    private string Map(string name, params string[] args)
    {
        var run = Tool.Run("", ["map", .. args, "-o", In(name)]);
        Assert.True(run.Exit == 0, run.Error);
        return In(name);
    }
}
