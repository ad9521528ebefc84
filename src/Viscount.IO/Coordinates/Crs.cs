using Viscount.Scenes;

namespace Viscount.IO.Coordinates;

/// <summary>A coordinate reference system, as far as it bears on a plan: heights are left out.</summary>
/// <param name="Name">"EPSG:n", "ESRI:n" or the definition's own text.</param>
/// <param name="IsGeographic">Whether x and y are longitude and latitude.</param>
internal sealed record Crs(string Name, bool IsGeographic)
{
    /// <summary>The most bytes in a definition.</summary>
    public const int MaxBytes = 100_000;

    /// <summary>Longitude and latitude on WGS 84.</summary>
    public static Crs Wgs84 { get; } = FromCode(4326)!;

    /// <summary>The unit of a system that is not geographic, where it is known.</summary>
    public LengthUnit? Length { get; init; }

    /// <summary>The system with an EPSG or Esri code; null for a number that is not positive.</summary>
    public static Crs? FromCode(int code) => Of(CoordinateSystems.FromEpsg(code));

    /// <summary>Reads "EPSG:n", an OGC URN or address, a bare code or WKT. Null for blank text.</summary>
    public static Crs? Parse(string text) => Of(CoordinateSystems.FromName(text));

    private static Crs? Of((Units Units, string? Name) found) =>
        found.Name is null ? null : new(found.Name, found.Units == Units.Degrees);
}
