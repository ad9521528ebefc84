using System.Text.Json;
using Viscount.IO;
using Viscount.IO.Tests;

namespace Viscount.Cli.Tests;

public class CommandTests
{
    [Fact]
    public void CountAnswersInTheObserversOrder() =>
        Assert.Equal(
            (0, "x,y,count,ratio\n-1,-0.5,4,0.8\n3,0,2,0.4\n", ""),
            Tool.InRoom("count", "--at", "-1,-0.5", "--at", "3,0"));

    [Fact]
    public void ThePointRuleSeesTheCornersOfABoxHeadOn() =>
        Assert.EndsWith(
            "3,0,4,0.8\n",
            Tool.InRoom("count", "--at", "3,0", "--rule", "point", "--engine", "brute").Output,
            StringComparison.Ordinal);

    [Fact]
    public void VisibleListsSegmentsOrObjectsAndNoNameBecomesAFormula()
    {
        Assert.Equal("observer,segment,object\n0,1,room\n0,4,'=shed\n", Tool.InRoom("visible", "--at", "3,0").Output);
        Assert.Equal(
            "observer,object\n0,room\n1,room\n1,'=shed\n",
            Tool.InRoom("visible", "--at", "0,0", "--at", "3,0", "--by", "object").Output);
        Assert.Equal(
            "observer,object\n0,-12.5\n0,'-1+2\n",
            Tool.Run(
                "0,1,1,1,-12.5\n0,-1,1,-1,-1+2", "visible", "-", "--from", "csv", "--at", "0,0", "--by",
                "object").Output);
    }

    [Fact]
    public void OnlyTargetsCount()
    {
        using var folder = new Folder();
        var run = Tool.InRoom(
            "count", "--observers", folder.Write("o.csv", "0,0\n3,0"), "--by", "object", "--targets",
            folder.Write("t.txt", "=shed"));
        Assert.Equal("x,y,count,ratio\n0,0,0,0\n3,0,1,1\n", run.Output);
    }

    [Fact]
    public void InfoAndStatsAreJson()
    {
        Assert.Equal(
            "{\"segments\":5,\"objects\":2,\"bounds\":[-2,-2,5,2],\"units\":\"planar\",\"crs\":null}\n",
            Tool.InRoom("info").Output);
        var stats = JsonElement.Parse(Tool.InRoom("count", "--at", "0,0", "--stats").Error);
        Assert.Equal(
            ["segments", "observers", "load_s", "build_s", "query_s", "bytes"],
            stats.EnumerateObject().Select(p => p.Name));
        Assert.Equal(1, stats.GetProperty("observers").GetInt32());
    }

    [Fact]
    public void GenerateWritesTheLibrarysScene()
    {
        using var folder = new Folder();
        Assert.Equal(
            0, Tool.Run("", "generate", "c", "--segments", "1e2", "--seed", "-7", "-o", folder.PathOf("c.wkt")).Exit);
        Assert.Equal(
            SceneGenerator.C(100, -7).Segments.ToArray(), SceneFile.Read(folder.PathOf("c.wkt")).Segments.ToArray());
        Assert.Equal(0, Tool.Run("", "generate", "quartic", "--segments", "18", "-o", folder.PathOf("q.csv")).Exit);
        Assert.Equal(
            SceneGenerator.Quartic(18, 1).Segments.ToArray(),
            SceneFile.Read(folder.PathOf("q.csv")).Segments.ToArray());
    }

    [Fact]
    public void ResultsAsGeoJsonCarryTheirGeometry()
    {
        using var folder = new Folder();
        string path = folder.PathOf("r.geojson");
        Tool.InRoom("count", "--at", "3,0", "-o", path);
        Assert.Equal([new Point(3, 0)], ObserverFile.Read(path));
        Tool.InRoom("visible", "--at", "3,0", "--by", "object", "-o", path);
        var seen = SceneFile.Read(path, new() { IdField = "object" });
        Assert.Equal((5, "=shed"), (seen.Segments.Length, seen.ObjectName(1)));
    }

