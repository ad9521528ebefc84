using System.Globalization;
using System.Text;
using Viscount.IO.Features;
using Viscount.IO.Osm;
using Viscount.IO.Text;

namespace Viscount.IO.Reading;

/// <summary>
/// Gathers each feature's height from its fields. A file may name its unit last, so heights are kept as they are
/// written and converted at the end.
/// </summary>
internal sealed class SceneHeights
{
    private const int MostLevels = 998;

    private readonly Source _input;
    private readonly FeatureReader _reader;
    private readonly ReadOptions _options;
    private readonly NumberParser _parseNumber;
    private readonly FieldFinder? _heights;
    private readonly FieldFinder? _levels;
    private readonly ChunkedList<Run> _runs = new();
    private readonly ChunkedList<(double A, double B)> _tops = new();
    private readonly Tally _missing = new();
    private readonly Tally _minusOnes = new();
    private readonly Tally _unreadable = new();
    private long _fromLevels;
    private long _minusOnesWithLevels;
    private bool _hasOtherNegatives;
    private (string Place, string Text)? _firstWithUnit;
    private bool _hasBareNumbers;

    private SceneHeights(Source input, FeatureReader reader, ReadOptions options)
    {
        (_input, _reader, _options, _parseNumber) = (input, reader, options, reader.ParseTyped);
        bool isUsualOsm =
            reader is OsmReader && "height".Equals(options.HeightField, StringComparison.OrdinalIgnoreCase);
        _heights = options.HeightField is { } heights ? new(input, reader, heights, isOptional: isUsualOsm) : null;
        _levels = options.LevelsField is { } levels ? new(input, reader, levels, isOptional: false)
            : isUsualOsm ? new(input, reader, "building:levels", isOptional: true)
            : null;
        reader.KeepsFields = options.ReadsFields;
        reader.Shape.KeepsZ |= options.HeightsFromZ;
        if (_levels is null && options.LevelHeight is not null)
        {
            input.Warn("no field gives levels, so --level-height is not used; add --levels FIELD");
        }
    }

    /// <summary>Null where the options ask for no heights.</summary>
    public static SceneHeights? For(Source input, FeatureReader reader, ReadOptions? options) =>
        options is { AsksForHeights: true } || reader.Shape.KeepsZ ? new(input, reader, options ?? new()) : null;

    /// <summary>Takes the height of the reader's current feature.</summary>
    public void Add()
    {
        if (_reader.Shape.HasZ)
        {
            _runs.Add(new(_reader.Shape.Segments.Count, null, null, HasZ: true));
            _reader.Shape.Tops.ForEach(_tops.Add);
        }
        else if (_reader.Pieces.Count == 0)
        {
            Add(_reader.Shape.Segments.Count, _reader.Values, _reader.Blocking);
        }

        _reader.Pieces.ForEach(piece => Add(piece.Segments, [.. piece.Fields], piece.Blocking));
    }

    /// <summary>Takes the height of some segments from some fields.</summary>
    public void Add(int segments, List<FeatureField> fields, Blocking blocking)
    {
        var (height, levels) = (Height(fields), _levels?.Find(fields));
        bool isMinusOne = height == new Length(-1);
        double? count = height is null || isMinusOne ? Levels(levels) : null;
        _hasOtherNegatives |= height?.Value < 0 && !isMinusOne;
        if (isMinusOne)
        {
            _minusOnes.Add(_reader);
            _minusOnesWithLevels += count is null ? 0 : 1;
        }
        else if (count is not null)
        {
            _fromLevels++;
        }
        else if (height is null && (blocking != Blocking.None || _reader is not OsmReader))
        {
            // A canopy or a cellar hides nothing, and so needs no height.
            _missing.Add(_reader);
        }

        _runs.Add(new(segments, height, count));
    }

