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
            return Coordinate.IsInRange(value) ? null : Coordinate.Problem(cell);
        }

        return _mark == ',' && TryDecimalComma(cell, out value) ? null : ParseLocal(cell, out value);
    }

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
                && (mark == Unknown || (separator == ';' && !text.Contains(mark, StringComparison.Ordinal)));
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
