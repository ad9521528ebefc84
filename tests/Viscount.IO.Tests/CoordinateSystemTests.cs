using System.Text;
using System.Text.Json;
using Viscount.IO.Coordinates;

namespace Viscount.IO.Tests;

public class CoordinateSystemTests
{
    private const string EsriWebMercator = """
        PROJCS["WGS_1984_Web_Mercator_Auxiliary_Sphere",GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",
        SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],
        PROJECTION["Mercator_Auxiliary_Sphere"],PARAMETER["Central_Meridian",0.0],UNIT["Meter",1.0]]
        """;

    private const string Wkt1InFeet = """
        COMPD_CS["with heights",PROJCS["Long Island",GEOGCS["NAD83",DATUM["North_American_Datum_1983",
        SPHEROID["GRS 1980",6378137,298.257222101]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]],
        PROJECTION["Lambert_Conformal_Conic_2SP"],PARAMETER["latitude_of_origin",40.1666666666667],
        PARAMETER["central_meridian",-74],PARAMETER["standard_parallel_1",41.0333333333333],
        PARAMETER["standard_parallel_2",40.6666666666667],PARAMETER["false_easting",984250],
        UNIT["US survey foot",0.304800609601219]],VERT_CS["h",UNIT["metre",1]]]
        """;

    private const string Wkt2Utm = """
        PROJCRS["a ""zone"" [32]",BASEGEOGCRS["WGS 84",ENSEMBLE["World Geodetic System 1984 ensemble",
        ELLIPSOID["WGS 84",6378137,298.257223563,LENGTHUNIT["metre",1]]],ID["EPSG",4326]],
        CONVERSION["c",METHOD["Transverse Mercator"],
        PARAMETER["Longitude of natural origin",10,ANGLEUNIT["grad",0.015707963267949]],
        PARAMETER["Scale factor at natural origin",0.9996,SCALEUNIT["unity",1]],
        PARAMETER["False easting",500,LENGTHUNIT["kilometre",1000]]],
        CS[Cartesian,2],AXIS["(E)",east,LENGTHUNIT["metre",1]],AXIS["(N)",north,LENGTHUNIT["metre",1]]]
        """;

    // The expected points are those of GDAL 3.6's gdaltransform.
    [Theory]
    [InlineData(4326, 8.5368, 47.3758, 32632, 465032.6607, 5247030.7815)]
    [InlineData(4326, 11.2, -33.9, 32733, 148569.4966, 6242426.1164)]
    [InlineData(4258, 14.9, 71, 25832, 714086.5336, 7887830.1296)]
    [InlineData(4326, -3.365, 47.748, 2154, 223560.1899, 6757835.8607)]
    [InlineData(4269, -73.98, 40.75, 2263, 989791.4573, 212522.5192)]
    [InlineData(4326, -122.4, 37.8, 3857, -13625505.6731, 4551210.9197)]
    [InlineData(4326, 151.2, -33.9, 3395, 16831507.0079, -3991551.3902)]
    [InlineData(4326, 174.8, -41.3, 3994, 6293311.8465, -3800524.9510)]
    [InlineData(4277, -0.12, 51.5, 27700, 530478.1782, 179625.0609)]
    [InlineData(4230, 5.1, 48.6, 23031, 654828.5406, 5385226.1538)]
    [InlineData(4167, 174.8, -41.3, 2193, 1750697.5213, 5426376.6232)]
    [InlineData(4283, 144.9, -37.8, 3112, 964201.0374, -4292573.6397)]
    [InlineData(4269, -87.6, 41.9, 5070, 691124.5184, 2130289.6937)]
    [InlineData(4283, 115.9, -32, 3577, -1503840.0559, -3582215.9378)]
    [InlineData(4258, -9.1, 38.7, 3035, 2668283.4406, 1943501.0236)]
    [InlineData(4807, 1.5, 54.3, 27572, 699091.8774, 2431030.0636)]
    [InlineData(4720, -179.9, -16.8, 3460, 2143897.0098, 4021640.2640)]
    [InlineData(32631, 452000, 5411000, 2154, 651986.5871, 6861317.7440)]
    public void PointsLandWithinAMillimetreOfGdalsAndComeBack(int from, double x, double y, int to, double u, double v)
    {
        var (source, target) = (Crs.FromCode(from)!, Crs.FromCode(to)!);
        var place = source.ToDegrees(new(x, y));
        var there = Transformation.Between(source, target, place)!.Apply(new(x, y));
        var back = Transformation.Between(target, source, place)!.Apply(new(u, v));
        Assert.InRange(double.Hypot(there.X - u, there.Y - v), 0, 1e-3);
        Assert.InRange(double.Hypot(back.X - x, back.Y - y), 0, source.IsGeographic ? 1e-8 : 1e-3);
    }

    // The expected points are those of PROJ 9.8 without its grids of corrections.
    [Theory]
    [InlineData(28992, 4.9, 52.37, 121819.3652, 487013.7615)]
    [InlineData(2056, 7.44, 46.95, 2600104.1095, 1199879.6282)]
    [InlineData(21781, 8.54, 47.37, 683186.2856, 247156.7441)]
    [InlineData(27700, -0.12, 51.5, 530591.1664, 179571.0654)]
    [InlineData(31370, 4.35, 50.85, 148679.4474, 171066.8103)]
    [InlineData(5514, 14.42, 50.08, -743011.7235, -1043823.1814)]
    [InlineData(5513, 14.42, 50.08, 1043823.1814, 743011.7235)]
    [InlineData(31467, 9.18, 48.78, 3513304.5125, 5404737.5973)]
    [InlineData(27572, 2.35, 48.85, 600990.8924, 2427961.5117)]
    public void GpsPointsLandWithinACentimetreOfProjsOnANationalGrid(int code, double x, double y, double u, double v)
    {
        var forward = Transformation.Between(Crs.Wgs84, Crs.FromCode(code)!, new(x, y))!;
        var there = forward.Apply(new(x, y));
        var back = Transformation.Between(Crs.FromCode(code)!, Crs.Wgs84, new(x, y))!.Apply(there);
        Assert.InRange(double.Hypot(there.X - u, there.Y - v), 0, 0.01);
        Assert.InRange(double.Hypot(back.X - x, back.Y - y), 0, 1e-7);
        Assert.Contains("stated accuracy", forward.Caveats, StringComparison.Ordinal);
    }

