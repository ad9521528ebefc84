using Viscount.IO.Text;

namespace Viscount.IO.Features;

/// <summary>
/// Finds a field in each feature by the name that a user gave: that name, or else one that differs only in case or in
/// a unit of length in brackets.
/// </summary>
internal sealed class FieldFinder
{
    private const int MostSuggested = 200;

    private readonly Source _source;
    private readonly FeatureReader _reader;
    private readonly List<string> _others = [];
    private bool _isFound;

    /// <summary>Refuses at once a name that is not optional and that the file's header lacks.</summary>
    public FieldFinder(Source source, FeatureReader reader, string name, bool isOptional)
    {
        (_source, _reader, Name, _isFound) = (source, reader, name, isOptional);
        Unit = UnitOf(name);
        if (!isOptional && reader.Header is { } header && !Array.Exists(header, Resembles))
        {
            Names.Find([.. header], name, "field", source);
        }
    }

    public string Name { get; }

    /// <summary>
    /// The metres in the unit that the given name ends in, or else the file's, as "height (ft)" and "height_ft" do.
    /// </summary>
    public double? Unit { get; private set; }

    /// <summary>The field among those of a feature, if it has it.</summary>
    public FeatureField? Find(List<FeatureField> values)
    {
        int at = values.FindLastIndex(field => field.Name == Name);
        at = at >= 0 ? at : values.FindIndex(field => Resembles(field.Name));
        if (at >= 0)
        {
            _isFound = true;
            Unit ??= UnitOf(values[at].Name);
            return values[at];
        }

        for (int i = 0; !_isFound && i < values.Count && _others.Count < MostSuggested; i++)
        {
            if (!_others.Contains(values[i].Name))
            {
                _others.Add(values[i].Name);
            }
        }

        return null;
    }

    /// <summary>Called after the last feature, to refuse a name that none of them had.</summary>
    public void RequireFound()
    {
        if (!_isFound && _reader.Header is null && _reader.Count > 0)
        {
            Names.Find(_others, Name, "field", _source);
        }
    }

    /// <summary>Whether a field may be the one that a user's name stands for.</summary>
    public static bool Resemble(string wanted, string name) =>
        Split(name).Stem.Equals(Split(wanted).Stem, StringComparison.OrdinalIgnoreCase);

    private static (string Stem, double? Unit) Split(string name) =>
        name.AsSpan().ContainsAny('(', '[') && name.Split('(', '[', ')', ']') is [var stem, var unit, ""]
            && LengthUnits.Metres(unit) is { } metres
            ? (stem.Trim(), metres)
            : (name.Trim(), null);

    private static double? UnitOf(string name) => Split(name).Unit
        ?? (name.LastIndexOfAny(['_', ' ']) is > 0 and int gap ? LengthUnits.Metres(name[(gap + 1)..]) : null);

    private bool Resembles(string name) => Resemble(Name, name);
}
