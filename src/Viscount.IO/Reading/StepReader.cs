using System.Globalization;
using Viscount.Analysis;
using Viscount.IO.Features;
using Viscount.IO.Text;

namespace Viscount.IO.Reading;

/// <summary>
/// Gives the stations along another reader's routes as features. Each has the fields route and distance, and then those
/// of its line. The lines are held in memory, and the stations are not.
/// </summary>
internal sealed class StepReader : FeatureReader
{
    private readonly FeatureReader _lines;
    private readonly IEnumerator<Station> _stations;
    private int _route;

    /// <summary>Reads all the lines, so that a step that is too small is refused before any work is done.</summary>
    private StepReader(Source input, FeatureReader lines, Length length, Scene? scene)
    {
        var routes = RouteLines.Of(input, _lines = lines, scene);
        double step = (scene is null ? length.MetresPerUnit is null ? length.Value : null : length.In(scene))
            ?? throw input.Error(null, LengthUnits.NotConverted($"--step {length}"));
        var units = scene?.Units
            ?? (lines.NamedSystem is { } system ? system.IsInDegrees ? Units.Degrees : Units.Planar : lines.Units);
        var paths = routes.ConvertAll(route => new Polyline(route.Points, units));
        Total = paths.Sum(path => Station.CountOn(path, step)) is <= Station.MaxCount and var total
            ? (int)total
            : throw input.Error(
                null, $"--step {length} gives more than the limit of 100,000,000 observers; take a longer step");

        string[] own = [.. routes.SelectMany(route => route.Fields).Select(field => field.Name).Distinct()];
        Header = ColumnNames.Distinct(["route", "distance", .. own]);
        var names = own.Zip(Header[2..]).ToDictionary();
        _stations = Stations().GetEnumerator();

        IEnumerable<Station> Stations()
        {
            for (; _route < paths.Count; _route++)
            {
                var number = new FeatureField(Header[0], _route.ToString(CultureInfo.InvariantCulture), IsJson: true);
                var fields = Array.ConvertAll(routes[_route].Fields, field => field with { Name = names[field.Name] });
                foreach (var station in Station.Along(paths[_route], step, units))
                {
                    Shape.Points.Add(station.At);
                    if (KeepsFields)
                    {
                        Values.Add(number);
                        Values.Add(new(Header[1], station.Distance.ToString(CultureInfo.InvariantCulture), true));
                        Values.AddRange(fields);
                    }

                    yield return station;
                }
            }
        }
    }

    /// <summary>The number of stations on all routes.</summary>
    public int Total { get; }

    /// <summary>The way in which the line runs at the current station.</summary>
    public double Bearing => _stations.Current.Bearing;

    public override string Place => $"route {_route}";

    /// <summary>The reader of a stream's observers: its points, or with a step its stations.</summary>
    public static FeatureReader OpenObservers(Stream stream, ReadOptions? options)
    {
        if (options?.Step is not { } step)
        {
            return Readers.Open(stream, Content.Observers, options);
        }

        using var lines = Readers.Open(stream, Content.Routes, options);
        return new StepReader(new(options), lines, step, options.Scene);
    }

    public override string? ParseNumber(string text, out double value) => _lines.ParseNumber(text, out value);

    protected override bool ReadFeature() => _stations.MoveNext();
}
