using System.Net;
using System.Text.Json;
using Viscount.Cli.Viewer;
using Viscount.IO;
using Viscount.IO.Tests;
using Viscount.Tests.Support;

namespace Viscount.Cli.Tests;

public sealed class HeightOptionTests : IDisposable
{
    /// <summary>
    /// In metres, north of 0,0: a fence, a house and a tower. The house shows over the fence from an eye above 2, and
    /// the tower from the ground.
    /// </summary>
    private const string Street = """
        wkt,name,height
        "SRID=32632;LINESTRING (-9 10, 9 10)",fence,3
        "SRID=32632;LINESTRING (-9 20, 9 20)",house,4
        "SRID=32632;LINESTRING (-9 30, 9 30)",tower,50
        """;

    private readonly Folder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("", 2)]
    [InlineData("--eye 2", 2)]
    [InlineData("--eye 2.01", 3)]
    [InlineData("--eye 6ft", 2)]
    [InlineData("--eye 7ft", 3)]
    [InlineData("--eye -40", 1)]
    [InlineData("--eye 3 --range 25", 2)]
    [InlineData("--eye 3 --bearing 180 --fov 90", 0)]
    [InlineData("--eye 3 --engine brute --by object", 3)]
    public void TheEyeDecidesWhatShowsOverAWall(string options, int count) =>
        Assert.Equal([$"{count}"], Column(Run($"count --heights height --at 0,0 {options}").Output, 2));

    [Theory]
    [InlineData("count", 3)]
    [InlineData("estimate", 2)]
    public void AnEyeColumnOverrulesTheOptionWhereItIsFilled(string command, int ratio)
    {
        string observers = _folder.Write("eyes.csv", "x,y,Eye (ft)\n0,0,6\n0,0,\n0,0,-40 m\n");
        Assert.Equal(
            [$"{2 / 3.0}", "1", $"{1 / 3.0}"],
            Column(Run($"{command} --heights height --eye 3 --observers", observers).Output, ratio));
    }

    [Fact]
    public void AFlatSceneCopiesAnEyeColumn() =>
        Assert.Equal(["blue"], Column(Run("count --observers", _folder.Write("o.csv", "x,y,eye\n0,0,blue")).Output, 4));

    [Theory]
    [InlineData("")]
    [InlineData("--samples 3")]
    public void AMapTakesTheEye(string sampling)
    {
        string call = $"map --heights height --bounds -1,-1,1,1 --cell 2 {sampling}", path = _folder.PathOf("map.csv");
        Assert.Contains("greatest 2", Run($"{call} -o", path).Error, StringComparison.Ordinal);
        Assert.Contains("greatest 3", Run($"{call} --eye 3 -o", path).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void APictureMarksTheWallsThatAreSeenAndDrawsNoIsovist()
    {
        string svg = Run("render --heights height --id name --at 0,0").Output;
        Assert.Matches("(?s)id=\"seen\".*fence.*tower.*2 of 3 segments seen", svg);
        Assert.DoesNotMatch("house|in view", svg);
    }

    [Theory]
    [InlineData("count --at 0,0 --eye 2", "--eye needs the walls' heights.*--heights FIELD")]
    [InlineData("count --at 0,0 --heights height --eye inf", "--eye cannot be \"inf\"")]
    [InlineData("count --at 0,0 --heights height --default-height 1,5", "--default-height cannot be")]
    [InlineData("count --at 0,0 --heights height --rule point", "--rule point cannot take heights.*--rule stretch")]
    [InlineData("count --at 0,0 --heights height --engine sweep", "--engine sweep cannot take heights.*auto")]
    [InlineData("visible --at 0,0 --heights height --angles", "--angles cannot take heights")]
    [InlineData("isovist --at 0,0 --heights height", "isovist cannot take heights.*visible.*sky")]
    [InlineData("graph --heights height", "graph cannot take heights")]
    [InlineData("index --kind vsp --heights height -o unwritten.vcx", "vsp index cannot take heights.*--kind sample")]
    public void AWrongCallSaysWhatToUse(string call, string message)
    {
        var (exit, output, error) = Run(call);
        Assert.Equal((2, ""), (exit, output));
        Assert.Matches(message, error);
    }

    [Theory]
    [InlineData("street.gpkg")]
    [InlineData("street.shp.zip")]
    public void GisFilesGiveHeightsBesideNames(string file) =>
        Assert.Equal(
            (0, "observer,object\n0,fence\n0,tower\n", ""),
            Tool.Run(
                "", "visible", Fixture(file), "--heights", "HEIGHT", "--id", "name", "--by", "object", "--at", "0,0"));

    [Fact]
    public void AnIndexKeepsHeightsAndTakesAnyEye()
    {
        string built = _folder.PathOf("street.vcx");
        Assert.Equal(0, Run("index --kind sample --heights height -o", built).Exit);
        foreach (string index in (string[])[built, Fixture("street-v2.vcx")])
        {
            Assert.Equal(["2"], Column(Tool.Run("", "count", index, "--at", "0,0").Output, 2));
            Assert.Equal(["1"], Column(Tool.Run("", "estimate", index, "--at", "0,0", "--eye", "7ft").Output, 2));
            Assert.Contains(
                """{"least":3,"greatest":50,"without_top":0,"default_eye":1.6},"kind":"sample","version":2""",
                Tool.Run("", "info", index).Output,
                StringComparison.Ordinal);
            Assert.Matches("isovist cannot take heights", Tool.Run("", "isovist", index, "--at", "0,0").Error);
        }
    }

    [Fact]
    public void AFlatIndexRefusesToGiveHeights()
    {
        var (exit, _, error) = Tool.Run("", "count", Fixture("town-v1.vcx"), "--heights", "height", "--at", "0,0");
        Assert.Equal(1, exit);
        Assert.Contains("this has none", error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task TheViewerAnswersWithHeights()
    {
        var cancellation = TestContext.Current.CancellationToken;
        var open = new OpenScene("street", SceneFile.Read(Fixture("street-v2.vcx")), [], null) { Eye = 3 };
        await using var server = await ViewerServer.Start(new(open, new(), null), 0);
        using var client = new HttpClient(new HttpClientHandler { UseProxy = false }) { BaseAddress = server.Address };
        async Task<string> Get(string route, string member) =>
            JsonElement.Parse(await client.GetStringAsync($"api/{route}", cancellation)).GetProperty(member).ToString();

        Assert.Equal("3", await Get("scene", "segments"));
        Assert.Equal("[0,1,2]", await Get("look?x=0&y=0", "segments"));
        Assert.Equal("[0,2]", await Get("look?x=0&y=0&eye=1", "segments"));
        Assert.Equal("1", await Get("estimate?x=0&y=0", "ratio"));
        Assert.Equal("[3]", await Get("heat?x0=-1&y0=-1&x1=1&y1=1&columns=1&rows=1", "counts"));
        Assert.Matches("3 of 3 segments seen", await client.GetStringAsync("api/view.svg?x=0&y=0", cancellation));
        using var isovist = await client.GetAsync("api/view.geojson?x=0&y=0", cancellation);
        Assert.Equal(HttpStatusCode.BadRequest, isovist.StatusCode);
    }

    [Fact]
    public void TokyoGivesTheExpectedSegments()
    {
        // Only x, y and eye are given, since the other columns would be copied to every row of the output.
        string[] lines = File.ReadAllLines(Shared.File("expected/tokyo-heights.csv"));
        string observers = string.Join('\n', lines.Select(line => string.Join(',', line.Split(',')[..3])));
        string[] call = [Shared.File("scenes/tokyo.geojson"), "--heights", "height", "--observers", "-"];
        string output = Tool.Run(observers, ["visible", .. call]).Output, table = $"{string.Join('\n', lines)}\n";
        var seen = Column(output, 0).Zip(Column(output, 1)).ToLookup(row => row.First, row => row.Second);
        Assert.Equal(Column(table, 4), Column(table, 4).Select((_, i) => string.Join(' ', seen[$"{i}"])));
        Assert.Equal(Column(table, 3), Column(Tool.Run(observers, ["count", .. call]).Output, 2));
    }

    [Fact]
    public void ChicagoLeadsToAMapInTwoTries()
    {
        string[] call =
            [
                "map", Shared.File("scenes/chicago.osm.pbf"), "--heights", "height", "--width", "2", "-o",
                _folder.PathOf("c.png"),
            ];
        var first = Tool.Run("", call);
        Assert.Equal(1, first.Exit);
        Assert.Matches(@"\d+ of \d+ features have no height.*add --default-height", first.Error);
        var second = Tool.Run("", [.. call, "--default-height", "10"]);
        Assert.Equal(0, second.Exit);
        Assert.Matches(@"assumed \d+ of \d+ heights: \d+ from ""building:levels""", second.Error);

        // A shipwreck 350 km away is tagged as a building.
        Assert.Contains("shows the main cluster", second.Error, StringComparison.Ordinal);
        string info = Tool.Run("", ["info", .. call[1..4], "--default-height", "9"]).Output;
        Assert.Contains("527", info, StringComparison.Ordinal);
    }

    private static string Fixture(string name) => Path.Combine(AppContext.BaseDirectory, "Fixtures", name);

    private static string[] Column(string table, int column) =>
        Array.ConvertAll(table.Split('\n')[1..^1], row => row.Split(',')[column]);

    private static (int Exit, string Output, string Error) Run(string call, params string[] more)
    {
        string[] words = call.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return Tool.Run(Street, [words[0], "-", "--from", "csv", .. words[1..], .. more]);
    }
}
