using System.Globalization;
using System.Text.Json;
using Viscount.IO.Tests;

namespace Viscount.Cli.Tests;

/// <summary>Ranges, cones and other columns, from flags and from observers' files.</summary>
public sealed class ObserverViewTests : IDisposable
{
    private readonly Folder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("--range 1", 0)]
    [InlineData("--range 1.5", 1)]
    [InlineData("--range 3", 3)]
    [InlineData("--bearing -270 --fov 60", 1)]
    [InlineData("--bearing 90 --fov 200", 3)]
    [InlineData("--bearing 0 --fov 360", 4)]
    [InlineData("--fov 360", 4)]
    public void ARangeAndAConeLimitTheCount(string flags, int count) =>
        Assert.StartsWith(
            $"x,y,count,ratio\n1,0,{count},",
            Tool.InRoom("count", ["--at", "1,0", .. flags.Split(' ')]).Output,
            StringComparison.Ordinal);

    [Theory]
    [InlineData("--fov 90", "--fov needs a bearing")]
    [InlineData("--bearing 90", "--bearing needs a field of view")]
    [InlineData("--range 0", "--range cannot be")]
    [InlineData("--range NaN", "--range cannot be")]
    [InlineData("--bearing 0 --fov 361", "--fov cannot be")]
    [InlineData("--range 5 --engine painter", "painter cannot be used with a range")]
    public void AnUnusableViewIsAWrongCall(string flags, string message)
    {
        foreach (var (exit, _, error) in new[]
        {
            Tool.InRoom("count", ["--at", "1,0", .. flags.Split(' ')]),
            From("x,y\n1,0\n", "visible", flags.Split(' ')),
        })
        {
            Assert.Equal(2, exit);
            Assert.Contains(message, error, StringComparison.Ordinal);
        }
    }

    [Theory]
    [InlineData("x,y,Range (m),bearing,fov\n1,0,1.5,,\n1,0,,,\n1,0,9,270,10\n")]
    [InlineData("fov;bearing;x;y;range\n;;1;0;1,5\n;;1;0\n10;270;1;0;9\n")]
    [InlineData(
        """
        [{"type":"Feature","properties":{"range":1.5},"geometry":{"type":"Point","coordinates":[1,0]}},
        {"type":"Point","coordinates":[1,0]},
        {"type":"Feature","geometry":{"type":"Point","coordinates":[1,0]},
        "properties":{"range":"9","bearing":270,"fov":10}}]
        """)]
    public void EachObserverHasItsOwnViewAndBlanksTakeTheFlags(string observers) =>
        Assert.Equal(
            (0, "x,y,count,ratio\n1,0,1,0.2\n1,0,3,0.6\n1,0,1,0.2\n", ""), From(observers, "count", "--range", "3"));

    [Fact]
    public void TheFileMaySupplyTheOtherHalfOfACone() =>
        Assert.Equal(
            "observer,segment,object\n0,2,room\n1,0,room\n",
            From("x,y,bearing\n0,0,0\n0,0,180\n", "visible", "--fov", "90").Output);

    [Theory]
    [InlineData("-1,,", "in \"range\"")]
    [InlineData("far,,", "in \"range\"")]
    [InlineData(",0,400", "in \"fov\"")]
    [InlineData(",,90", "the observer has a fov but no bearing")]
    [InlineData(",90,", "the observer has a bearing but no fov")]
    public void ABadViewNamesItsLine(string cells, string message)
    {
        var (exit, _, error) = From($"x,y,range,bearing,fov\n0,0,,,\n0,0,{cells}\n", "count");
        Assert.Equal(1, exit);
        Assert.Contains("line 3: " + message, error, StringComparison.Ordinal);
    }

    [Fact]
    public void PainterRefusesARangeFromTheFile() =>
        Assert.Equal(2, From("x,y,range\n0,0,5\n", "count", "--engine", "painter").Exit);

    [Theory]
    [InlineData("count", "x,y,count,ratio,id,ratio_2,'=a,id_2")]
    [InlineData("visible", "observer,segment,object,id,ratio,'=a,id_2")]
    [InlineData("estimate", "x,y,ratio,low,high,id,ratio_2,'=a,id_2")]
    public void OtherColumnsFollowOursAsText(string command, string header)
    {
        string[] lines = From("id,x,y,ratio,=a,id\n007,0,0,\"a,b\",=1+1\n", command).Output.TrimEnd().Split('\n');
        Assert.Equal(header, lines[0]);
        Assert.EndsWith(",007,\"a,b\",'=1+1,", lines[^1], StringComparison.Ordinal);
    }

    [Fact]
    public void PropertiesKeepTheirTypes()
    {
        const string Observers = """
            [{"type":"Feature","id":7,"properties":{"tags":{"a":[1,"b",null]}},
            "geometry":{"type":"Point","coordinates":[0,0]}},
            {"type":"Feature","properties":{"area":"x"},"geometry":{"type":"Point","coordinates":[0,0]}}]
            """;
        using var json = JsonDocument.Parse(From(Observers, "isovist").Output);
        string[] properties =
        [
            .. json.RootElement.GetProperty("features")
                .EnumerateArray()
                .Select(feature => feature.GetProperty("properties").GetRawText()),
        ];
        Assert.EndsWith(
            """false,"id":7,"tags":{"a":[1,"b",null]},"area_2":null}""", properties[0], StringComparison.Ordinal);
        Assert.EndsWith("""false,"id":null,"tags":null,"area_2":"x"}""", properties[1], StringComparison.Ordinal);
    }

    [Fact]
    public void EstimateSaysThatItIgnoresARange() =>
        Assert.Contains(
            "\"range\" is only copied", From("x,y,range\n0,0,1\n", "estimate").Error, StringComparison.Ordinal);

    [Fact]
    public void EachWallOfASquareTakesUpARightAngleFromItsMiddle()
    {
        string[] lines = Tool.InRoom("visible", "--at", "0,0", "--angles").Output.TrimEnd().Split('\n');
        Assert.Equal(("observer,segment,object,degrees", 5), (lines[0], lines.Length));
        Assert.All(
            lines[1..], line => Assert.Equal(90, double.Parse(line.Split(',')[3], CultureInfo.InvariantCulture), 1e-9));
    }

    [Fact]
    public void APartitionLeavesARangeToAnEngine()
    {
        string index = _folder.PathOf("room.vcx");
        Assert.Equal(0, Tool.InRoom("index", "--kind", "vsp", "-o", index).Exit);
        var (_, output, error) = Tool.Run("", "count", index, "--at", "1,0", "--range", "1.5");
        Assert.Equal("x,y,count,ratio\n1,0,1,0.2\n", output);
        Assert.Contains("cannot honour a range", error, StringComparison.Ordinal);
    }

    [Fact]
    public void ObserversFarOutsideGetOneWarning()
    {
        string error = Tool.Run(
            "5,48,5.01,48.01", "count", "-", "--from", "csv", "--at", "5,48.02", "--at", "48,5", "--at",
            "48,5.01").Error;
        Assert.Matches("^viscount: warning: observer 1 at 48,5 is far outside.*look swapped.*\n$", error);
    }

    [Theory]
    [InlineData(48.01, true, false)]
    [InlineData(50, false, false)]
    [InlineData(50, true, true)]
    public void AWideSceneInDegreesWarnsWhereDistancesAreUsed(double north, bool hasRange, bool warns)
    {
        string scene = FormattableString.Invariant($$"""{"type":"LineString","coordinates":[[5,48],[5,{{north}}]]}""");
        string error = Tool.Run(
            scene,
            [
                "count", "-", "--from", "geojson", "--at", "5.001,48",
                .. hasRange ? ["--range", "100"] : Array.Empty<string>(),
            ]).Error;
        Assert.Equal(warns, error.Contains("too wide", StringComparison.Ordinal));
    }

    private (int Exit, string Output, string Error) From(string observers, string command, params string[] args) =>
        Tool.InRoom(command, ["--observers", _folder.Write("observers", observers), .. args]);
}
