using System.Text;

namespace Viscount.IO.Tests;

public class DxfTests
{
    private const string Line = "0 LINE 10 1 20 2 11 3 21 2";
    private const string Block = $"0 BLOCK 2 B 10 1 20 2 {Line} 0 ENDBLK";

    [Theory]
    [InlineData("0 LINE 10 1,5 20 2 30 9 11 3 21 4 230 -1", 1.5, 2, 3, 4)]
    [InlineData("0 LWPOLYLINE 10 1 20 2 10 3 20 4 230 -1", -1, 2, -3, 4)]
    [InlineData("0 LWPOLYLINE 38 7 10 1 20 2 10 3 20 4 210 1 220 0 230 0", 7, 1, 7, 3)]
    [InlineData(
        "0 POLYLINE 70 8 230 -1 0 VERTEX 10 1 20 2 0 VERTEX 70 16 10 9 20 9 0 VERTEX 10 3 20 4 42 1 0 SEQEND",
        1,
        2,
        3,
        4)]
    [InlineData("0 INSERT 2 b 10 0 20 0 50 90", 0, 0, 0, 2)]
    [InlineData("0 INSERT 2 B 10 5 20 6 41 -2 50 -450", 5, 6, 5, 10)]
    [InlineData("0 INSERT 2 B 10 5 20 6 230 -1", -5, 6, -7, 6)]
    [InlineData("0 INSERT 2 Outer 10 0.1 20 0 42 3 50 90", 0.1, 0, -5.9, 0)]
    public void EntitiesLandExactlyWhereTheirCoordinateSystemsPutThem(
        string entity, double x1, double y1, double x2, double y2) =>
        Assert.Equal(
            [new Segment(x1, y1, x2, y2)],
            Read(
                entity, $"0 BLOCK 2 Outer 10 7 20 7 0 INSERT 2 B 10 7 20 7 50 90 0 ENDBLK {Block}").Segments.ToArray());

    [Fact]
    public void AnArrayTurnsWithItsBlockButIsNotScaled() =>
        Assert.Equal(
            [new(0, 0, 0, 4), new(0, 10, 0, 14), new(-5, 0, -5, 4), new Segment(-5, 10, -5, 14)],
            Read("0 INSERT 2 B 41 2 50 90 70 2 71 2 44 10 45 5", Block).Segments.ToArray());

    [Theory]
    [InlineData("0 LWPOLYLINE 70 1 10 0 20 0 10 1 20 0 10 1 20 1")]
    [InlineData("0 LWPOLYLINE 70 129 10 0 20 0 10 1 20 0 10 1 20 1 10 0 20 0")]
    [InlineData("0 POLYLINE 70 1 0 VERTEX 10 0 20 0 0 VERTEX 10 1 20 0 0 VERTEX 10 1 20 1 0 SEQEND")]
    public void AClosedPolylineIsClosedOnce(string entity) =>
        Assert.Equal([new(0, 0, 1, 0), new(1, 0, 1, 1), new Segment(1, 1, 0, 0)], Read(entity).Segments.ToArray());

