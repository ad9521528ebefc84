namespace Viscount.IO.Text;

/// <summary>Names the formats that people often have and that are not read, each with a way to convert it.</summary>
internal static class UnreadFormats
{
    private const string ByGdal = "convert it with ogr2ogr scene.gpkg";

    /// <summary>The problem and its remedy for a file that starts so, or null.</summary>
    public static string? OfStart(ReadOnlySpan<byte> start, string name) =>
        start.StartsWith("fgb\u0003"u8) ? $"this is FlatGeobuf, which is not read; {ByGdal} \"{name}\""
        : start.StartsWith("ISO-10303-21"u8)
            ? "this is an IFC or STEP model, which is not read; export a floor plan from it as ASCII DXF"
        : start.StartsWith("ARROW1"u8) ? "this is an Arrow or Feather file, which is not read; save it as GeoParquet"
        : start.StartsWith("%PDF-"u8) ? "this is a PDF, which is not read; export the drawing as ASCII DXF"
        : start.StartsWith("3D Geometry File Format"u8)
            ? "this is a Rhino model, which is not read; export a floor plan from it as ASCII DXF"
        : null;

    /// <summary>The same for XML with some root element.</summary>
    public static string? OfXml(string root, string name) => root switch
    {
        "kml" => $"this is KML, which is not read; {ByGdal} \"{name}\"",
        "CityModel" => "this is CityGML, which is not read; convert it to CityJSON with citygml-tools to-cityjson",
        "FeatureCollection" => $"this is GML, which is not read; {ByGdal} \"{name}\"",
        "ifcXML" or "iso_10303_28" =>
            "this is an IFC model, which is not read; export a floor plan from it as ASCII DXF",
        _ => null,
    };

    /// <summary>The same for a zip archive with a member of some name.</summary>
    public static string? OfMember(string member, string name) => Path.GetExtension(member).ToLowerInvariant() switch
    {
        ".kml" => $"this is KMZ, which is not read; {ByGdal} \"{name}\"",
        ".gdbtable" => "this is a File Geodatabase, which is not read; unpack it, and convert it with ogr2ogr",
        ".ifc" => OfXml("ifcXML", name),
        _ => null,
    };
}
