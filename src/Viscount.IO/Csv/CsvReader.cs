using System.Text;
using Viscount.IO.Features;
using Viscount.IO.Text;
using Viscount.IO.Wkt;

namespace Viscount.IO.Csv;

/// <summary>Reads a table in which a row is a segment, an observer or a WKT geometry.</summary>
internal sealed class CsvReader : FeatureReader
{
    private readonly TextInput _input;
    private readonly CsvRows _rows;
    private readonly CsvColumns? _columns;
    private readonly CellNumbers _numbers;
    private readonly string[] _coordinateNames;
    private readonly int _neededWidth;
    private readonly int[] _others = [];
    private readonly int[] _tops = [];
    private byte[] _lastName = [];
    private bool _atFirstRow;
    private bool _hasWarnedOfTotal;

    public CsvReader(TextInput input, Content content, string? id, ReadOptions? options)
    {
        (_input, _rows) = (input, new CsvRows(input));
        _columns = CsvColumns.Find(input, _rows, content, id, options);
        _coordinateNames = CsvColumns.CoordinateNames(HoldsSegments ? Content.Scene : content);
        _numbers = new CellNumbers(_columns?.Separator ?? 0);
        if (_columns is not null)
        {
            _atFirstRow = _columns.Header is null;
            Units = !_atFirstRow && _columns.Coordinates is [_, var y, ..]
                && _rows.Heading(y).Contains("lat", StringComparison.Ordinal)
                ? Units.Degrees
                : Units.Planar;
            CoordinateHeadings = _atFirstRow ? [] : Array.ConvertAll(_columns.Coordinates, _rows.Text);
            _tops = _atFirstRow || options is not { HeightsFromZ: true } ? [] : Headings.OfTops(_rows.Headings());
            _neededWidth = 1 + Math.Max(_columns.Wkt, _columns.Name);
            foreach (int column in _columns.Coordinates)
            {
                _neededWidth = Math.Max(_neededWidth, column + 1);
            }

            // A row with a geometry is a feature, as it is in the GIS layer that it came from.
            IdField = _columns.Name < 0 ? null : id ?? "object";
            GroupsByName = _columns.Wkt < 0 || id is null;
            if (content != Content.Scene || options is { ReadsFields: true })
            {
                (_others, Header) = OtherColumns(_columns);
            }
        }
    }

    public override string Place => _rows.Place;

    /// <summary>Whether each row is one segment.</summary>
    public bool HoldsSegments => _columns?.Coordinates.Length == 4;

    /// <summary>The headings of the coordinates' columns, as the file writes them; none if it has no header.</summary>
    public string[] CoordinateHeadings { get; } = [];

    public override string? ParseTyped(string text, out double value) => _numbers.ParseTyped(text, out value);

    public override string? ParseNumber(string text, out double value) =>
        _numbers.Parse(Encoding.UTF8.GetBytes(text), out value);

    protected override bool ReadFeature()
    {
        if (_columns is not { } columns || !NextRow(columns))
        {
            return false;
        }

        if (_rows.Width < _neededWidth)
        {
            throw _input.Error(
                Place, $"the row has only {_rows.Width} of the {_neededWidth} columns needed; complete or remove it");
        }

        if (_rows.Count > columns.Width)
        {
            throw _input.Error(
                Place,
                $"the row has {_rows.Count} columns and the {(columns.Header is null ? "first row" : "header")} "
                    + $"{columns.Width}; quote values that hold the separator, and use decimal points");
        }

        if (columns.Wkt >= 0)
        {
            ReadGeometry(_rows[columns.Wkt]);
        }
        else if (_coordinateNames.Length == 2)
        {
            Shape.Points.Add(new Point(Number(0), Number(1)));
        }
        else
        {
            Shape.Join(new(new(Number(0), Number(1)), Z(0)), new(new(Number(2), Number(3)), Z(1)));
        }

        if (!_hasWarnedOfTotal && columns.Wkt < 0 && _rows.Count > _coordinateNames.Length)
        {
            WarnOfTotal();
        }

        // The rows of an object mostly follow one another, and then share one string.
        if (columns.Name >= 0 && !_rows[columns.Name].SequenceEqual(_lastName))
        {
            (_lastName, Name) = (_rows[columns.Name].ToArray(), _rows.Text(columns.Name));
        }

        for (int i = 0; KeepsFields && i < _others.Length; i++)
        {
            Values.Add(new(Header![i], _rows[_others[i]].IsEmpty ? null : _rows.Text(_others[i])));
        }

        return true;
    }