    [Theory]
    [InlineData("0 LWPOLYLINE 10 5 20 0 42 1 10 -5 20 0", 36, 5, 0, -5, 0, 1)]
    [InlineData("0 LWPOLYLINE 10 -3 20 4 42 -3 10 -3 20 -4", 58, -3, 4, -3, -4, -1, 7.0 / 3)]
    [InlineData("0 POLYLINE 0 VERTEX 10 3 20 4 42 -0.5 0 VERTEX 10 3 20 -4 0 SEQEND", 22, 3, 4, 3, -4, -1)]
    [InlineData("0 ARC 10 0 20 0 40 5 50 270 51 90", 36, 0, -5, 0, 5, 1)]
    [InlineData("0 ARC 10 0 20 0 40 5 50 0 51 90 230 -1", 18, -5, 0, 0, 5, -1)]
    [InlineData("0 CIRCLE 10 0 20 0 40 5", 72, 5, 0, 5, 0, 1)]
    [InlineData("0 ELLIPSE 10 0 20 0 11 3 21 4 40 1 41 0 42 6.283185", 72, 3, 4, 3, 4, 1)]
    public void CurvesKeepTheirEndsAndTheTolerance(
        string entity, int chords, double x1, double y1, double x2, double y2, int turn, double centreX = 0)
    {
        var segments = Read(entity).Segments.ToArray();
        Assert.Equal((chords, new Point(x1, y1), new Point(x2, y2)), (segments.Length, segments[0].A, segments[^1].B));
        Assert.Equal(segments[1..].Select(s => s.A), segments[..^1].Select(s => s.B));
        double radius = double.Hypot(x1 - centreX, y1);
        Assert.All(segments, s =>
        {
            Assert.Equal(radius, double.Hypot(s.B.X - centreX, s.B.Y), 1e-12);
            Assert.InRange(double.Hypot(((s.A.X + s.B.X) / 2) - centreX, (s.A.Y + s.B.Y) / 2) / radius, 0.999, 1);
            Assert.Equal(turn, Math.Sign(((s.A.X - centreX) * s.B.Y) - (s.A.Y * (s.B.X - centreX))));
        });
    }

    [Fact]
    public void ASharedBulgeHasTheSamePointsInBothDirections() => Assert.Equal(
        Read("0 LWPOLYLINE 10 0.1 20 0.7 42 0.3 10 5.3 20 1.9").Segments.ToArray().Select(s => s.A),
        Read("0 LWPOLYLINE 10 5.3 20 1.9 42 -0.3 10 0.1 20 0.7").Segments.ToArray().Select(s => s.B).Reverse());

    [Theory]
    [InlineData("walls", null, "1")]
    [InlineData("Glass", "block", "B B")]
    [InlineData("0,Walls", "Handle", "A1 A2")]
    [InlineData(null, "layer", "0 0 Walls Walls")]
    public void LayerZeroInABlockTakesTheLayerOfItsInsert(string? layer, string? id, string names) => Assert.Equal(
        names.Split(' '),
        Texts.Names(Read(
            "0 INSERT 5 A1 2 B 0 INSERT 5 A2 8 Walls 2 B",
            $"0 BLOCK 2 B {Line} {Line} 8 Glass 0 ENDBLK",
            new() { Layer = layer, IdField = id })));

    [Fact]
    public void AnEntityWithoutTheFieldIsNamedByItsPositionInTheFile() =>
        Assert.Equal(
            ["B", "3"],
            Texts.Names(Read(
                $"0 TEXT {Line} 0 INSERT 8 Walls 2 B {Line} 8 Walls",
                Block,
                new() { Layer = "Walls", IdField = "block" })));

    [Fact]
    public void OneWarningCountsAllThatIsSkipped()
    {
        List<string> warnings = [];
        var scene = Read(
            $"0 TEXT {Line} 67 1 0 INSERT 2 None 0 POINT 10 0 20 0 {Line} 0 INSERT 2 T 0 INSERT 2 T",
            "0 BLOCK 2 T 0 TEXT 0 ENDBLK",
            new() { Name = "f", Warning = warnings.Add });
        Assert.Equal(["4"], Texts.Names(scene));
        Assert.Equal(
            ["f: skipped 5 items (TEXT: 2, INSERT of an undefined block: 1, POINT: 1, in paper space: 1)."], warnings);
    }

    [Fact]
    public void PointsAreObserversAlsoInBlocks() => Assert.Equal(
        [new(1, 2), new Point(11, 0)],
        ObserverFile.Read(Texts.Trickle(
            Drawing($"0 POINT 10 1 20 2 {Line} 0 INSERT 2 P 10 10", "0 BLOCK 2 P 0 POINT 10 1 20 0 0 ENDBLK"))));

