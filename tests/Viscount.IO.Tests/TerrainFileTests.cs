using System.Globalization;
using Viscount.Scenes;

namespace Viscount.IO.Tests;

public sealed class TerrainFileTests : IDisposable
{
    public const string Grid =
        "ncols 3\nnrows 2\nxllcorner 10\nyllcorner 20\ncellsize 2\nNODATA_value -1\n1 2.1 3\n4 5 -1\n";

    private readonly Folder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(Grid)]
    [InlineData("\uFEFFNROWS  2\r\nNCOLS 3\r\nXLLCENTER 11,0\r\nYLLCENTER 21\r\nDX 2\r\nDY 2\r\n 1 2,1 3 4\r\n5 nan")]
    [InlineData("ncols 3\nnrows 2\nxllcorner 10\nyllcorner 20\ncellsize 2\n1 2.1 3\n4 5 -9999\n")]
    public void AnAsciiGridIsAScene(string text) =>
        Assert.Equal(
            [new(new(11, 23), 1), new(new(13, 23), 2.1), new(new(15, 23), 3), new(new(11, 21), 4), new(new(13, 21), 5)],
            Vertices(SceneFile.Read(_folder.Write("a.txt", text))));

    [Theory]
    [InlineData("4 5 -1", "4", "row 2, column 2: the grid stops short")]
    [InlineData("2.1", "two", "row 1, column 2: \"two\" is not a number")]
    [InlineData("5 -1", "5 -1 7", "more cells")]
    [InlineData("cellsize 2", "", "lacks cellsize")]
    [InlineData("ncols 3\nnrows 2", "ncols 90000\nnrows 90000", "past the limit of 500,000,000")]
    [InlineData("xllcorner 10", "xllcorner 500", "misses the scene")]
    [InlineData(Grid, "GIF89a", "a picture")]
    [InlineData(Grid, "x,y\n1,2", "no GeoTIFF")]
    public void BadTerrainIsRefused(string good, string bad, string reason) =>
        Texts.Refused(reason, () => SceneFile.OnGround(
            new Scene([new(11, 21, 12, 22)]),
            new() { TerrainFile = _folder.Write("a.asc", Grid.Replace(good, bad, StringComparison.Ordinal)) }));

    /// <summary>GDAL writes a raster in some way, and lists its cells' centres and values for us to match.</summary>
    [Theory]
    [InlineData("a.tif", "-ot Int16 -co COMPRESS=DEFLATE -co PREDICTOR=2 -co BLOCKYSIZE=7")]
    [InlineData("a.tif", "-ot Int32 -co COMPRESS=LZW -co PREDICTOR=2 -co ENDIANNESS=BIG -mo AREA_OR_POINT=Point")]
    [InlineData("a.tif",
        "-ot Float32 -co COMPRESS=LZW -co PREDICTOR=3 -co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16")]
    [InlineData("a.tif", "-ot Float32 -co COMPRESS=DEFLATE -co PREDICTOR=3 -co ENDIANNESS=BIG")]
    [InlineData("a.tif", "-ot Float32 -co COMPRESS=DEFLATE -co PREDICTOR=2")]
    [InlineData("a.tif", "-ot Float64 -co COMPRESS=DEFLATE -co PREDICTOR=3 -co BIGTIFF=YES")]
    [InlineData("a.tif", "-ot UInt16 -a_scale 0.25 -a_offset -30 -co COMPRESS=PACKBITS -b 1 -b 1")]
    [InlineData("a.tif", "-ot Float32 -b 1 -b 1 -co INTERLEAVE=BAND -co TILED=YES -co SPARSE_OK=YES")]
    [InlineData("a.tif", "-a_ullr 500 100 540 135")]
    [InlineData("a.tif", "-co PROFILE=BASELINE -co TFW=YES -a_nodata none")]
    [InlineData("a.tif", "-of COG")]
    [InlineData("a.asc", "-of AAIGrid -a_ullr 500 170 540 100")]
    [InlineData("N01W002.hgt", "-ot Int16 -a_srs EPSG:4326 -outsize 1201 1201 -a_nodata none -a_ullr "
        + "-2.000416666666667 2.000416666666667 -0.999583333333333 0.999583333333333")]
    public void CellsAreWhereGdalPutsThem(string name, string options)
    {
        Run("gdal_translate", $"{options} {Source()} {name}");
        string part = name.EndsWith("hgt", StringComparison.Ordinal) ? "-srcwin 0 0 1201 3" : "";
        Run("gdal_translate", $"-b 1 -unscale -ot Float64 -of XYZ {part} {name} a.xyz");
        var expected = File.ReadLines(_folder.PathOf("a.xyz"))
            .Select(line => Array.ConvertAll(line.Split(' '), cell => double.Parse(cell, CultureInfo.InvariantCulture)))
            .Where(cell => cell[2] != 999 || options.Contains("none", StringComparison.Ordinal))
            .OrderByDescending(cell => cell[1]).ThenBy(cell => cell[0]).ToList();
        var read = Vertices(SceneFile.Read(_folder.PathOf(name))).Take(part == "" ? int.MaxValue : 3603).ToList();
        Assert.Equal(expected.Count, read.Count);
        Assert.All(expected.Zip(read), pair => Assert.Equal(
            pair.First, [pair.Second.At.X, pair.Second.At.Y, pair.Second.Z], (a, b) => Math.Abs(a - b) < 1e-9));
    }

    [Theory]
    [InlineData("-of GTiff -co COMPRESS=DEFLATE -co BLOCKYSIZE=9")]
    [InlineData("-of GTiff -co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16")]
    [InlineData("-of AAIGrid")]
    public void AWindowHasTheSameGroundAndFewerCells(string options)
    {
        Run("gdal_translate", $"{options} {Source()} a.dat");
        var (scene, whole) =
            (new Scene([new(521, 112, 524, 115)]), new ReadOptions { TerrainFile = _folder.PathOf("a.dat") });
        var part = SceneFile.OnGround(scene, whole with { TerrainWindow = _ => (new(526, 110, 527, 111), 2) });
        Point[] places = [new(521, 115), new(528.9, 108.1), new(524.3, 111.7)];
        Assert.Equal(places.Select(SceneFile.OnGround(scene, whole).GroundAt), places.Select(part.GroundAt));
        Assert.InRange(part.Ground!.Terrain!.CellCount, 50, 300);
    }

    [Fact]
    public void ARasterInAnotherSystemAndInFeetIsTransformed()
    {
        Run("gdal_translate", $"-a_srs EPSG:2263+6360 -a_ullr 980000 203500 984000 200000 {Source()} a.tif");
        Run("gdal_translate", "-of XYZ -srcwin 20 20 1 1 a.tif a.xyz");
        File.WriteAllText(_folder.PathOf("a.csv"), $"x y z\n{File.ReadAllText(_folder.PathOf("a.xyz"))}");
        Run("ogr2ogr",
            "-s_srs EPSG:2263 -t_srs EPSG:32618 -oo X_POSSIBLE_NAMES=x -oo Y_POSSIBLE_NAMES=y a.geojson a.csv");
        var place = ObserverFile.Read(_folder.PathOf("a.geojson")).Single();
        var scene = SceneFile.InUnitOfSystem(new Scene([new(place, place)]).WithCoordinateSystem("EPSG:32618"))!;
        Assert.Equal(
            Elevation(20, 20) * 1200.0 / 3937,
            SceneFile.OnGround(scene, new() { TerrainFile = _folder.PathOf("a.tif") }).GroundAt(place),
            0.01);
    }

    [Theory]
    [InlineData("-ot Byte -b 1 -b 1 -b 1 -a_nodata none", "a picture")]
    [InlineData("-co COMPRESS=ZSTD", "Zstandard")]
    public void WhatIsNotReadIsNamed(string options, string reason)
    {
        Run("gdal_translate", $"{options} {Source()} a.tif");
        Texts.Refused(reason, () => SceneFile.Read(_folder.PathOf("a.tif")));
    }

    private static int Elevation(int column, int row) =>
        column == 3 && row == 5 ? 999 : ((7 * column) + (row * row)) % 90;

    private static IEnumerable<Vertex3> Vertices(Scene scene) =>
        from grid in (GridTerrain[])[(GridTerrain)scene.Ground!.Terrain!]
        from row in Enumerable.Range(0, grid.Lattice.Rows)
        from column in Enumerable.Range(0, grid.Lattice.Columns)
        where !double.IsNaN(grid.VertexAt(column, row).Z)
        select grid.VertexAt(column, row);

    private string Source()
    {
        var rows = Enumerable.Range(0, 35)
            .Select(row => string.Join(' ', Enumerable.Range(0, 40).Select(c => Elevation(c, row))));
        _folder.Write("source.asc",
            "ncols 40\nnrows 35\nxllcorner 500\nyllcorner 100\ncellsize 1\nnodata_value 999\n"
            + $"{string.Join('\n', rows)}\n");
        return "source.asc";
    }

    private void Run(string program, string arguments) =>
        Gdal.Run(program, arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries), _folder.PathOf(""));
}
