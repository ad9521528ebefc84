namespace Viscount.IO.Coordinates;

/// <summary>Reads a coordinate system from WKT 1, Esri's dialect of it, or WKT 2 (ISO 19162).</summary>
internal static class CrsDefinition
{
    private static readonly string[] Projected = ["PROJCS", "PROJCRS", "PROJECTEDCRS"];
    private static readonly string[] Local = ["LOCAL_CS", "ENGCRS", "ENGINEERINGCRS"];
    private static readonly string[] Geodetic =
        ["GEOGCS", "GEOGCRS", "GEOGRAPHICCRS", "GEODCRS", "GEODETICCRS", "BASEGEOGCRS", "BASEGEODCRS"];

    private static readonly string[] Wrappers = ["COMPD_CS", "COMPOUNDCRS", "BOUNDCRS", "SOURCECRS"];
    private static readonly string[] UnitKeywords = ["UNIT", "LENGTHUNIT", "ANGLEUNIT", "SCALEUNIT"];

    /// <summary>The system that a text defines, or null if it defines no horizontal one.</summary>
    public static Crs? Read(string text)
    {
        var node = CrsNode.Parse(text);
        int outermost = node?.Children is [var first, ..] ? Code(first, "EPSG") : 0;
        while (node?.Child(Wrappers) is { } inner)
        {
            node = inner;
        }

        if (node?.Child([.. Projected, .. Geodetic, .. Local]) is not { } system)
        {
            return null;
        }

        var read = Define(system, Crs.FromCode(outermost)?.Name ?? text);
        int code = Code(system, "EPSG") is > 0 and int epsg ? epsg : Code(system, "ESRI");
        if (SystemTable.Find(code) is { } coded)
        {
            return coded with { Name = read.Name };
        }

        // People edit a definition and keep its name, so the name counts only where the rest bears it out.
        return SystemTable.Find(system.Name) is { } named && (named.Agrees(read) || IsSameOtherwise(named, read))
            ? named with { Name = named.Code == 4326 ? Crs.Wgs84.Name : read.Name }
            : read with { Code = code > 0 ? code : outermost };
    }

    private static bool IsSameOtherwise(Crs named, Crs read) =>
        named is { IsGeographic: false, Projection: null } && read is { IsGeographic: false, Projection: null }
            && named.Datum == read.Datum && named.Unit / read.Unit is > 1 - 1e-9 and < 1 + 1e-9;

    private static int Code(CrsNode node, string authority) =>
        node.All("AUTHORITY", "ID").FirstOrDefault(id => id.Name.Equals(authority, StringComparison.OrdinalIgnoreCase))
            ?.Number(1) is > 0 and < 1e9 and double code ? (int)code : 0;

    private static Crs Define(CrsNode system, string name)
    {
        var crs = new Crs(name) { Title = system.Name };
        if (Local.Contains(system.Keyword))
        {
            // GDAL writes such a system, with a metre in it, for data that has none.
            bool isUndefined = system.Name.StartsWith("Undefined", StringComparison.OrdinalIgnoreCase);
            return crs with { IsLocal = true, Unit = isUndefined ? null : Unit(system) };
        }

        if (Geodetic.Contains(system.Keyword))
        {
            return system.Child("CS") is { } axes && SystemTable.Key(axes.Name) != "ellipsoidal" ? crs : crs with
            {
                IsGeographic = true,
                Unit = Degrees(Unit(system)),

                // A rotated pole gives other longitudes and latitudes than its datum's.
                Datum = system.Child("DERIVINGCONVERSION") is null ? Datum(system) : null,
            };
        }

        var geodetic = system.Child(Geodetic);
        return geodetic is null ? crs with { Unit = Unit(system) } : crs with
        {
            Unit = Unit(system),
            Datum = Datum(geodetic),
            Projection = ReadProjection(system, geodetic),
        };
    }

    /// <summary>In metres or radians. WKT 2 may give it with each axis.</summary>
    private static double? Unit(CrsNode node) =>
        (node.Child(UnitKeywords) ?? node.Child("AXIS")?.Child(UnitKeywords))?.Number(1) is > 0 and double unit
            ? unit
            : null;

    /// <summary>The degrees in an angular unit, which files round to a few digits or many.</summary>
    private static double Degrees(double? radians) => (radians * 180 / Math.PI) switch
    {
        null or (> 0.999 and < 1.001) => 1,
        > 0.899 and < 0.901 => 0.9,
        double other => other,
    };

    private static CrsNode? DatumNode(CrsNode geodetic) => geodetic.Child("DATUM", "ENSEMBLE", "GEODETICDATUM", "TRF");

