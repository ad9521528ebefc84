using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Viscount.Cli.Running;
using Viscount.IO;

namespace Viscount.Cli.Viewer;

/// <summary>The routes under /api, as docs/viewer-api.md describes them.</summary>
internal sealed class ViewerApi(OpenScene first, BatchOptions batch, long? memoryLimit)
{
    private readonly Lock _changing = new();
    private volatile OpenScene _open = first;

    /// <summary>How the call read its scene. A scene that replaces it is read with the same height options.</summary>
    public ReadOptions Reading { get; init; } = new();

    public Task Answer(string route, HttpContext context)
    {
        var open = _open;
        var query = new Parameters(context.Request.Query, open.Eye);
        var maps = new HeatMaps(open, query, batch, context.RequestAborted);
        Surveys Survey() => new(open.Exact(query.By), query.View, batch, context.RequestAborted);
        return (context.Request.Method, route) switch
        {
            ("GET", "/scene") => Reply.Json(context, json => Describe(json, open)),
            ("POST", "/scene") => Receive(context, query, (json, file) => Describe(json, Replace(file))),
            ("POST", "/kinds") => Receive(
                context, query,
                (json, file) => json.WriteArray("kinds", file.Kinds(open.Scene), json.WriteStringValue)),
            ("POST", "/observers") => Receive(context, query, Survey().Observers),
            ("POST", "/route") => Receive(context, query, Survey().Routes),
            ("POST", "/door") => Reply.Json(context, json => Describe(json, SetDoor(query))),
            ("GET", "/segments") => Reply.Doubles(context, MemoryMarshal.Cast<Segment, double>(open.Scene.Segments)),
            ("GET", "/owners") => Reply.Doubles(
                context,
                [.. Enumerable.Range(0, open.Scene.Segments.Length).Select(s => (double)open.Scene.ObjectOf(s))]),
            ("GET", "/blocking") => Reply.Doubles(context, [.. open.Scene.Blocking.ToArray().Select(b => (double)b)]),
            ("GET", "/rings") => Reply.Doubles(context, open.PackedRings()),
            ("GET", "/skyline") => Reply.Json(context, json => Skyline(json, open, query)),
            ("GET", "/look") => Reply.Json(context, json => Look(json, open, query)),
            ("GET", "/estimate") => Reply.Json(context, json => Estimate(json, open.Sampled(query.By), query)),
            ("GET", "/heat") => Reply.Json(context, maps.Counts),
            ("GET", "/map") => Reply.Json(context, maps.Map),
            ("GET", "/object") => Reply.Json(context, ObjectAt(open.Scene, query)),
            ("GET", "/view.svg") => Reply.File(context, "image/svg+xml", Picture(open, query).WriteSvg),
            ("GET", "/view.geojson") =>
                Reply.File(context, "application/geo+json", stream => WriteIsovist(stream, open, query)),
            _ => throw new BadHttpRequestException(
                "There is no such route for this method.", StatusCodes.Status404NotFound),
        };
    }

    private static void Describe(Utf8JsonWriter json, OpenScene open)
    {
        var (scene, (minX, minY, maxX, maxY), start) = (open.Scene, open.Scene.MainBounds, open.Start());
        var scale = scene.UnitLengthsAt(new(minX, (minY + maxY) / 2));
        json.WriteString("name", open.Name);
        json.WriteNumber("segments", scene.Segments.Length);
        json.WriteNumber("objects", scene.ObjectCount);
        var (west, south, east, north) = scene.Bounds;
        json.WriteArray("bounds", [west, south, east, north], (double v) => json.WriteNumberValue(v));
        json.WriteArray("frame", [minX, minY, maxX, maxY], (double v) => json.WriteNumberValue(v));
        json.WriteString("units", scene.Units == Units.Degrees ? "degrees" : "planar");
        json.WriteNumber("aspect", scale.X / scale.Y);
        json.WriteBoolean("yGrowsDown", scene.YGrowsDown);
        json.WriteNumber("diagonal", double.Hypot((maxX - minX) * scale.X, (maxY - minY) * scale.Y));
        json.WriteArray("start", [start.X, start.Y], (double v) => json.WriteNumberValue(v));
        var palette = Enumerable.Range(0, 64).Select(i => $"#{ScenePicture.ColourAt(i / 63.0):x6}");
        json.WriteArray("palette", palette, json.WriteStringValue);
        string[] strays = scene.MainBounds == scene.Bounds
            ? []
            : ["The map starts on the main cluster. A few distant walls lie far outside it, and still count."];
        json.WriteArray("warnings", open.Warnings.Concat(strays), json.WriteStringValue);
        json.WriteNumber("unitLength", scale.Y);
        json.WriteString("unit", scene.UnitName);
        json.WritePropertyName("eye");
        json.WriteFinite(scene.HasHeights ? open.Eye ?? scene.DefaultEye : double.NaN);
        json.WriteBoolean("oneWay", scene.OneWayCount > 0);
        json.WriteString("mask", open.Mask);
        json.WriteArray("measures", HeatMaps.MeasuresFor(open), measure =>
        {
            json.WriteStartObject();
            json.WriteString("name", measure.Name);
            json.WriteString("description", measure.Description);
            json.WriteString("unit", measure.UnitIn(scene));
            json.WriteBoolean("isShare", measure.IsShare);
            json.WriteEndObject();
        });
        json.WriteArray("doors", open.Doors?.All ?? [], door =>
        {
            json.WriteStartObject();
            json.WriteString("name", door.Name);
            json.WriteBoolean("open", door.IsOpen);
            json.WriteArray("walls", open.Doors!.WallsOf(door), s => json.WriteNumbers(s.A.X, s.A.Y, s.B.X, s.B.Y));
            json.WriteEndObject();
        });
    }

