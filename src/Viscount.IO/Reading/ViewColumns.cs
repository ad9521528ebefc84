using Viscount.IO.Features;
using Viscount.IO.Text;

namespace Viscount.IO.Reading;

/// <summary>
/// The range, bearing and fov columns of an observers' file. They are numbered with negative slots, to tell them from
/// the columns that are copied to the output.
/// </summary>
internal static class ViewColumns
{
    public const int Range = -1, Bearing = -2, Fov = -3;

    /// <summary>The slot of a heading, which may end in a unit in brackets; null for any other column.</summary>
    public static int? Slot(string name) => name.Split('(', '[')[0].Trim().ToUpperInvariant() switch
    {
        "RANGE" => Range,
        "BEARING" => Bearing,
        "FOV" => Fov,
        _ => null,
    };

    /// <summary>A planar scene does not say how long its unit is, so no other unit can be converted.</summary>
    public static void RequireOurUnit(string name, int slot, Source input)
    {
        if (name.Split('(', '[', ')', ']') is [var stem, var unit, ..] && !string.IsNullOrWhiteSpace(unit)
            && !IsOurUnit(unit.Trim(), slot))
        {
            string wanted = slot == Range ? "the scene's units (metres where it is in degrees)" : "degrees";
            throw input.Error(
                null,
                $"the unit of the column {Messages.Quote(name)} is not converted; give its values in {wanted}, and "
                    + $"call it {Messages.Quote(stem.Trim())}");
        }
    }

    /// <summary>Points out a heading such as "range_m", which is carried like any other.</summary>
    public static void WarnOfLookalike(string name, Source input)
    {
        if (name.Split('_', ' ') is [var stem, var unit] && Slot(stem) is { } meant && IsOurUnit(unit, meant))
        {
            input.Warn(
                $"the column {Messages.Quote(name)} is only copied; to limit the view, call it {Messages.Quote(stem)}");
        }
    }

    /// <summary>Adds a cell of the reader's current feature to a view.</summary>
    public static PartialView With(
        PartialView own, int slot, string name, string text, FeatureReader reader, Source input)
    {
        string? problem = reader.ParseNumber(text, out double value) ?? slot switch
        {
            Range when value <= 0 => $"{Messages.Quote(text)} is not above 0; correct it or leave it blank",
            Fov when value is <= 0 or > 360 =>
                $"{Messages.Quote(text)} is not above 0 and at most 360; correct it or leave it blank",
            _ when (slot == Range ? own.Range : slot == Fov ? own.Fov : own.Bearing) is not null =>
                "the value is given a second time; remove one",
            _ => null,
        };
        return problem is not null ? throw input.Error(reader.Place, $"in {Messages.Quote(name)}, {problem}")
            : slot == Range ? own with { Range = value }
            : slot == Fov ? own with { Fov = value }
            : own with { Bearing = value };
    }

    private static bool IsOurUnit(string unit, int slot) => slot == Range
        ? unit.ToUpperInvariant() is "M" or "METRE" or "METRES" or "METER" or "METERS" or "UNITS"
        : unit.ToUpperInvariant() is "°" or "DEG" or "DEGREE" or "DEGREES";
}
