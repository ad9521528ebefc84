using System.Xml.Linq;

namespace Viscount.Cli.Tests;

public sealed class BlockingOptionTests : IDisposable
{
    private static readonly string Keep = Tool.Sample("keep.json");

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();

    public BlockingOptionTests()
    {
        File.WriteAllText(In("room.csv"), Tool.Room);
        File.WriteAllText(In("gap.csv"), Tool.Room.Replace("\n2,-2,2,2,", "\n2,-2,2,-2,", StringComparison.Ordinal));
        File.WriteAllText(In("path.wkt"), "LINESTRING (0 0, 1 1)");
    }

    public void Dispose() => _folder.Delete(recursive: true);

    [Theory]
    [InlineData("count --at 0,0")]
    [InlineData("count --at 0,0 --engine sweep --rule point")]
    [InlineData("visible --at 0,0")]
    [InlineData("isovist --at 0,0")]
    [InlineData("exposure --at 0,0")]
    [InlineData("cover --at 0,0 --at 6,0")]
    [InlineData("estimate --at 0,0 --layout walk")]
    [InlineData("sky --at 0,0 --default-height 3")]
    [InlineData("route --path path.wkt --list")]
    [InlineData("graph")]
    public void AnOpenSegmentAnswersLikeOneOfNoLength(string call)
    {
        var open = Run("1\n", call, In("room.csv"), "--open", "-");
        Assert.True(open.Exit == 0, open.Error);
        Assert.Equal(Run("", call, In("gap.csv")).Output, open.Output);
    }

    [Fact]
    public void ADoorIsOpenedByItsName()
    {
        const string Call = "visible --at 300,300 --by object";
        Assert.Equal("observer,object\n0,0\n0,2\n0,3\n0,4\n0,door 5\n0,6\n", Run("", Call, Keep).Output);
        Assert.Equal(
            "observer,object\n0,0\n0,1\n0,2\n0,3\n0,4\n0,6\n", Run("door 5", Call, Keep, "--open", "-").Output);
    }

    [Theory]
    [InlineData("", "info", "\"open\":1,\"one_way\":1")]
    [InlineData("", "info --open -", "\"open\":1,\"one_way\":1")]
    [InlineData("door 5", "info --open - --by object", "\"open\":2,\"one_way\":1")]
    [InlineData("", "info --one-way open", "\"open\":2,\"one_way\":0")]
    [InlineData("", "info --one-way closed --from foundry", "\"open\":1,\"one_way\":0")]
    public void InfoCountsOpenAndOneWaySegments(string list, string call, string counts) =>
        Assert.Contains(counts, Run(list, call, Keep).Output, StringComparison.Ordinal);

    [Fact]
    public void AnIndexKeepsWhatWasOpenAndTakesNoMore()
    {
        Assert.Equal(0, Run("1", "index --kind vsp -o a.vcx --open -", In("room.csv")).Exit);
        Assert.Equal(
            "observer,segment,object\n0,0,room\n0,2,room\n0,3,room\n0,4,'=shed\n",
            Run("", "visible a.vcx --at 0,0").Output);
        var (exit, _, error) = Run("0", "count a.vcx --at 0,0 --open -");
        Assert.Equal(2, exit);
        Assert.Contains("with the scene's own file", error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("count --at 1,1 --engine sweep")]
    [InlineData("count --at 1,1 --rule point")]
    [InlineData("sky --at 1,1 --default-height 3")]
    [InlineData("estimate --at 1,1")]
    [InlineData("estimate --at 1,1 --layout walk")]
    [InlineData("route --path path.wkt")]
    [InlineData("graph")]
    [InlineData("map --width 8 --error 0.2 -o a.png")]
    [InlineData("index --kind sample -o a.vcx")]
    [InlineData("index --kind vsp -o a.vcx")]
    [InlineData("index --kind lookup -o a.vcx")]
    public void ARefusalOfOneWayWallsNamesARemedyThatWorks(string call)
    {
        var (exit, output, error) = Run("", call, Keep);
        Assert.Equal((1, "", 3), (exit, output, _folder.GetFiles().Length));
        Assert.Contains("add --one-way closed", error, StringComparison.Ordinal);
        Assert.Equal(0, Run("", call, Keep, "--one-way", "closed").Exit);
    }

    [Theory]
    [InlineData("count --at 650,300")]
    [InlineData("isovist --at 650,300")]
    [InlineData("exposure --at 650,300")]
    [InlineData("cover --at 650,300")]
    public void AOneWayWallIsAWallFromItsSideAndNothingFromTheOther(string call)
    {
        // An isovist's ring may start at any corner, so its count, area and perimeter are compared.
        string Answer(string at, params string[] more) => Run("", at, [Keep, .. more]).Output.Split("\"geometry")[0];
        Assert.Equal(Answer(call, "--one-way", "closed"), Answer(call));
        string behind = call.Replace("650", "550", StringComparison.Ordinal);
        Assert.Equal(Answer(behind, "--one-way", "open"), Answer(behind));
        Assert.NotEqual(Answer(call, "--one-way", "open"), Answer(call));
    }

    [Fact]
    public void APictureSetsOpenWallsApartAndTicksTheSideThatAWallBlocks()
    {
        var layers = XDocument.Parse(Run("", "render", Keep).Output).Root!.Elements();
        string PathOf(string id) =>
            layers.Single(layer => layer.Attribute("id")?.Value == id).Elements().Single().Attribute("d")!.Value;
        Assert.DoesNotContain(PathOf("open"), PathOf("hidden"), StringComparison.Ordinal);
        double[] tick = Tool.Numbers(PathOf("one-way")[1..].Replace('L', ' '));
        Assert.True(tick[2] > tick[0] && tick[3] == tick[1]);
    }

    /// <summary>Runs a call in which a word with a file's extension is a file in the folder.</summary>
    private (int Exit, string Output, string Error) Run(string input, string call, params string[] more) => Tool.Run(
        input,
        [
            .. call.Split(' ').Select(word => Path.GetExtension(word) is ".wkt" or ".vcx" or ".png" ? In(word) : word),
            .. more,
        ]);

    private string In(string name) => Path.Combine(_folder.FullName, name);
}
