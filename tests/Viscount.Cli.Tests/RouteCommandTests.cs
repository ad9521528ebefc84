using System.Text.Json;
using Viscount.IO.Tests;
using Viscount.Tests.Support;

namespace Viscount.Cli.Tests;

/// <summary>The route command, and observers at a step.</summary>
public sealed class RouteCommandTests : IDisposable
{
    /// <summary>Out of the room through its east wall, and then north.</summary>
    private const string Walk = "name,wkt\nwalk,\"LINESTRING (0 0, 3 0, 3 1)\"\n";

    private readonly Folder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("route,from,to,count\n0,0,2,4\n0,2,4,2\n")]
    [InlineData("route,from,to,count\n0,0,2,1\n0,2,4,2\n", "--by", "object")]
    [InlineData("route,object,from,to\n0,room,0,4\n0,'=shed,2,4\n", "--by", "object", "--list")]
    [InlineData(
        "route,segment,object,from,to\n0,0,room,0,2\n0,1,room,0,4\n0,2,room,0,2\n0,3,room,0,2\n0,4,'=shed,2,4\n",
        "--list")]
    public void TheViewChangesAtTheWall(string expected, params string[] options) =>
        Assert.Equal((0, expected, ""), Tool.InRoom("route", ["--path", Write(Walk), .. options]));

    [Theory]
    [InlineData("[[0,0],[2,0]] [[2,0],[3,0],[3,1]]")]
    [InlineData("[[0,0],[3,0],[3,1]] [[2,0],[3,0],[3,1]]", "--list")]
    public void GeoJsonHasThePartOfTheRouteForEachRow(string expected, params string[] options)
    {
        string output = _folder.PathOf("legs.geojson");
        Tool.InRoom("route", ["--path", Write(Walk), "--by", "object", "-o", output, .. options]);
        using var json = JsonDocument.Parse(File.ReadAllText(output));
        var lines = json.RootElement.GetProperty("features").EnumerateArray()
            .Select(feature => feature.GetProperty("geometry").GetProperty("coordinates"));
        Assert.Equal(expected, string.Join(' ', lines));
    }

    [Fact]
    public void ALongLogWithRepeatsIsOneRoute()
    {
        string log = "x,y\n" + string.Concat(Enumerable.Range(0, 100_000).Select(i => $"{i / 2 % 2},0\n"));
        Assert.Equal("route,from,to,count\n0,0,49999,4\n", Tool.InRoom("route", "--path", Write(log)).Output);
    }

    [Fact]
    public void InTokyoEveryStationSeesWhatItsLegDoes()
    {
        string scene = Shared.File("scenes/tokyo.geojson"), path = Shared.File("scenes/tokyo.route.geojson");
        static double[][] Rows(params string[] call) =>
        [
            .. Tool.Run("", call).Output.TrimEnd().Split('\n').Skip(1)
                .Select(row => Tool.Numbers(string.Join(',', row.Split(',').Take(6)))),
        ];
        Assert.InRange(Rows("route", scene, "--path", path, "--list").DistinctBy(row => row[1]).Count(), 629, 700);
        var legs = Rows("route", scene, "--path", path);
        var stations = Rows("count", scene, "--observers", path, "--step", "1m");
        Assert.Equal((int)legs[^1][2] + 1, stations.Length);
        Assert.All(stations, row => Assert.Equal(legs.Last(leg => leg[1] <= row[5])[3], row[2]));
    }

    [Theory]
    [InlineData("4,4,2,2")]
    [InlineData("4,4,2,2", "--default-height", "10")]
    [InlineData("1,1,1,0", "--fov", "10")]
    [InlineData("1,1,1,1", "--fov", "10", "--bearing", "270")]
    public void AStepCarriesItsLinesColumnsAndAConeLooksAlongIt(string counts, params string[] options)
    {
        string[] rows = Tool.InRoom("count", ["--observers", Write(Walk), "--step", "1.25", .. options]).Output
            .TrimEnd().Split('\n');
        Assert.Equal("x,y,count,ratio,route,distance,name", rows[0]);
        Assert.Equal(counts, string.Join(',', rows.Skip(1).Select(row => row.Split(',')[2])));
        Assert.Matches(@"^3,0\.75,.*,0,3\.75,walk$", rows[^1]);
    }

    [Theory]
    [InlineData("--step D", "count", "--observers")]
    [InlineData("--step D", "route", "--path", "--default-height", "3")]
    [InlineData("limit of 100,000,000", "count", "--observers", "--step", "1e-12")]
    [InlineData("--step 5 m", "count", "--observers", "--step", "5m")]
    [InlineData("--step cannot be", "count", "--observers", "--step", "0")]
    public void WhatCannotBeDoneIsRefusedByName(string reason, string command, string file, params string[] options)
    {
        var (exit, output, error) = Tool.InRoom(command, [file, Write(Walk), .. options]);
        Assert.Equal((true, ""), (exit > 0, output));
        Assert.Contains(reason, error, StringComparison.Ordinal);
    }

    private string Write(string text) => _folder.Write("path.csv", text);
}
