using System.Text.Json.Nodes;
using BitMiracle.LibTiff.Classic;
using Hjg.Pngcs;
using Viscount.IO.Tests;

namespace Viscount.Cli.Tests;

/// <summary>The sky command, and maps of measures other than the count.</summary>
public sealed class SkyAndAreaTests : IDisposable
{
    /// <summary>Two long walls 8 apart and 5 high.</summary>
    private const string Canyon = "x1,y1,x2,y2,h\n-1e7,-4,1e7,-4,5\n-1e7,4,1e7,4,5\n";

    private static readonly string District = Tool.Sample("district.geojson");

    private readonly Folder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void TheSkyInACanyonIsTheClosedForm()
    {
        var run = Tool.Run(Canyon, "sky", "-", "--from", "csv", "--heights", "h", "--eye", "2", "--at", "7,0");
        Assert.StartsWith("x,y,svf,open_sky\n", run.Output, StringComparison.Ordinal);
        Assert.Equal([7, 0, 0.8, 1 - (2 * Math.Atan(0.75) / Math.PI)], Assert.Single(Rows(run.Output)), Within(1e-9));
    }

    [Fact]
    public void EachObserverHasItsOwnEyeAndRange()
    {
        File.WriteAllText(In("eyes.csv"), "x,y,eye,range\n0,0,2,\n0,0,5,\n0,0,2,4\n");
        var run = Tool.Run(Canyon, "sky", "-", "--from", "csv", "--heights", "h", "--observers", In("eyes.csv"));
        Assert.Equal(
            [0.8, 1, 1],
            run.Output.Split('\n')[1..^1].Select(row => Tool.Numbers(row.Split(',')[2])[0]),
            Within(1e-9));
    }

    /// <summary>
    /// Each is a square yard of 20 m at 60° north, where a degree is 55,800 m to the east and 111,412 m to the north.
    /// </summary>
    [Theory]
    [InlineData(4326, 0, 60, 10 / 55_800.0, 10 / 111_412.3, 400)]
    [InlineData(32631, 500_000, 6_650_000, 10, 10, 400)]
    [InlineData(2263, 1e6, 2e5, 32.808333, 32.808333, 4305.547)]
    public void AYardMeasuresTheSameInAnyUnit(int code, double x, double y, double east, double north, double area)
    {
        var (x0, y0, x1, y1) = (x - east, y - north, x + east, y + north);
        string yard = FormattableString.Invariant($$$"""
            {"type":"FeatureCollection","crs":{"type":"name","properties":{"name":"EPSG:{{{code}}}"}},"features":[
            {"type":"Feature","properties":{"h":"11.6 m"},"geometry":{"type":"LineString","coordinates":[
            [{{{x0}}},{{{y0}}}],[{{{x1}}},{{{y0}}}],[{{{x1}}},{{{y1}}}],[{{{x0}}},{{{y1}}}],[{{{x0}}},{{{y0}}}]]}}]}
            """);
        double Middle(params string[] args) =>
            Assert.Single(Rows(Map(yard, ["-", "--from", "geojson", "--width", "1", .. args])))[2];

        // The view factor from a point to a parallel square, whose half side is its distance.
        double svf = 4 / Math.PI * Math.Sqrt(0.5) * Math.Atan(Math.Sqrt(0.5));
        Assert.Equal(svf, Middle("--heights", "h", "--measure", "svf"), 1e-5);
        Assert.Equal(1 / 3.0, Middle("--heights", "h", "--measure", "open_sky"), 1e-5);
        Assert.Equal(area, Middle("--measure", "area"), area * 1e-5);
    }

    [Theory]
    [InlineData("svf", 2, "")]
    [InlineData("open_sky", 3, "--eye 12 --range 60")]
    public void SkyMapsEqualTheSkyAtTheirCentres(string measure, int column, string view)
    {
        string[] scene = [District, "--heights", "height", .. Words(view)];
        string map = Map("", [.. scene, "--measure", measure, "--width", "40", "--mask", "inside"]);
        Assert.StartsWith($"x,y,{measure}\n", map, StringComparison.Ordinal);
        Assert.True(Rows(map).Length > 500);
        Assert.Equal(
            Rows(Tool.Run(map, ["sky", .. scene, "--observers", "-", "--threads", "1"]).Output)
                .Select(row => row[column]),
            Rows(map).Select(row => row[2]));
    }

    [Theory]
    [InlineData("--bounds 5.1,48.6,5.103,48.602")]
    [InlineData("--mask inside", "--range", "40", "--bearing", "30", "--fov", "100")]
    public void AreaMapsEqualTheIsovistsAtTheirCentres(string grid, params string[] view)
    {
        string map = Map("", [Tool.Town, "--measure", "area", "--width", "20", .. Words(grid), .. view]);
        Assert.StartsWith("x,y,area\n", map, StringComparison.Ordinal);
        Assert.True(Rows(map).Length > 100);
        var drawn = JsonNode.Parse(Tool.Run(map, ["isovist", Tool.Town, "--observers", "-", .. view]).Output)!;
        Assert.Equal(
            drawn["features"]!.AsArray().Select(feature => (double)feature!["properties"]!["area"]!),
            Rows(map).Select(row => row[2]));
    }