    private static (double Radius, double InverseFlattening)? Ellipsoid(CrsNode geodetic) =>
        DatumNode(geodetic)?.Child("SPHEROID", "ELLIPSOID") is { } shape
            && shape.Number(1) is { } radius && shape.Number(2) is { } inverseFlattening
            ? (radius * (Unit(shape) ?? 1), inverseFlattening)
            : null;

    private static string? Datum(CrsNode geodetic)
    {
        if (DatumNode(geodetic) is not { } datum)
        {
            return null;
        }

        double meridian = geodetic.Child("PRIMEM", "PRIMEMERIDIAN")?.Number(1) ?? 0;
        var shift = datum.Child("TOWGS84");
        bool isUnshifted = shift is not null && Ellipsoid(geodetic)?.Radius == 6_378_137
            && Enumerable.Range(0, shift.Values.Count).All(i => shift.Number(i) == 0);
        string? known = SystemTable.Datum(datum.Name) ?? (isUnshifted ? Crs.Wgs84Datum : null);

        // Esri gives a datum one name whatever its prime meridian, which only the system's name then tells.
        string?[] candidates = meridian == 0 ? [known] : [known, SystemTable.Find(geodetic.Name)?.Datum];
        return Array.Find(candidates, code => code?.EndsWith('m') == (meridian != 0))
            ?? $"{SystemTable.Key(datum.Name)} {Ellipsoid(geodetic)} {meridian} "
                + $"{string.Join(' ', shift?.Values ?? [])}";
    }

    private static Projection? ReadProjection(CrsNode system, CrsNode geodetic)
    {
        var conversion = system.Child("CONVERSION") ?? system;
        if (Ellipsoid(geodetic) is not var (radius, inverseFlattening) || Unit(system) is not { } metres
            || system.All("AXIS").Any(axis => axis.Values is [_, var way, ..]
                && SystemTable.Key(way) is "south" or "west"))
        {
            return null;
        }

        // Without a unit of its own, a parameter has the system's, or for an angle the geographic system's.
        var parameters = conversion.All("PARAMETER").ToLookup(parameter => SystemTable.Key(parameter.Name));
        CrsNode? Find(string[] names) => names.SelectMany(name => parameters[name]).FirstOrDefault();
        double? Angle(params string[] names) =>
            Find(names) is { } found ? found.Number(1) * Degrees(Unit(found) ?? Unit(geodetic)) : null;
        double Length(params string[] names) =>
            (Find(names) is { } found ? found.Number(1) * (Unit(found) ?? metres) : null) ?? 0;

        string method = SystemTable.Key(conversion.Child("PROJECTION", "METHOD")?.Name ?? "");
        string title = SystemTable.Key(system.Name);
        bool isWeb = method is "mercatorauxiliarysphere" or "popularvisualisationpseudomercator"
            || (method is "mercator1sp" or "mercator"
                && Array.Exists(["pseudomercator", "webmercator", "google", "popularvisual"], title.Contains));
        double? latitude = Angle(
            "latitudeoforigin", "latitudeofcenter", "latitudeofnaturalorigin", "latitudeoffalseorigin");
        double? first = Angle("standardparallel1", "latitudeof1ststandardparallel");
        string? kind = isWeb ? "merc" : method switch
        {
            "transversemercator" or "gausskruger" => "tmerc",
            "mercator" or "mercator1sp" or "mercator2sp" or "mercatorvarianta" or "mercatorvariantb" => "merc",
            "lambertconformalconic" or "lambertconformalconic1sp" or "lambertconformalconic2sp"
                or "lambertconicconformal1sp" or "lambertconicconformal2sp" => "lcc",
            "albers" or "albersconicequalarea" or "albersequalarea" => "aea",
            "lambertazimuthalequalarea" => "laea",
            _ => null,
        };
        first ??= kind == "lcc" ? latitude : null;
        return Projection.Create(kind, new(
            radius,
            isWeb ? 0 : inverseFlattening,
            latitude ?? 0,
            Angle("centralmeridian", "longitudeofcenter", "longitudeoforigin", "longitudeofnaturalorigin",
                "longitudeoffalseorigin") ?? 0,
            Find(["scalefactor", "scalefactoratnaturalorigin"])?.Number(1) ?? 1,
            Length("falseeasting", "eastingatfalseorigin"),
            Length("falsenorthing", "northingatfalseorigin"),
            first ?? 0,
            Angle("standardparallel2", "latitudeof2ndstandardparallel") ?? first ?? 0));
    }
}