    /// <summary>Gives the heights to the scene of those features, once its unit is settled.</summary>
    public Scene Apply(Scene scene)
    {
        double[] atA = In(scene, allowsMissing: false);
        if (HasZ() is not { } hasZ)
        {
            return scene.WithHeights(atA);
        }

        var (atB, tops) = ((double[])atA.Clone(), _tops.ToArray());
        for (int s = 0, next = 0; s < atA.Length; s++)
        {
            (atA[s], atB[s]) = hasZ[s] ? tops[next++] : (atA[s], atB[s]);
        }

        if (Array.TrueForAll(tops, top => top is (0, 0)))
        {
            _input.Warn("every Z is 0, so the tops lie on the ground; give heights with --heights FIELD instead");
        }

        return scene.WithSlopingTops(atA, atB);
    }

    /// <summary>For each segment, whether its geometry gave its top. Null if none did.</summary>
    public bool[]? HasZ() =>
        _tops.Count == 0 ? null : [.. _runs.ToArray().SelectMany(run => Enumerable.Repeat(run.HasZ, run.Segments))];

    /// <summary>The height of each segment so far in a scene's unit; NaN for any that may be missing and is.</summary>
    public double[] In(Scene scene, bool allowsMissing)
    {
        _heights?.RequireFound();
        _levels?.RequireFound();
        if (_unreadable.Count > 0)
        {
            _input.Warn($"ignored a tag of {_unreadable.Describe("whose height or levels cannot be read")}");
        }

        // Microsoft's footprints mark a missing height with -1. Beside other negative heights it is a real one.
        bool marksMissing = _minusOnes.Count > 0 && !_hasOtherNegatives;
        if (marksMissing)
        {
            _input.Warn($"took the height as missing for {_minusOnes.Describe("where it is -1")}");
            _fromLevels += _minusOnesWithLevels;
            _missing.Add(_minusOnes.Count - _minusOnesWithLevels, _minusOnes.First);
        }

        if (_missing.Count > 0 && _options.DefaultHeight is null && !allowsMissing)
        {
            throw _input.Error(null, DescribeMissing());
        }

        if (scene.MetresPerUnit is null && _firstWithUnit is var (place, text))
        {
            throw _input.Error(place, LengthUnits.NotConverted($"the height {Messages.Quote(text)}"));
        }

        double Convert(Length length, string option) => length.AsHeightIn(scene)
            ?? throw _input.Error(null, LengthUnits.NotConverted($"{option} {length}"));
        var level = _options.LevelHeight ?? new(3, scene.MetresPerUnit is null ? null : 1);
        double perLevel = Convert(level, "--level-height");
        double fallback = Convert(_options.DefaultHeight ?? new(allowsMissing ? double.NaN : 0), "--default-height");
        double? unitOfField = scene.MetresPerUnit is null ? null : _heights?.Unit;

        var runs = _runs.ToArray();
        double[] heights = new double[runs.Sum(run => run.Segments)];
        int at = 0;
        foreach (var (segments, own, levels, _) in runs)
        {
            heights.AsSpan(at, segments).Fill(
                own is { } given && !(marksMissing && given == new Length(-1))
                    ? Convert(new(given.Value, given.MetresPerUnit ?? unitOfField), "--heights")
                : levels is { } count ? Math.Min(count * perLevel, Point.MaxCoordinate)
                : fallback);
            at += segments;
        }

        WarnOfUnit(scene);
        if (_missing.Count == 0 || _options.DefaultHeight is not null)
        {
            WarnOfAssumed(level);
        }

        return heights;
    }

    /// <summary>Whether a cell is empty, or holds a word that programs write for a missing value.</summary>
    private static bool IsBlank(string? text) => text?.Trim().ToUpperInvariant()
        is null or "" or "-" or "NA" or "N/A" or "#N/A" or "NAN" or "NULL" or "<NULL>" or "NONE" or "NODATA" or "\\N";

    /// <summary>
    /// Whether a number marks missing data: three or more nines below 0, or the end of a type's range.
    /// </summary>
    private static bool IsNoData(double value) =>
        value is -999 or -9999 or -99999 or -999999 or -9999999 or -999.9 or -999.99 or -9999.9 or -9999.99
            or -32767 or -32768 or int.MinValue
            || Math.Abs(value) is > 3.39e38 and < 3.41e38;

