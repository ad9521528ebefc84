using System.Buffers.Binary;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Viscount.Cli.Isovists;
using Viscount.IO;

namespace Viscount.Cli.Viewer;

/// <summary>The routes under /api, as docs/viewer.md describes them.</summary>
internal sealed class ViewerApi(OpenScene first, BatchOptions batch, long? memoryLimit)
{
    private const int MostCells = 40_000;

    private volatile OpenScene _open = first;

    public Task Answer(string route, HttpContext context)
    {
        var open = _open;
        var query = new Parameters(context.Request.Query, open.Eye);
        return (context.Request.Method, route) switch
        {
            ("GET", "/scene") => Reply.Json(context, json => Describe(json, open)),
            ("POST", "/scene") => Replace(context, query.Text("name")),
            ("GET", "/segments") => Reply.Bytes(context, "application/octet-stream", LittleEndian(open.Scene.Segments)),
            ("GET", "/look") => Reply.Json(context, json => Look(json, open, query)),
            ("GET", "/estimate") => Reply.Json(context, json => Estimate(json, open.Sampled(query.By), query)),
            ("GET", "/heat") => Reply.Json(
                context,
                json => json.WriteArray("counts", Heat(open, query, context.RequestAborted), json.WriteNumberValue)),
            ("GET", "/object") => Reply.Json(context, ObjectAt(open.Scene, query)),
            ("GET", "/view.svg") => Reply.File(context, "image/svg+xml", Picture(open, query).WriteSvg),
            ("GET", "/view.geojson") when open.Scene.HasHeights =>
                throw new BadHttpRequestException("A scene with heights has no isovist; save the view as SVG."),
            ("GET", "/view.geojson") =>
                Reply.File(context, "application/geo+json", stream => WriteIsovist(stream, open, query)),
            _ => throw new BadHttpRequestException(
                "There is no such route for this method.", StatusCodes.Status404NotFound),
        };
    }

    private static void Describe(Utf8JsonWriter json, OpenScene open)
    {
        var (scene, (minX, minY, maxX, maxY), start) = (open.Scene, open.Scene.Bounds, open.Start());
        var scale = scene.UnitLengthsAt(new(minX, (minY + maxY) / 2));
        json.WriteString("name", open.Name);
        json.WriteNumber("segments", scene.Segments.Length);
        json.WriteNumber("objects", scene.ObjectCount);
        json.WriteArray("bounds", [minX, minY, maxX, maxY], (double v) => json.WriteNumberValue(v));
        json.WriteString("units", scene.Units == Units.Degrees ? "degrees" : "planar");
        json.WriteNumber("aspect", scale.X / scale.Y);
        json.WriteBoolean("yGrowsDown", scene.YGrowsDown);
        json.WriteNumber("diagonal", double.Hypot((maxX - minX) * scale.X, (maxY - minY) * scale.Y));
        json.WriteArray("start", [start.X, start.Y], (double v) => json.WriteNumberValue(v));
        var palette = Enumerable.Range(0, 64).Select(i => $"#{ScenePicture.ColourAt(i / 63.0):x6}");
        json.WriteArray("palette", palette, json.WriteStringValue);
        json.WriteArray("warnings", open.Warnings, json.WriteStringValue);
    }

    private static byte[] LittleEndian(ReadOnlySpan<Segment> segments)
    {
        var values = MemoryMarshal.Cast<Segment, double>(segments);
        byte[] bytes = new byte[sizeof(double) * values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            BinaryPrimitives.WriteDoubleLittleEndian(bytes.AsSpan(sizeof(double) * i), values[i]);
        }

        return bytes;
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
        json.WriteArray("outline", isovist?.Outline ?? [], p =>
        {
            json.WriteStartArray();
            json.WriteNumberValue(p.X);
            json.WriteNumberValue(p.Y);
            json.WriteEndArray();
        });
    }

    private static void Estimate(Utf8JsonWriter json, Estimator estimator, Parameters query)
    {
        var estimate = estimator.Estimate(query.Observer, new() { Eye = query.View.Eye });
        json.WriteNumber("ratio", estimate.Ratio);
        json.WriteNumber("low", estimate.Low);
        json.WriteNumber("high", estimate.High);
        json.WriteNumber("samples", estimator.Sample.Count);
    }

    private static Action<Utf8JsonWriter>? ObjectAt(Scene scene, Parameters query) =>
        Picking.Nearest(scene, query.Observer, query.Coordinate("within")) is not (>= 0 and int segment)
            ? null
            : json =>
        {
            int number = scene.ObjectOf(segment);
            json.WriteNumber("object", number);
            json.WriteString("name", scene.ObjectName(number));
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
        IsovistTable.AddRow(table, 0, query.Observer, isovist, ValidPolygons.Of(isovist.Outline, query.Observer));
        table.Finish();
    }

    private int[] Heat(OpenScene open, Parameters query, CancellationToken cancellation)
    {
        var (x0, y0, x1, y1) =
            (query.Coordinate("x0"), query.Coordinate("y0"), query.Coordinate("x1"), query.Coordinate("y1"));
        int columns = query.Whole("columns", MostCells), rows = query.Whole("rows", MostCells / columns);
        Point Centre(int cell) =>
            new(
                x0 + ((x1 - x0) * ((cell % columns) + 0.5) / columns),
                y1 - ((y1 - y0) * ((cell / columns) + 0.5) / rows));
        return open.Exact(query.By).CountWithin(
            [.. Enumerable.Range(0, columns * rows).Select(Centre)], [query.View], batch, cancellation);
    }

    private async Task Replace(HttpContext context, string name)
    {
        using var body = new MemoryStream();
        await context.Request.Body.CopyToAsync(body, context.RequestAborted);
        body.Position = 0;

        // The name only chooses the format and labels messages; no file is opened by it.
        List<string> warnings = [];
        var options = new ReadOptions { Name = name, Format = InputFile.FormatOf(name), Warning = warnings.Add };
        var scene = SceneFile.Read(body, options);
        var open = _open = new OpenScene(name, scene, warnings, memoryLimit);
        await Reply.Json(context, json => Describe(json, open));
    }
}
