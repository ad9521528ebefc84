using static Viscount.IO.Tests.DxfTests;

namespace Viscount.IO.Tests;

/// <summary>A drawing is read as CAD shows it: layers, clipped blocks, splines and hatches.</summary>
public class DxfDisplayTests
{
    private const string Line = "0 LINE 10 0 20 0 11 1 21 0";
    private const string Identity = "40 1 40 0 40 0 40 0 40 0 40 1 40 0 40 0 40 0 40 0 40 1 40 0";
    private const string Unmoved = $"{Identity} {Identity}";
    private const string Clipped = "0 INSERT 102 {ACAD_XDICTIONARY 360 D1 102 } 2 W";
    private const string Wall = "0 BLOCK 2 W 0 LINE 10 0 20 0 11 8 21 0 0 POINT 10 1 20 0 0 POINT 10 3 20 0 0 ENDBLK";
    private const string Inversion = "360 D3 0 DICTIONARY 5 D3 3 ACAD_XREC_ROUNDTRIP 360 E 0 XRECORD 5 E "
        + "102 ACAD_INVERTEDCLIP_ROUNDTRIP 10 2 20 -1 10 4 20 1 102 ACAD_INVERTEDCLIP_ROUNDTRIP_COMPARE 10 9 20 9";

    private const string Square = "0 HATCH 10 0 20 0 91 1 92 2 72 0 73 0 93 4 10 0 20 0 10 1 20 0 10 1 20 1 10 0 20 1 "
        + "97 0 75 0 76 1 98 1 10 7 20 7";

    private const string Quarter = "40 0 40 0 40 0 40 1 40 1 40 1 10 5 20 0 10 5 20 5 10 0 20 5";
    private const string Fitted = "0 SPLINE 71 3 11 5 21 -30 11 8 21 0 11 5 21 30";
    private const string Layers = "0 SECTION 2 TABLES 0 TABLE 2 LAYER 0 LAYER 2 Frozen 70 1 62 7 0 LAYER 2 Off 70 0 "
        + "62 -7 0 LAYER 2 Locked 70 6 62 7";

    /// <summary>A drawing with everything that these tests cover, for damaging.</summary>
    internal static string Sample => Lines($"{Layers} 0 ENDSEC") + WithFilter(
        $"{Clipped} {Fitted} 12 1 22 1 {Fitted} 70 1 0 SPLINE 71 2 {Quarter} 41 1 41 0.7 41 1 {Square} {Line} 8 Off "
            + $"0 HATCH 92 1 72 4 94 2 {Quarter} 72 2 10 0 20 0 40 5 50 90 51 180 73 1 "
            + "72 3 10 0 20 0 11 5 21 0 40 0.5 50 180 51 270 73 0 72 1 10 0 20 2 11 5 21 0 75 0",
        Wall,
        $"10 2 20 -1 10 4 20 1 {Unmoved} {Inversion}");

    [Theory]
    [InlineData($"{Line} 8 FROZEN {Line} 8 off {Line} 8 Locked", null, "2")]
    [InlineData($"{Line} 8 Frozen {Line} 8 Off {Line} 8 Locked", "frozen,Off", "0 1")]
    [InlineData("0 INSERT 2 B 8 Frozen 0 INSERT 2 B 8 Off 0 INSERT 2 B 8 Locked", null, "1 2 2")]
    [InlineData("0 INSERT 2 B 8 Frozen 0 INSERT 2 B 8 Off", "Walls", "1")]
    [InlineData("0 INSERT 2 B 8 Frozen 0 INSERT 2 B 8 Off", "Walls,Frozen", "0 0 0 1 1")]
    [InlineData("0 INSERT 2 Outer 8 Frozen 0 INSERT 2 Outer 8 Off 0 INSERT 2 Outer", null, "1 2 2")]
    [InlineData("0 INSERT 2 B 60 1 0 INSERT 2 B", null, "1 1")]
    [InlineData($"{Line} 0 INSERT 2 B 8 Locked", null, "1 1", "0 LAYER 2 0 70 1")]
    public void AFrozenInsertHidesItsBlockAndOneSwitchedOffOnlyLayerZero(
        string entities, string? layer, string names, string more = "")
    {
        string blocks = $"0 BLOCK 2 B {Line} {Line} 8 Walls {Line} 8 Frozen {Line} 8 Walls 60 1 0 ENDBLK "
            + "0 BLOCK 2 Outer 0 INSERT 2 B 0 INSERT 2 B 8 Frozen 0 ENDBLK";
        string text = Lines($"{Layers} {more} 0 ENDSEC") + Drawing(entities, blocks);
        Assert.Equal(names.Split(' '), Texts.Names(SceneFile.Read(Texts.Trickle(text), new() { Layer = layer })));
    }

    [Fact]
    public void HiddenLayersAreNamedInAWarning()
    {
        List<string> warnings = [];
        Texts.Scene(Lines($"{Layers} 0 ENDSEC") + Drawing($"{Line} {Line} 8 Off {Line} 8 Frozen", ""), null, warnings);
        Assert.Contains("(\"Frozen\", \"Off\"); name such layers with Layer", Assert.Single(warnings));
    }

