using Viscount.IO.Features;
using Viscount.IO.Text;

namespace Viscount.IO.Reading;

/// <summary>
/// The range, bearing, fov and eye columns of an observers' file. They are numbered with negative slots, to tell them
/// from the columns that are copied to the output.
/// </summary>
internal sealed class ViewColumns(Source input, FeatureReader reader, Scene? scene)
{
    public const int Range = -1, Bearing = -2, Fov = -3, Eye = -4;

    /// <summary>Those of full width come from Chinese and Japanese keyboards.</summary>
    private static readonly char[] Brackets = [.. "()[]{}（）［］【】"];
    private static readonly char[] BetweenWords = [.. "_-./, "];

    private readonly NumberParser _parseNumber = reader.ParseNumber;

    /// <summary>For each column of lengths whose unit is converted, the metres in that unit.</summary>
    private readonly Dictionary<string, double> _units = [];

    /// <summary>Whether some range so far has been taken in the scene's own unit.</summary>
    public bool HasBareRange { get; private set; }

    /// <summary>The slot of a heading, which may end in a unit in brackets; null for any other column.</summary>
    public static int? Slot(string name, bool ofTargets = false) =>
        name.Split(Brackets)[0].Trim().ToUpperInvariant() switch
        {
            "RANGE" => Range,
            "BEARING" => Bearing,
            "FOV" => Fov,
            "EYE" when !ofTargets => Eye,
            "HEIGHT" when ofTargets => Eye,
            _ => null,
        };

    /// <summary>Takes the unit from the heading of a view's column, and refuses one that cannot be converted.</summary>
    public void ReadUnit(string name, int slot)
    {
        bool isLength = slot is Range or Eye;
        if (name.Split(Brackets) is not [var stem, var unit, ..] || string.IsNullOrWhiteSpace(unit)
            || (isLength ? unit.Trim().Equals("units", StringComparison.OrdinalIgnoreCase) : IsDegrees(unit)))
        {
            return;
        }

        double? metres = isLength ? LengthUnits.Metres(unit) : null;
        if (metres is not null && scene?.MetresPerUnit is not null)
        {
            _units[name] = metres.Value;
        }
        else if (metres != 1)
        {
            // Metres pass: a scene that names no unit is taken to be in them.
            string remedy = !isLength ? "; give its values in degrees"
                : metres is null ? "; name one such as m or ft, or give its values in the scene's units"
                : ", as the scene's own unit is not known; give its values in the scene's units";
            throw input.Error(
                null,
                $"the unit of the column {Messages.Quote(name)} is not converted{remedy}, and call it "
                    + Messages.Quote(stem.Trim()));
        }
    }

    /// <summary>Points out copied columns that other programs use for a view, unless ours are there too.</summary>
    public void WarnOfLookalikes(List<string> copied, ICollection<int> slots)
    {
        string? Find(int slot) => slots.Contains(slot) ? null : copied.Find(name => Lookalike(name) == slot);
        var (range, bearing, fov) = (Find(Range), Find(Bearing), Find(Fov));
        if (range is not null)
        {
            string unit = range.Split([.. BetweenWords, .. Brackets], StringSplitOptions.RemoveEmptyEntries)[^1];
            WarnOfCopy(range, LengthUnits.Metres(unit) is null ? "range" : $"range ({unit})");
        }

        if (scene is { HasHeights: true } && Find(Eye) is { } eye)
        {
            input.Warn($"the column {Messages.Quote(eye)} is only copied; to look from that height, call it \"eye\"");
        }

        // A heading or an angle alone is common in tracks and surveys, and makes no cone.
        if (bearing is not null && fov is not null)
        {
            input.Warn(
                $"the columns {Messages.Quote(bearing)} and {Messages.Quote(fov)} are only copied; to limit the view, "
                    + "call them \"bearing\" and \"fov\" (a bearing runs clockwise from north, so it is 90 minus an "
                    + "angle that runs anticlockwise from east)");
        }
        else if (fov is not null)
        {
            WarnOfCopy(fov, "fov");
        }
        else if (bearing is not null
            && (slots.Contains(Fov) || bearing.StartsWith("bearing", StringComparison.OrdinalIgnoreCase)))
        {
            WarnOfCopy(bearing, "bearing");
        }
    }

