using Viscount.IO;
using Viscount.IO.Tests;

namespace Viscount.Cli.Tests;

public class IndexCommandTests
{
    // Written by version 0.1.0, and never to be written again:
    // viscount index samples/town.geojson --id name --kind sample --by object --samples 12 --layout occluders
    private static readonly string Town = Path.Combine(AppContext.BaseDirectory, "Fixtures", "town-v1.vcx");

    [Fact]
    public void AnIndexKeepsUnitsAndCoordinateSystem()
    {
        using var folder = new Folder();
        string path = folder.PathOf("line.vcx");
        Tool.Run("SRID=4326;LINESTRING (7 43, 8 44)", "index", "-", "--from", "wkt", "--kind", "sample", "-o", path);
        Assert.Contains(
            "\"units\":\"degrees\",\"crs\":\"EPSG:4326\"", Tool.Run("", "info", path).Output, StringComparison.Ordinal);
        Assert.Contains(
            "\"units\":\"planar\"", Tool.Run("", "info", path, "--units", "planar").Output, StringComparison.Ordinal);
    }

    [Fact]
    public void AVersion1FileOpensAndGivesItsAnswers()
    {
        Assert.Equal(
            """{"segments":351,"objects":60,"bounds":[5.0997544,48.6000491,5.1021811,48.6010956],"""
                + "\"units\":\"planar\",\"crs\":null,\"kind\":\"sample\",\"version\":1,\"bytes\":30728,"
                + "\"by\":\"object\",\"layout\":\"occluders\",\"confidence\":0.95,\"everywhere\":false,"
                + "\"sample\":[33,45,58,28,3,46,53,34,22,49,30,40]}\n",
            Tool.Run("", "info", Town).Output);
        Assert.Equal(
            "x,y,ratio,low,high\n5.10068,48.60054,0.5,0.25,0.75\n5.10185,48.60079,0,0,0.23333333333333334\n",
            Tool.Run("", "estimate", Town, "--at", "5.10068,48.60054", "--at", "5.10185,48.60079").Output);
        Assert.Equal(
            "observer,object\n0,Town Hall\n",
            Tool.Run("", "visible", Town, "--at", "5.10185,48.60079", "--by", "object").Output);
    }

    [Fact]
    public void TheTablesOfAVersion1FileAgreeWithAnExactCount()
    {
        var token = TestContext.Current.CancellationToken;
        var estimator = Estimator.Open(Town, null, token);
        var exact = new Visibility(SceneFile.Read(Town), new() { By = CountBy.Objects, Targets = estimator.Sample });
        Point[] observers =
            [.. Enumerable.Range(0, 2500).Select(i => new Point(5.0995 + (i % 50 * 6e-5), 48.5998 + (i / 50 * 3e-5)))];
        Assert.Equal(
            exact.CountAll(observers, null, token).Select(count => count / 12.0),
            estimator.EstimateAll(observers, null, token).Select(e => e.Ratio));
    }

    [Theory]
    [InlineData("--layout auto")]
    [InlineData("--layout walk --samples 3 --seed 5")]
    [InlineData("--layout occluders --error 0.6 --confidence 0.7")]
    [InlineData("--layout occluders --by object --samples 1 --everywhere")]
    public void AnIndexEstimatesAsItsSceneDoesWithOrWithoutItsOptions(string options)
    {
        using var folder = new Folder();
        string[] flags = options.Split(' '), observers = ["--at", "0,0", "--at", "3,0", "--at", "9,9"];
        Assert.Equal(
            (0, "", ""), Tool.InRoom("index", ["--kind", "sample", "-o", folder.PathOf("room.vcx"), .. flags]));
        byte[] index = File.ReadAllBytes(folder.PathOf("room.vcx"));
        var expected = Tool.InRoom("estimate", [.. observers, .. flags]);
        Assert.Equal(0, expected.Exit);
        Assert.Equal(expected, Tool.Run(Pipe(index), ["estimate", "-", .. observers]));
        Assert.Equal(expected, Tool.Run(Pipe(index), ["estimate", "-", .. observers, .. flags]));
    }