    [Theory]
    [InlineData("", $"10 2 20 -1 10 4 20 1 {Unmoved}", "2 4")]
    [InlineData("", $"10 2 20 -1 10 4 20 1 71 0 {Unmoved}", "0 8")]
    [InlineData("", $"10 2 20 -1 10 4 20 1 72 1 40 9 {Unmoved}", "2 4")]
    [InlineData("", $"10 2 20 0 10 4 20 1 {Unmoved}", "2 4")]
    [InlineData("", $"10 2 20 1 10 4 20 2 {Unmoved}", "")]
    [InlineData("", $"10 0 20 -1 10 2 20 1 10 4 20 -1 10 6 20 1 10 8 20 -1 {Unmoved}", "1 3 5 7")]
    [InlineData("", $"10 1 20 0 10 1 20 1 10 7 20 1 10 7 20 0 10 6 20 -1 10 4 20 0 10 2 20 -1 {Unmoved}", "1 7")]
    [InlineData("", $"10 -9 20 -9 10 9 20 9 {Unmoved} {Inversion}", "0 2 4 8")]
    [InlineData("10 100 20 0 41 -2", $"10 2 20 -1 10 4 20 1 {Unmoved}", "96 92")]
    [InlineData(
        "10 100 20 0 41 2",
        $"10 104 20 -1 10 108 20 1 40 0.5 40 0 40 0 40 -50 40 0 40 1 40 0 40 0 40 0 40 0 40 1 40 0 {Identity}",
        "104 108")]
    [InlineData(
        "", $"10 -1 20 3 10 1 20 5 {Identity} 40 0 40 -1 40 0 40 0 40 1 40 0 40 0 40 1 40 0 40 0 40 1 40 0", "2 4")]
    public void AClippedBlockKeepsWhatItsBoundaryShows(string placing, string filter, string xs) => Assert.Equal(
        xs,
        string.Join(
            ' ',
            Texts.Scene(WithFilter($"{Clipped} {placing}", Wall, filter)).Segments.ToArray()
                .SelectMany(s => new[] { s.A.X, s.B.X })));

    [Fact]
    public void ClippingAppliesInsideBlocksAndToPoints()
    {
        string text = WithFilter(
            "0 INSERT 2 O 10 10 20 5", $"{Wall} 0 BLOCK 2 O {Clipped} 0 ENDBLK", $"10 2 20 -1 10 4 20 1 {Unmoved}");
        Assert.Equal([new Segment(12, 5, 14, 5)], Texts.Scene(text).Segments.ToArray());
        Assert.Equal([new Point(13, 5)], ObserverFile.Read(Texts.Trickle(text)));
    }

    [Fact]
    public void ClippingPastTheLimitIsRefused()
    {
        string corners = string.Join(' ', Enumerable.Range(0, 6000).Select(i => $"10 {i} 20 {i % 2}"));
        string blocks = $"0 BLOCK 2 L {Line} 0 ENDBLK 0 BLOCK 2 W 0 INSERT 2 L 70 300 71 300 0 ENDBLK";
        Texts.Refused("pass the limit", () => Texts.Scene(WithFilter(Clipped, blocks, $"{corners} {Unmoved}")));
    }

    [Theory]
    [InlineData($"0 SPLINE 71 2 {Quarter} 41 1 41 0.7071067811865476 41 1")]
    [InlineData($"0 HATCH 92 0 72 4 94 2 {Quarter} 42 2 42 1.4142135623730951 42 2")]
    public void AWeightedSplineFollowsItsCircle(string entity)
    {
        var segments = Read(entity).Segments.ToArray();
        Assert.Equal((new Point(5, 0), new Point(0, 5)), (segments[0].A, segments[^1].B));
        Assert.All(segments, s => Assert.Equal(5, double.Hypot(s.B.X, s.B.Y), 1e-12));
        Assert.All(segments, s => Assert.InRange(double.Hypot(s.A.X + s.B.X, s.A.Y + s.B.Y) / 10, 0.999, 1));
    }

    /// <summary>With x at the means of the knots and y at their products, a quadratic spline is y = x².</summary>
    [Fact]
    public void UnevenKnotsGiveTheirPolynomial()
    {
        var segments = Read("0 SPLINE 71 2 40 -2 40 -1 40 0 40 1 40 3 40 4 40 9 10 -0.5 20 0 10 0.5 20 0 10 2 20 3 "
            + "10 3.5 20 12").Segments.ToArray();
        Assert.Equal((0, 3), (segments[0].A.X, Math.Round(segments[^1].B.X, 12)));
        Assert.All(segments, s => Assert.Equal(s.B.X * s.B.X, s.B.Y, 1e-12));
    }

    /// <summary>The natural cubic through the three points is x = 8 - 4.5 u² + 1.5 u³, with u = |y| / 30.</summary>
    [Fact]
    public void FitPointsGiveTheNaturalCubic()
    {
        var segments = Read(Fitted).Segments.ToArray();
        Assert.InRange(segments.Length, 4, 16);
        Assert.Contains(new Point(8, 0), segments.Select(s => s.B));
        static double X(double u) => 8 - (4.5 * u * u) + (1.5 * u * u * u);
        Assert.All(segments, s => Assert.Equal(X(Math.Abs(s.B.Y) / 30), s.B.X, 1e-12));
    }