    /// <summary>Adds a cell of the reader's current feature to a view.</summary>
    public PartialView With(PartialView own, int slot, string name, string text)
    {
        double value;
        string? problem = (slot is Range or Eye
            ? ParseLength(slot, name, text, out value)
            : ParseAngle(text, out value))
            ?? slot switch
            {
                Range when value <= 0 => $"{Messages.Quote(text)} is not above 0; correct it or leave it blank",
                Fov when value is <= 0 or > 360 =>
                    $"{Messages.Quote(text)} is not above 0 and at most 360; correct it or leave it blank",
                _ when slot switch
                {
                    Range => own.Range,
                    Fov => own.Fov,
                    Eye => own.Eye,
                    _ => own.Bearing,
                } is not null =>
                    "the value is given a second time; remove one",
                _ => null,
            };
        return problem is not null ? throw input.Error(reader.Place, $"in {Messages.Quote(name)}, {problem}")
            : slot == Range ? own with { Range = value }
            : slot == Fov ? own with { Fov = value }
            : slot == Eye ? own with { Eye = value }
            : own with { Bearing = value };
    }

    /// <summary>The slot that a heading such as "viewAngle" or "range_m" seems meant for.</summary>
    private static int? Lookalike(string name)
    {
        string[] words = name.Split(Brackets)[0].Split(BetweenWords, StringSplitOptions.RemoveEmptyEntries);
        bool endsInUnit = words is [_, .., var last] && (IsDegrees(last) || LengthUnits.Metres(last) is not null);
        return string.Concat(endsInUnit ? words[..^1] : words).ToLowerInvariant() switch
        {
            "range" or "rangein" or "rangem" or "rangeft" or "maxrange" or "viewrange" or "sightrange" or "radius"
                or "viewradius" or "viewdistance" or "maxdistance" or "maxdist" => Range,
            "bearing" or "angle" or "azimuth" or "heading" or "direction" or "viewdirection" or "yaw"
                or "orientation" => Bearing,
            "fov" or "hfov" or "fieldofview" or "viewangle" or "viewingangle" or "angleofview" or "coneangle"
                or "openingangle" => Fov,
            "eye" or "eyeheight" or "eyelevel" or "observerheight" or "offseta" or "height" or "z" => Eye,
            _ => null,
        };
    }

    private static bool IsDegrees(string unit) =>
        unit.Trim().ToUpperInvariant() is "°" or "DEG" or "DEGREE" or "DEGREES";

    private void WarnOfCopy(string name, string ours) =>
        input.Warn(
            $"the column {Messages.Quote(name)} is only copied; to limit the view, call it {Messages.Quote(ours)}");

    private string? ParseAngle(string text, out double value) =>
        reader.ParseNumber(
            LengthUnits.Split(text) is (var number, { Length: > 0 } unit) && IsDegrees(unit) ? number : text,
            out value);

    private string? ParseLength(int slot, string name, string text, out double value)
    {
        string? problem = Length.Parse(text, _parseNumber, out var length);
        value = length.Value;
        if (length.MetresPerUnit is null && _units.TryGetValue(name, out double metres))
        {
            length = new(value, metres);
        }

        if (problem is not null || length.MetresPerUnit is null)
        {
            HasBareRange |= slot == Range;
            return problem;
        }

        if (scene is null || (slot == Eye ? length.AsHeightIn(scene) : length.In(scene)) is not { } converted)
        {
            return LengthUnits.NotConverted(Messages.Quote(text));
        }

        value = converted;
        return null;
    }
}
