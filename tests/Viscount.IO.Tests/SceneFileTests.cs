using System.Text;
using Viscount.Tests.Support;

namespace Viscount.IO.Tests;

public class SceneFileTests
{
    private const string Line = """{"type":"LineString","coordinates":[[0.5,-1],[2,3],[4,1250.25]]}""";

    private static readonly Segment[] Clean = [new(0.5, -1, 2, 3), new(2, 3, 4, 1250.25)];

    [Theory]
    [InlineData("x1,y1,x2,y2\n0.5,-1,2,3\n2,3,4,1250.25\n")]
    [InlineData("0.5,-1,2,3\r2,3,4,1250.25")]
    [InlineData("Walls of the east wing\r\n,,,\r\nX1, Y1, X2, Y2,\r\n\r\n0.5, -1, 2, 3,\r\n,,,\r\n2,3,4,1250.25,\r\n")]
    [InlineData("sep=;\nx1;y1;x2;y2\n0,5;-1;2;3\n2;3;4;1.250,25\n")]
    [InlineData("0,5\t\u22121\t2\t3\n2\t3\t4\t1 250,25\n")]
    [InlineData("# x1 y1 x2 y2\n  0.5  -1 2   3 \n# a note\n2 3 4 1.25025e3\n")]
    [InlineData(
        "\"note\",\"End Y\",\"end_x\",\"start_x\",\"Start Y (m)\"\n\"a,\n\"\"b\",\"3\",2,.5,-1\n"
            + "c,\"1,250.25\",4,2,3\n")]
    [InlineData("lon1,lat1,lon2,lat2\n0.5,-1,2,3\n\uFEFFlon1,lat1,lon2,lat2\n2,3,4,1250.25\n")]
    [InlineData("id,WKT\n7,\"LINESTRING Z (0.5 -1 9,2 3 9,4 1250.25 9)\"\n")]
    [InlineData("SRID=4326;linestringm(0.5 -1 0,\n 2 3 0, 4 1250.25 0)")]
    [InlineData(
        "POINT EMPTY\nGEOMETRYCOLLECTION (POINT (1 1), MULTILINESTRING (EMPTY, (0.5 -1, 2 3)), LINESTRING (2 3, 4 "
            + "1250.25))")]
    [InlineData("POLYGON ((0.5 -1, 2 3, 4 1250.25))")]
    [InlineData(Line)]
    [InlineData(
        """{"type":"FeatureCollection","geometry":{"type":"LineString","coordinates":[[7,7],[8,8]]},"features":["""
            + Line + "]}")]
    [InlineData(
        """{"features":[{"geometry":{"coordinates":[[[0.5,-1,7],[2,3,7],[4,1250.25,7]]],"type":"Polygon"},"""
            + """ "type":"Feature"}],"bbox":[0,0,1,1],"type":"FeatureCollection"}""")]
    [InlineData(
        "\u001E{\"type\":\"Feature\",\"geometry\":null}\n\u001E{\"type\":\"GeometryCollection\",\"geometries\":[" + Line
            + "]}\n")]
    public void FilesAsPeopleSaveThemReadLikeCleanOnes(string text)
    {
        Encoding[] encodings =
        [
            new UTF8Encoding(false),
            Encoding.UTF8,
            Encoding.Unicode,
            Encoding.BigEndianUnicode,
            new UnicodeEncoding(false, false),
            Encoding.UTF32,
        ];
        Assert.All(encodings, encoding =>
            Assert.Equal(
                Clean,
                SceneFile.Read(
                    Texts.Trickle([.. encoding.GetPreamble(), .. encoding.GetBytes(text)])).Segments.ToArray()));
    }

