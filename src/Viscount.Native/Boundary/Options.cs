using System.Globalization;
using System.Numerics;
using Viscount.IO;

namespace Viscount.Native;

/// <summary>Options given as "name=value", which can grow in number with no change to the ABI.</summary>
/// <remarks>Each is null if it was not given. Ask for all that apply, and then refuse the rest.</remarks>
internal sealed class Options
{
    private readonly Dictionary<string, string> _given = [];
    private readonly List<string> _known = [];

    public unsafe Options(byte** options, long count)
    {
        foreach (nint pointer in Caller.Array((nint*)options, count, nameof(options)))
        {
            string option = Caller.Text((byte*)pointer, "to an option");
            if (option.Split('=', 2) is not [var name, var value])
            {
                throw new ArgumentException($"The option '{option}' is not of the form name=value.");
            }

            if (!_given.TryAdd(name, value))
            {
                throw new ArgumentException($"The option {name} is given twice.");
            }
        }
    }

    public string? Text(string name)
    {
        _known.Add(name);
        return _given.Remove(name, out string? value) ? value : null;
    }

    public T? Number<T>(string name)
        where T : struct, INumber<T> => Text(name) is not { } text ? null
        : T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number
        : throw Refusal(name, text, typeof(T) == typeof(double) ? "a number" : "a whole number in range");

    public bool Flag(string name) => Text(name) switch
    {
        null or "false" => false,
        "true" => true,
        var text => throw Refusal(name, text, "true or false"),
    };

    public Length? Length(string name, bool isHeight = false) => Text(name) is not { } text ? null
        : (isHeight ? IO.Length.TryParseHeight(text, out var length) : IO.Length.TryParse(text, out length)) ? length
        : throw Refusal(name, text, "a length such as 2.5 or 8ft");

    public Bounds? Box(string name) => Text(name) is not { } text ? null
        : Array.ConvertAll(text.Split(','), part => IO.Length.TryParse(part, out var n) ? n.Value : double.NaN)
            is [var x0, var y0, var x1, var y1] && x0 <= x1 && y0 <= y1 ? new(x0, y0, x1, y1)
        : throw Refusal(name, text, "x0,y0,x1,y1, with the lower left corner first");

    /// <summary>Points as x,y,x,y and so on: one, or else any multiple of a number.</summary>
    public Point[]? Points(string name, int multiple)
    {
        if (Text(name) is not { } text)
        {
            return null;
        }

        double[] numbers = Array.ConvertAll(
            text.Split(','), part =>
                double.TryParse(part, CultureInfo.InvariantCulture, out double n) ? n : double.NaN);
        return numbers.All(double.IsFinite)
            && (multiple == 1 ? numbers.Length == 2 : numbers.Length % (2 * multiple) == 0)
            ? [.. numbers.Chunk(2).Select(pair => new Point(pair[0], pair[1]))]
            : throw Refusal(name, text, multiple == 1 ? "x,y" : "x1,y1,x2,y2, any number of times");
    }

    /// <summary>A member of an enumeration, in any case and with or without hyphens.</summary>
    public T? Choice<T>(string name)
        where T : struct, Enum
    {
        if (Text(name) is not { } text)
        {
            return null;
        }

        string[] names = Enum.GetNames<T>();
        string? match = Array.Find(names, n => n.Equals(text.Replace("-", ""), StringComparison.OrdinalIgnoreCase));
        return match is null
            ? throw Refusal(name, text, $"one of {string.Join(", ", names.Select(n => n.ToLowerInvariant()))}")
            : Enum.Parse<T>(match);
    }

    public void RefuseTheRest()
    {
        if (_given.Count > 0)
        {
            throw new ArgumentException(
                $"There is no option '{_given.Keys.First()}' here; there are {string.Join(", ", _known)}.");
        }
    }

    private static ArgumentException Refusal(string name, string text, string wanted) =>
        new($"The option {name} must be {wanted}, not '{text}'.");
}

/// <summary>The lengths that options give.</summary>
internal static class OptionLengths
{
    /// <summary>A length in a scene's unit; null if it was not given.</summary>
    public static double? In(this Length? length, Scene scene) => length is null ? null
        : length.Value.In(scene) ?? throw new ArgumentException("The scene's unit is not known; give a bare number.");
}