    private static async Task Receive(HttpContext context, Parameters query, Action<Utf8JsonWriter, Upload> answer)
    {
        var file = await Upload.Receive(context, query.Text("name"));
        await Reply.Json(context, json => answer(json, file));
    }

    private static void Look(Utf8JsonWriter json, OpenScene open, Parameters query)
    {
        var (observer, view, exact) = (query.Observer, query.View, open.Exact(query.By));
        var isovist = open.Scene.HasHeights ? null : open.Exact(CountBy.Segments).Isovist(observer, view);
        long start = Stopwatch.GetTimestamp();
        int count = exact.Count(observer, view);
        json.WriteNumber("microseconds", Stopwatch.GetElapsedTime(start).TotalMicroseconds);
        json.WriteNumber("x", observer.X);
        json.WriteNumber("y", observer.Y);
        json.WriteNumber("count", count);
        json.WriteNumber("targets", exact.TargetCount);
        json.WriteNumber("ratio", count / Math.Max(exact.TargetCount, 1.0));
        if (isovist is not null)
        {
            json.WriteNumber("area", Math.Min(isovist.Area, double.MaxValue));
        }

        var seen = isovist?.Targets ?? open.Exact(CountBy.Segments).Visible(observer, view);
        json.WriteArray("segments", seen, json.WriteNumberValue);
        json.WriteArray("outline", isovist?.Outline ?? [], p => json.WriteNumbers(p.X, p.Y));
        if (query.By == CountBy.Objects)
        {
            json.WriteArray("objects", seen.Select(open.Scene.ObjectOf).Distinct().Order(), json.WriteNumberValue);
        }
    }

    /// <summary>
    /// Each arc as bearings and elevations, at most two degrees apart, since a level top looks curved.
    /// </summary>
    private static void Skyline(Utf8JsonWriter json, OpenScene open, Parameters query)
    {
        Conflict.Require(Traits.Sky | open.Scene.Traits);
        var skyline = open.Exact(CountBy.Segments).Skyline(query.Observer, query.View with { Fov = null });
        json.WriteNumber("svf", skyline.SkyViewFactor);
        json.WriteArray("arcs", skyline.Arcs, arc =>
        {
            int steps = 1 + (int)((arc.To - arc.From) / 2);
            var bearings = Enumerable.Range(0, steps + 1).Select(i => double.Lerp(arc.From, arc.To, (double)i / steps));
            json.WriteStartArray();
            foreach (double bearing in bearings)
            {
                json.WriteNumberValue(bearing);
                json.WriteFinite(arc.ElevationAt(bearing));
            }

            json.WriteEndArray();
        });
    }

    private static void Estimate(Utf8JsonWriter json, Visibility sampled, Parameters query)
    {
        var estimate = sampled.Estimate(query.Observer, new() { Eye = query.View.Eye });
        json.WriteNumber("ratio", estimate.Ratio);
        json.WriteNumber("low", estimate.Low);
        json.WriteNumber("high", estimate.High);
        json.WriteNumber("samples", sampled.Estimator!.Sample.Count);
    }

    private static Action<Utf8JsonWriter>? ObjectAt(Scene scene, Parameters query) =>
        Picking.Nearest(scene, query.Observer, query.Coordinate("within")) is not (>= 0 and int segment)
            ? null
            : json =>
        {
            int number = scene.ObjectOf(segment);
            json.WriteNumber("object", number);
            json.WriteString("name", scene.ObjectName(number));
            json.WriteNumber("segment", segment);
            json.WritePropertyName("height");
            json.WriteFinite(scene.HasHeights ? scene.Heights[segment] : double.NaN);
            json.WriteArray(
                "segments",
                Enumerable.Range(0, scene.Segments.Length).Where(s => scene.ObjectOf(s) == number),
                json.WriteNumberValue);
        };

    private static ScenePicture Picture(OpenScene open, Parameters query)
    {
        var (exact, at) = (open.Exact(query.By), query.Observer);
        return open.Scene.HasHeights
            ? new(exact) { Sightings = [(at, exact.Visible(at, query.View))] }
            : new(exact) { Observers = [(at, exact.Isovist(at, query.View))] };
    }

    private static void WriteIsovist(Stream stream, OpenScene open, Parameters query)
    {
        var isovist = open.Exact(query.By).Isovist(query.Observer, query.View);
        var table = TableWriter.Create(stream, FileFormat.GeoJson, open.Scene, IsovistTable.Columns);
        IsovistTable.AddRow(table, 0, isovist);
        table.Finish();
    }

    private OpenScene Replace(Upload file)
    {
        var (scene, options) = file.ReadScene(Reading);
        var open = new OpenScene(file.Options.Name!, scene, file.Warnings, memoryLimit)
        {
            Doors = DoorSet.Find(scene, file.Open(), options),
        };
        lock (_changing)
        {
            return _open = open;
        }
    }

    private OpenScene SetDoor(Parameters query)
    {
        lock (_changing)
        {
            var doors = _open.Doors ?? throw new BadHttpRequestException("The scene has no doors.");
            int door = query.Whole("door", doors.All.Count) - 1;
            return _open = _open.With(doors.With(door, query.Choice("state", "open", "closed") == "open"));
        }
    }
}
