using System.Globalization;
using System.Text;
using System.Text.Unicode;

namespace Viscount.IO.Text;

/// <summary>
/// Numbers as spreadsheets write them. A file keeps to one decimal mark, and one that could be either is refused.
/// </summary>
internal sealed class CellNumbers(byte separator)
{
    private const char Unknown = '\0';

    private char _mark = Unknown;

    // The first number that was read with a point which could also group thousands, until another number proves it.
    private string? _doubtful;
    private bool _isPointProven;

    // Whether a number has had both marks, which leaves no doubt what a lone one means.
    private bool _hasGrouped;
    private bool _hasTypedComma;

    /// <summary>Whether a cell is a number under either decimal mark.</summary>
    public static bool IsNumber(ReadOnlySpan<byte> cell) =>
        Coordinate.TryParse(cell, out _)
            || (Tidy(cell) is var text && (Value(text, '.') ?? Value(text, ',')) is not null);

    /// <summary>Reads a coordinate. Returns null, or else the problem and its remedy.</summary>
    public string? Parse(ReadOnlySpan<byte> cell, out double value)
    {
        if (_mark != ',' && Coordinate.TryParse(cell, out value))
        {
            _mark = _mark == '.' || cell.Contains((byte)'.') ? '.' : Unknown;
            return !Coordinate.IsInRange(value) ? Coordinate.Problem(cell)
                : _isPointProven || _mark != '.' || separator == ',' ? null
                : Weigh(cell);
        }

        return _mark == ',' && TryDecimalComma(cell, out value) ? null : ParseLocal(cell, out value);
    }

    /// <summary>
    /// Reads a number that may have been typed by hand, with a decimal mark of its own. Only one that reads two ways
    /// follows the file's mark, and makes no sense beside the other mark.
    /// </summary>
    public string? ParseTyped(string text, out double value)
    {
        var (point, comma) = (Value(text, '.'), Value(text, ','));
        if ((point is null) == (comma is null))
        {
            return Parse(Encoding.UTF8.GetBytes(text), out value);
        }

        value = point ?? comma!.Value;
        _hasTypedComma |= point is null && text.Contains(',', StringComparison.Ordinal);
        return Coordinate.IsInRange(value) ? Contradiction() : Coordinate.Problem(Encoding.UTF8.GetBytes(text));
    }

    /// <summary>Notes whether a number with a point proves that the point is the decimal mark.</summary>
    private string? Weigh(ReadOnlySpan<byte> cell)
    {
        if (cell.LastIndexOf((byte)'.') is >= 0 and int at)
        {
            var whole = cell[..at].TrimStart("+-"u8);
            _isPointProven = cell.Length - at != 4 || whole is not ([>= (byte)'1', ..] and { Length: <= 3 });
            _doubtful = _isPointProven ? null : _doubtful ?? Messages.Quote(cell);
        }

        return Contradiction();
    }

    private string? Contradiction() => _hasTypedComma && _doubtful is not null
        ? $"{_doubtful} could have a decimal point or a thousands separator, since a height has a decimal comma; use "
            + "one decimal mark throughout, and no thousands separator"
        : null;

    private static bool TryDecimalComma(ReadOnlySpan<byte> cell, out double value)
    {
        Span<byte> plain = stackalloc byte[32];
        value = 0;
        if (cell.Length > plain.Length || cell.Contains((byte)'.'))
        {
            return false;
        }

        cell.Replace(plain, (byte)',', (byte)'.');
        return Coordinate.TryParse(plain[..cell.Length], out value) && Coordinate.IsInRange(value);
    }

    /// <summary>Makes a typographic minus plain, and every mark that can only group digits a space.</summary>
    private static string Tidy(ReadOnlySpan<byte> cell) =>
        (Utf8.IsValid(cell) ? Encoding.UTF8 : Encoding.Latin1).GetString(cell[..Math.Min(cell.Length, 2000)])
        .Replace('\u2212', '-')
            .Replace('\u00A0', ' ')
            .Replace('\u202F', ' ')
            .Replace('\u2019', ' ')
            .Replace('\'', ' ')
            .Trim()
        + (cell.Length > 2000 ? "..." : "");

    /// <summary>
    /// The value under one decimal mark, or null. The other mark, or a space, may group the whole part in threes.
    /// </summary>
    private static double? Value(string text, char mark)
    {
        string[] parts = text.Split(mark);
        string[] groups =
            parts[0].Split(parts[0].Contains(' ', StringComparison.Ordinal) ? ' ' : mark == '.' ? ',' : '.');
        bool grouped = groups[0].TrimStart('-', '+') is [>= '1' and <= '9', ..] and { Length: <= 3 }
            && groups.Skip(1).All(group => group.Length == 3 && group.All(char.IsAsciiDigit));
        if (parts is not ([_] or [_, [>= '0' and <= '9', ..]]) || (groups.Length > 1 && !grouped))
        {
            return null;
        }

        parts[0] = string.Concat(groups);
        return double.TryParse(
            string.Join('.', parts), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value
            : null;
    }

    private string? ParseLocal(ReadOnlySpan<byte> cell, out double value)
    {
        string text = Tidy(cell);
        var (point, comma) = (Value(text, '.'), Value(text, ','));
        value = point ?? comma ?? double.NaN;
        if (double.IsNaN(value))
        {
            return Coordinate.Problem(cell);
        }

        if (point != comma)
        {
            // Spreadsheets put semicolons between columns because the comma is their decimal mark.
            char mark = comma is null ? '.'
                : point is null ? ','
                : _mark != Unknown ? _mark
                : separator == ';' ? ','
                : Unknown;
            bool contested = point is not null && comma is not null
                && (mark == Unknown
                    || (separator == ';' && !_hasGrouped && !text.Contains(mark, StringComparison.Ordinal)));
            _hasGrouped |= text.Contains('.', StringComparison.Ordinal) && text.Contains(',', StringComparison.Ordinal);
            if (contested)
            {
                return string.Create(
                    CultureInfo.InvariantCulture,
                    $"{Messages.Quote(cell)} could be {point} or {comma}; save the numbers with a decimal point and no "
                        + $"thousands separator");
            }

            if (_mark != Unknown && mark != _mark)
            {
                return $"{Messages.Quote(cell)} does not use the decimal {(_mark == '.' ? "point" : "comma")} of the "
                    + "numbers before it; use one decimal mark throughout";
            }

            (_mark, value) = (mark, (mark == '.' ? point : comma).GetValueOrDefault());
        }

        return Coordinate.IsInRange(value)
            ? null
            : $"{Messages.Quote(cell)} is not a finite number within the limit of 1e150; correct or remove it";
    }
}
