using Viscount.IO;
using Viscount.IO.Tests;

namespace Viscount.Cli.Tests;

public sealed class ExposureLayerTests : IDisposable
{
    private readonly Folder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("a.gpkg")]
    [InlineData("a.geojson")]
    public void ASceneOnStandardInputComesBackWithItsWallsAndAttributes(string name)
    {
        var (exit, _, error) = Tool.Run(
            File.ReadAllText(Tool.Town),
            "exposure", "-", "--from", "geojson", "--observers", Tool.Sample("walk.gpx"), "--step", "10m", "--by",
            "object", "-o", _folder.PathOf(name));
        Assert.Equal((0, ""), (exit, error));
        var town = SceneFile.Read(Tool.Town, new() { IdField = "name" });
        var layer = SceneFile.Read(_folder.PathOf(name), new() { IdField = "name" });
        Assert.Equal(town.Segments.ToArray(), layer.Segments.ToArray());
        Assert.Equal(Units.Degrees, layer.Units);
        Assert.All(Enumerable.Range(0, town.ObjectCount), i => Assert.Equal(town.ObjectName(i), layer.ObjectName(i)));
    }
}