    [Fact]
    public void AFittedSplineFollowsItsEndTangents()
    {
        var segments = Read($"{Fitted} 12 -2 22 0 13 1 23 0").Segments.ToArray();
        Assert.All([segments[0], segments[^1]], s => Assert.InRange((s.B.Y - s.A.Y) / (s.B.X - s.A.X), -0.05, 0.05));
        Assert.True(segments[0].B.X < 5 && segments[^1].A.X < 5);
    }

    [Theory]
    [InlineData("0 SPLINE 70 1 11 5 21 0 11 0 21 5 11 -5 21 0 11 0 21 -5", 76.25)]
    [InlineData("0 HATCH 92 2 72 1 10 5 20 0 42 1 10 -5 20 0 42 0", 12.5 * Math.PI)]
    [InlineData("0 HATCH 92 1 72 2 10 0 20 0 40 5 50 0 51 360 73 0", -25 * Math.PI)]
    [InlineData(
        "0 HATCH 92 1 72 2 10 0 20 0 40 5 50 306.8699 51 413.1301 73 0 72 1 10 3 20 -4 11 3 21 4", -11.1824)]
    [InlineData(
        "0 HATCH 92 1 72 1 10 0 20 0 11 10 21 0 72 3 10 0 20 0 11 10 21 0 40 0.75 50 0 51 45 73 1 "
            + "72 1 10 6 20 6 11 0 21 0",
        34.7736)]
    [InlineData($"{Square} 230 -1", -1)]
    [InlineData("0 ELLIPSE 10 0 20 0 11 2 21 0 40 0.5 41 0 42 6.28319", Math.Tau)]
    [InlineData("0 ELLIPSE 10 0 20 0 11 2 21 0 40 0.5 41 0 42 6.28", Math.Tau)]
    [InlineData("0 ELLIPSE 10 0 20 0 11 2 21 0 40 0.5 41 -3.142 42 3.142", Math.Tau)]
    [InlineData("0 ARC 10 0 20 0 40 1 50 90 51 450.0001", Math.PI)]
    public void OutlinesCloseExactlyAroundTheirAreas(string entity, double area)
    {
        var segments = Read(entity).Segments.ToArray();
        Assert.Equal(segments[1..].Append(segments[0]).Select(s => s.A), segments.Select(s => s.B));
        Assert.InRange(segments.Sum(s => (s.A.X * s.B.Y) - (s.A.Y * s.B.X)) / 2 / area, 0.995, 1.000001);
    }

    [Theory]
    [InlineData($"{Square} 0 TEXT {Line} 60 1", false, "0 0 0 0")]
    [InlineData($"{Square} {Line}", false, "1")]
    [InlineData($"{Square} {Line}", true, "0 0 0 0 1")]
    [InlineData($"0 HATCH 92 1 72 9 10 NaN {Line}", false, "1")]
    public void HatchesAreReadOnRequestOrWhereNothingElseIs(string entities, bool hatches, string names) =>
        Assert.Equal(names.Split(' '), Texts.Names(Read(entities, "", new() { Hatches = hatches })));

    [Fact]
    public void AskingAnotherFormatForHatchesOrLightsGivesAWarning()
    {
        List<string> warnings = [];
        SceneFile.Read(Texts.Trickle("0,0,1,1"), new() { Name = "f", Hatches = true, Warning = warnings.Add });
        _ = ObserverFile.Read(Texts.Trickle("0,0"), new() { Name = "f", LightRanges = true, Warning = warnings.Add })
            .ToList();
        Assert.Equal(
            [
                "f: only a DXF drawing has hatches, so none is read.",
                "f: only a Universal VTT map has lights, so no light's range is applied.",
            ],
            warnings);
    }

    [Theory]
    [InlineData("0 HATCH 92 1 72 9", "line 12: the HATCH has an edge that is no line")]
    [InlineData($"0 SPLINE 71 2 {Quarter} 40 0", "the SPLINE has knots that do not suit")]
    [InlineData($"0 SPLINE 71 2 {Quarter} 41 1 41 0 41 1", "a weight above 0")]
    [InlineData($"0 SPLINE 71 99 {Quarter}", "the degree 99")]
    [InlineData("0 SPLINE 11 NaN", "is not a finite number")]
    public void DamagedCurvesAreRefusedWithTheCause(string entity, string cause) =>
        Texts.Refused(cause, () => Read(entity));

    private static string WithFilter(string entities, string blocks, string filter) => Lines(
        $"0 SECTION 2 BLOCKS {blocks} 0 ENDSEC 0 SECTION 2 ENTITIES {entities} 0 ENDSEC 0 SECTION 2 OBJECTS "
            + "0 DICTIONARY 5 D1 3 ACAD_FILTER 360 D2 3 OTHER 360 A 0 DICTIONARY 5 D2 3 SPATIAL 360 F "
            + $"0 SPATIAL_FILTER 5 F {filter} 0 ENDSEC 0 EOF");
}
