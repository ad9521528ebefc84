using System.Text;
using System.Text.RegularExpressions;
using Viscount.IO.Features;
using Viscount.IO.Gis;
using Viscount.Tests.Support;
using static Viscount.IO.Tests.GisSamples;

namespace Viscount.IO.Tests;

public sealed partial class MutationTests
{
    private const string Csv = "Walls\nx1;y1;x2;y2;name\n0;0;1,5;2;\"a \"\"b\"\"\"\n1e2;-3;4;5;c\n";
    private const string GeoJson = """
        {"type":"FeatureCollection","crs":{"type":"name","properties":{"name":"EPSG:4326"}},"features":[
        {"type":"Feature","properties":{"name":"\u00e9"},
        "geometry":{"type":"Polygon","coordinates":[[[0,0],[1,0,3],[1,1],[0,0]]]}},
        {"type":"Feature","id":3,
        "geometry":{"type":"GeometryCollection","geometries":[null,{"type":"Point","coordinates":[1,2]}]}}]}
        """;

    private static readonly string[] Hazards =
    [
        "", "0", "-1", "1e150", "1e-320", "1e999", "NaN", "null", "[", "]", "{", "}", "\"", "\\", "\n", "99", "Pillar",
        "Colonnade", "INSERT", "BLOCK", "VERTEX", "ELLIPSE", "\\U+D800",
    ];

    [Theory]
    [InlineData("a.csv", "a.csv")]
    [InlineData("a.geojson", "a.geojson")]
    [InlineData("a.wkt", "a.wkt")]
    [InlineData("a.csv.gz", "a.csv.gz")]
    [InlineData("a.shp", "a.shp")]
    [InlineData("a.shp", "a.shx")]
    [InlineData("a.shp", "a.dbf")]
    [InlineData("a.shp", "a.prj")]
    [InlineData("a.shp", "a.cpg")]
    [InlineData("a.zip", "a.zip")]
    [InlineData("a.gpkg", "a.gpkg")]
    [InlineData("a.gpkg.zip", "a.gpkg.zip")]
    [InlineData("a.gpx", "a.gpx")]
    [InlineData("a.osm", "a.osm")]
    [InlineData("a.osm.pbf", "a.osm.pbf")]
    [InlineData("raw.osm.pbf", "raw.osm.pbf")]
    [InlineData("overpass.json", "overpass.json")]
    [InlineData("esri.json", "esri.json")]
    [InlineData("a.city.json", "a.city.json")]
    [InlineData("a.asc", "a.asc")]
    [InlineData("a.tif", "a.tif")]
    [InlineData("wkb-plain.parquet", "wkb-plain.parquet")]
    [InlineData("geoarrow.parquet", "geoarrow.parquet")]
    public void ADamagedFileGivesAnAnswerOrOurOwnErrorInLittleMemory(string opened, string damaged)
    {
        using var folder = new Folder();
        Shapefile(folder, "a", Houses);
        File.WriteAllBytes(folder.PathOf("a.zip"), Zip(folder));
        File.Move(GeoPackage(folder, ("a", "GEOMETRY", Houses)), folder.PathOf("a.gpkg"));
        File.WriteAllBytes(folder.PathOf("a.csv.gz"), Gzip(Encoding.UTF8.GetBytes(Csv)));
        using (var inner = new Folder())
        {
            File.Copy(folder.PathOf("a.gpkg"), inner.PathOf("a.gpkg"));
            File.WriteAllBytes(folder.PathOf("a.gpkg.zip"), Zip(inner));
        }

        File.WriteAllBytes(folder.PathOf("a.osm.pbf"), OsmSamples.Pbf(packed: true));
        File.WriteAllBytes(folder.PathOf("raw.osm.pbf"), OsmSamples.Pbf(packed: false));
        if (opened.EndsWith(".parquet", StringComparison.Ordinal))
        {
            File.Copy(GeoParquetTests.PathOf(opened), folder.PathOf(opened));
        }

        folder.Write("a.gpx", RouteFileTests.Gpx);
        folder.Write("a.osm", OsmSamples.Xml);
        folder.Write("overpass.json", OsmSamples.Json);
        folder.Write("esri.json", OsmSamples.Esri);
        folder.Write("a.city.json", CityJsonTests.City);
        folder.Write("a.asc", TerrainFileTests.Grid);
        var square = new Scene([new(0, 0, 9, 9)]).WithUnits(Units.Degrees);
        MapFile.Save(
            new(MapGrid.Fit(square, 9), MapMeasure.Count(new(square))), folder.PathOf("a.tif"), null,
            TestContext.Current.CancellationToken);
        folder.Write("a.csv", Csv);
        folder.Write("a.geojson", GeoJson);
        folder.Write(
            "a.wkt", $"SRID=4326;{Houses[0]}\nGEOMETRYCOLLECTION (POINT Z (1 2 3), LINESTRING EMPTY, {Houses[1]})");

        string path = folder.PathOf(opened);
        ReadOptions options = new() { IdField = opened == "a.wkt" ? null : "name" };
        Assert.NotEqual(default, SceneFile.Read(path, options).Bounds);
        byte[] sound = File.ReadAllBytes(folder.PathOf(damaged));
        for (int seed = 0; seed < 500; seed++)
        {
            File.WriteAllBytes(folder.PathOf(damaged), Mutate(sound, new Random(seed)));
            long before = GC.GetAllocatedBytesForCurrentThread();
            Exception?[] faults =
            [
                Record.Exception(() => SceneFile.Read(path, options)),
                Record.Exception(() => ObserverFile.Read(path).Count()),
            ];
            Assert.All(faults, fault => Assert.True(fault is null or InputException, $"Seed {seed}: {fault}"));
            Assert.True(
                GC.GetAllocatedBytesForCurrentThread() - before < 20_000_000, $"Seed {seed} takes too much memory.");
        }
    }

