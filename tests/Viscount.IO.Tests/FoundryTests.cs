using static Viscount.IO.Tests.Texts;

namespace Viscount.IO.Tests;

public sealed class FoundryTests
{
    [Theory]
    [InlineData("", Doors.AsSaved, Blocking.Both)]
    [InlineData(""","sight":20,"move":0,"light":0,"dir":null""", Doors.AsSaved, Blocking.Both)]
    [InlineData(""","sight":0,"dir":1""", Doors.AsSaved, Blocking.None)]
    [InlineData(""","sense":0""", Doors.AsSaved, Blocking.None)]
    [InlineData(""","sense":1""", Doors.AsSaved, Blocking.Both)]
    [InlineData(""","sight":20,"sense":0""", Doors.AsSaved, Blocking.Both)]
    [InlineData(""","door":0,"ds":1""", Doors.Open, Blocking.Both)]
    [InlineData(""","door":1,"ds":1""", Doors.AsSaved, Blocking.None)]
    [InlineData(""","door":2,"ds":1""", Doors.AsSaved, Blocking.None)]
    [InlineData(""","door":1,"ds":2""", Doors.AsSaved, Blocking.Both)]
    [InlineData(""","door":1,"ds":2""", Doors.Open, Blocking.None)]
    [InlineData(""","door":1,"ds":1,"dir":2""", Doors.Closed, Blocking.Left)]
    [InlineData(""","door":1,"ds":1,"sight":0""", Doors.Closed, Blocking.None)]
    public void AWallBlocksAsItsFieldsSay(string fields, Doors doors, Blocking blocking)
    {
        var scene = SceneFile.Read(
            Trickle($$"""{"walls":[{"c":[0,0,1,0],"sight":0},{"c":[1,2,3,4]{{fields}}}]}"""), new() { Doors = doors });
        Assert.Equal([new(0, 0, 1, 0), new Segment(1, 2, 3, 4)], scene.Segments.ToArray());
        Assert.Equal([Blocking.None, blocking], scene.Blocking.ToArray());
    }

    /// <summary>To one who walks to the right across the screen, its top, where y is less, is on the left.</summary>
    [Theory]
    [InlineData(1, 1, 0)]
    [InlineData(2, 0, 1)]
    public void AOneWayWallBlocksThoseOnItsNamedSideOnTheScreen(int dir, int fromAbove, int fromBelow)
    {
        var visibility = new Visibility(Scene($$"""{"walls":[{"c":[0,100,200,100],"dir":{{dir}}}]}"""));
        Assert.Equal((fromAbove, fromBelow), (visibility.Count(new(100, 0)), visibility.Count(new(100, 200))));
        Assert.True(visibility.Scene.YGrowsDown);
    }

    [Fact]
    public void DoorsAreNamedAsDoorsUnlessAFieldNamesTheWalls()
    {
        const string Text = """
            {"walls":[{"_id":"a","c":[0,0,1,0]},{"_id":"b","c":[0,1,1,1],"door":1},{"_id":"c","c":[0,2,1,2],"door":2},
            {"_id":"d","c":[0,3,1,3]}]}
            """;
        Assert.Equal(["0", "door 1", "secret door 2", "3"], Names(Scene(Text)));
        Assert.Equal(["a", "b", "c", "d"], Names(Scene(Text, "_id")));
        Refused("_id", () => Scene(Text, "name"));
    }

    [Fact]
    public void EachKindThatIsNotModelledBlocksAndGetsOneWarning()
    {
        List<string> warnings = [];
        string[] kinds = ["\"sight\":10", "\"sense\":2", "\"sight\":30", "\"sight\":40"];
        string walls = string.Join(',', kinds.Select(kind => $$"""{"c":[0,0,1,0],{{kind}}}"""));
        Assert.True(Scene($$"""{"walls":[{{walls}}]}""", warnings: warnings).Blocking.IsEmpty);
        Assert.Collection(
            warnings,
            text => Assert.Matches("limited .* 2 such walls block", text),
            text => Assert.Matches(": proximity .* 1 such wall blocks", text),
            text => Assert.Matches("reverse proximity .* 1 such wall blocks", text));
    }

    [Theory]
    [InlineData("""{"size":100,"distance":2,"units":"m"}""", 0.02)]
    [InlineData("""50,"gridDistance":5,"gridUnits":"ft." """, 0.03048)]
    [InlineData("""{"size":100,"distance":1,"units":"squares"}""", null)]
    [InlineData("""{"size":0,"distance":1,"units":"m"}""", null)]
    [InlineData("""{"size":100}""", null)]
    public void TheGridGivesTheUnit(string grid, double? metres) => Assert.Equal(
        metres ?? -1, Scene($$"""{"walls":[{"c":[0,0,1,0]}],"grid":{{grid}}}""").MetresPerUnit ?? -1, 12);

    [Fact]
    public void WallsAreFoundFarIntoAFile()
    {
        string tokens = string.Join(',', Enumerable.Repeat("""{"type":"npc","walls":true}""", 20_000));
        Assert.Equal(1, Scene($$"""{"tokens":[{{tokens}}],"walls":[{"c":[0,0,1,0]}]}""").Segments.Length);
    }

    [Fact]
    public void GeoJsonWithAMemberCalledWallsIsGeoJson() => Assert.Equal(
        [new Segment(0, 0, 1, 1)],
        Scene("""{"walls":[1],"type":"LineString","coordinates":[[0,0],[1,1]]}""").Segments.ToArray());

    [Theory]
    [InlineData("""{"walls":[{"c":[0,0,1,0]},{"c":[0,0,1]}]}""", "walls[1]: \"c\" is not a list of four")]
    [InlineData("""{"walls":[{"c":[0,0,1,1,2]}]}""", "four numbers")]
    [InlineData("""{"walls":["a1"]}""", "no ends")]
    [InlineData("""{"walls":[{"c":[0,0,1,0],"dir":3}]}""", "write one of 0, 1, 2")]
    [InlineData("""{"walls":[{"c":[0,0,1,0],"sight":false}]}""", "\"sight\" is")]
    [InlineData("""{"walls":[{"c":[0,0,1,0]}""", "cut off")]
    [InlineData("""{"walls":[]} {"walls":[]}""", "one scene alone")]
    [InlineData("""{"name":"a"}""", "no \"walls\" list")]
    public void ABadSceneIsRefusedWithItsCause(string text, string cause) =>
        Refused(cause, () => SceneFile.Read(Trickle(text), new() { Format = FileFormat.Foundry }));

    [Fact]
    public void AnOpenWallIsWrittenWithNoLengthAndAOneWayWallIsRefused()
    {
        using var stream = new MemoryStream();
        var oneWay = Scene("""{"walls":[{"c":[0,0,1,0],"sight":20,"dir":1}]}""");
        Assert.Throws<NotSupportedException>(() => SceneFile.Write(oneWay, stream, FileFormat.Csv));
        Assert.Equal(0, stream.Length);
        SceneFile.Write(Scene("""{"walls":[{"c":[2,0,1,0],"sight":0}]}"""), stream, FileFormat.Csv);
        stream.Position = 0;
        Assert.Equal([new(new(2, 0), new(2, 0))], SceneFile.Read(stream).Segments.ToArray());
    }
}
