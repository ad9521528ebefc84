using Viscount.Tests.Support;
using static Viscount.IO.Tests.GisSamples;
using static Viscount.IO.Tests.Texts;

namespace Viscount.IO.Tests;

/// <summary>Our readers against files that GDAL has written.</summary>
public sealed class GdalTests : IDisposable
{
    private readonly Folder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("a.shp", "XY")]
    [InlineData("a.shp", "XYZ")]
    [InlineData("a.shp", "XYM")]
    [InlineData("a.shp.zip", "XYZM")]
    [InlineData("a.gpkg", "XYZ")]
    [InlineData("a.gpkg", "XYM")]
    [InlineData("a.gpkg", "XYZM")]
    [InlineData("a.geojsonl", "XYZ")]
    public void HeightsMeasuresAndEmptyGeometriesChangeNoSegment(string name, string dimensions)
    {
        var scene = SceneFile.Read(Convert(
            Table([Houses[0], "POLYGON EMPTY", "", Houses[1]]), name, "-dim", dimensions, "-nlt", "MULTILINESTRING"));
        Assert.Equal(Segments(Houses), scene.Segments.ToArray());
        Assert.Equal(["0", "3"], Names(scene).Distinct());
    }

    [Fact]
    public void CurvedTypesAreReadAsInWkt()
    {
        string[] straight =
        [
            "MULTISURFACE (CURVEPOLYGON (COMPOUNDCURVE ((0 0, 1 0), (1 0, 1 1, 0 0))))", "CIRCULARSTRING EMPTY",
            "POINT EMPTY",
            "TIN Z (((2 0 5, 3 0 5, 3 1 5, 2 0 5)))", "GEOMETRYCOLLECTION (POINT (1 1), MULTICURVE ((4 0, 5 5)))",
        ];
        var expected =
            Segments(["LINESTRING (0 0, 1 0, 1 1, 0 0)", "LINESTRING (2 0, 3 0, 3 1, 2 0)", "LINESTRING (4 0, 5 5)"]);
        Assert.Equal(expected, Segments(straight));
        Assert.Equal(expected, SceneFile.Read(Convert(Table(straight), "a.gpkg")).Segments.ToArray());
        string[] round = [Houses[0], "CURVEPOLYGON (CIRCULARSTRING (0 0, 2 0, 0 0))"];
        Assert.Equal(Segments(round), SceneFile.Read(Convert(Table(round), "b.gpkg")).Segments.ToArray());
    }

    [Theory]
    [InlineData("lorient/buildings.shp", "buildings", "EPSG:2154")]
    [InlineData("bubenec.gpkg", "buildings", "EPSG:3857")]
    [InlineData("barnsbury.dxf", null, null)]
    public void RealFilesGiveTheCountsOfTheirConversions(string name, string? layer, string? system)
    {
        string path = Shared.File($"scenes/{name}");
        Scene ours = SceneFile.Read(path, new() { Layer = layer });
        Scene theirs =
            SceneFile.Read(Convert(path, "a.geojson", "-lco", "SIGNIFICANT_FIGURES=17", layer ?? "entities"));
        Assert.Equal(
            (theirs.Segments.Length, theirs.ObjectCount, Units.Planar, system),
            (ours.Segments.Length, ours.ObjectCount, ours.Units, ours.CoordinateSystem));
        var (random, box) = (new Random(1), ours.Bounds);
        Point[] observers =
        [
            .. Enumerable.Range(0, 500).Select(_ => new Point(
                double.Lerp(box.MinX, box.MaxX, random.NextDouble()),
                double.Lerp(box.MinY, box.MaxY, random.NextDouble()))),
        ];
        int[] Counts(Scene scene)
        {
            var visibility = new Visibility(scene, new() { By = CountBy.Objects });
            return Array.ConvertAll(observers, observer => visibility.Count(observer));
        }

        Assert.Equal(Counts(theirs), Counts(ours));
        Assert.True(Counts(ours).Distinct().Count() > 3);
    }

    [Fact]
    public void ChicagoHasTheSameBuildingsWallForWall()
    {
        string path = Shared.File("scenes/chicago.osm.pbf");
        var ours = SceneFile.Read(path);
        var theirs = SceneFile.Read(Convert(path, "a.gpkg", "multipolygons", "-where", "building IS NOT NULL"));
        static IEnumerable<(int, Point, Point)> Walls(Scene scene) => scene.Segments.ToArray()
            .Select((wall, i) => (wall.A.X, wall.A.Y).CompareTo((wall.B.X, wall.B.Y)) < 0
                ? (scene.ObjectOf(i), wall.A, wall.B)
                : (scene.ObjectOf(i), wall.B, wall.A))
            .OrderBy(wall => (wall.Item1, wall.Item2.X, wall.Item2.Y, wall.Item3.X, wall.Item3.Y));
        Assert.Equal(1594, ours.ObjectCount);
        Assert.Equal(Walls(theirs), Walls(ours));
    }

    private string Table(string[] geometries) =>
        _folder.Write("table.csv", $"id,WKT\n{string.Concat(geometries.Select(wkt => $"1,\"{wkt}\"\n"))}");

    private string Convert(string source, string name, params string[] options)
    {
        Gdal.Run("ogr2ogr", ["--config", "CPL_LOG", _folder.PathOf("log"), _folder.PathOf(name), source, .. options]);

        return _folder.PathOf(name);
    }
}
