using System.Text;
using Viscount.IO.Features;
using Viscount.IO.Osm;
using Viscount.IO.Reading;
using static Viscount.IO.Tests.GisSamples;
using static Viscount.IO.Tests.OsmSamples;
using static Viscount.IO.Tests.Texts;

namespace Viscount.IO.Tests;

public sealed class OsmTests
{
    private readonly List<string> _warnings = [];

    [Theory]
    [InlineData("xml")]
    [InlineData("json")]
    [InlineData("pbf")]
    [InlineData("raw")]
    [InlineData("unsorted")]
    [InlineData("negative")]
    [InlineData("twice")]
    [InlineData("utf-16")]
    public void EveryEncodingGivesTheSameBuildingsGzippedOrNot(string kind)
    {
        byte[] bytes = kind switch
        {
            "pbf" or "raw" => Pbf(packed: kind == "pbf"),
            "utf-16" => Encoding.Unicode.GetBytes($"\r\n{Xml}"),
            _ => Encoding.UTF8.GetBytes(kind switch
            {
                "json" => OsmSamples.Json,
                "unsorted" => $"<osm>{Relations}{Ways}{string.Concat(Nodes.Split('\n').Reverse())}</osm>",
                "negative" => Xml.Replace("id=\"", "id=\"-", StringComparison.Ordinal)
                    .Replace("ref=\"", "ref=\"-", StringComparison.Ordinal),
                "twice" => $"<osm>{Nodes}{Ways}{Relations}{Nodes}{Ways}{Relations}</osm>",
                _ => Xml,
            }),
        };
        foreach (var format in new FileFormat?[] { null, FileFormat.Osm })
        {
            foreach (byte[] file in new[] { bytes, Gzip(bytes) })
            {
                var scene = SceneFile.Read(
                    Trickle(file), new() { Format = format, IdField = "building", Warning = _warnings.Add });
                Assert.Equal(Segments(Buildings), scene.Segments.ToArray());
                Assert.Equal(["yes", "hut"], Names(scene).Distinct());
                Assert.Equal((Units.Degrees, "EPSG:4326"), (scene.Units, scene.CoordinateSystem));
            }
        }

        Assert.Empty(_warnings);
    }

    [Fact]
    public void TagsAreFields()
    {
        using var reader = Readers.Open(new MemoryStream(Pbf(packed: true)), Content.Scene, null);
        reader.KeepsFields = true;
        Assert.True(reader.Next() && reader.Next());
        Assert.Equal(
            [new("id", "way/4"), new("osm_id", "4", IsJson: true), new("building", "hut"), new("name", "Hütte")],
            reader.Values);
    }

