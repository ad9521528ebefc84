using System.Globalization;
using System.Xml.Linq;
using Hjg.Pngcs;

namespace Viscount.Cli.Tests;

public sealed class GameMapTests : IDisposable
{
    /// <summary>A long wall at the top, and a short one at the bottom, out of the light's range.</summary>
    private const string Map = """
        {"line_of_sight":[[{"x":1,"y":1},{"x":4,"y":1}],[{"x":8,"y":9},{"x":9,"y":9}]],
        "lights":[{"position":{"x":2,"y":2},"range":3},{"position":{"x":2,"y":3}}]}
        """;

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();

    public GameMapTests() => File.WriteAllText(In("a.dd2vtt"), Map);

    public void Dispose() => _folder.Delete(recursive: true);

    [Theory]
    [InlineData("a.dd2vtt")]
    [InlineData("a.dd2vtt", "--snap", "0.1", "--units", "planar")]
    [InlineData("a.vcx")]
    public void YGrowsDownInAPicture(string scene, params string[] options)
    {
        Run("index", In("a.dd2vtt"), "--kind", "vsp", "-o", In("a.vcx"));
        Run(["render", In(scene), "--at", "2,2", "--at", "2,8", "-o", In("a.svg"), .. options]);
        double[] ys =
        [
            .. XDocument.Load(In("a.svg")).Descendants().Where(element => element.Name.LocalName == "circle")
                .Select(circle => double.Parse(circle.Attribute("cy")!.Value, CultureInfo.InvariantCulture)),
        ];
        Assert.True(ys[0] < ys[1]);
    }

    [Fact]
    public void AMapIsPaintedLikeItsMirrorImageWithYUp()
    {
        File.WriteAllText(In("b.csv"), "1,-1,4,-1\n8,-9,9,-9\n");
        Run("map", In("a.dd2vtt"), "--cell", "1", "--range", "3", "-o", In("a.png"));
        Run("map", In("b.csv"), "--cell", "1", "--range", "3", "-o", In("b.png"));
        Assert.Equal(Pixels("b.png"), Pixels("a.png"));
    }

    [Fact]
    public void ALightsRangeAppliesOnRequest()
    {
        string[] args = ["count", In("a.dd2vtt"), "--observers", In("a.dd2vtt")];
        static IEnumerable<string> Counts(string table) =>
            table.Trim().Split('\n').Skip(1).Select(row => row.Split(',')[2]);
        Assert.Equal(["2", "2"], Counts(Run(args)));
        Assert.Equal(["1", "2"], Counts(Run([.. args, "--light-ranges"])));
    }

    private static string Run(params string[] args)
    {
        var (exit, output, error) = Tool.Run("", args);
        Assert.True(exit == 0, error);
        return output;
    }

    private byte[] Pixels(string name)
    {
        using var file = File.OpenRead(In(name));
        var png = new PngReader(file);
        return [.. Enumerable.Range(0, png.ImgInfo.Rows).SelectMany(row => png.ReadRowByte(row).ScanlineB.ToArray())];
    }

    private string In(string name) => Path.Combine(_folder.FullName, name);
}
