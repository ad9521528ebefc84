using System.Globalization;
using System.Text.RegularExpressions;
using Viscount.IO.Text;
using Viscount.Scenes;

namespace Viscount.IO.Coordinates;

/// <summary>A coordinate reference system, as far as it bears on a plan: heights are left out.</summary>
/// <param name="Name">"EPSG:n" or "ESRI:n" where the file gives that code, or else the definition's own text.</param>
internal sealed partial record Crs(string Name)
{
    /// <summary>The most bytes in a definition.</summary>
    public const int MaxBytes = 100_000;

    /// <summary>The <see cref="Datum"/> of WGS 84 and of every datum within 2 m of it.</summary>
    public const string Wgs84Datum = "6326";

    /// <summary>Longitude and latitude on WGS 84. It is the commonest system, so it needs no look-up.</summary>
    public static Crs Wgs84 { get; } =
        new("EPSG:4326") { Code = 4326, Datum = Wgs84Datum, IsGeographic = true, Unit = 1 };

    /// <summary>The code of the horizontal system, where it is given or recognised; otherwise 0.</summary>
    public int Code { get; init; }

    /// <summary>Equal for systems between which no datum shift is needed; null if it is not known.</summary>
    public string? Datum { get; init; }

    /// <summary>Whether x and y are longitude and latitude.</summary>
    public bool IsGeographic { get; init; }

    /// <summary>Whether this is a site's own grid, which has no place on Earth.</summary>
    public bool IsLocal { get; init; }

    /// <summary>The unit, in degrees if the system is geographic and else in metres; null if it is not known.</summary>
    public double? Unit { get; init; }

    /// <summary>The projection, where it is one that can be computed.</summary>
    public Projection? Projection { get; init; }

    /// <summary>The initials of the directions of x and y: "en", or another pair such as "ws".</summary>
    public string Axes { get; init; } = "en";

    /// <summary>The shift to WGS 84 that the system's own definition gives for a datum that is not known.</summary>
    public DatumShift? OwnShift { get; init; }

    /// <summary>Whether an unknown datum is taken as WGS 84, because it has that ellipsoid or GRS 80.</summary>
    public bool IsDatumAssumed { get; init; }

    /// <summary>What the system is called in its definition, if it has one.</summary>
    public string? Title { get; init; }

    /// <summary>False for text that is neither a code nor a definition.</summary>
    public bool IsUnderstood => Code != 0 || Title is not null;

    /// <summary>Whether its coordinates can be turned into longitude and latitude.</summary>
    public bool IsComputed => Unit is not null && (IsGeographic || Projection is not null);

    public bool IsInDegrees => IsGeographic && Unit == 1;

    /// <summary>The unit of a system that is not geographic, where it is known.</summary>
    public LengthUnit? Length => !IsGeographic && Unit is { } metres
        && ((Projection as Mercator)?.Stretch(metres) ?? new(metres)) is { IsValid: true } unit ? unit : null;

    /// <summary>"EPSG:n" or "ESRI:n", or null if the system has no known code.</summary>
    public string? Identifier => Code == 0 ? null : Identify(Code);

    /// <summary>The system's name in a message.</summary>
    public string Label => Identifier ?? Messages.Quote(Title ?? Name);

    /// <summary>The system with an EPSG or Esri code, known or not; null for a number that is not positive.</summary>
    public static Crs? FromCode(int code) =>
        code <= 0 ? null
        : code == 4326 ? Wgs84
        : (SystemTable.Find(code) ?? new("") { Code = code }) with { Name = Identify(code) };

    /// <summary>
    /// Reads "EPSG:n", "ESRI:n", an OGC URN or address, a bare code or WKT. Any other text names a system of which
    /// nothing is known. Null for blank text.
    /// </summary>
    public static Crs? Parse(string? text) => text?.Trim().Trim('\0', '\uFEFF').Trim() switch
    {
        null or "" => null,
        var name when name.Contains('[', StringComparison.Ordinal) || name.EndsWith(')') =>
            CrsDefinition.Read(name) ?? new(name),
        var name when OgcName().Match(name) is { Success: true } match =>
            FromCode(match.Groups[1].Value switch { "83" => 4269, "27" => 4267, _ => 4326 }),
        var name when CodeName().Match(name) is { Success: true } match =>
            FromCode(int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture)),
        var name => new(name),
    };

    /// <summary>Whether coordinates mean the same in both systems, to a millimetre but for a datum's 2 m.</summary>
    public bool Agrees(Crs other)
    {
        if (Name == other.Name || (Code != 0 && Code == other.Code))
        {
            return true;
        }

        if (Datum is null || Datum != other.Datum || !IsComputed || !other.IsComputed
            || IsGeographic != other.IsGeographic)
        {
            return false;
        }

        // One projection can be defined in several ways, so results are compared and not parameters.
        double east = Projection?.Parameters.Longitude ?? 0;
        double north = Math.Clamp(Projection?.Parameters.Latitude ?? 0, -80, 80);
        return Array.TrueForAll<Point>([new(east, north), new(east + 2, north + 3), new(east - 3, north - 2)], place =>
        {
            var (here, there) = (FromDegrees(place), other.FromDegrees(place));
            return double.Hypot(here.X - there.X, here.Y - there.Y) * Unit < (IsGeographic ? 1e-8 : 1e-3);
        });
    }

    /// <summary>The longitude and latitude on the system's own datum, of a system that is computed.</summary>
    public Point ToDegrees(Point point)
    {
        var (x, y) = (point.X * Unit!.Value, point.Y * Unit.Value);
        var scaled = Axes[0] is 'n' or 's'
            ? new Point(Sign(Axes[1]) * y, Sign(Axes[0]) * x)
            : new(Sign(Axes[0]) * x, Sign(Axes[1]) * y);
        return Projection?.Inverse(scaled) ?? scaled;
    }

    /// <summary>A longitude from Greenwich and a latitude, to about a kilometre; null if not known.</summary>
    public Point? RoughPlace(Point point) => IsComputed && ToDegrees(point) is { IsInRange: true } place
        ? new(place.X + ((OwnShift ?? SystemTable.Shifts(Datum).FirstOrDefault())?.Meridian ?? 0), place.Y)
        : null;

    public Point FromDegrees(Point place)
    {
        var (east, north) = Projection?.Forward(place) ?? place;
        double Along(char axis) => Sign(axis) * (axis is 'n' or 's' ? north : east) / Unit!.Value;
        return new(Along(Axes[0]), Along(Axes[1]));
    }

    private static int Sign(char axis) => axis is 'w' or 's' ? -1 : 1;

    /// <summary>EPSG's codes end at 32767. Esri's follow, and 900913 is a nickname that passes for EPSG's.</summary>
    private static string Identify(int code) =>
        string.Create(CultureInfo.InvariantCulture, $"{(code is > 32767 and < 200_000 ? "ESRI" : "EPSG")}:{code}");

    [GeneratedRegex("CRS[:/]?(84|83|27)h?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex OgcName();

    [GeneratedRegex(
        @"^(?:(?:urn:[a-z:,-]+:|https?://[a-z./]+/|\+init=)?(?:EPSG|ESRI)(?:[:/](?:[0-9.]{0,12}[:/])?|\.xml#))?"
            + @"([0-9]{1,9})(?:$|/[a-z0-9]*/?$|[+,](?:crs:)?[EPSG:0-9.]+$)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex CodeName();
}