    [Theory]
    [InlineData("<node id=\"8\"", "<node id=\"80\"", 7, "way 4")]
    [InlineData("<node id=\"8\"", "<node action='delete' id=\"8\"", 7, "way 4")]
    [InlineData("<way id=\"3\"", "<way id=\"30\"", 6, "relation 1")]
    [InlineData("<member type=\"way\" ref=\"2\" role=\"\"/>", "", 8, "relation 1")]
    [InlineData("<nd ref=\"9\"/><nd ref=\"7\"/>", "<nd ref=\"9\"/>", 8, "way 4")]
    public void ACutBuildingKeepsItsKnownWallsWithOneNote(string old, string edit, int walls, string place)
    {
        var segments = Edited(old, edit).Segments.ToArray();
        Assert.Equal(walls, segments.Length);
        Assert.Subset(Segments(Buildings).ToHashSet(), segments.ToHashSet());
        Assert.Contains($"cuts short or leaves open ({place})", Assert.Single(_warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("<way id=\"4\"", "<way action='delete' id=\"4\"", "relation/1")]
    [InlineData("<relation id=\"1\"", "<relation visible='false' id=\"1\"", "way/4")]
    [InlineData("multipolygon", "building", "way/4")]
    [InlineData("<way id=\"1\">", "<way id=\"1\"><tag k='building' v='yes'/>", "relation/1 way/4")]
    [InlineData("<way id=\"3\">", "<way id=\"3\"><tag k='building' v='yes'/>", "relation/1 way/3 way/4")]
    [InlineData("</osm>", "<relation id='2'><member type='way' ref='4' role='outer'/>"
        + "<tag k='type' v='multipolygon'/></relation></osm>", "relation/1 relation/2")]
    [InlineData("</osm>", "<relation id='2'><member type='way' ref='4' role='outer'/>"
        + "<tag k='type' v='multipolygon'/><tag k='amenity' v='school'/></relation></osm>", "relation/1 way/4")]
    public void EachBuildingThatStandsIsOneObject(string old, string edit, string names)
    {
        Assert.Equal(names.Split(' '), Names(Edited(old, edit)).Distinct());
        Assert.Empty(_warnings);
    }

    [Theory]
    [InlineData("""{"elements":[{"type":"way","id":1,"geometry":[{"lat":1,"lon":1},{"lat":2,"lon":1},null]}]}""")]
    [InlineData("<osm><way id='1'><nd lat='1' lon='1'/><nd ref='5' lat='2' lon='1'/><nd/></way></osm>")]
    public void WithoutAnyTagsEveryWayIsRead(string text)
    {
        Assert.Equal(Segments(["LINESTRING (1 1, 1 2)"]), Scene(text, null, _warnings).Segments.ToArray());
        Assert.Contains("no way has tags", Assert.Single(_warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("<osm><remark> runtime error: timed out </remark></osm>")]
    [InlineData("""{"elements":[],"remark":"runtime error: timed out"}""")]
    public void AServersRemarkIsPassedOn(string text)
    {
        Scene(text, null, _warnings);
        Assert.Contains("\"runtime error: timed out\"", _warnings[0], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("</osm>", "", "damaged or cut off")]
    [InlineData("</osm>", "</osm><osm/>", "damaged or cut off")]
    [InlineData("lat=\"47.2\"", "lat=\"47,2\"", "line 4: the lat \"47,2\" is not a number")]
    [InlineData("lat=\"47.2\"", "lat=\"147\"", "line 4: a position is past")]
    [InlineData("ref=\"9\"", "ref=\"x\"", "the ref \"x\" is not a whole number")]
    [InlineData("</osm>", "<node id='8' lat='0' lon='0'/></osm>", "node 8: the file has it in two places")]
    [InlineData("<osm ", "<osmChange ", "list of changes")]
    [InlineData("<osm ", "<kml ", "this is KML")]
    [InlineData("<osm ", "<svg ", "XML of the kind \"svg\"")]
    public void BadXmlIsRefusedWithItsCause(string old, string edit, string reason) =>
        Refused(reason, () => Edited(old, edit));

    [Fact]
    public void BadJsonIsRefusedByItsElement() => Refused(
        "element 4: \"n/a\" is not a number",
        () => Scene(OsmSamples.Json.Replace("-1.1234567", "\"n/a\"", StringComparison.Ordinal)));

    [Fact]
    public void TheCountOfItemsIsLimited()
    {
        var data = new OsmData(new(null));
        data.Charge(OsmData.MaxItems - 1);
        data.AddNode(1, default);
        Assert.Contains(
            "limit of 100,000,000",
            Assert.Throws<InputException>(() => data.AddNode(2, default)).Message,
            StringComparison.Ordinal);
    }

    [Fact]
    public void EntitiesAreNotExpanded() => Refused(
        "undeclared entity",
        () => Scene("<!DOCTYPE osm [<!ENTITY a 'aa'><!ENTITY b '&a;&a;'>]><osm><way id='1' user='&b;'/></osm>"));

    [Fact]
    public void BadPbfIsRefusedWithItsCause()
    {
        static void Check(string reason, byte[] bytes) =>
            Refused(reason, () => SceneFile.Read(new MemoryStream(bytes)));
        byte[] header = Header("DenseNodes"), padding = Block("OSMData", Zlib(Field(9, new byte[30_000_000])));
        Check("cut off", Pbf(packed: true)[..^1]);
        Check("history file", Header("HistoricalInformation"));
        Check("needs the feature \"Other\"", Header("Other"));
        Check("Zstandard", [.. header, .. Block("OSMData", Field(7, [1]))]);
        Check("limit of 32 MiB", [.. header, .. Block("OSMData", Zlib(new byte[34_000_000]))]);
        Check("200 times its size", [.. header, .. padding, .. padding, .. padding]);
    }

    [Theory]
    [InlineData(true, 250_000_001, "limit of 250 MB")]
    [InlineData(false, 4_000_000_001, "limit of 4 GB")]
    public void AFilePastTheLimitIsRefusedByItsSize(bool isPbf, long size, string reason) => Refused(
        reason, () => SceneFile.Read(new LongStream(isPbf ? Pbf(packed: true) : Encoding.UTF8.GetBytes(Xml), size)));

    [Fact]
    public void RelationsCannotMultiplyAWayWithoutEnd()
    {
        string way = $"<way id='1'>{string.Concat(Enumerable.Repeat("<nd ref='1'/>", 2000))}</way>";
        var relations = Enumerable.Range(0, 1000).Select(id => $"<relation id='{id}'><member type='way' ref='1'/>"
            + "<tag k='type' v='multipolygon'/><tag k='building' v='yes'/></relation>");
        const string Node = "<node id='1' lon='1' lat='1'/>";
        byte[] bytes = Encoding.UTF8.GetBytes($"<osm>{Node}{way}{string.Concat(relations)}</osm>");
        Refused("use the same ways", () => SceneFile.Read(new MemoryStream(bytes)));
    }

    private Scene Edited(string old, string edit) =>
        Scene(Xml.Replace(old, edit, StringComparison.Ordinal), "id", _warnings);

    private sealed class LongStream(byte[] start, long length) : MemoryStream(start)
    {
        public override long Length => length;
    }
}
