using System.Text.Json;
using Viscount.IO.Text;

namespace Viscount.IO.Coordinates;

/// <summary>Reads a coordinate system from PROJJSON, by writing what bears on a plan as WKT 2.</summary>
internal static class ProjJson
{
    /// <summary>The system of a definition, or of a text that names one.</summary>
    public static Crs? Read(JsonElement json)
    {
        if (json.ValueKind == JsonValueKind.String)
        {
            return Crs.Parse(json.GetString());
        }

        // A system that is bound to a shift, or has a vertical one beside it, holds the horizontal one.
        json = json.Member("source_crs") ?? json;
        json = json.Member("components").Items() is [var horizontal, ..] ? horizontal : json;
        var id = json.Member("id") ?? json.Member("ids").Items().Cast<JsonElement?>().FirstOrDefault();
        var coded = id is { } given ? Crs.Parse($"{given.Member("authority")}:{given.Member("code")}") : null;
        return coded?.Unit is not null ? coded : Crs.Parse(Wkt(json, id));
    }

    private static string Wkt(JsonElement json, JsonElement? id)
    {
        string axes = string.Concat(json.Member("coordinate_system", "axis").Items().Take(2).Select(axis =>
            $",AXIS[{Name(axis)},{SystemTable.Key($"{axis.Member("direction")}")}{Unit(axis.Member("unit"))}]"));
        axes += id?.Member("code") is { ValueKind: JsonValueKind.Number } code
            ? $",ID[{Quoted(id.Value.Member("authority"))},{code}]"
            : "";
        if (json.Member("base_crs") is not { } geodetic)
        {
            return json.Member("type")?.ToString() == "EngineeringCRS"
                ? $"ENGCRS[{Name(json)},EDATUM[\"\"],CS[Cartesian,2]{axes}]"
                : $"GEOGCRS[{Name(json)},{Datum(json)},CS[ellipsoidal,2]{axes}]";
        }

        string parameters = string.Concat(json.Member("conversion", "parameters").Items().Select(
            each => FormattableString.Invariant(
                $",PARAMETER[{Name(each)},{Number(each.Member("value"))}{Unit(each.Member("unit"))}]")));
        return $"PROJCRS[{Name(json)},BASEGEOGCRS[{Name(geodetic)},{Datum(geodetic)}],CONVERSION[\"\","
            + $"METHOD[{Name(json.Member("conversion", "method"))}]{parameters}],CS[Cartesian,2]{axes}]";
    }

    private static string Datum(JsonElement geodetic)
    {
        var datum = geodetic.Member("datum") ?? geodetic.Member("datum_ensemble");
        var shape = datum?.Member("ellipsoid");
        double radius = Number(shape?.Member("semi_major_axis") ?? shape?.Member("radius"));
        double minor = shape?.Member("semi_minor_axis") is { } given ? Number(given) : radius;
        double inverseFlattening =
            minor < radius ? radius / (radius - minor) : Number(shape?.Member("inverse_flattening"));
        return FormattableString.Invariant(
            $"DATUM[{Name(datum)},ELLIPSOID[{Name(shape)},{radius},{inverseFlattening}]],PRIMEM[\"\",")
            + FormattableString.Invariant($"{Number(datum?.Member("prime_meridian", "longitude"))}]");
    }

    private static string Unit(JsonElement? unit) => unit?.ToString() switch
    {
        null => "",
        "degree" => ",ANGLEUNIT[\"degree\",0.0174532925199433]",
        "metre" => ",LENGTHUNIT[\"metre\",1]",
        "unity" => ",SCALEUNIT[\"unity\",1]",
        _ => FormattableString.Invariant($",UNIT[{Name(unit)},{Number(unit.Value.Member("conversion_factor"))}]"),
    };

    /// <summary>A number, which may be wrapped with its unit; 0 if there is none.</summary>
    private static double Number(JsonElement? json) =>
        (json?.Member("value") ?? json) is { ValueKind: JsonValueKind.Number } number ? number.GetDouble() : 0;

    private static string Name(JsonElement? json) => Quoted(json?.Member("name"));

    private static string Quoted(JsonElement? text) => $"\"{$"{text}".Replace('"', '\'')}\"";
}
