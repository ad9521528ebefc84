using Viscount.IO.Tests;
using Viscount.Tests.Support;

namespace Viscount.Cli.Tests;

public sealed class VgaCommandTests : IDisposable
{
    private const string Global = "nodes=Node Count;mean_depth=Mean Depth;integration=Integration [HH];entropy=Entropy;"
        + "integration_p=Integration [P-value];integration_tekl=Integration [Tekl];relativised_entropy=Relativised "
        + "Entropy";

    private readonly Folder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void TheGalleryHasDepthmapXsValues()
    {
        string gallery = Shared.File("scenes/gallery.dxf"), path = _folder.PathOf("vga.csv");
        var expected = Rows(File.ReadAllText(Shared.File("expected/gallery-vga-0.067.csv")));
        void Compare(string output, string pairs, string prefix, string suffix = "")
        {
            var found = Rows(output);
            Assert.Equal(expected.Keys.Order(), found.Keys.Order());
            foreach (var (pair, place) in pairs.Split(';')
                .SelectMany(_ => found.Keys, (pair, place) => (pair.Split('='), place)))
            {
                double theirs = expected[place][prefix + pair[1] + suffix];
                Assert.Equal(theirs, found[place][pair[0]], 2e-6 * Math.Abs(theirs));
            }
        }

        string[] call = ["vga", gallery, "--cell", "0.067", "--align", "0,0", "--fill", "1.32,7.24"];
        Tool.Run("", [.. call, "--local", "--depth-from", "3.01,6.7", "-o", path]);
        Compare(
            File.ReadAllText(path),
            $"{Global};clustering=Clustering "
                + "Coefficient;control=Control;controllability=Controllability;step_depth=Step Depth",
            "Visual ");
        Compare(Tool.Run("", [.. call, "--radius", "3"]).Output, Global, "Visual ", " R3");
        Tool.Run("", "isovist", gallery, "--observers", path, "--measures", "-o", path += ".csv");
        Compare(
            File.ReadAllText(path),
            "compactness=Compactness;occlusivity=Occlusivity;drift=Drift Magnitude;min_radial=Min "
                + "Radial;max_radial=Max Radial",
            "Isovist ");
    }

    [Fact]
    public void ObserversAreNodesAndUndefinedValuesAreBlank()
    {
        string nodes = _folder.Write("n.csv", "x,y,name\n0,0,in\n3,0,out\n");
        var (_, output, error) = Tool.InRoom("vga", "--observers", nodes);
        Assert.Equal(["0,0,0,1,,,,,,,in", "3,0,0,1,,,,,,,out", ""], output.Split('\n')[1..]);
        Assert.Contains("separate groups", error, StringComparison.Ordinal);
        string links = _folder.Write("l.csv", "x1,y1,x2,y2\n0,0,3,0\n");
        Assert.StartsWith("0,0,1,2,1,",
            Tool.InRoom("vga", "--observers", nodes, "--links", links).Output.Split('\n')[1], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("a.gpkg")]
    [InlineData("a.geojson")]
    public void ALayerHasAPointForEachNode(string name)
    {
        string path = _folder.PathOf(name);
        Assert.Equal(0, Tool.InRoom("vga", "--cell", "1", "--fill", "0,0", "-o", path).Exit);
        Assert.Equal(16, IO.ObserverFile.Read(path).Count());
    }

    [Fact]
    public void AFillThatLeaksNamesTheGapAndTheSnapThatClosesIt()
    {
        const string Leaky = "x1,y1,x2,y2\n0,0,8,0\n8,0,8,1.45\n8,1.55,8,4\n8,4,0,4\n0,4,0,0\n";
        string[] call = ["vga", "-", "--from", "csv", "--cell", "1", "--fill", "1,1"];
        Assert.Matches(@"leaks out of the building through a gap of 0.1 at 8,1.[45]5; add --snap 0.11 ",
            Tool.Run(Leaky, call).Error);
        Assert.DoesNotContain("leaks", Tool.Run(Leaky, [.. call, "--snap", "0.11"]).Error, StringComparison.Ordinal);
    }

    private static Dictionary<(double, double), Dictionary<string, double>> Rows(string table)
    {
        string[][] lines = [.. table.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Select(line => line.Split(','))];
        return lines[1..]
            .Select(cells => lines[0].Zip(cells).Where(cell => cell.Second is not ("" or "true" or "false"))
                .ToDictionary(cell => cell.First, cell => Tool.Numbers(cell.Second)[0]))
            .ToDictionary(row => (Math.Round(row["x"], 4), Math.Round(row["y"], 4)));
    }
}
