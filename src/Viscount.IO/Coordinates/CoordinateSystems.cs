using System.Globalization;
using System.Text.RegularExpressions;

namespace Viscount.IO.Coordinates;

/// <summary>Names coordinate systems, and tells those in degrees from the rest without a database of them.</summary>
internal static partial class CoordinateSystems
{
    /// <summary>The most bytes in the definition of a coordinate system.</summary>
    public const int MaxBytes = 100_000;

    /// <summary>
    /// EPSG's geographic systems have codes in the 4000s, but for some newer ones and those with heights. The projected
    /// systems in that range are told apart later, by coordinates that cannot be degrees.
    /// </summary>
    public static (Units Units, string? Name) FromEpsg(int code) => code <= 0 ? default : (
        code is (>= 4000 and < 5000) or 3824 or 3889 or 3906 or 5013 or 5252 or 5340 or 5360 or 6318 or 6319 or 6365
            or 6668 or 6697 or 6706 or 6783
            or 7843 or 7844 or 8252 or 8255 or 9000 or 9057 or 9755 or 9777 or 9782 or 5498 or 6349 or 7423 or 9463
            or 9518 or 9707
            ? Units.Degrees
            : Units.Planar,
        string.Create(CultureInfo.InvariantCulture, $"EPSG:{code}"));

    /// <summary>
    /// Reads "EPSG:n", an OGC URN or address, or a bare code, without any system of heights. Any other name is kept as
    /// it is.
    /// </summary>
    public static (Units Units, string? Name) FromName(string name) =>
        name.EndsWith("CRS84", StringComparison.OrdinalIgnoreCase)
            || name.EndsWith("CRS:84", StringComparison.OrdinalIgnoreCase) ? FromEpsg(4326)
        : name.EndsWith("CRS83", StringComparison.OrdinalIgnoreCase) ? FromEpsg(4269)
        : name.EndsWith("CRS27", StringComparison.OrdinalIgnoreCase) ? FromEpsg(4267)
        : EpsgName().Match(name) is { Success: true } match ? FromEpsg(Code(match))
        : FromWkt(name);

    /// <summary>Reads WKT 1, Esri's dialect of it, or WKT 2.</summary>
    public static (Units Units, string? Name) FromWkt(string wkt)
    {
        wkt = wkt.Trim().Trim('\0', '\uFEFF');
        bool Has(string word) => wkt.Contains(word, StringComparison.OrdinalIgnoreCase);
        bool geographic = (Has("GEOGCS") || Has("GEOGCRS") || Has("GEOGRAPHICCRS") || Has("CS[ellipsoidal"))
            && !Has("PROJCS") && !Has("PROJCRS") && !Has("PROJECTEDCRS");
        return (
            geographic && !Has("UNIT[\"grad") && !Has("UNIT[\"radian") ? Units.Degrees : Units.Planar,
            wkt.Length == 0 ? null
            : OutermostAuthority().Match(wkt) is { Success: true } match ? FromEpsg(Code(match)).Name
            : wkt.StartsWith("GEOGCS[\"GCS_WGS_1984\"", StringComparison.OrdinalIgnoreCase) ? "EPSG:4326"
            : wkt);
    }

    private static int Code(Match match) => int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture);

    [GeneratedRegex(
        @"^(?:(?:urn:[a-z:,-]+:|https?://[a-z./]+/)?EPSG[:/](?:[0-9.]{0,12}[:/])?)?"
            + @"([0-9]{1,9})(?:$|[+,](?:crs:)?[EPSG:0-9.]+$)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex EpsgName();

    [GeneratedRegex(
        """(?:AUTHORITY|ID)\["EPSG",\s*"?([0-9]{1,9})"?\]\s*\]$""",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex OutermostAuthority();
}
