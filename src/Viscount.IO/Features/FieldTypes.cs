using System.Globalization;

namespace Viscount.IO.Features;

/// <summary>The types of fields, by the names that a GeoPackage gives them.</summary>
internal static class FieldTypes
{
    public const string Boolean = "BOOLEAN", Int32 = "MEDIUMINT", Int64 = "INTEGER", Real = "REAL";
    public const string Text = "TEXT", Date = "DATE", Blob = "BLOB";

    /// <summary>A declared type without its length, or null if a GeoPackage has no such type.</summary>
    public static string? Known(string? declared) =>
        declared?.Split('(')[0].Trim().ToUpperInvariant() is (Boolean or "TINYINT" or "SMALLINT" or Int32 or "INT"
            or Int64 or "FLOAT" or "DOUBLE" or Real or Text or Blob or Date or "DATETIME") and var type
            ? type
            : null;

    /// <summary>A field that was read as text, with the value that its declared type, if any, gives it.</summary>
    public static FeatureField Apply(FeatureField field, string? declared)
    {
        if (declared is null || field.Text is not { } text)
        {
            return field;
        }

        string? type = Known(declared);
        string? json = type switch
        {
            Text or Blob or Date or "DATETIME" => null,
            Boolean => text.ToUpperInvariant() switch
            {
                "1" or "T" or "Y" => "true",
                "0" or "F" or "N" => "false",
                _ => null,
            },
            Real or "FLOAT" or "DOUBLE" => AsReal(text),
            null => AsWhole(text) == text || AsReal(text) == text ? text : null,
            _ => AsWhole(text) ?? AsReal(text),
        };
        return json is not null ? new(field.Name, json, IsJson: true)
            : type == Date && text.Length == 8 && text.All(char.IsAsciiDigit)
                ? field with { Text = $"{text[..4]}-{text[4..6]}-{text[6..]}" }
            : field;
    }

    /// <summary>
    /// The narrowest type that holds both a field's value and any value of a type, which may be null.
    /// </summary>
    public static string? Widen(string? type, FeatureField field)
    {
        string? own = field.Text is null ? type : ValueOf(field) switch
        {
            bool => Boolean,
            long and >= int.MinValue and <= int.MaxValue => Int32,
            long => Int64,
            double => Real,
            _ => Text,
        };
        return type is null || type == own ? own
            : type is Text or Boolean || own is Text or Boolean ? Text
            : type == Real || own == Real ? Real
            : Int64;
    }

    /// <summary>
    /// A truth value, a long, a double, or else the text. A whole number too large for a long is text.
    /// </summary>
    public static object? ValueOf(FeatureField field) => field switch
    {
        { IsJson: false } or { Text: null } => field.Text,
        { Text: "true" or "false" } => field.Text == "true",
        _ when long.TryParse(field.Text, CultureInfo.InvariantCulture, out long whole) => whole,
        _ when field.Text.AsSpan().ContainsAny('.', 'e', 'E') && IsReal(field.Text, out double real) => real,
        _ => field.Text,
    };

    /// <summary>A number with a point or an exponent, by which readers of JSON tell it from a whole one.</summary>
    public static string AsReal(double value) =>
        value.ToString(CultureInfo.InvariantCulture) is var text && text.AsSpan().ContainsAny('.', 'E')
            ? text
            : $"{text}.0";

    private static string? AsReal(string text) => IsReal(text, out double value) ? AsReal(value) : null;

    private static bool IsReal(string text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);

    private static string? AsWhole(string text) =>
        long.TryParse(text, CultureInfo.InvariantCulture, out long value)
            ? value.ToString(CultureInfo.InvariantCulture)
            : null;
}