    [Fact]
    public void AFailedRunLeavesTheOldFileAndNoOther()
    {
        using var folder = new Folder();
        string old = folder.Write("r.csv", "old");
        var run = Tool.InRoom("count", "--observers", folder.Write("o.csv", "0,0\n1,NaN\n"), "-o", old);
        Assert.Equal((1, "old"), (run.Exit, File.ReadAllText(old)));
        Assert.Equal(2, Tool.InRoom("count", "--observers", old, "-o", old).Exit);
        Assert.Equal(["o.csv", "r.csv"], folder.Names);
    }

    [Theory]
    [InlineData(2, "", "no command")]
    [InlineData(2, "cuont", "\"cuont\" is not a command")]
    [InlineData(2, "count --at 0,0", "needs its SCENE")]
    [InlineData(2, "count --fast s.csv", "no option --fast")]
    [InlineData(2, "count s.csv", "no observers")]
    [InlineData(2, "count s.csv --at", "--at")]
    [InlineData(2, "count s.csv --at 1,5,2", "two numbers")]
    [InlineData(2, "count s.csv --at 0,0 --by wall", "segment or object")]
    [InlineData(2, "count s.csv --at 0,0 --threads 0", "--threads")]
    [InlineData(2, "count s.csv --at 0,0 --memory lots", "500MB")]
    [InlineData(2, "count s.csv --at 0,0 -o r.wkt", ".csv")]
    [InlineData(
        2,
        "count absent.csv --at 0,0 --engine painter --rule point",
        "--engine painter cannot be used with --rule point")]
    [InlineData(2, "count - --at 0,0", "--from")]
    [InlineData(2, "count - --from csv --observers -", "only one input")]
    [InlineData(1, "count absent.csv --at 0,0", "absent.csv: there is no such file")]
    [InlineData(1, "count - --from wkt --at 0,0", "standard input, line 1")]
    [InlineData(1, "count - --from csv --id @id --at 0,0", "no column is called \"@id\"")]
    [InlineData(1, "count - --from csv --at 0,0 -o absent/r.csv", "folder does not exist")]
    [InlineData(1, "graph - --from csv --memory 100", "standard input: the triangulation of 5 segments")]
    [InlineData(1, "generate b --segments 1e6 --memory 1MB", "about 70 MB")]
    public void AMistakeGetsOneSentenceAndItsExitCode(int exit, string call, string expected)
    {
        var run = Tool.Run(Tool.Room, call.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        Assert.Equal((exit, ""), (run.Exit, run.Output));
        Assert.Contains(expected, Assert.Single(run.Error.TrimEnd().Split('\n')), StringComparison.Ordinal);
    }

    [Fact]
    public void AnEmptyPathIsAWrongCall() => Assert.Equal(
        (2, "", "viscount: the name of an input file is empty; give its path, or - for standard input.\n"),
        Tool.InRoom("count", "--observers", ""));

    [Theory]
    [InlineData("check")]
    [InlineData("graph")]
    [InlineData("cells")]
    public void FindingStreamedRowsCountsAsAnswering(string command)
    {
        using var folder = new Folder();
        Tool.InRoom("index", "--kind", "vsp", "-o", folder.PathOf("room.vcx"));
        string stats = Tool.Run("", command, folder.PathOf("room.vcx"), "--stats").Error.TrimEnd().Split('\n')[^1];
        Assert.NotEqual(0, JsonElement.Parse(stats).GetProperty("query_s").GetDouble());
    }

    [Theory]
    [InlineData("count")]
    [InlineData("visible")]
    [InlineData("isovist")]
    [InlineData("sky")]
    [InlineData("estimate")]
    [InlineData("index")]
    [InlineData("info")]
    [InlineData("cells")]
    [InlineData("map")]
    [InlineData("graph")]
    [InlineData("check")]
    [InlineData("render")]
    [InlineData("view")]
    [InlineData("generate")]
    public void HelpShowsExamples(string command) =>
        Assert.Matches($@"Examples:\s+viscount {command} ", Tool.Run("", command, "--help").Output);
}