    [Fact]
    public void AShiftIsNotUsedFarFromItsCountry() =>
        Assert.Null(Transformation.Between(Crs.Wgs84, Crs.FromCode(28992)!, new(135, -25)));

    [Theory]
    [InlineData(EsriWebMercator, 3857, 3395)]
    [InlineData(Wkt1InFeet, 2263, 32118)]
    [InlineData(Wkt2Utm, 32632, 23032)]
    [InlineData("urn:ogc:def:crs:EPSG::900913", 3857, 3395)]
    [InlineData("ESRI:102100", 3857, 3395)]
    [InlineData("EPSG:25832", 32632, 32633)]
    [InlineData("EPSG:7415", 28992, 4289)]
    [InlineData("http://www.opengis.net/def/crs/OGC/0/CRS84h", 4326, 4230)]
    public void ASystemIsKnownHoweverItIsWritten(string text, int same, int other)
    {
        Assert.True(Crs.Parse(text)!.Agrees(Crs.FromCode(same)!));
        Assert.False(Crs.Parse(text)!.Agrees(Crs.FromCode(other)!));
    }

    [Fact]
    public void AnEditedDefinitionIsNotTakenForItsNamesake() =>
        Assert.False(
            Crs.Parse(EsriWebMercator.Replace("Meridian\",0.0", "Meridian\",1.0", StringComparison.Ordinal))!
                .Agrees(Crs.FromCode(3857)!));

    [Theory]
    [InlineData(8086, Units.Degrees, 1.0)]
    [InlineData(104_903, Units.Degrees, 1.0)]
    [InlineData(4807, Units.Planar, null)]
    [InlineData(4087, Units.Planar, 1.0)]
    [InlineData(2222, Units.Planar, 0.3048)]
    [InlineData(999_999, Units.Planar, null)]
    public void ACodeGivesTheUnit(int code, Units units, double? metres)
    {
        List<string> warnings = [];
        var scene = Texts.Scene($"SRID={code};LINESTRING (5 48, 6 49)", warnings: warnings);
        Assert.Equal((units, metres), (scene.Units, scene.MetresPerUnit));
        Assert.Equal(code == 4807, warnings.Exists(warning => warning.Contains("grads", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData(1, 0, 0.0254)]
    [InlineData(4, 0, 0.001)]
    [InlineData(0, 0, null)]
    [InlineData(1, 465_030, null)]
    [InlineData(2, 465_030, 0.3048)]
    public void ADrawingStatesItsUnitUnlessThatIsATemplatesOnAMap(int code, int x, double? metres)
    {
        string groups = $"0 SECTION 2 HEADER 9 $INSUNITS 70 {code} 0 ENDSEC "
            + $"0 SECTION 2 ENTITIES 0 LINE 10 {x} 20 0 11 {x} 21 50 0 ENDSEC 0 EOF ";
        Assert.Equal(metres, Texts.Scene(groups.Replace(' ', '\n')).MetresPerUnit);
    }

    [Theory]
    [InlineData(3857)]
    [InlineData(3395)]
    [InlineData(3994)]
    public void AMercatorsUnitIsMeasuredOnTheGround(int code)
    {
        Point At(double x, double y) => new Transformation(Crs.Wgs84, Crs.FromCode(code)!).Apply(new(x, y));
        var (corner, opposite) = (At(150, -60), At(150.0001, -59.9999));
        var degree = new Scene([]).WithUnits(Units.Degrees).UnitLengthsAt(new(150, -60));
        double expected = 1e-4 * Math.Sqrt(degree.X * degree.Y / (opposite.X - corner.X) / (opposite.Y - corner.Y));
        Assert.Equal(expected, Texts.Scene($"SRID={code};LINESTRING (0 0, 1 1)").MetresPerUnitAt(corner)!.Value, 1e-5);
    }

    [Fact]
    public void ADamagedDefinitionIsReadWithoutAnExceptionAndGivesNoAbsurdUnit()
    {
        var random = new Random(1);
        string[] samples = [EsriWebMercator, Wkt1InFeet, Wkt2Utm, string.Concat(Enumerable.Repeat("BOUNDCRS[", 9999))];
        string[] pieces = ["", "[", "]", "\"", ",", "(", "-", "0", "e308", "e-320", "NaN", " "];
        for (int i = 0; i < 1000; i++)
        {
            string text = samples[i % samples.Length];
            int at = random.Next(text.Length - 3);
            text = text.Remove(at, random.Next(4)).Insert(at, pieces[random.Next(pieces.Length)]);
            string file =
                $$"""{"crs":"{{JsonEncodedText.Encode(text)}}","type":"LineString","coordinates":[[0,0],[1,1]]}""";
            var scene = SceneFile.Read(new MemoryStream(Encoding.UTF8.GetBytes(file)));
            Assert.True(scene.MetresPerUnitAt(new(1, 2)) is null or (> 0 and < double.PositiveInfinity));
        }
    }
}
