using System.Globalization;
using System.Text.RegularExpressions;

namespace Viscount.IO.Text;

/// <summary>Reads a number. Returns null, or else the problem and its remedy.</summary>
internal delegate string? NumberParser(string text, out double value);

/// <summary>The ways in which units of length are written.</summary>
internal static partial class LengthUnits
{
    public const double Foot = 0.3048;

    /// <summary>The metres in a unit, by its symbol or its name; null for any other text.</summary>
    public static double? Metres(string name) => name.Trim().TrimEnd('.').ToLowerInvariant() switch
    {
        "m" or "metre" or "metres" or "meter" or "meters" or "mètre" or "mètres" => 1,
        "mm" or "millimetre" or "millimetres" or "millimeter" or "millimeters" => 0.001,
        "cm" or "centimetre" or "centimetres" or "centimeter" or "centimeters" => 0.01,
        "dm" or "decimetre" or "decimetres" or "decimeter" or "decimeters" => 0.1,
        "km" or "kilometre" or "kilometres" or "kilometer" or "kilometers" => 1000,
        "in" or "inch" or "inches" or "\"" or "''" or "″" or "”" => 0.0254,
        "ft" or "foot" or "feet" or "'" or "′" or "’" => Foot,
        "ftus" or "usft" or "us-ft" or "us ft" or "us survey foot" or "us survey feet" => 1200.0 / 3937,
        "yd" or "yds" or "yard" or "yards" => 0.9144,
        "mi" or "mile" or "miles" => 1609.344,
        "nmi" => 1852,
        _ => null,
    };

    /// <summary>The problem and the remedy for a length with a unit, in a scene without one.</summary>
    public static string NotConverted(string length) =>
        $"{length} is not converted, as the scene's own unit is not known; give a bare number in that unit";

    /// <summary>A text up to its last digit, and the rest. Without a digit it is all taken as the number.</summary>
    public static (string Number, string Unit) Split(string text)
    {
        int end = text.AsSpan().LastIndexOfAnyInRange('0', '9') + 1;
        end += text.AsSpan(end).StartsWith('.') ? 1 : 0;
        return end == 0 ? (text, "") : (text[..end].Trim(), text[end..].Trim());
    }

    /// <summary>Reads 12'6", 12'-6", 12 ft 6 in and the like, as feet.</summary>
    public static bool TryFeetAndInches(string text, out double feet)
    {
        feet = 0;
        if (text.AsSpan().IndexOfAny("'′’fF") < 0 || FeetAndInches().Match(text) is not { Success: true } match)
        {
            return false;
        }

        double inches = double.Parse(match.Groups[3].Value.Replace(',', '.'), CultureInfo.InvariantCulture);
        feet = double.Parse(match.Groups[2].Value, CultureInfo.InvariantCulture) + (inches / 12);
        feet = match.Groups[1].Length > 0 ? -feet : feet;
        return true;
    }

    /// <summary>Inches have at most two digits, which tells them from the thousands of a Swiss 1'500.</summary>
    [GeneratedRegex(
        """^\s*(-?)([0-9]{1,9})\s*(?:['′’]|ft\.?|feet|foot)[\s-]*([0-9]{1,2}(?:[.,][0-9]{1,15})?)"""
            + """(?:\s*(?:["″”]|''|in\.?|inch|inches))?\s*$""",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex FeetAndInches();
}
