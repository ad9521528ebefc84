using System.Text.RegularExpressions;

namespace Viscount;

/// <summary>How a message writes the options that it names, so that each caller is told of its own.</summary>
public enum OptionStyle
{
    /// <summary>As properties in C#: <c>DefaultHeight</c>.</summary>
    Properties,

    /// <summary>As the tool's flags: <c>--default-height H</c>.</summary>
    Flags,

    /// <summary>As the options of the C library: <c>default-height=H</c>.</summary>
    Keywords,
}

/// <summary>Every message is written once, with the tool's flags. This puts it into another style.</summary>
internal static partial class OptionNames
{
    /// <summary>
    /// Users' text in quotes, which is left alone; or a flag, with the choice or the placeholder that follows it.
    /// </summary>
    [GeneratedRegex(@"""[^""]*""|(?<=^|[ (])--(?:(?<name>rule|engine|kind|layout|measure|units|from|one-way|canopies) "
        + @"(?<choice>[a-z_]+)|(?<name>[a-z]+(?:-[a-z]+)*)(?: (?<value>[A-Z][A-Z0-9:,]*)\b| (?<choice>[0-9]+))?)")]
    private static partial Regex Flag { get; }

    public static string In(OptionStyle style, string message) =>
        style == OptionStyle.Flags || !message.Contains("--", StringComparison.Ordinal)
            ? message
            : Flag.Replace(message, match => match.Groups["name"].Success ? Restyle(style, match) : match.Value);

    private static string Restyle(OptionStyle style, Match flag)
    {
        var (name, choice) = (flag.Groups["name"].Value, flag.Groups["choice"].Value);
        return style == OptionStyle.Keywords ? $"{name}={choice}{flag.Groups["value"].Value}"
            : name == "canopies" ? "SolidCanopies"
            : choice.Length > 0 ? $"{Property(name)} = {Capitalised(choice)}"
            : Property(name);
    }

    private static string Property(string flag) => flag switch
    {
        "heights" => "HeightField",
        "levels" => "LevelsField",
        "id" => "IdField",
        "terrain" => "TerrainFile",
        "terrain-bounds" => "TerrainWindow",
        "ground" => "GroundLevel",
        "lod" => "LevelOfDetail",
        "from" => "Format",
        "observers-crs" => "CoordinateSystem",
        "observers-layer" => "Layer",
        "xy" => "CoordinateColumns",
        _ => Capitalised(flag),
    };

    private static string Capitalised(string words) =>
        string.Concat(words.Split('-').Select(word => char.ToUpperInvariant(word[0]) + word[1..]));
}