    private static bool IsTotal(ReadOnlySpan<byte> label) =>
        Ascii.EqualsIgnoreCase(label, "total"u8) || Ascii.EqualsIgnoreCase(label, "totals"u8)
            || Ascii.EqualsIgnoreCase(label, "grand total"u8) || Ascii.EqualsIgnoreCase(label, "subtotal"u8)
            || Ascii.EqualsIgnoreCase(label, "sum"u8) || Ascii.EqualsIgnoreCase(label, "average"u8);

    /// <summary>
    /// Warns once of a row labelled "Total" or the like. The row is still read, since that may be a real name.
    /// </summary>
    private void WarnOfTotal()
    {
        for (int i = 0; i < _rows.Count && !_hasWarnedOfTotal; i++)
        {
            if (_rows[i] is [>= (byte)'A', ..] cell && IsTotal(cell.TrimEnd((byte)':')))
            {
                _hasWarnedOfTotal = true;
                string kind = _coordinateNames.Length == 2 ? "an observer" : "a segment";
                _input.Warn(
                    $"{Place} says {Messages.Quote(cell)} and is read as {kind}; remove it if it sums up other rows");
            }
        }
    }

    /// <summary>
    /// The columns of the first row that hold no geometry. One without a heading is named by its position from 1.
    /// </summary>
    private (int[] Columns, string[] Names) OtherColumns(CsvColumns columns)
    {
        List<int> others = [];
        List<string> names = [];
        for (int i = 0; i < _rows.Count; i++)
        {
            if (i != columns.Wkt && Array.IndexOf(columns.Coordinates, i) < 0)
            {
                others.Add(i);
                names.Add(columns.Header is null || _rows[i].IsEmpty ? $"column{i + 1}" : _rows.Text(i));
            }
        }

        return ([.. others], ColumnNames.Distinct([.. names]));
    }

    private bool NextRow(CsvColumns columns)
    {
        if (_atFirstRow)
        {
            _atFirstRow = false;
            return true;
        }

        while (_rows.Next(columns.Separator))
        {
            if (!_rows.Raw.SequenceEqual(columns.Header) && !IsComment(columns))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Whether the row is a comment. A row that starts like one, as with "# 12", is data if it has geometry: the cell
    /// is then an object's name.
    /// </summary>
    private bool IsComment(CsvColumns columns) =>
        _rows.IsComment
            && !(columns.Wkt >= 0
                ? WktParser.Starts(_rows[columns.Wkt])
                : columns.Coordinates[0] > 0 && CellNumbers.IsNumber(_rows[columns.Coordinates[0]]));

    private void ReadGeometry(ReadOnlySpan<byte> cell)
    {
        try
        {
            WktParser.Parse(cell, Shape);
        }
        catch (FormatException e)
        {
            throw _input.Error(Place, e.Message);
        }
    }

    /// <summary>The elevation at one end of the row's segment, or NaN if it has none.</summary>
    private double Z(int end)
    {
        var cell = end < _tops.Length ? _rows[_tops[end]] : [];
        return cell.IsEmpty ? double.NaN
            : Ascii.EqualsIgnoreCase(cell, "inf"u8) ? double.PositiveInfinity
            : _numbers.Parse(cell, out double value) is { } problem
            ? throw _input.Error(Place, $"in z{end + 1}, {problem}")
            : value;
    }

    private double Number(int role)
    {
        var cell = _rows[_columns!.Coordinates[role]];
        if (cell.IsEmpty)
        {
            throw _input.Error(Place, $"{_coordinateNames[role]} is empty; fill it in or remove the row");
        }

        return _numbers.Parse(cell, out double value) is { } problem
            ? throw _input.Error(Place, $"in {_coordinateNames[role]}, {problem}")
            : value;
    }
}
