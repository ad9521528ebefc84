using System.Globalization;
using System.Text;
using Viscount.IO.Text;

namespace Viscount.IO;

/// <summary>A length as a person writes it: a bare number, or a number with a unit.</summary>
/// <param name="Value">The number, which may be zero or negative.</param>
/// <param name="MetresPerUnit">The metres in its unit; null for a bare number, which is in a scene's own unit.</param>
public readonly record struct Length(double Value, double? MetresPerUnit = null)
{
    /// <summary>Reads a length such as <c>12.5</c>, <c>12,5</c>, <c>86 m</c>, <c>40ft</c> or <c>12'6"</c>.</summary>
    /// <remarks>
    /// The units are mm, cm, dm, m, km, in, ft, ftUS, yd, mi and nmi, also spelt out, in any case. The number is finite
    /// and within ±1e150. One that reads two ways, as <c>1,500</c> does, is refused.
    /// </remarks>
    public static bool TryParse(string? text, out Length length)
    {
        length = default;
        return text is not null && Parse(text, ParseAlone, out length) is null;
    }

    /// <summary>As <see cref="TryParse"/>, but <c>inf</c> is read too, as the height of a wall with no top.</summary>
    public static bool TryParseHeight(string? text, out Length length)
    {
        length = new(double.PositiveInfinity);
        return text?.Trim().TrimStart('+').ToUpperInvariant() is "INF" or "INFINITY" or "∞"
            || TryParse(text, out length);
    }

    /// <summary>
    /// The length in the unit that a scene's distances are given in, or null if it has a unit and the scene's is not
    /// known. On a Mercator it is the length on the ground at the middle of the scene.
    /// </summary>
    /// <remarks>A converted length is rounded to 15 digits, so that 12 inches are exactly one foot.</remarks>
    public double? In(Scene scene)
    {
        ArgumentNullException.ThrowIfNull(scene);
        var box = scene.Bounds;
        return InUnitOf(scene.MetresPerUnitAt(new((box.MinX + box.MaxX) / 2, (box.MinY + box.MaxY) / 2)));
    }

    /// <summary>As <see cref="In"/>, but for a height or an eye, which a Mercator does not stretch.</summary>
    public double? AsHeightIn(Scene scene)
    {
        ArgumentNullException.ThrowIfNull(scene);
        return InUnitOf(scene.MetresPerUnit);
    }

    /// <summary>A bare number, or else the length in metres, in a form that <see cref="TryParse"/> reads.</summary>
    public override string ToString() => MetresPerUnit is { } unit
        ? string.Create(CultureInfo.InvariantCulture, $"{Value * unit:G15} m")
        : Value.ToString(CultureInfo.InvariantCulture);

    /// <summary>
    /// Reads a length whose number is as a file writes them. Null, or else the problem and its remedy.
    /// </summary>
    internal static string? Parse(string text, NumberParser parseNumber, out Length length)
    {
        if (LengthUnits.TryFeetAndInches(text, out double feet))
        {
            length = new(feet, LengthUnits.Foot);
            return null;
        }

        var (number, name) = LengthUnits.Split(text);
        double? unit = name.Length == 0 ? null : LengthUnits.Metres(name);
        if (name.Length > 0 && unit is null)
        {
            length = default;
            return $"{Messages.Quote(text)} is not a length; write it like 12.5, 30 m or 100 ft";
        }

        // With a unit a cell is text, whose decimal mark a spreadsheet leaves as it was typed. So the file's own mark
        // counts only where three last digits could be thousands.
        bool standsAlone = unit is not null && number is not [.., '.' or ',', _, _, _];
        string? problem = standsAlone ? ParseAlone(number, out double value) : parseNumber(number, out value);
        length = problem is null ? new(value, unit) : default;
        return problem;
    }

    private double? InUnitOf(double? metres) =>
        MetresPerUnit is not { } own || double.IsInfinity(Value) ? Value
        : metres is not { } unit ? null
        : unit == own ? Value
        : Value * own / unit is var converted && Math.Abs(converted) is > 1e-12 and < 1e15 ? (double)(decimal)converted
        : Math.Clamp(converted, -Point.MaxCoordinate, Point.MaxCoordinate);

    private static string? ParseAlone(string text, out double value) =>
        new CellNumbers(0).Parse(Encoding.UTF8.GetBytes(text), out value);
}
