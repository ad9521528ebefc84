using System.CommandLine;
using System.Globalization;
using Viscount.Cli.Running;
using Viscount.IO;

namespace Viscount.Cli.Options;

/// <summary>
/// Options are parsed as text and converted here, so that each mistake gets our own sentence in every locale.
/// </summary>
internal static class Values
{
    public static Option<string> Option(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    /// <summary>The names of an enum's members as the user writes them, with bars between.</summary>
    public static string Names<T>()
        where T : struct, Enum => string.Join('|', typeof(T).GetEnumNames()).ToLowerInvariant();

    /// <summary>The position among the choices of the one that an option names, or null if it is not given.</summary>
    public static int? Choice(this ParseResult call, Option<string> option) =>
        call.GetValue(option) is { } text ? Choice(option.Name, text, option.HelpName!.Split('|')) : null;

    public static int Choice(string what, string text, string[] choices) =>
        Array.IndexOf(choices, text.ToLowerInvariant()) is >= 0 and int index ? index
        : throw new UsageException(
            $"{what} cannot be \"{text}\"; use "
                + $"{(choices.Length > 1 ? $"{string.Join(", ", choices[..^1])} or " : "")}{choices[^1]}");

    /// <summary>The member that an option made from <see cref="Names"/> names, or null if it is not given.</summary>
    public static T? Member<T>(this ParseResult call, Option<string> option)
        where T : struct, Enum => call.Choice(option) is { } index ? Enum.GetValues<T>()[index] : null;

    /// <summary>A whole number, which may be written like 1e6.</summary>
    public static long? Whole(
        this ParseResult call, Option<string> option, long least, long most, string alternative = "") =>
        call.GetValue(option) is not { } text ? null
        : long.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out long value) && value >= least
            && value <= most ? value
        : throw new UsageException(
            $"{option.Name} cannot be \"{text}\"; give a whole number from "
                + $"{least}{(most == long.MaxValue ? " up" : $" to {most}")}{alternative}");

    /// <summary>A number between 0 and 1; the ends are allowed if the range is closed.</summary>
    public static double? Share(this ParseResult call, Option<string> option, bool closed) => closed
        ? call.Number(option, value => value is >= 0 and <= 1, "a number from 0 to 1, with a decimal point")
        : call.Number(option, value => value is > 0 and < 1, "a number above 0 and below 1, with a decimal point");

    /// <summary>A number that passes a test.</summary>
    public static double? Number(
        this ParseResult call, Option<string> option, Func<double, bool> isAllowed, string wanted) =>
        call.GetValue(option) is not { } text ? null
        : TryNumber(text, out double value) && isAllowed(value) ? value
        : throw new UsageException($"{option.Name} cannot be \"{text}\"; give {wanted}");

    /// <summary>
    /// A length above 0, or from 0 up, which may carry a unit. As in every option, commas are refused.
    /// </summary>
    public static Length? Length(this ParseResult call, Option<string> option, bool mayBeZero = false) =>
        call.GetValue(option) is not { } text ? null
        : !text.Contains(',', StringComparison.Ordinal) && IO.Length.TryParse(text, out var length)
            && (mayBeZero ? length.Value >= 0 : length.Value > 0) ? length
        : throw new UsageException(
            $"{option.Name} cannot be \"{text}\"; give a distance {(mayBeZero ? "from 0 up" : "above 0")} and within "
                + "1e150, with a decimal point, such as 2.5, 30m or 100ft");

    /// <summary>A height or an elevation, which may be negative and may carry a unit.</summary>
    public static Length? Height(this ParseResult call, Option<string> option, bool mayBeEndless) =>
        call.GetValue(option) is not { } text ? null
        : !text.Contains(',', StringComparison.Ordinal) && IO.Length.TryParseHeight(text, out var height)
            && (mayBeEndless || double.IsFinite(height.Value)) ? height
        : throw new UsageException(
            $"{option.Name} cannot be \"{text}\"; give a height within 1e150, with a decimal point, such as 2.5, 10m "
            + $"or 30ft{(mayBeEndless ? ", or inf for no top" : "")}");

    /// <summary>A number of bytes such as 500MB, 1.5G or 4GiB.</summary>
    public static long? Size(this ParseResult call, Option<string> option)
    {
        if (call.GetValue(option) is not { } text)
        {
            return null;
        }

        string digits = text.ToUpperInvariant().TrimEnd("KMGTIB".ToCharArray());
        double? unit = text[digits.Length..].ToUpperInvariant() switch
        {
            "" or "B" => 1,
            [var prefix, .. var rest] when "KMGT".IndexOf(prefix, StringComparison.Ordinal) is >= 0 and int power
                && rest is "" or "B" or "IB" =>
                Math.Pow(rest == "IB" ? 1024 : 1000, power + 1),
            _ => null,
        };
        return TryNumber(digits, out double number) && number * unit is >= 1 and double bytes && double.IsFinite(bytes)
            ? (long)bytes
            : throw new UsageException($"{option.Name} cannot be \"{text}\"; give a size such as 500MB or 4GB");
    }

    public static Point Point(Option option, string text)
    {
        if (text.Split(',') is not [var first, var second] || !TryNumber(first, out double x)
            || !TryNumber(second, out double y))
        {
            throw new UsageException(
                $"{option.Name} cannot be \"{text}\"; give two numbers with decimal points and a comma between them, "
                    + "such as 7.42,-43.7");
        }

        return Math.Abs(x) <= Viscount.Point.MaxCoordinate && Math.Abs(y) <= Viscount.Point.MaxCoordinate ? new(x, y)
            : throw new UsageException(
                $"{option.Name} cannot be \"{text}\"; give finite coordinates within the limit of 1e150");
    }

    /// <summary>A rectangle with an area, written as its lower left and upper right corners.</summary>
    public static Bounds? Rectangle(this ParseResult call, Option<string> option)
    {
        if (call.GetValue(option) is not { } text)
        {
            return null;
        }

        double[] numbers = Array.ConvertAll(
            text.Split(','),
            part => TryNumber(part, out double value) && Math.Abs(value) <= Viscount.Point.MaxCoordinate
                ? value
                : double.NaN);
        return numbers is [var x0, var y0, var x1, var y1] && x0 < x1 && y0 < y1 ? new(x0, y0, x1, y1)
            : throw new UsageException(
                $"{option.Name} cannot be \"{text}\"; give four numbers within 1e150, the lower left corner and then "
                    + "the upper right, such as -10,0,40.5,25");
    }

    /// <summary>The name of the first of some options that the call gives, or null.</summary>
    public static string? FirstGiven(this ParseResult call, IEnumerable<Option> options) =>
        options.FirstOrDefault(option => call.GetResult(option) is { Implicit: false })?.Name;

    private static bool TryNumber(string text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value);
}
