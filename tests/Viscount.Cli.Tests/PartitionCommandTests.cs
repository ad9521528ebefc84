using System.Text.Json;
using Viscount.IO;
using Viscount.IO.Tests;

namespace Viscount.Cli.Tests;

public sealed class PartitionCommandTests : IDisposable
{
    // In the room, by the shed, on a wall, on a corner, and far outside.
    private static readonly string[] Observers =
        ["--at", "0.1,0.2", "--at", "3,0.3", "--at", "2,0", "--at", "2,2", "--at", "1e9,-7e8"];

    private readonly Folder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("--kind lookup", "")]
    [InlineData("--kind lookup --size 9kB", "--by object --targets room")]
    [InlineData("--kind vsp", "")]
    [InlineData("--kind vsp", "--by object")]
    [InlineData("--kind vsp", "--targets 1+4")]
    [InlineData("--kind regions", "--targets 1+4")]
    [InlineData("--kind regions --pieces 3", "--by object --targets room")]
    [InlineData("--kind regions --pieces 2000000000", "--targets 4")]
    public void AnIndexCountsAsItsSceneDoesWithOrWithoutItsOptions(string kind, string view)
    {
        string index = Index($"{kind} {view}");
        foreach (string command in (string[])["count", "visible"])
        {
            var expected = Tool.InRoom(command, [.. Observers, .. Words(view)]);
            Assert.Equal(0, expected.Exit);
            Assert.Equal(expected, Tool.Run("", [command, index, .. Observers]));
            Assert.Equal(expected, Tool.Run("", [command, index, .. Observers, .. Words(view)]));
        }
    }

    [Theory]
    [InlineData("--kind lookup", "count", "--by object", "--by object")]
    [InlineData("--kind vsp", "count", "--by object", "--by object")]
    [InlineData("--kind vsp", "visible", "--targets 0", "--targets 0")]
    [InlineData("--kind vsp", "count", "--rule point", "--rule point --targets 1+4")]
    [InlineData("--kind regions", "count", "--engine sweep", "--targets 1+4")]
    [InlineData("--kind relaxed --slack 2", "estimate", "--by object", "--by object")]
    [InlineData(
        "--kind relaxed --slack 2", "estimate", "--samples 1 --layout walk", "--samples 1 --layout walk --targets 1+4")]
    public void AnOptionThatAnIndexCannotHonourIsAnsweredFromItsSceneWithANote(
        string kind, string command, string given, string meant)
    {
        var (exit, output, error) =
            Tool.Run("", [command, Index($"{kind} --targets 1+4"), .. Observers, .. Words(given)]);
        Assert.Equal((0, Tool.InRoom(command, [.. Observers, .. Words(meant)]).Output), (exit, output));
        Assert.Matches(
            $"^viscount: note: .* cannot honour {given.Split(' ')[0]}, so .*\nviscount: warning: observer 4 .*\n$",
            error);
    }

    [Theory]
    [InlineData("isovist", "")]
    [InlineData("render --range 3", "")]
    [InlineData(
        "visible --angles",
        "viscount: note: INDEX: the vsp index cannot honour --angles, so an exact engine answers from its scene.\n")]
    public void OnlyWhatAPartitionCouldAnswerGetsANote(string call, string note)
    {
        string index = Index("--kind vsp");
        var (exit, _, error) = Tool.Run("", [.. Words(call), index, "--at", "0,0"]);
        Assert.Equal((0, note.Replace("INDEX", index, StringComparison.Ordinal)), (exit, error));
    }

    [Fact]
    public void CellsKeepsToTheMemoryLimit()
    {
        string index = Index("--kind vsp");
        var (exit, output, error) = Tool.Run("", "cells", index, "--memory", "1kB");
        Assert.Equal((1, ""), (exit, output));
        Assert.StartsWith($"viscount: {index}: tracing the cells would take", error, StringComparison.Ordinal);
    }

    [Fact]
    public void ARelaxedIndexGivesItsCellsIntervalAndOnAnEdgeTheCount()
    {
        Assert.Equal(
            (0, "x,y,ratio,low,high,cull\n0.1,0.2,0.5,0,1,unsure\n", ""),
            Tool.Run("", "estimate", Index("--kind relaxed --slack 9"), "--at", "0.1,0.2", "--threshold", "0.5"));
        Assert.Equal(
            "x,y,ratio,low,high\n0.1,0.2,0.8,0.8,0.8\n2,0,0.8,0.8,0.8\n",
            Tool.Run(
                "", "estimate", Index("--kind relaxed --slack 0 --method cutting"), "--at", "0.1,0.2", "--at",
                "2,0").Output);
    }

    [Fact]
    public void ASampleOfRegionsEstimatesAsAWalkDoesAndKeepsItsPieces()
    {
        string index = Index("--kind sample --samples 3 --layout regions --pieces 2");
        var expected = Tool.InRoom("estimate", [.. Observers, "--samples", "3", "--layout", "walk"]);
        Assert.Equal(
            expected,
            Tool.InRoom("estimate", [.. Observers, "--samples", "3", "--layout", "regions", "--pieces", "4"]));
        Assert.Equal(expected, Tool.Run("", ["estimate", index, .. Observers, "--pieces", "2"]));
        Assert.Contains(
            "--pieces contradicts",
            Tool.Run("", ["estimate", index, .. Observers, "--pieces", "3"]).Error,
            StringComparison.Ordinal);
        Assert.Contains(
            "\"layout\":\"regions\",\"pieces\":2,", Tool.Run("", "info", index).Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--kind vsp", "count", "count")]
    [InlineData("--kind relaxed --slack 1", "low", "high")]
    [InlineData("--kind regions --targets 0+1+2+3+4", "count", "count")]
    public void ExportedCellsTileTheBoundsAndHoldTheirCounts(string kind, string low, string high)
    {
        var scene = SceneFile.Read(_folder.Write("room.csv", Tool.Room));
        using var json = JsonDocument.Parse(Tool.Run("", "cells", Index(kind), "--bounds", "-10,-5,10,5").Output);
        var random = new Random(1);
        Point[] probes =
        [
            .. Enumerable.Range(0, 500).Select(
                _ => new Point((20 * random.NextDouble()) - 10, (10 * random.NextDouble()) - 5)),
        ];
        int[] covers = new int[probes.Length];
        foreach (var feature in json.RootElement.GetProperty("features").EnumerateArray())
        {
            var properties = feature.GetProperty("properties");
            Point[][] rings =
            [
                .. feature.GetProperty("geometry")
                    .GetProperty("coordinates")
                    .EnumerateArray()
                    .Select(ring =>
                        ring.EnumerateArray().Select(p => new Point(p[0].GetDouble(), p[1].GetDouble())).ToArray()),
            ];
            var exact = new Visibility(
                scene,
                new()
                {
                    Targets = properties.TryGetProperty("segment", out var segment) ? [segment.GetInt32()] : null,
                });
            Assert.All(rings, ring => Assert.Equal(ring[0], ring[^1]));
            foreach (var (i, probe) in probes.Index().Where(probe => rings.Sum(ring => Winding(ring, probe.Item)) == 1))
            {
                Assert.InRange(
                    exact.Count(probe),
                    properties.GetProperty(low).GetInt32(),
                    properties.GetProperty(high).GetInt32());
                covers[i]++;
            }
        }

        Assert.Equal([kind.Contains("regions", StringComparison.Ordinal) ? 5 : 1], covers.Distinct());
    }

    [Theory]
    [InlineData("--kind relaxed", "add --slack K")]
    [InlineData("--kind relaxed --slack -1", "--slack cannot be")]
    [InlineData("--kind relaxed --slack 1 --method grid", "use bands or cutting")]
    [InlineData("--kind regions", "add --targets FILE")]
    [InlineData("--kind regions --targets 0 --pieces 0", "--pieces cannot be")]
    [InlineData("--kind vsp --slack 1", "--slack does not apply to --kind vsp")]
    [InlineData("--kind vsp --everywhere", "--everywhere does not apply")]
    [InlineData("--kind sample --layout walk --pieces 2", "--pieces is only for --layout regions")]
    public void AWrongCallNamesItsOption(string options, string message)
    {
        var (exit, _, error) = Tool.InRoom("index", ["-o", _folder.PathOf("room.vcx"), .. Words(options)]);
        Assert.Equal(2, exit);
        Assert.Contains(message, error, StringComparison.Ordinal);
    }

    [Fact]
    public void CellsNeedsAPartitionAndARectangle()
    {
        Assert.Contains(
            "cells needs an index that has cells",
            Tool.Run("", "cells", Index("--kind sample")).Error,
            StringComparison.Ordinal);
        Assert.Contains("not a Viscount index", Tool.Run(Tool.Room, "cells", "-").Error, StringComparison.Ordinal);
        Assert.Equal(2, Tool.Run("", "cells", Index("--kind vsp"), "--bounds", "0,0,0,1").Exit);
    }

    [Fact]
    public void APartitionPastTheLimitIsRefusedWithARemedyAndLeavesNoFile()
    {
        var (exit, _, error) = Tool.Run(
            Tool.Run("", "generate", "a", "--segments", "100").Output, "index", "-", "--from", "csv", "--kind", "vsp",
            "--memory", "20MB", "-o", _folder.PathOf("a.vcx"));
        Assert.Equal(1, exit);
        Assert.Contains("slack", error, StringComparison.Ordinal);
        Assert.Empty(_folder.Names);
    }

    [Fact]
    public void ALookupIndexThatIsTooSmallToCoverItsSceneSaysSo()
    {
        var (exit, _, error) = Tool.InRoom("index", "--kind", "lookup", "--size", "5kB", "-o", _folder.PathOf("a.vcx"));
        Assert.Equal(0, exit);
        Assert.Matches(@"^viscount: note: at this size the index covers \d\d?% of the scene's bounds", error);
    }

    // Written by version 0.1.0 from Tool.Room, and never to be written again. The targets of the regions are 1 and 4.
    [Theory]
    [InlineData("vsp", "count", "", ""","targets":5,"edges":21,"cells":14}""")]
    [InlineData("relaxed", "estimate", "", ""","targets":5,"slack":0,"method":"cutting","edges":21,"cells":14}""")]
    [InlineData("regions", "visible", "--targets 1+4", ""","targets":2,"pieces":2,"edges":11,"cells":5}""")]
    [InlineData("lookup", "visible", "", ""","targets":5,"coverage":1,"edges":25,"cells":39}""")]
    [InlineData(
        "sample-regions",
        "estimate",
        "--samples 3 --layout walk",
        ""","layout":"regions","pieces":2,"confidence":0.95,"everywhere":false,"sample":[2,3,4]}""")]
    public void AVersion1FileOpensAndGivesItsAnswers(string kind, string command, string options, string info)
    {
        string path = Path.Combine(AppContext.BaseDirectory, "Fixtures", $"room-{kind}-v1.vcx");
        Assert.Contains(info, Tool.Run("", "info", path).Output, StringComparison.Ordinal);
        Assert.Equal(
            Tool.InRoom(command, [.. Observers, .. Words(options)]), Tool.Run("", [command, path, .. Observers]));
    }

    /// <summary>How many times a closed ring goes counter-clockwise round a point.</summary>
    private static int Winding(Point[] ring, Point p) => ring.Zip(ring[1..], (a, b) =>
        (a.Y > p.Y) != (b.Y > p.Y) && p.X < double.Lerp(a.X, b.X, (p.Y - a.Y) / (b.Y - a.Y)) ? Math.Sign(b.Y - a.Y) : 0)
        .Sum();

    private string Index(string options)
    {
        string path = _folder.PathOf($"{_folder.Names.Length}.vcx");
        Assert.Equal((0, "", ""), Tool.InRoom("index", ["-o", path, .. Words(options)]));
        return path;
    }

    /// <summary>The words of a call. The one after --targets, such as 1+4, becomes a file that lists those.</summary>
    private string[] Words(string options)
    {
        string[] words = options.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return [
            .. words.Select((word, i) =>
                i > 0 && words[i - 1] == "--targets" ? _folder.Write($"{word}.txt", word.Replace('+', '\n')) : word),
        ];
    }
}