    private Length? Height(List<FeatureField> fields)
    {
        if (_heights?.Find(fields) is not { } field || IsBlank(field.Text))
        {
            return null;
        }

        // Heights are often typed by hand, so each may have its own decimal mark.
        string text = field.Text!.Trim();
        bool isEndless = Length.TryParseHeight(text, out var length) && double.IsInfinity(length.Value);
        if (!isEndless && Length.Parse(text, _parseNumber, out length) is { } problem)
        {
            Refuse(
                field,
                CellNumbers.IsNumber(Encoding.UTF8.GetBytes(text)) && text.Any(char.IsAsciiDigit) ? problem
                : $"{Messages.Quote(text)} is not a height; write it like 12.5, 12.5 m, 40 ft or inf, or leave "
                    + $"it blank");
            return null;
        }

        if (IsNoData(length.Value))
        {
            return null;
        }

        _hasBareNumbers |= length.MetresPerUnit is null;
        _firstWithUnit ??= length.MetresPerUnit is null ? null : (_reader.Place, text);
        return length;
    }

    private double? Levels(FeatureField? found)
    {
        if (found is not { } field || IsBlank(field.Text))
        {
            return null;
        }

        if (!Length.TryParse(field.Text!.Trim(), out var number) || number.MetresPerUnit is not null)
        {
            Refuse(field, $"{Messages.Quote(field.Text)} is not a number of levels; correct it or leave it blank");
            return null;
        }

        return number.Value is >= 0 and <= MostLevels ? number.Value : null;
    }

    /// <summary>
    /// OpenStreetMap's tags are free text that a user cannot well correct, so there it counts as blank.
    /// </summary>
    private void Refuse(FeatureField field, string problem)
    {
        if (_reader is not OsmReader)
        {
            throw _input.Error(_reader.Place, $"in {Messages.Quote(field.Name)}, {problem}");
        }

        _unreadable.Add(_reader);
    }

    private string DescribeMissing() =>
        $"{_missing.Count} of {_runs.Count} features {(_missing.Count == 1 ? "has" : "have")} no "
        + $"{(_reader.Shape.KeepsZ ? "Z or " : "")}height (the first is "
        + $"{_missing.First}); add --default-height H, such as 10, or inf for no top"
            + (_levels is null
                ? ", or give numbers of levels with --levels FIELD and --level-height H"
                : $" (--levels {Messages.Quote(_levels.Name)} and --level-height give {_fromLevels} others theirs)");

    private void WarnOfUnit(Scene scene)
    {
        if (_hasBareNumbers && _heights!.Unit is null && scene.MetresPerUnit is { } metres and not 1)
        {
            _input.Warn(string.Create(
                CultureInfo.InvariantCulture,
                $"bare heights are taken in the plan's unit of {metres:G4} m; if they are in metres, add \" (m)\" to "
                    + $"the name given to --heights"));
        }
        else if (_hasBareNumbers && _heights!.Unit is not (null or 1) && scene.MetresPerUnit is null)
        {
            _input.Warn(
                "the scene's own unit is not known, so the heights are not converted; give --eye in their unit");
        }
    }

    private void WarnOfAssumed(Length level)
    {
        string?[] parts =
        [
            _fromLevels == 0 ? null : $"{_fromLevels} from {Messages.Quote(_levels!.Name)} at {level} a level",
            _missing.Count == 0 ? null : $"{_missing.Count} from --default-height",
        ];
        if (_fromLevels + _missing.Count is > 0 and long assumed)
        {
            _input.Warn($"assumed {assumed} of {_runs.Count} heights: {string.Join(" and ", parts.OfType<string>())}");
        }
    }

    /// <summary>The segments of one feature, with its height or else its levels, if it has either.</summary>
    private readonly record struct Run(int Segments, Length? Height, double? Levels, bool HasZ = false);
}
