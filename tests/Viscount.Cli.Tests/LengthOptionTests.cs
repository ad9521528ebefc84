using Viscount.IO.Tests;

namespace Viscount.Cli.Tests;

/// <summary>Options and columns that are lengths, with units.</summary>
public sealed class LengthOptionTests : IDisposable
{
    /// <summary>In US survey feet: a wall 100 ft north of 987000,212000, with a gap of half a foot.</summary>
    private const string InFeet =
        "SRID=2263;MULTILINESTRING ((986900 212100, 987010 212100), (987010.5 212100, 987100 212120))";

    private readonly Folder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("range (m)", "50", 1)]
    [InlineData("range (m)", "30", 0)]
    [InlineData("range (ft)", "164", 1)]
    [InlineData("range (ft)", "99", 0)]
    [InlineData("range （m）", "50", 1)]
    [InlineData("range", "31 m", 1)]
    [InlineData("range", "50", 0)]
    [InlineData("range (ft)", "0.05km", 1)]
    public void ARangeColumnIsPutInTheScenesUnit(string heading, string value, int count) =>
        Assert.Equal(
            (0, $"x,y,count,ratio\n987000,212000,{count},{count}\n", ""),
            Tool.Run(
                $"x,y,{heading}\n987000,212000,{value}\n",
                "count", _folder.Write("feet.wkt", InFeet), "--observers", "-", "--by", "object"));

    [Theory]
    [InlineData("count --at 987000,212000 --range", "30.5m", "100.066", "30.5")]
    [InlineData("graph --snap", "16cm", "0.52", "0.16")]
    [InlineData("check --tolerance", "16cm", "0.52", "0.16")]
    public void AnOptionWithAUnitActsAsItsLengthInTheScenesUnit(string call, string given, string same, string other)
    {
        string Output(string length) => Run(InFeet, $"{call} {length}").Output;
        Assert.Equal(Output(same), Output(given));
        Assert.NotEqual(Output(other), Output(given));
    }

    [Fact]
    public void AMapTakesItsCellAndRangeWithUnits()
    {
        string Map(string lengths)
        {
            string path = _folder.PathOf("map.csv");
            string[] call = ["map", "-", "--from", "wkt", "-o", path, .. lengths.Split(' ')];
            Assert.Equal(0, Tool.Run("SRID=32632;LINESTRING (465000 5247000, 465030 5247020)", call).Exit);
            return File.ReadAllText(path);
        }

        Assert.Equal(Map("--cell 3.048 --range 9.144"), Map("--cell 10ft --range 10yd"));
    }

    [Theory]
    [InlineData("15m", 0)]
    [InlineData("16m", 1)]
    public void MetresOnWebMercatorAreMetresOnTheGround(string range, int count) =>
        Assert.Equal(
            (0, $"x,y,count,ratio\n5,8399769,{count},{count}\n", ""),
            Run("SRID=3857;LINESTRING (0 8399738, 10 8399738)", $"count --at 5,8399769 --range {range}"));

    [Fact]
    public void AConvertedRangeOnATallMercatorSceneGetsAWarning() =>
        Assert.Contains(
            "converted at the middle of the scene",
            Run("SRID=3857;LINESTRING (0 8000000, 10 8400000)", "count --at 5,8399769 --range 16m").Error,
            StringComparison.Ordinal);

    [Fact]
    public void AUnitSuitsASceneInDegrees() =>
        Assert.Equal(
            Tool.Run("", "count", Tool.Town, "--at", "5.10107,48.60072", "--range", "30.48"),
            Tool.Run("", "count", Tool.Town, "--at", "5.10107,48.60072", "--range", "100 ft"));

    [Theory]
    [InlineData("count --at 0,0 --range 3m", "is not known")]
    [InlineData("check --tolerance 3cm", "is not known")]
    [InlineData("info --snap 3mm", "is not known")]
    [InlineData("count --at 0,0 --range 3parsecs", "--range cannot be")]
    [InlineData("count --at 0,0 --range 0m", "--range cannot be")]
    [InlineData("count --at 0,0 --range 1,500m", "--range cannot be")]
    public void ALengthThatCannotBeConvertedIsRefused(string call, string cause)
    {
        var (exit, output, error) = Run("LINESTRING (1 0, 1 1)", call);
        Assert.Equal((true, ""), (exit != 0, output));
        Assert.Contains(cause, error, StringComparison.Ordinal);
    }

    [Fact]
    public void ACellWithAUnitIsRefusedWhereTheSceneHasNone()
    {
        var (exit, _, error) =
            Tool.Run("x,y,range\n0,0,3 m\n", "count", _folder.Write("room.csv", Tool.Room), "--observers", "-");
        Assert.Equal(1, exit);
        Assert.Contains("line 2: in \"range\", \"3 m\" is not converted", error, StringComparison.Ordinal);
    }

    private static (int Exit, string Output, string Error) Run(string wkt, string call) =>
        Tool.Run(wkt, [call.Split(' ')[0], "-", "--from", "wkt", .. call.Split(' ')[1..]]);
}
