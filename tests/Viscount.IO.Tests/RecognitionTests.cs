using System.Text;
using static Viscount.IO.Tests.GisSamples;
using static Viscount.IO.Tests.Texts;

namespace Viscount.IO.Tests;

/// <summary>Files that are packed, misnamed, or of a kind close to one that is read.</summary>
public sealed class RecognitionTests : IDisposable
{
    private const string Line = """{ "type": "LineString", "coordinates": [[0, 0], [1, 1]] }""";

    private readonly Folder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("a.csv.gz", $"{Line}\n{Line}\n", 2)]
    [InlineData("a.csv", $"\u001E{Line}\n", 1)]
    [InlineData("a.wkt", $"[\n{Line}\n]", 1)]
    [InlineData("a.osm", Line, 1)]
    [InlineData("a.json", OsmSamples.Xml, 9)]
    [InlineData("a.csv", "{id},x1,y1,x2,y2\n{7},0,0,1,1\n", 1)]
    public void AStartThatLeavesNoDoubtOverrulesTheExtension(string name, string text, int segments)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        File.WriteAllBytes(_folder.PathOf(name), name.EndsWith(".gz", StringComparison.Ordinal) ? Gzip(bytes) : bytes);
        Assert.Equal(segments, SceneFile.Read(_folder.PathOf(name)).Segments.Length);
    }

    [Fact]
    public void AGeoPackageIsReadFromZipAndGzip()
    {
        string path = GeoPackage(_folder, ("a", "POLYGON", Houses), ("b", "POINT", Stops));
        _folder.Write("metadata.json", "{}");
        foreach (byte[] packed in new[] { Zip(_folder), Gzip(File.ReadAllBytes(path)) })
        {
            Assert.Equal(Segments(Houses), SceneFile.Read(Trickle(packed), new() { Layer = "a" }).Segments.ToArray());
        }
    }

    [Fact]
    public void TheLayerChoosesAmongTheFilesOfAnArchive()
    {
        _folder.Write("line.geojson", Line);
        _folder.Write("town.osm", OsmSamples.Xml);
        byte[] zip = Zip(_folder);
        Refused("2 layers, \"line\", \"town\"", () => SceneFile.Read(Trickle(zip)));
        Assert.Equal(9, SceneFile.Read(Trickle(zip), new() { Layer = "town" }).Segments.Length);
    }

    [Theory]
    [InlineData("ST_MinX(g) = 20 AND ST_MaxX(g) = 31", 1)]
    [InlineData("ST_MinY(g) = 0 AND st_maxy(g) = 9", 0)]
    [InlineData("NOT ST_IsEmpty(g) AND ST_SRID(g) IS NOT NULL AND ST_MinX(NULL) IS NULL AND fid = 1", 1)]
    public void AViewMayCallTheStandardsFunctions(string condition, int house) =>
        Assert.Equal(Segments([Houses[house]]), View(condition).Segments.ToArray());

    [Theory]
    [InlineData("ST_Area(g) > 1", "only a GIS has (\"no such function: ST_Area\")")]
    [InlineData("ST_MinX(x'00') > 1", "damaged")]
    public void AViewThatCannotRunIsRefusedWithTheCause(string condition, string reason) =>
        Refused(reason, () => View(condition));

    [Fact]
    public void EsriJsonIsReadWithItsNamesAndSystem()
    {
        List<string> warnings = [];
        var scene = Scene(OsmSamples.Esri, "name", warnings);
        Assert.Equal(
            Segments(["MULTILINESTRING ((0 0, 0 1, 1 1, 0 0), (2 0, 2 1), (3 0, 3 1))"]), scene.Segments.ToArray());
        Assert.Equal(["a", "c"], Names(scene).Distinct());
        Assert.Equal((Units.Planar, "EPSG:3857"), (scene.Units, scene.CoordinateSystem));
        Assert.Contains("only some of the features", warnings[0], StringComparison.Ordinal);
    }

    [Fact]
    public void EsriPointsAreObservers() => Assert.Equal(
        [new Point(1, 2), new Point(3, 4)],
        ObserverFile.Read(Trickle("""{"features":[{"geometry":{"x":1,"y":2}},{"geometry":{"points":[[3,4]]}}]}""")));

    [Theory]
    [InlineData("""[{"name":"s","walls":[{"c":[0,0,100,0]}]}]""", "Foundry VTT scene")]
    [InlineData("""{"type":"Topology","objects":{},"arcs":[]}""", "TopoJSON")]
    [InlineData("""{"error":{"code":400}}""", "server's error")]
    [InlineData("""{"features":[{"geometry":{"curveRings":[]}}]}""", "with curves")]
    [InlineData("""{"transform":{"originPosition":"upperLeft"},"features":[]}""", "quantized")]
    public void OtherJsonIsRefusedByName(string text, string reason) => Refused(reason, () => Scene(text));

    [Fact]
    public void Bzip2IsRefusedByName() =>
        Refused("bzip2", () => SceneFile.Read(new MemoryStream("BZh91AY&SY.."u8.ToArray())));

    private Scene View(string condition)
    {
        string path = GeoPackage(_folder, ("a", "POLYGON", Houses));
        Execute(path, $"""
            CREATE VIEW v AS SELECT * FROM (SELECT fid, "the geom" AS g FROM a) WHERE {condition};
            INSERT INTO gpkg_geometry_columns VALUES ('v', 'g', 'POLYGON', 7);
            """);
        return SceneFile.Read(path, new() { Layer = "v" });
    }
}