    [Theory]
    [InlineData("x1,y1,x2,y2\r\n\r\n0,0,1\r\n", "line 3: the row has only 3")]
    [InlineData("0,0,1\n0,0,1,1\n", "line 1: the row has only 3")]
    [InlineData("0,0,1,one\n0,0,1,1\n", "line 1: in y2, \"one\" is not a number")]
    [InlineData("0,0,1,1\n#N/A,0,1,1\n", "line 2: in x1")]
    [InlineData("0,0,1,NaN\n", "line 1: in y2, \"NaN\" is not a finite")]
    [InlineData("0,0,1,1\n0,,1,1\n", "line 2: y1 is empty")]
    [InlineData("0,0,1,1e151\n", "past the limit of 1e150")]
    [InlineData("a,b,c,d\n0,0,1,1\n", "line 1: \"a,b,c,d\" is neither")]
    [InlineData("0,0,0,1,1,1\n", "add a header")]
    [InlineData("x1,y1,x2,y2\n0,5,0,1,1\n", "line 2: the row has 5 columns")]
    [InlineData("x1,y1,x2,y2,X1\n", "two columns")]
    [InlineData("0\t0\t1\t1,250\n", "could be 1250 or 1.25")]
    [InlineData("0,5;0;1;1.250\n", "could be 1.25 or 1250")]
    [InlineData("x1,y1,x2,y2\n0,0,1,\"1\n", "line 2: a quote")]
    [InlineData("POINT (0 0)\nLINESTRING (0 0, 1", "line 2: the WKT stops")]
    [InlineData("LINESTRING (0 0, 1 1 2 2)", "check the commas")]
    [InlineData("CIRCULARSTRING (0 0, 1 1, 2 0, 3 3)", "odd number of vertices, not 4")]
    [InlineData("{\"features\":[" + Line + ",\n{\"type\":", "feature 1, line 2: the JSON stops")]
    [InlineData("{\"features\":[" + Line, "cut off")]
    [InlineData("""{"type":"LineString","coordinates":[[0,0],[NaN,1]]}""", "no NaN")]
    [InlineData("""{"type":"LineString","coordinates":[[0,0],[1e999,1]]}""", "feature 0: \"1e999\" is past")]
    [InlineData("""{"type":"Polygon","coordinates":[[0,0],[1,1]]}""", "nest 3 deep")]
    [InlineData("""{"type":"Topology"}""", "not a GeoJSON type")]
    [InlineData("""{"format":0.3,"line_of_sight":[]}""", "Format = Vtt")]
    [InlineData("PK\u0003\u0004", "compressed")]
    public void BadInputIsNamedByPlaceAndCause(string text, string expected) =>
        Texts.Refused(expected, () => Texts.Scene(text));

    [Theory]
    [InlineData("GEOMETRYCOLLECTION(")]
    [InlineData("{\"geometry\":")]
    public void NestingPastTheLimitIsRefused(string opening) =>
        Texts.Refused("limit of 64", () => Texts.Scene(string.Concat(Enumerable.Repeat(opening, 10_000))));

    [Fact]
    public void SkippedFeaturesKeepTheirPositionsAndShareOneWarning()
    {
        List<string> warnings = [];
        var scene = Texts.Scene(
            "LINESTRING (0 0, 0 0)\nPOINT (1 1)\nPOLYGON EMPTY\nLINESTRING (0 0, 1 0, 1 1)", warnings: warnings);
        Assert.Equal(["0", "3", "3"], Texts.Names(scene));
        Assert.Equal(2, scene.ObjectCount);
        Assert.Equal(["f: skipped 2 features with no lines (the first is line 2)."], warnings);
    }

    [Fact]
    public void RowsOfOneNameAreOneObjectButFeaturesOfOneNameAreNot()
    {
        var rows = Texts.Scene("0,0,1,1,a\n0,0,1,2,b\n0,0,1,3,a\n");
        Assert.Equal([0, 1, 0], Enumerable.Range(0, 3).Select(rows.ObjectOf));
        string feature = $$"""{"type":"Feature","id":7,"properties":{"n":"\u00e9"},"geometry":{{Line}}}""";
        Assert.Equal(2, Texts.Scene(feature + feature, "n").ObjectCount);
        Assert.Equal(["é", "é"], Texts.Names(Texts.Scene(feature, "n")));
        Assert.Equal(["7", "7"], Texts.Names(Texts.Scene(feature, "id")));
        Assert.Contains(
            "\"n\"",
            Assert.Throws<InputException>(() => Texts.Scene(feature, "name")).Message,
            StringComparison.Ordinal);
    }

