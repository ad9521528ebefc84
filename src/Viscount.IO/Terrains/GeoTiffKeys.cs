using System.Globalization;
using Viscount.IO.Coordinates;
using Viscount.IO.Text;

namespace Viscount.IO.Terrains;

/// <summary>What the keys of OGC GeoTIFF 1.1 say about a raster.</summary>
internal sealed class GeoTiffKeys
{
    private const int Model = 1024, RasterType = 1025, Geographic = 2048, Datum = 2050, Radius = 2057,
        Flattening = 2059;
    private const int ToWgs84 = 2062, Projected = 3072, Conversion = 3074, Method = 3075, Unit = 3076, UnitSize = 3077;
    private const int Vertical = 4096, VerticalUnit = 4099;
    private const int UserDefined = 32767, DoublesTag = 34736;
    private const double SurveyFoot = 1200.0 / 3937;

    // WKT's name for each parameter of a projection, and the keys that may hold it.
    private static readonly (string Name, int[] Keys)[] Parameters =
    [
        ("standard_parallel_1", [3078]), ("standard_parallel_2", [3079]), ("central_meridian", [3080, 3084, 3088]),
        ("latitude_of_origin", [3081, 3085, 3089]), ("false_easting", [3082, 3086, 3090]),
        ("false_northing", [3083, 3087, 3091]), ("scale_factor", [3092, 3093]),
    ];

    private readonly Dictionary<int, double[]> _values = [];
    private readonly string _text;

    public GeoTiffKeys(ushort[] directory, double[] doubles, string text)
    {
        _text = text;
        for (int at = 4; at + 4 <= directory.Length; at += 4)
        {
            var (key, tag, count, value) = (directory[at], directory[at + 1], directory[at + 2], directory[at + 3]);
            if (tag == 0 || (tag == DoublesTag && count > 0 && value + count <= doubles.Length))
            {
                _values[key] = tag == 0 ? [value] : doubles[value..(value + count)];
            }
        }
    }

    /// <summary>Whether the tie point is a cell's centre, and not its corner.</summary>
    public bool IsPixelPoint => this[RasterType] == 2;

    /// <summary>The metres in the unit of elevations, if the keys give it.</summary>
    public double? MetresPerUnit =>
        Metres(this[VerticalUnit]) ?? this[Vertical] switch
        {
            null or 0 or UserDefined => null,

            // These are the vertical systems in feet that national datasets use.
            5702 or 6130 or 6131 or 6132 or 6360 or 8052 or 8053 => SurveyFoot,
            8050 or 8051 or 8228 => LengthUnits.Foot,
            _ => 1,
        };

    public Crs? System =>
        _text.Split('|').FirstOrDefault(part => part.StartsWith("ESRI PE String = ", StringComparison.Ordinal))
            is { } esri
            && Code(Projected) is null ? Crs.Parse(esri[17..])
        : Code(Projected) is { } code ? WithUnit(Crs.FromCode(code)!)
        : this[Model] == 1 || this[Projected] is not null ? DefineProjected()
        : Code(Geographic) is { } geographic ? Crs.FromCode(geographic)
        : this[Model] == 2 ? Crs.Parse(DefineGeographic())
        : null;

    private double? this[int key] => _values.GetValueOrDefault(key)?[0];

    private static double? Metres(double? code) =>
        code switch { 9001 => 1, 9002 => LengthUnits.Foot, 9003 => SurveyFoot, _ => null };

    private static string Wkt(FormattableString text) => text.ToString(CultureInfo.InvariantCulture);

    private int? Code(int key) => this[key] is > 0 and < UserDefined and var code ? (int)code : null;

    /// <summary>A file may take a system by its code, and give it another unit.</summary>
    private Crs WithUnit(Crs system) =>
        Metres(this[Unit]) is { } metres && system.Unit / metres is < 1 - 1e-9 or > 1 + 1e-9
            ? system with { Name = Wkt($"{system.Name} in units of {metres} m"), Code = 0, Unit = metres }
            : system;

    /// <summary>The datum as WKT. A known one is given by its shift, since the table has no names for them.</summary>
    private string DefineGeographic()
    {
        string? datum = Crs.FromCode(Code(Geographic) ?? (Code(Datum) - 2000) ?? 0)?.Datum;
        var shift = datum == Crs.Wgs84Datum ? null : SystemTable.Shifts(datum).FirstOrDefault();
        double[] values = _values.GetValueOrDefault(ToWgs84) ?? shift?.Values ?? [];
        string numbers = string.Join(',', values.Concat(new double[7]).Take(7).Select(value => Wkt($"{value}")));
        return $"GEOGCS[\"unknown\",DATUM[\"{(datum == Crs.Wgs84Datum ? "WGS_1984" : "unknown")}\","
            + Wkt($"SPHEROID[\"unknown\",{this[Radius] ?? shift?.Radius ?? 6_378_137},")
            + Wkt($"{this[Flattening] ?? shift?.InverseFlattening ?? 298.257223563}]")
            + (values.Length == 0 ? "" : $",TOWGS84[{numbers}]")
            + Wkt($"],PRIMEM[\"unknown\",{shift?.Meridian ?? 0}],UNIT[\"degree\",0.0174532925199433]]");
    }

    private Crs? DefineProjected()
    {
        double metres = Metres(this[Unit]) ?? this[UnitSize] ?? 1;

        // Conversions 16001 to 16060 are UTM's northern zones, and those from 16101 its southern ones.
        if (Code(Conversion) is > 16_000 and <= 16_160 and int utm && utm % 100 is >= 1 and <= 60)
        {
            (_values[Method], _values[3080], _values[3092]) = ([1], [(6 * (utm % 100)) - 183], [0.9996]);
            (_values[3082], _values[3083]) = ([500_000 / metres], [utm > 16_100 ? 10_000_000 / metres : 0]);
        }

        string method = this[Method] switch
        {
            1 => "Transverse_Mercator",
            7 => "Mercator",
            8 or 9 => "Lambert_Conformal_Conic",
            10 => "Lambert_Azimuthal_Equal_Area",
            11 => "Albers_Conic_Equal_Area",
            16 => "Oblique_Stereographic",
            _ => "unknown",
        };
        var given =
            from parameter in Parameters
            from value in parameter.Keys.Select(key => this[key]).OfType<double>().Take(1)
            select Wkt($"PARAMETER[\"{parameter.Name}\",{value}],");
        return this[Method] is null && Code(Conversion) is null
            ? null
            : Crs.Parse(
                $"PROJCS[\"unknown\",{DefineGeographic()},PROJECTION[\"{method}\"],{string.Concat(given)}"
                + Wkt($"UNIT[\"unknown\",{metres}]]"));
    }
}