    [Theory]
    [InlineData("count --at 3,0 --by object")]
    [InlineData("visible --at 3,0")]
    [InlineData("graph")]
    public void AnIndexStandsForItsSceneUnderAnyName(string call)
    {
        using var folder = new Folder();
        string[] words = call.Split(' ');
        Tool.InRoom("index", "--kind", "sample", "-o", folder.PathOf("room.vcx"));
        File.Move(folder.PathOf("room.vcx"), folder.PathOf("room.csv"));
        Assert.Equal(
            (0, Tool.InRoom(words[0], words[1..]).Output, ""), Tool.Run("", [.. words, folder.PathOf("room.csv")]));
    }

    [Theory]
    [InlineData("--samples 13")]
    [InlineData("--samples paper")]
    [InlineData("--error 0.05")]
    [InlineData("--confidence 0.99")]
    [InlineData("--everywhere")]
    [InlineData("--seed 2")]
    [InlineData("--layout walk")]
    [InlineData("--by segment")]
    [InlineData("--targets -")]
    public void AnOptionThatContradictsTheIndexIsAWrongCall(string option)
    {
        var run = Tool.Run("Town Hall", ["estimate", Town, "--at", "0,0", .. option.Split(' ')]);
        Assert.Equal((2, ""), (run.Exit, run.Output));
        Assert.StartsWith($"viscount: {option.Split(' ')[0]} contradicts", run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0, "is cut off after 0 bytes")]
    [InlineData(2, "is cut off after 2 bytes")]
    [InlineData(30_000, "is cut off after 30,000 of its 30,728 bytes")]
    [InlineData(30_729, "was altered")]
    public void AFileOfTheWrongLengthIsBadInput(int length, string message)
    {
        using var folder = new Folder();
        byte[] bytes = File.ReadAllBytes(Town);
        Array.Resize(ref bytes, length);
        File.WriteAllBytes(folder.PathOf("bad.vcx"), bytes);
        var run = Tool.Run("", "estimate", folder.PathOf("bad.vcx"), "--at", "0,0", "-o", folder.PathOf("out.csv"));
        Assert.Equal(1, run.Exit);
        Assert.StartsWith(
            $"viscount: {folder.PathOf("bad.vcx")}: the index {message}", run.Error, StringComparison.Ordinal);
        Assert.Equal(["bad.vcx"], folder.Names);
    }

    [Fact]
    public void AForeignFileIsNotTakenForAnIndex()
    {
        using var folder = new Folder();
        string path = folder.Write("room.vcx", Tool.Room);
        Assert.Equal(
            (1, "", $"viscount: {path}: this is not a Viscount index; make one with viscount index.\n"),
            Tool.Run("", "info", path));
    }

    [Fact]
    public void ARefusedBuildLeavesTheOldFile()
    {
        using var folder = new Folder();
        string path = folder.Write("room.vcx", "old");
        Assert.Equal(
            1, Tool.InRoom("index", "--kind", "sample", "--layout", "occluders", "--memory", "10", "-o", path).Exit);
        Assert.Equal(("old", 1), (File.ReadAllText(path), folder.Names.Length));
    }

    [Theory]
    [InlineData("-o x.vcx", "add --kind sample")]
    [InlineData("--kind grid -o x.vcx", "--kind cannot be \"grid\"; use sample, vsp, relaxed, regions or lookup")]
    [InlineData("--kind sample", "add -o FILE.vcx")]
    public void IndexNeedsAKindAndAFile(string call, string message)
    {
        var run = Tool.InRoom("index", call.Split(' '));
        Assert.Equal(2, run.Exit);
        Assert.Contains(message, run.Error, StringComparison.Ordinal);
    }

    /// <summary>A stream of the bytes that cannot seek.</summary>
    private static Stream Pipe(byte[] bytes) =>
        System.IO.Pipelines.PipeReader.Create(new MemoryStream(bytes)).AsStream();
}