    [Theory]
    [InlineData("chapel.dxf", FileFormat.Dxf)]
    [InlineData("crypt.dd2vtt", FileFormat.Vtt)]
    [InlineData("keep.json", FileFormat.Foundry)]
    [InlineData("keep.json", FileFormat.GeoJson)]
    [InlineData("room.csv", FileFormat.Csv)]
    [InlineData("floor.wkt", FileFormat.Wkt)]
    [InlineData("town.geojson", FileFormat.GeoJson)]
    [InlineData("curves and clips", FileFormat.Dxf)]
    [InlineData("arcs", FileFormat.Wkt)]
    [InlineData("parts", FileFormat.Osm)]
    [InlineData("../tests/Viscount.Cli.Tests/Cases/foundry-levels/scene.json", FileFormat.Foundry)]
    public void ASampleWithOtherWordsGivesAnAnswerOrOurOwnError(string sample, FileFormat format)
    {
        const int Rounds = 3000;
        string text = sample switch
        {
            "curves and clips" => DxfDisplayTests.Sample,
            "parts" => OsmBuildingTests.Sample,
            "arcs" => $"{CurveTests.ArcWkb}\nCOMPOUNDCURVE(CIRCULARSTRING(0 0,1 1,2 0,3 1,2 0),(2 0,0 0))",
            _ => File.ReadAllText(Path.Combine(Shared.Root, "samples", sample)),
        };
        string[] clean = [.. Token().Matches(text).Select(match => match.Value)];
        var random = new Random(1);
        var options = new ReadOptions { Format = format, Hatches = true, LightRanges = format == FileFormat.Vtt };
        options = sample == "parts" ? options with { HeightField = "height", DefaultHeight = new(5) } : options;
        int refused = 0;
        for (int round = 0; round < Rounds; round++)
        {
            string[] tokens = [.. clean];
            for (int edits = random.Next(1, 4); edits > 0; edits--)
            {
                var source = random.Next(2) == 0 ? Hazards : clean;
                tokens[random.Next(tokens.Length)] = source[random.Next(source.Length)];
            }

            byte[] bytes = Encoding.UTF8.GetBytes(string.Concat(tokens));
            bytes[random.Next(bytes.Length)] ^= (byte)(round % 7 == 0 ? random.Next(256) : 0);
            using var stream = new MemoryStream(bytes, 0, round % 10 == 0 ? random.Next(bytes.Length) : bytes.Length);
            var error = Record.Exception(() => round % 3 == 0
                ? ObserverFile.Read(stream, options).Count()
                : SceneFile.Read(stream, options).Segments.Length);
            Assert.True(error is null or InputException, $"Round {round}: {error}");
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 100, Rounds - 100);
    }

