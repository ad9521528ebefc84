namespace Viscount.IO.Text;

/// <summary>Plain decimal numbers, correctly rounded, and the range that a coordinate must lie in.</summary>
internal static class Coordinate
{
    /// <summary>True also for NaN and infinities, which <see cref="IsInRange"/> then rejects by name.</summary>
    public static bool TryParse(ReadOnlySpan<byte> text, out double value) => Decimals.TryParse(text, out value);

    public static bool IsInRange(double value) => Math.Abs(value) <= Point.MaxCoordinate;

    /// <summary>Why a text is no coordinate, and the remedy.</summary>
    public static string Problem(ReadOnlySpan<byte> text) =>
        !TryParse(text, out double value) ? $"{Messages.Quote(text)} is not a number; write it like -12.5"
        : double.IsNaN(value) || !char.IsAsciiDigit((char)text[^1])
            ? $"{Messages.Quote(text)} is not a finite number; correct or remove it"
        : $"{Messages.Quote(text)} is past the limit of 1e150; correct it or scale the coordinates down";
}
