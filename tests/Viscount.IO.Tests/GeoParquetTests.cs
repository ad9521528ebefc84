using Viscount.Tests.Support;

namespace Viscount.IO.Tests;

/// <summary>Files that GeoPandas wrote; Fixtures/parquet.py makes them.</summary>
public sealed class GeoParquetTests
{
    public static string PathOf(string name) => Path.Combine(Shared.Root, "tests/Viscount.IO.Tests/Fixtures", name);

    [Theory]
    [InlineData("wkb-zstd.parquet")]
    [InlineData("wkb-plain.parquet")]
    [InlineData("geoarrow.parquet")]
    public void EveryEncodingGivesTheSameBuildings(string name)
    {
        var scene = SceneFile.Read(
            PathOf(name), new() { IdField = "name", HeightField = "height", DefaultHeight = new(4) });
        Assert.Equal(["yard", "twins", "shed"], Texts.Names(scene).Distinct());
        Assert.Equal([12.5, 12.5, 4, 4, 3], scene.Heights.ToArray().Where((_, s) => s % 4 == 0));
        Assert.Equal((new Bounds(0, 0, 31, 9), "EPSG:28992"), (scene.Bounds, scene.CoordinateSystem));
    }

    [Fact]
    public void AStreamIsKnownByItsFirstBytes() =>
        Assert.Equal(3, SceneFile.Read(Texts.Trickle(File.ReadAllBytes(PathOf("geoarrow.parquet")))).ObjectCount);

    [Fact]
    public void AnUnknownFieldIsRefusedWithTheOthers() =>
        Texts.Refused("\"name\"", () => SceneFile.Read(PathOf("wkb-zstd.parquet"), new() { IdField = "title" }));
}
