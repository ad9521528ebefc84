using Viscount.IO.Coordinates;
using Viscount.IO.Reading;

namespace Viscount.IO.Rasters;

/// <summary>A scene's coordinate system as the keys of OGC GeoTIFF 1.1, and the text that they refer to.</summary>
internal sealed record GeoKeys(ushort[] Directory, string? Text)
{
    public const ushort TextTag = 34737;

    private const ushort ModelKey = 1024, RasterKey = 1025, GeographicKey = 2048, ProjectedKey = 3072;
    private const ushort CitationKey = 3073;
    private const ushort Projected = 1, Geographic = 2, UserDefined = 32767, PixelIsArea = 1;

    /// <summary>
    /// Null where the scene has no system, or one that keys cannot name. Degrees without a system are WGS 84.
    /// </summary>
    public static GeoKeys? Of(Scene scene)
    {
        var system = Crs.Parse(scene.CoordinateSystem) ?? (scene.Units == Units.Degrees ? Crs.Wgs84 : null);
        if (system is { Code: > 0 and < UserDefined })
        {
            ushort code = (ushort)system.Code;
            return system.IsGeographic && SceneUnits.PlaceOf(scene) is null ? null
                : system.IsGeographic || (scene.Units == Units.Degrees && system.Unit is null)
                    ? new(Keys(Geographic, [GeographicKey, 0, 1, code]), null)
                : new(Keys(Projected, [ProjectedKey, 0, 1, code]), null);
        }

        // The standard has no key for WKT. GDAL and ArcGIS read it from a citation with this prefix, in ASCII and ended
        // by a bar.
        string text = $"ESRI PE String = "
            + $"{string.Concat((system?.Name ?? "").Select(c => c is < ' ' or '|' ? ' ' : c > '~' ? '_' : c))}|";
        return text.Contains('[', StringComparison.Ordinal) && text.Length < short.MaxValue
            ? new(Keys(UserDefined, [CitationKey, TextTag, (ushort)text.Length, 0]), text)
            : null;
    }

    /// <summary>
    /// A header, then for each key its number, the tag that holds its value (0 for none), a count, and the value or its
    /// offset.
    /// </summary>
    private static ushort[] Keys(ushort model, ushort[] system) =>
        [1, 1, 0, 3, ModelKey, 0, 1, model, RasterKey, 0, 1, PixelIsArea, .. system];
}
