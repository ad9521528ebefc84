using System.Buffers.Binary;
using Viscount.IO.Features;
using Viscount.IO.Gis;
using static Viscount.IO.Tests.GisSamples;

namespace Viscount.IO.Tests;

/// <summary>Arcs in WKT and WKB, WKB as text, and the footprints of MultiPatches.</summary>
public class CurveTests
{
    /// <summary>PostGIS's text for SRID=4326;LINESTRING (1 0, 2 3).</summary>
    private const string Ewkb =
        "0102000020E610000002000000000000000000F03F000000000000000000000000000000400000000000000840";

    /// <summary>CIRCULARSTRING Z (0 0 0, 1 1 0, 2 0 0), big-endian, in ISO's form.</summary>
    internal const string ArcWkb = "00000003F000000003" + Zero + Zero + Zero + One + One + Zero + Two + Zero + Zero;

    private const string Zero = "0000000000000000", One = "3FF0000000000000", Two = "4000000000000000";

    [Theory]
    [InlineData("5 0, 0 5, -5 0", 36, 1)]
    [InlineData("5 0, 0 -5, -5 0", 36, -1)]
    [InlineData("5 0, -5 0, 5 0", 72, 1)]
    [InlineData("5 0, 4 3, 0 -5", 55, 1)]
    [InlineData("5 0, 0 5, -5 0, 0 -5, 5 0", 72, 1)]
    public void ArcsKeepTheirVerticesAndTheTolerance(string vertices, int chords, int turn)
    {
        var segments = Segments([$"CIRCULARSTRING ({vertices})"]);
        Assert.Equal(chords, segments.Length);
        Assert.Equal(segments[1..].Select(s => s.A), segments[..^1].Select(s => s.B));
        Assert.Subset(
            segments.Select(s => s.B).ToHashSet(), Segments([$"LINESTRING ({vertices})"]).Select(s => s.B).ToHashSet());
        Assert.All(segments, s =>
        {
            Assert.Equal(5, double.Hypot(s.B.X, s.B.Y), 1e-12);
            Assert.InRange(double.Hypot(s.A.X + s.B.X, s.A.Y + s.B.Y) / 10, 0.999, 1);
            Assert.Equal(turn, Math.Sign((s.A.X * s.B.Y) - (s.A.Y * s.B.X)));
        });
    }

    [Fact]
    public void ASharedArcHasTheSamePointsInBothDirections() => Assert.Equal(
        Segments(["CIRCULARSTRING (0.1 0.7, 2.2 3.3, 5.3 1.9)"]).Select(s => s.A),
        Segments(["CIRCULARSTRING (5.3 1.9, 2.2 3.3, 0.1 0.7)"]).Select(s => s.B).Reverse());

    [Theory]
    [InlineData("0 0, 1 1, 2 2")]
    [InlineData("0 0, 3 3, 2 2")]
    [InlineData("0 0, 0 0, 0 0")]
    public void AnArcThroughPointsInLineIsStraight(string vertices) =>
        Assert.Equal(Segments([$"LINESTRING ({vertices})"]), Segments([$"CIRCULARSTRING ({vertices})"]));

    [Fact]
    public void ArcsAndLinesJoinInACurvedPolygon() => Assert.Equal(
        Segments(["CIRCULARSTRING (0 0, 1 1, 2 0)", "LINESTRING (2 0, 0 0)"]),
        Segments(["MULTISURFACE (CURVEPOLYGON (COMPOUNDCURVE (CIRCULARSTRING (0 0, 1 1, 2 0), (2 0, 0 0))))"]));

    [Fact]
    public void ArcsInWkbAreThoseOfWkt() =>
        Assert.Equal(Segments(["CIRCULARSTRING (0 0, 1 1, 2 0)"]), Segments([ArcWkb]));

    [Theory]
    [InlineData($"id,geom\n1,{Ewkb}\n")]
    [InlineData($"id;wkb_geometry\r\n1;\"\\x{Ewkb}\"\r\n2;\r\n")]
    [InlineData($"0x{Ewkb}\n")]
    [InlineData(Ewkb)]
    public void HexadecimalWkbIsReadWithItsSrid(string text)
    {
        var scene = Texts.Scene(text.ToLowerInvariant());
        Assert.Equal([new Segment(1, 0, 2, 3)], scene.Segments.ToArray());
        Assert.Equal(("EPSG:4326", Units.Degrees), (scene.CoordinateSystem, scene.Units));
    }

