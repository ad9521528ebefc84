using System.Globalization;
using Microsoft.AspNetCore.Http;

namespace Viscount.Cli.Viewer;

/// <summary>A request's query, checked. Each mistake is a 400 that names the parameter.</summary>
internal readonly struct Parameters(IQueryCollection query, double? usualEye)
{
    private const double Limit = Point.MaxCoordinate;

    public Point Observer => new(Coordinate("x"), Coordinate("y"));

    public CountBy By => query["by"].ToString() switch
    {
        "" or "segment" => CountBy.Segments,
        "object" => CountBy.Objects,
        _ => throw new BadHttpRequestException("by must be segment or object."),
    };

    public View View => new()
    {
        Range = Optional("range", v => v is > 0 and <= Limit, "above 0 and at most 1e150"),
        Bearing = Optional("bearing", double.IsFinite, "finite") ?? 0,
        Fov = Optional("fov", v => v is > 0 and <= 360, "above 0 and at most 360"),
        Eye = Optional("eye", v => Math.Abs(v) <= Limit, "within ±1e150") ?? usualEye,
    };

    public double Coordinate(string name) =>
        Optional(name, v => Math.Abs(v) <= Limit, "within ±1e150") ?? throw Missing(name);

    public int Whole(string name, int most) =>
        (int)(Optional(name, v => v >= 1 && v <= most && double.IsInteger(v), $"whole, from 1 to {most}")
            ?? throw Missing(name));

    /// <summary>One of some words, of which the first is the default.</summary>
    public string Choice(string name, params string[] words) => !query.ContainsKey(name) ? words[0]
        : words.Contains(query[name].ToString()) ? query[name].ToString()
        : throw new BadHttpRequestException($"{name} must be {string.Join(" or ", words)}.");

    public string Text(string name) => query[name] is [{ Length: > 0 } text] ? text : throw Missing(name);

    private static BadHttpRequestException Missing(string name) => new($"The parameter {name} is missing.");

    private double? Optional(string name, Func<double, bool> isValid, string rule) => !query.ContainsKey(name) ? null
        : double.TryParse(query[name].ToString(), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && isValid(value) ? value
        : throw new BadHttpRequestException($"{name} must be one number, {rule}.");
}
