using System.Buffers;
using System.Globalization;
using System.Text.Json;
using Viscount.Cli.Options;
using Viscount.Cli.Running;

namespace Viscount.Cli.Commands;

internal sealed class InfoCommand : ToolCommand
{
    private readonly SceneFlags _scene;

    public InfoCommand()
        : base(
            "info",
            "Describe a scene as JSON: segments, objects, bounds as [min x, min y, max x, max y], units, crs, and any "
                + "unit of length, heights, terrain, open and one-way walls; for an index also its kind, version, "
                + "bytes and contents",
            [".json"])
    {
        _scene = new(this, HeightUse.Walls);
        AddCommonOptions();
    }

    public override string[] Examples =>
        ["viscount info town.geojson", "viscount info town.vcx", "viscount info - --from wkt < walls.txt"];

    protected override void Run(Job job)
    {
        var input = _scene.Open(job);
        var output = job.OpenOutput();
        var scene = job.LoadScene(input);

        // Gathered first, so that a malformed index prints nothing.
        var text = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(text))
        {
            json.WriteStartObject();
            Describe(scene, json);
            if (job.Index is { } index)
            {
                json.WriteString("kind", index.Kind);
                json.WriteNumber("version", index.Version);
                json.WriteNumber("bytes", index.Bytes);
                index.DescribeContents(json);
            }

            json.WriteEndObject();
        }

        text.Write("\n"u8);
        job.BeforeWriting();
        output.Write(text.WrittenSpan);
        output.Flush();
    }

    private static void Describe(Scene scene, Utf8JsonWriter json)
    {
        var box = scene.Bounds;
        json.WriteNumber("segments", scene.Segments.Length);
        json.WriteNumber("objects", scene.ObjectCount);
        json.WritePropertyName("bounds");
        json.WriteRawValue(
            scene is { Segments: [], Ground.Terrain: null }
                ? "null"
                : string.Create(CultureInfo.InvariantCulture, $"[{box.MinX},{box.MinY},{box.MaxX},{box.MaxY}]"));
        json.WriteString("units", scene.Units == Units.Degrees ? "degrees" : "planar");
        json.WriteString("crs", scene.CoordinateSystem);
        if (scene.MetresPerUnit is { } metres)
        {
            // A size in metres shows at a glance whether the file's unit can be right.
            var middle = new Point((box.MinX + box.MaxX) / 2, (box.MinY + box.MaxY) / 2);
            var ((x, y), ground) = (scene.UnitLengthsAt(middle), scene.MetresPerUnitAt(middle)!.Value);
            json.WriteString("length_unit", metres switch { 1 => "m", 0.3048 => "ft", _ => $"{metres:G6} m" });
            json.WriteNumber("metres_per_unit", metres);
            json.WritePropertyName("size_m");
            json.WriteRawValue($"[{Rounded(box.Width * x * ground)},{Rounded(box.Height * y * ground)}]");
            static double Rounded(double size) => double.Parse($"{size:G4}", CultureInfo.InvariantCulture);
        }

        if (scene.MainBounds is var main && main != box)
        {
            json.WritePropertyName("main_bounds");
            json.WriteRawValue($"[{main.MinX},{main.MinY},{main.MaxX},{main.MaxY}]");
        }

        if (!scene.Blocking.IsEmpty)
        {
            json.WriteNumber("open", scene.OpenCount);
            json.WriteNumber("one_way", scene.OneWayCount);
        }

        if (scene.HasHeights)
        {
            DescribeHeights(scene, json);
        }
    }

    private static void DescribeHeights(Scene scene, Utf8JsonWriter json)
    {
        double[] tops = Array.FindAll([.. scene.Heights, .. scene.EndHeights], double.IsFinite);
        json.WriteStartObject("heights");
        if (tops.Length > 0)
        {
            json.WriteNumber("least", tops.Min());
            json.WriteNumber("greatest", tops.Max());
        }

        json.WriteNumber("without_top", scene.Segments.Length - (tops.Length / 2));
        json.WriteNumber("default_eye", scene.DefaultEye);
        if (scene.HasSlopingTops)
        {
            json.WriteNumber("sloping",
                Enumerable.Range(0, scene.Segments.Length).Count(s => scene.Heights[s] != scene.EndHeights[s]));
        }

        json.WriteEndObject();
        if (scene.Ground is { Terrain: { Bounds: var box } terrain })
        {
            json.WriteStartObject("terrain");
            json.WriteNumber("cells", terrain.CellCount);
            json.WritePropertyName("bounds");
            json.WriteRawValue($"[{box.MinX},{box.MinY},{box.MaxX},{box.MaxY}]");
            json.WriteNumber("least", terrain.Lowest);
            json.WriteNumber("greatest", terrain.Highest);
            json.WriteEndObject();
        }
        else if (scene.Ground is { } ground)
        {
            json.WriteNumber("ground", ground.Level);
        }
    }
}