    [Theory]
    [InlineData("AC1015", "ANSI_1251", 1251, "Стены", "Стены")]
    [InlineData("AC1015", "ANSI_936", 936, "墙", "墙")]
    [InlineData("AC1027", "ANSI_936", 65001, "墙", "墙")]
    [InlineData("AC1009", "dos850", 850, "Tür\\U+0416", "TürЖ")]
    public void NamesAreDecodedAsTheHeaderSays(string version, string header, int page, string written, string name)
    {
        string text = Lines($"0 SECTION 2 HEADER 9 $ACADVER 1 {version} 9 $DWGCODEPAGE 3 {header} 0 ENDSEC")
            + Drawing($"{Line} 8 {written}", "");
        byte[] bytes = (CodePagesEncodingProvider.Instance.GetEncoding(page) ?? Encoding.UTF8).GetBytes(text);
        Assert.Equal([name], Texts.Names(SceneFile.Read(Texts.Trickle(bytes), new() { IdField = "layer" })));
    }

    [Theory]
    [InlineData("0 INSERT 2 B 70 32767 71 32767", Block, null, "blocks expand past the limit")]
    [InlineData(
        "0 INSERT 2 B 70 3000 71 3000 0 INSERT 2 B 70 3000 71 3000", Block, null, "blocks expand past the limit")]
    [InlineData(
        "0 INSERT 2 A",
        "0 BLOCK 2 A 0 INSERT 2 C 0 ENDBLK 0 BLOCK 2 C 0 INSERT 2 A 0 ENDBLK",
        null,
        "\"A\" contains itself")]
    [InlineData($"{Line} 8 Walls {Line}", "", "Wall", "choose from \"0\", \"Walls\"")]
    [InlineData("0 LINE 10 1 20 2 11 3", "", null, "line 12: the LINE lacks a value with the group code 21")]
    [InlineData("0 LINE 10 NaN", "", null, "line 14: \"NaN\" is not a finite number")]
    [InlineData("0 INSERT 2 B 41 1e150", Block, null, "past the limit of 1e150")]
    public void BadDrawingsAreRefusedWithTheCause(string entities, string blocks, string? layer, string cause) =>
        Texts.Refused(cause, () => Read(entities, blocks, new() { Layer = layer }));

    [Fact]
    public void BlocksNestToTheLimitAndEmptyOnesCostNothing()
    {
        static Scene Nest(int depth, string leaf, string array) => Read(
            $"0 INSERT 2 B{depth}",
            $"0 BLOCK 2 B1 {leaf} 0 ENDBLK "
                + string.Join(
                    ' ',
                    Enumerable.Range(2, depth - 1)
                        .Select(i => $"0 BLOCK 2 B{i} 0 INSERT 2 B{i - 1} {array} 0 ENDBLK")));
        Assert.Equal(1, Nest(64, Line, "").Segments.Length);
        Assert.Equal(0, Nest(64, "0 TEXT", "70 30000").Segments.Length);
        Texts.Refused("limit of 64", () => Nest(65, Line, ""));
    }

    [Theory]
    [InlineData("AutoCAD Binary DXF\r\n\u001A\0\0", "binary DXF")]
    [InlineData("AC1032\0\0\0\0\0", "DWG")]
    [InlineData("0\nSECTION\n2\nENTITIES\n0\nLINE\n10\n1\n20\n1\n11\n2\n21\n2", "cut off")]
    public void OtherFilesAreRefusedByName(string text, string cause) =>
        Texts.Refused(cause, () => SceneFile.Read(new MemoryStream(Encoding.UTF8.GetBytes(text))));

    internal static string Lines(string groups) =>
        string.Concat(groups.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => $"{word}\r\n"));

    internal static string Drawing(string entities, string blocks) =>
        Lines($"0 SECTION 2 BLOCKS {blocks} 0 ENDSEC 0 SECTION 2 ENTITIES {entities} 0 ENDSEC 0 EOF");

    internal static Scene Read(string entities, string blocks = "", ReadOptions? options = null) =>
        SceneFile.Read(Texts.Trickle(Drawing(entities, blocks)), options);
}
