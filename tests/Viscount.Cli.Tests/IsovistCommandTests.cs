using System.Text;
using System.Text.Json;
using NetTopologySuite.Geometries;
using Viscount.IO;
using Viscount.IO.Tests;

namespace Viscount.Cli.Tests;

public class IsovistCommandTests
{
    private static readonly string[][] Views =
    [
        [],
        ["--range", "2.5"],
        ["--bearing", "45", "--fov", "90"],
        ["--bearing", "90", "--fov", "270", "--range", "30"],
    ];

    [Theory]
    [InlineData("--by segment", 16, 16, false)]
    [InlineData("--range 1", Math.PI, 2 * Math.PI, true)]
    [InlineData("--bearing 45 --fov 90", 4, 8, false)]
    public void AreasInASquareRoomAreThoseOnPaper(string flags, double area, double perimeter, bool isCut)
    {
        var (_, output, error) = Tool.InRoom("isovist", ["--at", "0,0", .. flags.Split(' ')]);
        var properties = Assert.Single(Features(output)).GetProperty("properties");
        Assert.Equal(area, properties.GetProperty("area").GetDouble(), 1e-9);
        Assert.Equal(perimeter, properties.GetProperty("perimeter").GetDouble(), 1e-9);
        Assert.Equal(
            (isCut, isCut),
            (properties.GetProperty("cut").GetBoolean(), error.Contains("is cut", StringComparison.Ordinal)));
    }

    [Fact]
    public void ALookAlongTheBoundsAddsNothingToThePerimeter()
    {
        var feature = Assert.Single(
            Features(Tool.Run("0,0,4,0\n4,0,4,4", "isovist", "-", "--from", "csv", "--at", "6,0").Output));
        Assert.Equal(12, feature.GetProperty("properties").GetProperty("perimeter").GetDouble());
    }

    [Fact]
    public void AProjectedSystemIsNamed()
    {
        const string Scene = """
            {"type":"LineString","crs":{"type":"name","properties":{"name":"EPSG:2154"}},
            "coordinates":[[0,0],[4,0]]}
            """;
        string output = Tool.Run(Scene, "isovist", "-", "--from", "geojson", "--at", "1,1").Output;
        Assert.Equal(
            "urn:ogc:def:crs:EPSG::2154",
            JsonElement.Parse(output).GetProperty("crs").GetProperty("properties").GetProperty("name").GetString());
    }

    [Fact]
    public void AViewOfNoAreaHasANullGeometry()
    {
        var feature =
            Assert.Single(Features(Tool.Run("0,0,1,0", "isovist", "-", "--from", "csv", "--at", "2,0").Output));
        Assert.Equal(
            (JsonValueKind.Null, 0),
            (feature.GetProperty("geometry").ValueKind,
                feature.GetProperty("properties").GetProperty("area").GetDouble()));
    }

    [Theory]
    [InlineData("town.geojson")]
    [InlineData("floor.wkt")]
    [InlineData("room.csv")]
    public void IsovistsFromTheSamplesWallsAndCornersAreValid(string name)
    {
        var scene = SceneFile.Read(Tool.Sample(name));
        var observers = scene.Segments.ToArray()
            .Take(100)
            .SelectMany(s => new[] { s.A, new Point((s.A.X + s.B.X) / 2, (s.A.Y + s.B.Y) / 2) });
        Check(
            scene.Segments.ToArray(),
            [.. observers],
            [[], ["--range", scene.Bounds.MaxX - scene.Bounds.MinX < 1 ? "0.0003" : "4"], Views[2]]);
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(0.1, 0)]
    [InlineData(0.7, 3_000_000)]
    public void IsovistsInDegenerateScenesAreValidAndHaveTheirArea(double step, double offset)
    {
        var random = new Random(1);
        Point OnGrid(int parts) =>
            new(offset + (step * random.Next(5 * parts) / parts), offset + (step * random.Next(5 * parts) / parts));
        for (int trial = 0; trial < 25; trial++)
        {
            Segment[] walls =
                [.. Enumerable.Range(0, 1 + random.Next(9)).Select(_ => new Segment(OnGrid(1), OnGrid(1)))];
            Check(
                walls,
                [.. Enumerable.Range(0, 12).Select(i => OnGrid(1 + (i % 3))), .. walls.Select(wall => wall.A)],
                Views);
        }
    }

    private static void Check(Segment[] walls, Point[] observers, string[][] views)
    {
        using var csv = new MemoryStream();
        SceneFile.Write(new Scene(walls), csv, FileFormat.Csv);
        string scene = Encoding.UTF8.GetString(csv.ToArray());
        using var folder = new Folder();
        string file = folder.Write(
            "observers.csv", string.Concat(observers.Select(p => FormattableString.Invariant($"{p.X},{p.Y}\n"))));
        foreach (string[] view in views)
        {
            var (exit, output, error) =
                Tool.Run(scene, ["isovist", "-", "--from", "csv", "--units", "planar", "--observers", file, .. view]);
            Assert.True(exit == 0, error);
            var features = Features(output);
            Assert.Equal(observers.Length, features.Length);
            foreach (var feature in features)
            {
                var (shape, properties) = (Shape(feature.GetProperty("geometry")), feature.GetProperty("properties"));
                double area = properties.GetProperty("area").GetDouble();
                double perimeter = properties.GetProperty("perimeter").GetDouble();
                bool isSound = shape.IsValid && shape.Geometries.All(part => ((Polygon)part).Shell.IsCCW)
                    && Math.Abs(shape.Area - area) <= (1e-4 * area) + (1e-8 * perimeter);

                // Off the whole numbers, a sliver too thin to draw can have a length.
                bool isWhole = walls.SelectMany(wall => new[] { wall.A, wall.B })
                    .Append(observers[properties.GetProperty("observer").GetInt32()])
                    .All(p => double.IsInteger(p.X) && double.IsInteger(p.Y));
                isSound &= !isWhole || Math.Abs(shape.Length - perimeter) <= 1e-4 * perimeter;
                Assert.True(
                    isSound,
                    $"{string.Join(' ', view)}: {properties} has area {shape.Area} and length {shape.Length} in "
                        + $"{scene[..Math.Min(scene.Length, 500)]}");
            }
        }
    }

    private static JsonElement[] Features(string text) =>
        [.. JsonElement.Parse(text).GetProperty("features").EnumerateArray()];

    private static MultiPolygon Shape(JsonElement geometry)
    {
        static Polygon Part(JsonElement part)
        {
            LinearRing[] rings =
            [
                .. part.EnumerateArray().Select(ring => new LinearRing(
                    [.. ring.EnumerateArray().Select(p => new Coordinate(p[0].GetDouble(), p[1].GetDouble()))])),
            ];
            return new(rings[0], rings[1..]);
        }

        return geometry.ValueKind == JsonValueKind.Null ? new([])
            : geometry.GetProperty("type").GetString() == "Polygon" ? new([Part(geometry.GetProperty("coordinates"))])
            : new([.. geometry.GetProperty("coordinates").EnumerateArray().Select(Part)]);
    }
}
