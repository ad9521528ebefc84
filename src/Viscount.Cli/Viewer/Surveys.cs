using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Viscount.IO;

namespace Viscount.Cli.Viewer;

/// <summary>Answers for many places at once: a file of observers, or routes.</summary>
internal sealed class Surveys(Visibility exact, View view, BatchOptions batch, CancellationToken cancellation)
{
    private const int MostDrawn = 5_000, Steps = 500, MostPaths = 1_000, ChunkSize = 1 << 16;

    private Scene Scene => exact.Scene;

    /// <summary>The exposure to a file's observers. Their own columns overrule the view.</summary>
    public void Observers(Utf8JsonWriter json, Upload file)
    {
        var defaults = new PartialView
        {
            Range = view.Range,
            Bearing = view.Fov is null ? null : view.Bearing,
            Fov = view.Fov,
            Eye = view.Eye,
        };
        using var reader = new ObserverReader(file.Open(), file.Options with { Scene = Scene }, defaults);
        var (exposure, drawn) = (new Exposure(exact), new List<Point>());
        foreach (var rows in reader.Read().Chunk(ChunkSize))
        {
            Point[] points = Array.ConvertAll(rows, row => row.At);
            exposure.Add(points, Array.ConvertAll(rows, row => row.View ?? view), batch, cancellation);
            drawn.AddRange(points.Take(MostDrawn - drawn.Count));
        }

        json.WriteNumber("observers", exposure.ObserverCount);
        json.WriteArray("points", drawn, p => json.WriteNumbers(p.X, p.Y));
        json.WriteArray("exposure", exposure.Counts, json.WriteNumberValue);
        WriteWarnings(json, file, drawn);
    }

    /// <summary>
    /// The count along a file's paths, laid end to end, and the length from which each target is seen.
    /// </summary>
    public void Routes(Utf8JsonWriter json, Upload file)
    {
        var paths = Array.FindAll(file.Paths(Scene), path => path.Any(p => p != path[0]));
        if (paths.Length is 0 or > MostPaths)
        {
            throw new BadHttpRequestException(paths.Length == 0
                ? $"{file.Options.Name}: there is no route in it; a route needs two different points."
                : $"{file.Options.Name}: the viewer follows at most {MostPaths:N0} routes; use viscount route.");
        }

        double[] lengths = Array.ConvertAll(paths, path => Station.LengthOf(path, Scene.Units));
        double length = lengths.Sum(), step = length / Steps;
        if (!double.IsNormal(step))
        {
            throw new BadHttpRequestException($"{file.Options.Name}: the route is too short to follow.");
        }

        double Start(int path) => lengths.Take(path).Sum();
        Station[] stations =
        [
            .. paths.SelectMany((path, i) => Station.Along(path, step, Scene.Units)
                .Select(station => station with { Distance = Start(i) + station.Distance })),
        ];

        // A cone looks along the route, in the whole degrees of the page's slider.
        Point[] places = Array.ConvertAll(stations, station => station.At);
        View[] views = Array.ConvertAll(stations, station => view with { Bearing = Math.Round(station.Bearing) % 360 });
        int[] counts = exact.CountAll(places, views, batch, cancellation);
        json.WriteNumber("length", length);
        json.WriteNumber("step", step);
        json.WriteArray("paths", paths, path => json.WriteNumbers([.. path.SelectMany(p => new[] { p.X, p.Y })]));
        json.WriteArray(
            "stations",
            Enumerable.Range(0, stations.Length),
            i => json.WriteNumbers(stations[i].Distance, counts[i], places[i].X, places[i].Y, views[i].Bearing));

        double[] seenAlong = new double[exact.TargetCount];
        if (view.IsLimited || Conflict.Find(Traits.Route | exact.Traits) is not null)
        {
            var exposure = new Exposure(exact);
            exposure.Add(places, views, batch, cancellation);
            seenAlong = [.. exposure.Counts.Select(count => length * count / places.Length)];
        }
        else
        {
            var routes = exact.RouteAll(paths, batch, cancellation);
            json.WriteArray(
                "legs",
                routes.Select((route, i) => (route.Legs, Start: Start(i)))
                    .SelectMany(route => route.Legs.Select(leg => (From: route.Start + leg.From, leg.Count))),
                leg => json.WriteNumbers(leg.From, leg.Count));
            foreach (var sighting in routes.SelectMany(route => route.Sightings))
            {
                seenAlong[sighting.Target] += sighting.To - sighting.From;
            }
        }

        json.WriteArray("exposure", seenAlong, json.WriteNumberValue);
        WriteWarnings(json, file, places);
    }

    private void WriteWarnings(Utf8JsonWriter json, Upload file, IReadOnlyCollection<Point> places)
    {
        var box = Scene.Bounds;
        double reach = Math.Max(box.Width, box.Height);
        bool IsFar(Point p) =>
            p.X < box.MinX - reach || p.X > box.MaxX + reach || p.Y < box.MinY - reach || p.Y > box.MaxY + reach;
        if (places.Count > 0 && places.All(IsFar))
        {
            file.Warnings.Add(
                $"{file.Options.Name}: its places are far from the scene; check their coordinate system, and that x "
                    + "comes before y.");
        }

        json.WriteArray("warnings", file.Warnings, json.WriteStringValue);
    }
}
