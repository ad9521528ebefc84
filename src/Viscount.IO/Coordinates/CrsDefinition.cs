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
            // A rotated pole gives other longitudes and latitudes than its datum's.
            var placed = system.Child("DERIVINGCONVERSION") is null ? OnDatum(crs, system) : crs;
            bool isGeocentric = system.Child("CS") is { } axes && SystemTable.Key(axes.Name) != "ellipsoidal";
            return isGeocentric ? crs : placed with { IsGeographic = true, Unit = Degrees(Unit(system)) };
        }

        var geodetic = system.Child(Geodetic);
        return geodetic is null ? crs with { Unit = Unit(system) } : OnDatum(crs, geodetic) with
        {
            Unit = Unit(system),
            Axes = Axes(system),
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

    private static Crs OnDatum(Crs crs, CrsNode geodetic)
    {
        if (DatumNode(geodetic) is not { } datum)
        {
            return crs;
        }

        double meridian = geodetic.Child("PRIMEM", "PRIMEMERIDIAN")?.Number(1) ?? 0;
        var shift = datum.Child("TOWGS84");
        bool isUnshifted = shift is not null && Ellipsoid(geodetic)?.Radius == 6_378_137
            && Enumerable.Range(0, shift.Values.Count).All(i => shift.Number(i) == 0);
        string? known = SystemTable.Datum(datum.Name) ?? (isUnshifted ? Crs.Wgs84Datum : null);

        // Esri gives a datum one name whatever its prime meridian, which only the system's name then tells.
        string?[] candidates = meridian == 0 ? [known] : [known, SystemTable.Find(geodetic.Name)?.Datum];
        if (Array.Find(candidates, code => code?.EndsWith('m') == (meridian != 0)) is { } found)
        {
            return crs with { Datum = found };
        }

        // Nearly every datum on these ellipsoids is within 2 m of WGS 84, and the exceptions are known by name.
        if (shift is null && meridian == 0 && Ellipsoid(geodetic) is (6_378_137, > 298.257 and < 298.258))
        {
            return crs with { Datum = Crs.Wgs84Datum, IsDatumAssumed = true };
        }

        double[] values = [.. Enumerable.Range(0, 7).Select(i => shift?.Number(i) ?? 0)];
        return crs with
        {
            Datum = $"{SystemTable.Key(datum.Name)} {Ellipsoid(geodetic)} {meridian} {string.Join(' ', values)}",
            OwnShift = shift is not null && Ellipsoid(geodetic) is var (radius, inverseFlattening)
                ? new("in its definition", meridian, radius, inverseFlattening, values)
                : null,
        };
    }

    /// <summary>The directions of x and y. A northing that is listed first is still y in a file.</summary>
    private static string Axes(CrsNode system)
    {
        var conversion = system.Child("CONVERSION") ?? system;
        double? Parameter(string name) =>
            conversion.All("PARAMETER").FirstOrDefault(each => SystemTable.Key(each.Name) == name)?.Number(1);
        string listed = string.Concat(
            system.All("AXIS").Take(2).Select(axis => axis.Values is [_, [var way, ..], ..] ? way : ' '));

        // Esri's dialect has no axes, and turns a grid round by its scales.
        return listed.ToLowerInvariant() is "ws" or "sw" or "wn" or "es" ? listed.ToLowerInvariant()
            : Method(system).EndsWith("southorientated", StringComparison.Ordinal) || Parameter("scalefactor") < 0
                ? "ws"
            : Method(system) == "krovak" && listed == "" && Parameter("xscale") == 1 ? "sw"
            : "en";
    }

    private static string Method(CrsNode system) =>
        SystemTable.Key((system.Child("CONVERSION") ?? system).Child("PROJECTION", "METHOD")?.Name ?? "");

    private static Projection? ReadProjection(CrsNode system, CrsNode geodetic)
    {
        var conversion = system.Child("CONVERSION") ?? system;
        if (Ellipsoid(geodetic) is not var (radius, inverseFlattening) || Unit(system) is not { } metres)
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

        static bool IsScale(string name) => name.StartsWith("scalefactor", StringComparison.Ordinal);
        string method = Method(system);
        string title = SystemTable.Key(system.Name);
        bool isWeb = method is "mercatorauxiliarysphere" or "popularvisualisationpseudomercator"
            || (method is "mercator1sp" or "mercator"
                && Array.Exists(["pseudomercator", "webmercator", "google", "popularvisual"], title.Contains));
        double? latitude = Angle(
            "latitudeoforigin", "latitudeofcenter", "latitudeofnaturalorigin", "latitudeoffalseorigin",
            "latitudeofprojectioncentre");
        double? azimuth = Angle("azimuth", "azimuthofinitialline", "azimuthatprojectioncentre", "colatitudeofconeaxis");
        double? first = Angle("standardparallel1", "latitudeof1ststandardparallel");
        string? kind = isWeb ? "merc" : method switch
        {
            "transversemercator" or "gausskruger" or "transversemercatorsouthorientated" => "tmerc",
            "mercator" or "mercator1sp" or "mercator2sp" or "mercatorvarianta" or "mercatorvariantb" => "merc",
            "lambertconformalconic" or "lambertconformalconic1sp" or "lambertconformalconic2sp"
                or "lambertconicconformal1sp" or "lambertconicconformal2sp" => "lcc",
            "albers" or "albersconicequalarea" or "albersequalarea" => "aea",
            "lambertazimuthalequalarea" => "laea",
            "obliquestereographic" or "doublestereographic" => "sterea",
            "hotineobliquemercatorazimuthcenter" or "hotineobliquemercatorvariantb"
                when azimuth == 90 && Angle("rectifiedgridangle", "anglefromrectifiedtoskewgrid") is null or 90 =>
                "somerc",
            "krovak" or "krovaknorthorientated" when Length("falseeasting") == 0 => "krovak",
            _ => null,
        };
        first = kind == "krovak" ? azimuth : first ?? (kind == "lcc" ? latitude : null);
        return Projection.Create(kind, new(
            radius,
            isWeb ? 0 : inverseFlattening,
            latitude ?? 0,
            Angle("centralmeridian", "longitudeofcenter", "longitudeoforigin", "longitudeofnaturalorigin",
                "longitudeoffalseorigin", "longitudeofprojectioncentre") ?? 0,
            Math.Abs(Find([.. parameters.Select(named => named.Key).Where(IsScale)])?.Number(1) ?? 1),
            Length("falseeasting", "eastingatfalseorigin", "eastingatprojectioncentre"),
            Length("falsenorthing", "northingatfalseorigin", "northingatprojectioncentre"),
            first ?? 0,
            Angle("standardparallel2", "latitudeof2ndstandardparallel") ?? first ?? 0));
    }
}
