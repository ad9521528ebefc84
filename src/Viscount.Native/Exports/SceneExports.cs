using System.Globalization;
using System.Runtime.InteropServices;
using Viscount.IO;

namespace Viscount.Native;

/// <summary>The header's section on scenes.</summary>
internal static unsafe class SceneExports
{
    static SceneExports() => EmbeddedSqlite.Register();

    private enum Canopies
    {
        Open,
        Solid,
    }

    private enum Absolute
    {
        Heights,
        Eyes,
        Both,
    }

    [UnmanagedCallersOnly(EntryPoint = "viscount_scene_new")]
    public static Status New(Segment* segments, long count, CSceneExtras* extras, ulong* scene)
    {
        try
        {
            ref ulong made = ref Caller.NewHandle(scene);
            if (count > Scene.MaxSegments)
            {
                throw new ArgumentException($"A scene holds at most {Scene.MaxSegments} segments, not {count}.");
            }

            var built = Build([.. Caller.Array(segments, count)], extras is null ? default : *extras);
            made = Handles.Add(new HeldScene(built, []));
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "viscount_scene_read")]
    public static Status Read(byte* path, byte** options, long optionCount, ulong* scene)
    {
        try
        {
            ref ulong made = ref Caller.NewHandle(scene);
            List<string> warnings = [];
            var reading = Reading(new(options, optionCount)) with { Warning = warnings.Add };
            made = Handles.Add(new HeldScene(SceneFile.Read(Caller.Text(path), reading), warnings));
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "viscount_scene_with_relief")]
    public static Status WithRelief(ulong scene, CRelief* relief, byte** options, long optionCount, ulong* other)
    {
        try
        {
            ref ulong made = ref Caller.NewHandle(other);
            List<string> warnings = [];
            var given = new Options(options, optionCount);
            var ground = OfGround(given) with { Warning = warnings.Add };
            given.RefuseTheRest();
            var lifted = Lift(HeldScene.Of(scene).Scene, relief is null ? default : *relief);
            made = Handles.Add(new HeldScene(SceneFile.OnGround(lifted, ground), warnings));
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "viscount_heights_read")]
    public static Status ReadHeights(
        ulong scene, byte* cells, long size, byte** options, long optionCount, ulong* result)
    {
        try
        {
            ref ulong made = ref Caller.NewHandle(result);
            List<string> warnings = [];
            var reading = Reading(new(options, optionCount)) with { Warning = warnings.Add, Name = "heights" };
            var rows = Caller.Text(Caller.Array(cells, size), "cells").Split('\0').SkipLast(1).Chunk(2)
                .Select(row => (row.FirstOrDefault(), row.ElementAtOrDefault(1)));
            made = Handles.Add(Result.Of(warnings, HeightFields.Read(rows, HeldScene.Of(scene).Scene, reading)));
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "viscount_scene_generate")]
    public static Status Generate(byte* kind, int segments, int seed, ulong* scene)
    {
        try
        {
            ref ulong made = ref Caller.NewHandle(scene);
            made = Handles.Add(new HeldScene(Caller.Text(kind) switch
            {
                "a" => SceneGenerator.A(segments, seed),
                "b" => SceneGenerator.B(segments, seed),
                "c" => SceneGenerator.C(segments, seed),
                "quartic" => SceneGenerator.Quartic(segments, seed),
                var other => throw new ArgumentException($"The kind must be a, b, c or quartic, not '{other}'."),
            }, []));
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "viscount_scene_write")]
    public static Status Write(ulong scene, byte* path)
    {
        try
        {
            SceneFile.Write(HeldScene.Of(scene).Scene, Caller.Text(path));
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    private static Scene Build(Segment[] segments, CSceneExtras extras)
    {
        int count = segments.Length;
        var scene = Group(segments, extras);
        if (Caller.Constant(extras.Units, (int)Units.Degrees, "units") == (int)Units.Degrees)
        {
            scene = scene.WithUnits(Units.Degrees);
        }
        else if (extras.MetresPerUnit != 0)
        {
            scene = scene.WithMetresPerUnit(extras.MetresPerUnit);
        }

        scene = scene.WithCoordinateSystem(extras.Crs is null ? null : Caller.Text(extras.Crs, "crs"));

        // A Mercator's stretch comes from the system, unless the caller has given another unit than the system's.
        if (SceneFile.InUnitOfSystem(scene) is { MetresPerUnit: { } metres } stretched
            && Math.Abs(extras.MetresPerUnit - metres) < 1e-9 * metres)
        {
            scene = stretched;
        }

        return scene.WithHeights(extras.Heights is null ? null : Caller.Array(extras.Heights, count).ToArray())
            .WithBlocking(extras.Blocking is null ? null : Caller.Array(extras.Blocking, count).ToArray());
    }

    private static Scene Lift(Scene scene, CRelief relief)
    {
        if (relief.EndHeights is not null)
        {
            scene =
                scene.WithSlopingTops([.. scene.Heights], [.. Caller.Array(relief.EndHeights, scene.Segments.Length)]);
        }

        int Side(long cells) => (int)Math.Clamp(cells, 0, int.MaxValue);
        return relief.Elevations is null ? scene : scene.WithGround(new()
        {
            Terrain = Terrain.FromGrid(
                relief.Bounds,
                Side(relief.Columns),
                Caller.Array(relief.Elevations, (long)Side(relief.Columns) * Side(relief.Rows), "elevations")),
        });
    }

    private static Scene Group(Segment[] segments, CSceneExtras extras)
    {
        var text = Caller.Array(extras.Names, extras.NamesSize, "names");
        if (extras.Objects is null && text.IsEmpty)
        {
            return new(segments);
        }

        int[] objects = extras.Objects is null
            ? [.. Enumerable.Range(0, segments.Length)]
            : [.. Caller.Array(extras.Objects, segments.Length)];
        long count = extras.ObjectCount != 0 ? extras.ObjectCount : objects.DefaultIfEmpty(-1).Max() + 1L;
        if (count is < 0 or > Scene.MaxSegments)
        {
            throw new ArgumentException($"A scene has from 0 to {Scene.MaxSegments} objects, not {count}.");
        }

        if (!text.IsEmpty && (text[^1] != 0 || text.Count((byte)0) != count))
        {
            throw new ArgumentException($"The names must be {count} strings, each ended by a NUL.");
        }

        var names = text.IsEmpty
            ? Enumerable.Range(0, (int)count).Select(number => number.ToString(CultureInfo.InvariantCulture))
            : Caller.Text(text[..^1], "names").Split('\0');
        return Scene.WithObjects(segments, objects, names);
    }

    private static ReadOptions OfGround(Options options)
    {
        var (absolute, bounds) = (options.Choice<Absolute>("absolute"), options.Box("terrain-bounds"));
        return new()
        {
            OptionStyle = OptionStyle.Keywords,
            TerrainFile = options.Text("terrain"),
            TerrainWindow = _ => bounds is { } box ? (box, 0) : null,
            GroundLevel = options.Length("ground"),
            AbsoluteHeights = absolute is Absolute.Heights or Absolute.Both,
            AbsoluteEyes = absolute is Absolute.Eyes or Absolute.Both,
            FlatEarth = options.Flag("flat-earth"),
            Refraction = options.Number<double>("refraction"),
        };
    }

    private static ReadOptions Reading(Options options)
    {
        var reading = OfGround(options) with
        {
            HeightsFromZ = options.Flag("heights-from-z"),
            LevelOfDetail = options.Text("lod"),
            Format = options.Choice<FileFormat>("from"),
            Layer = options.Text("layer"),
            IdField = options.Text("id"),
            CoordinateSystem = options.Text("crs"),
            Units = options.Choice<Units>("units"),
            Doors = options.Choice<Doors>("doors") ?? Doors.AsSaved,
            OneWay = options.Choice<Doors>("one-way") ?? Doors.AsSaved,
            SolidCanopies = options.Choice<Canopies>("canopies") == Canopies.Solid,
            SceneUnit = options.Length("scene-unit"),
            Clip = options.Box("clip"),
            Hatches = options.Flag("hatches"),
            SnapLength = options.Length("snap"),
            HeightField = options.Text("heights"),
            LevelsField = options.Text("levels"),
            LevelHeight = options.Length("level-height"),
            DefaultHeight = options.Length("default-height", isHeight: true),
        };
        options.RefuseTheRest();
        return reading;
    }
}