    [Fact]
    public void AWindowsCodePageIsReadWithAWarning()
    {
        List<string> warnings = [];
        var scene = SceneFile.Read(Texts.Trickle([.. "0,0,1,1,Caf"u8, 0xE9]), new() { Warning = warnings.Add });
        Assert.Equal("Café", scene.ObjectName(0));
        Assert.Contains("Windows-1252", Assert.Single(warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("barnsbury.dxf", 1100)]
    [InlineData("litch-tomb.dd2vtt", 168 + 5)]
    [InlineData("uvtt2fgu-sample.dd2vtt", 7 + 59 + 1)]
    public void RealFilesHaveTheirKnownSegments(string name, int segments) =>
        Assert.Equal(segments, SceneFile.Read(Shared.File($"scenes/{name}")).Segments.Length);

    [Fact]
    public void AnInchMarkIsNoQuote() =>
        Assert.Equal(
            ["6\" pipe", "wall", "8\" pipe"],
            Texts.Names(Texts.Scene("0,0,1,1,6\" pipe\n0,0,2,2,wall\n0,0,3,3,8\" pipe\n")));

    [Fact]
    public void HalfOfASurrogatePairIsWrittenAsTheReplacementCharacter()
    {
        using var stream = new MemoryStream();
        SceneFile.Write(Scene.WithObjects([Clean[0]], [0], ["a\uD800"]), stream, FileFormat.GeoJson);
        Assert.Equal(
            "a\uFFFD", SceneFile.Read(new MemoryStream(stream.ToArray()), new() { IdField = "object" }).ObjectName(0));
    }

    [Fact]
    public void AFormatThatIsOnlyReadIsNotWritten() => Assert.Contains(
        "only as CSV",
        Assert.Throws<ArgumentOutOfRangeException>(
            () => SceneFile.Write(new Scene(Clean), Stream.Null, FileFormat.Dxf)).Message, StringComparison.Ordinal);

    [Fact]
    public void ANumberJustPastHalfwayRoundsUp() =>
        Assert.Equal(9007199254740994, Texts.Scene("9007199254740993.00000000000000000000001,0,0,0").Segments[0].A.X);

    [Theory]
    [InlineData("s.csv")]
    [InlineData("s.geojson")]
    [InlineData("s.wkt")]
    public void AWrittenSceneReadsBackBitForBit(string name)
    {
        var random = new Random(1);
        double Any() => Math.ScaleB(random.NextDouble() - 0.5, random.Next(-1074, 490));
        Segment[] segments =
        [
            new(-0.0, 1, 2, 0.0),
            new(2, -0.0, 1e150, 5e-324),
            .. Enumerable.Range(0, 5998).Select(_ => new Segment(Any(), Any(), Any(), Any())),
        ];
        var scene =
            Scene.WithObjects(segments, Enumerable.Range(0, 6000).Select(i => i < 5000 ? 0 : 1), ["a \"b\",\nc", "é"]);
        using var folder = new Folder();
        SceneFile.Write(scene, folder.PathOf(name));
        var read = SceneFile.Read(folder.PathOf(name), new() { IdField = name == "s.geojson" ? "object" : null });
        Assert.Equal(segments.Select(s => s.ToString()), read.Segments.ToArray().Select(s => s.ToString()));
        Assert.Equal(name == "s.wkt" ? "0" : scene.ObjectName(0), read.ObjectName(0));
        Assert.Equal([name], folder.Names);
    }
}