    [Theory]
    [InlineData("segment,note\n0,\"a\"\n2,b\n", CountBy.Segments)]
    [InlineData("0\n# a remark\n1\n", CountBy.Objects)]
    public void ADamagedListOfTargetsGivesAnAnswerOrOurOwnError(string text, CountBy by)
    {
        var scene = Texts.Scene(string.Join('\n', Houses));
        var faults = Enumerable.Range(0, 1000).Select(seed => Record.Exception(() => TargetFile.Read(
            new MemoryStream(Mutate(Encoding.UTF8.GetBytes(text), new Random(seed))), scene, by, null))).ToList();
        Assert.All(faults, fault => Assert.True(fault is null or InputException, $"{fault}"));
        Assert.InRange(faults.Count(fault => fault is null), 10, 990);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ADamagedMultiPatchOrArcGivesSegmentsInRangeOrOurOwnError(bool isPatch)
    {
        byte[] sound = isPatch
            ? CurveTests.MultiPatchRecord(
                "2 0 0 4 0 4 3 0 3|3 1 1 2 1 2 2|0 3 1 5 1 3 2 5 2|1 0 0 9 9 9 9|4 1 1 7 2 2 7")
            : Convert.FromHexString($"4750000100000000{CurveTests.ArcWkb}");
        for (int seed = 0; seed < 3000; seed++)
        {
            var (bytes, shape) = (Mutate(sound, new Random(seed)), new Shape());
            var error = isPatch
                ? Record.Exception(() => ShapefileGeometry.Read(bytes, shape))
                : Record.Exception(() => GeoPackageGeometry.Read(bytes, shape));
            Assert.True(error is null or FormatException, $"Seed {seed}: {error}");
            Assert.InRange(new Scene(shape.Segments).Segments.Length, 0, 100);
        }
    }

    [Theory]
    [InlineData("12.5 ft")]
    [InlineData("1e2m")]
    [InlineData("5' 11\"")]
    public void ADamagedLengthIsReadOrDeclined(string text)
    {
        int read = Enumerable.Range(0, 2000).Count(seed => Length.TryParse(
            Encoding.UTF8.GetString(Mutate(Encoding.UTF8.GetBytes(text), new Random(seed))), out _));
        Assert.InRange(read, 10, 1990);
    }

    [GeneratedRegex(@"[\w.]+|\W")]
    private static partial Regex Token();

    private static byte[] Mutate(byte[] sound, Random random)
    {
        byte[][] extremes =
        [
            [0xFF, 0xFF, 0xFF, 0xFF], [0xFF, 0xFF, 0xFF, 0x7F], [0x03, 0xFF, 0xFF, 0x03], [0, 0, 0, 0], [0, 0, 0, 0x80],
        ];
        byte[] bytes = sound;
        for (int left = random.Next(1, 4); left > 0 && bytes.Length > 0; left--)
        {
            int at = random.Next(bytes.Length), end = Math.Min(bytes.Length, at + 4);
            bytes = random.Next(12) switch
            {
                0 => bytes[..at],
                1 => [.. bytes[..at], .. bytes[end..]],
                2 => [.. bytes[..end], .. bytes[at..]],
                < 6 => [.. bytes[..at], .. extremes[random.Next(extremes.Length)], .. bytes[end..]],
                < 9 => [.. bytes[..at], sound[random.Next(sound.Length)], .. bytes[(at + 1)..]],
                _ => [.. bytes[..at], (byte)(bytes[at] ^ (1 << random.Next(8))), .. bytes[(at + 1)..]],
            };
        }

        return bytes;
    }
}