    [Theory]
    [InlineData($"id,geom\n1,{Ewkb}0\n", "line 2: the geometry is damaged")]
    [InlineData($"id,geom\n1,{Ewkb}00\n", "line 2: the geometry is damaged")]
    [InlineData($"geom\nSRID=3857;POINT (1 1)\n{Ewkb}\n", "4326 here and 3857 before")]
    [InlineData("CIRCULARSTRING (0 0)", "odd number of vertices, not 1")]
    [InlineData("CIRCULARSTRING (0 0, 1e150 1e100, 1e149 0)", "past the limit of 1e150")]
    public void BadGeometriesAreRefusedWithTheCause(string text, string cause) =>
        Texts.Refused(cause, () => Texts.Scene(text));

    /// <summary>Each part is its type and then its vertices.</summary>
    [Theory]
    [InlineData("2 0 0 4 0 4 3 0 3 0 0", 4, 14)]
    [InlineData("0 0 0 4 0 0 3 4 3", 4, 14)]
    [InlineData("1 0 0 4 0 4 3 0 3", 4, 14)]
    [InlineData("5 0 0 4 0 4 3 0 3|5 0 0 0 3 4 3 4 0|0 0 0 0 0 4 0 4 0 4 3 4 3|5 2 0 2 3 2 3 2 0", 4, 14)]
    [InlineData("2 0 0 4 0 4 3 0 3|3 1 1 2 1 2 2 1 2", 8, 18)]
    [InlineData("4 0 0 4 0 4 3 0 3|5 1 1 2 1 2 2 1 2", 8, 18)]
    [InlineData("5 0 0 4 0 4 3 0 3|5 1 1 2 1 2 2 1 2", 4, 14)]
    [InlineData("5 0 0 2 0 2 3 0 3|5 2 0 4 0 4 3 2 3", 6, 14)]
    [InlineData("0 0 0 0 0 4 0 4 0 4 3 4 3", 2, 7)]
    public void AMultiPatchGivesItsFootprint(string parts, int segments, double length)
    {
        var shape = new Shape();
        ShapefileGeometry.Read(MultiPatchRecord(parts), shape);
        Assert.Equal(
            (segments, length),
            (shape.Segments.Count, shape.Segments.Sum(s => double.Hypot(s.B.X - s.A.X, s.B.Y - s.A.Y))));
    }

    [Fact]
    public void AMultiPatchOfCountlessCrossingsIsRefused()
    {
        var random = new Random(1);
        byte[] record =
            MultiPatchRecord($"5 {string.Join(' ', Enumerable.Range(0, 12_000).Select(_ => random.Next()))}");
        Assert.Contains(
            "passes the limit",
            Assert.Throws<FormatException>(() => ShapefileGeometry.Read(record, new())).Message,
            StringComparison.Ordinal);
    }

    internal static byte[] MultiPatchRecord(string text)
    {
        int[][] parts = [.. text.Split('|').Select(part => Array.ConvertAll(part.Split(' '), int.Parse))];
        int Start(int part) => parts[..part].Sum(numbers => numbers.Length / 2);
        int[] head =
        [
            31, .. new int[8], parts.Length, Start(parts.Length), .. Enumerable.Range(0, parts.Length).Select(Start),
            .. parts.Select(part => part[0]),
        ];
        int[] coordinates = [.. parts.SelectMany(part => part[1..])];
        byte[] record = new byte[(4 * head.Length) + (8 * coordinates.Length)];
        foreach (var (i, value) in head.Index())
        {
            BinaryPrimitives.WriteInt32LittleEndian(record.AsSpan(4 * i), value);
        }

        foreach (var (i, value) in coordinates.Index())
        {
            BinaryPrimitives.WriteDoubleLittleEndian(record.AsSpan((4 * head.Length) + (8 * i)), value);
        }

        return record;
    }
}
