using Viscount.IO.Tests;

namespace Viscount.Cli.Tests;

/// <summary>Which layer and columns observers are read from, and the notes on them.</summary>
public sealed class ObserverOptionTests : IDisposable
{
    /// <summary>Three buildings round 465030,5247030 in UTM 32N, the last with a courtyard.</summary>
    private const string Blocks = """
        SRID=32632;POLYGON ((465000 5247000, 465020 5247000, 465020 5247020, 465000 5247020, 465000 5247000))
        SRID=32632;POLYGON ((465040 5247000, 465060 5247000, 465060 5247020, 465040 5247020, 465040 5247000))
        SRID=32632;POLYGON ((465020 5247040, 465040 5247040, 465040 5247060, 465020 5247060, 465020 5247040),
            (465025 5247045, 465025 5247055, 465035 5247055, 465035 5247045, 465025 5247045))
        """;

    private readonly Folder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("lat,lon,easting,northing\n47.3758,8.5368,465030,5247030")]
    [InlineData("longitude,latitude,X_COORD,Y_COORD\n8.5368,47.3758,465030,5247030")]
    [InlineData("x,y,lon,lat\n465030,5247030,8.5368,47.3758")]
    [InlineData("x,y,Rechts (m),Hoch (m)\n1,2,465030,5247030", "--xy", "rechts, Hoch (m)")]
    [InlineData("Sites\nN;E;wkt\n5247030,0;465030,0;POINT (1 2)", "--xy", "E,N")]
    [InlineData("x (old),y (old),x (new),y (new)\n1,2,465030,5247030", "--xy", "x (new),y (new)")]
    public void AProjectedSceneTakesTheProjectedPairOrTheOneNamed(string table, params string[] options) =>
        Assert.Contains("\n465030,5247030,3,1,", Count(Blocks, table, options).Output, StringComparison.Ordinal);

    [Fact]
    public void ASceneInDegreesTakesTheLongitudeAndLatitude() =>
        Assert.Contains(
            "\n5.10107,48.60072,16,",
            Tool.Run(
                "x,y,lat,lon\n654900,5385000,48.60072,5.10107", "count", Tool.Town, "--observers", "-", "--range",
                "30").Output,
            StringComparison.Ordinal);

    [Theory]
    [InlineData("x,y\n1,2", "a,b", 1, "no header has the columns \"a\" and \"b\"")]
    [InlineData("1,2", "x,y", 1, "no header has the columns")]
    [InlineData("a,b,a\n1,2,3", "a,b", 1, "two columns are called \"a\"")]
    [InlineData("POINT (1 2)", "x,y", 1, "leave out --xy")]
    [InlineData("x,y\n1,2", "x", 2, "--xy cannot be")]
    public void ColumnsThatCannotBeFoundAreRefused(string table, string columns, int exit, string cause)
    {
        var run = Count(Blocks, table, "--xy", columns);
        Assert.Equal((exit, ""), (run.Exit, run.Output));
        Assert.Contains(cause, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void ObserversInAStatedSystemAreTransformed()
    {
        const string Place = "8.536764817921943,47.37579282598441";
        string[] system = ["--observers-crs", "EPSG:4326"];
        string scene = _folder.Write("blocks.wkt", Blocks);
        string[] outputs =
        [
            Count(Blocks, $"x,y\n{Place}", system).Output,
            Tool.Run("", ["count", scene, "--at", Place, "--by", "object", .. system]).Output,
        ];
        foreach (double[] row in outputs.Select(output => Tool.Numbers(output.Split('\n')[1])))
        {
            Assert.Equal((465030, 5247030, 3), (Math.Round(row[0], 2), Math.Round(row[1], 2), row[2]));
        }

        Assert.Equal(2, Count(Blocks, Place, "--observers-crs", "nonsense").Exit);
    }

    [Fact]
    public void TwoLayersOfPointsNeedAChoiceAndOneDoesNot()
    {
        string[] Call(string file) =>
            ["count", Fixture(file), "--layer", "b", "--by", "object", "--observers", Fixture(file)];
        const string Answer = "x,y,count,ratio,fid,name\n465030,5247030,3,1,1,p\n";
        Assert.Contains(
            "choose one with --observers-layer",
            Tool.Run("", Call("two-point-layers.gpkg")).Error,
            StringComparison.Ordinal);
        Assert.Equal((0, Answer, ""), Tool.Run("", [.. Call("two-point-layers.gpkg"), "--observers-layer", "stops"]));
        Assert.Equal((0, Answer, ""), Tool.Run("", Call("untyped-layers.gpkg")));
    }

    [Theory]
    [InlineData(
        "angle,viewAngle",
        "\"angle\" and \"viewAngle\" are only copied; to limit the view, call them \"bearing\" and \"fov\"")]
    [InlineData("Azimuth (deg),field_of_view", "call them \"bearing\" and \"fov\"")]
    [InlineData("range_ft,id", "call it \"range (ft)\"")]
    [InlineData("radius,id", "call it \"range\"")]
    [InlineData("heading,distance", null)]
    [InlineData("radius,range", null)]
    public void AnotherProgramsViewColumnsArePointedOut(string headings, string? advice) =>
        AssertSays(advice, Count(Blocks, $"x,y,{headings}\n465030,5247030,90,90"));

    [Theory]
    [InlineData("")]
    [InlineData("x,y\n")]
    [InlineData("""{"type":"FeatureCollection","features":[]}""")]
    public void AFileWithoutObserversGetsANote(string observers) =>
        AssertSays("note: standard input: there are no observers in it", Count(Blocks, observers));

    [Theory]
    [InlineData("465030,5247030\n465050,5247010", "note: observer 1 is inside the building \"1\"")]
    [InlineData("465022,5247050\n465030,5247030\n465010,5247010", "2 of 3 that were tried are inside buildings")]
    [InlineData("465030,5247050", null)]
    [InlineData("465020,5247010\n465010,5247000\n465040,5247040", null)]
    public void OnlyObserversWithinABuildingsWallsGetANote(string observers, string? note) =>
        AssertSays(note, Count(Blocks, observers));

    [Theory]
    [InlineData("POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0))\nPOLYGON ((20 20, 24 20, 24 24, 20 24, 20 20))")]
    [InlineData("SRID=32632;POLYGON ((0 0, 9 0, 0 9, 0 0))\nSRID=32632;POLYGON ((2 2, 3 2, 3 3, 2 2))")]
    [InlineData("SRID=32632;POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0))\nSRID=32632;POLYGON ((4 0, 8 0, 8 4, 4 4, 4 0))")]
    public void ObserversInRoomsAndLevelsGetNoNote(string plan) => AssertSays(null, Count(plan, "1,1"));

    private static string Fixture(string name) => Path.Combine(AppContext.BaseDirectory, "Fixtures", name);

    private static void AssertSays(string? message, (int Exit, string Output, string Error) run)
    {
        Assert.Equal((0, message is null ? 0 : 1), (run.Exit, run.Error.Count('\n')));
        Assert.Contains(message ?? "", run.Error, StringComparison.Ordinal);
    }

    private (int Exit, string Output, string Error) Count(string wkt, string observers, params string[] options) =>
        Tool.Run(
            observers, ["count", _folder.Write("scene.wkt", wkt), "--observers", "-", "--by", "object", .. options]);
}