    [Fact]
    public void AGeoTiffOfTheSkyKeepsEveryDigit()
    {
        string[] call = [District, "--heights", "height", "--measure", "svf", "--width", "30", "--mask", "inside"];
        Assert.Equal(0, Tool.Run("", ["map", .. call, "-o", In("sky.tif")]).Exit);
        using var tiff = Tiff.Open(In("sky.tif"), "r");
        Assert.Equal((int)SampleFormat.IEEEFP, tiff.GetField(TiffTag.SAMPLEFORMAT)[0].ToInt());
        List<double> cells = [];
        byte[] line = new byte[tiff.ScanlineSize()];
        for (int row = 0; row < tiff.GetField(TiffTag.IMAGELENGTH)[0].ToInt(); row++)
        {
            Assert.True(tiff.ReadScanline(line, row));
            cells.AddRange(line.Chunk(8).Select(bytes => BitConverter.ToDouble(bytes)));
        }

        Assert.Equal(Rows(Map("", call)).Select(row => row[2]), cells.Where(cell => cell != -1));
    }

    /// <summary>Rooms of 1, 2 and 3 square units get the first, the middle and the last colour.</summary>
    [Theory]
    [InlineData("e0")]
    [InlineData("e100")]
    [InlineData("e-100")]
    public void AFigureOfAreasHasALinearScaleAtAnySize(string power)
    {
        string[] walls = ["0,0,6,0", "0,1,6,1", "0,0,0,1", "1,0,1,1", "3,0,3,1", "6,0,6,1"];
        string rooms =
            string.Join('\n', walls.Select(wall => string.Join(',', wall.Split(',').Select(n => n + power))));
        var run = Tool.Run(rooms, "map", "-", "--from", "csv", "--measure", "area", "--width", "6", "-o", In("a.png"));
        Assert.True(run.Exit == 0, run.Error);
        using var file = File.OpenRead(In("a.png"));
        byte[] row = new PngReader(file).ReadRowByte(60).ScanlineB;
        string ColourAt(int x) => Convert.ToHexString(row, 3 * x, 3);
        Assert.Equal(("440154", "21918C", "FDE725"), (ColourAt(66), ColourAt(216), ColourAt(466)));
    }

    [Theory]
    [InlineData("--measure svf --default-height 1")]
    [InlineData("--measure open_sky --default-height inf")]
    [InlineData("--measure open_sky --default-height 9")]
    [InlineData("--measure area --range 0.001")]
    public void EveryMeasureHasALegendEvenWithOneValue(string flags)
    {
        var run = Tool.InRoom("map", [.. Words(flags), "--bounds", "-1,-1,1,1", "--width", "2", "-o", In("one.png")]);
        Assert.True(run.Exit == 0, run.Error);
        using var file = File.OpenRead(In("one.png"));
        Assert.Equal("21918C", Convert.ToHexString(new PngReader(file).ReadRowByte(100).ScanlineB, 300, 3));
    }

    [Theory]
    [InlineData("sky --at 0,0", "sky needs the walls' heights; add --heights FIELD")]
    [InlineData("sky --at 0,0 --default-height 3 --fov 90", "takes no cone")]
    [InlineData("sky --at 0,0 --default-height 3 --bearing 90", "takes no cone")]
    [InlineData("map --measure svf", "--measure svf needs the walls' heights")]
    [InlineData("map --measure open_sky --default-height 3 --bearing 0 --fov 90", "takes no cone")]
    [InlineData("map --measure area --default-height 3", "--measure area cannot take heights")]
    [InlineData("map --measure area --by object", "--by is for counts, not for --measure area")]
    [InlineData("map --measure svf --default-height 3 --error 0.1", "--error is for counts")]
    [InlineData("map --default-height 3 --pieces 2", "the layout regions cannot take heights")]
    [InlineData("map --default-height 3 --everywhere --layout walk", "--everywhere with a layout cannot take heights")]
    [InlineData("map --measure sky", "use count, estimate, area, svf, open_sky")]
    public void WhatCannotBeMeasuredIsAWrongCallAndWritesNothing(string call, string message)
    {
        var run = Tool.InRoom(Words(call)[0], [.. Words(call)[1..], "-o", In("out.csv")]);
        Assert.Contains(message, run.Error, StringComparison.Ordinal);
        Assert.Equal((2, false), (run.Exit, File.Exists(In("out.csv"))));
    }

    [Fact]
    public void AnObserverIndoorsIsToldThatThereIsNoRoof() => Assert.Contains(
        "inside the building \"0\", which is taken to have no roof",
        Tool.Run("", "sky", District, "--heights", "height", "--at", "5.11002,48.60002").Error,
        StringComparison.Ordinal);

    [Fact]
    public void AConeInTheObserversFileIsRefused()
    {
        var run = Tool.Run(
            "x,y,bearing,fov\n5.11136,48.6004,0,90\n", "sky", District, "--heights", "height", "--observers", "-");
        Assert.Contains("sky takes no cone", run.Error, StringComparison.Ordinal);
        Assert.Equal((2, ""), (run.Exit, run.Output));
    }

    private static Func<double, double, bool> Within(double error) => (a, b) => Math.Abs(a - b) < error;

    private static string[] Words(string text) => text.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private static double[][] Rows(string table) => [.. table.Split('\n')[1..^1].Select(Tool.Numbers)];

    private string In(string name) => _folder.PathOf(name);

    private string Map(string input, params string[] args)
    {
        var run = Tool.Run(input, ["map", .. args, "-o", In("map.csv")]);
        Assert.True(run.Exit == 0, run.Error);
        return File.ReadAllText(In("map.csv"));
    }
}
