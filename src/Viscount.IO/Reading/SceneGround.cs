using Viscount.IO.Features;
using Viscount.IO.Gis;
using Viscount.IO.Terrains;
using Viscount.IO.Text;

namespace Viscount.IO.Reading;

/// <summary>Puts a scene on its ground: a raster, the terrain of its own file, or a level.</summary>
internal static class SceneGround
{
    /// <summary>The scene of a raster, which has no walls. Null if the stream holds something else.</summary>
    public static Scene? ReadAlone(ref Stream stream, Source source, ReadOptions options)
    {
        using var files = new OpenFiles(source);
        using var raster = Open(ref stream, files, options with { TerrainFile = null, Name = source.Name });
        if (raster is null)
        {
            return null;
        }

        if (options.TerrainFile is not null || options.ReadsHeights || options.DefaultHeight is not null)
        {
            throw source.Error(
                null, "this is a raster, with no walls; give those as the scene, and this with --terrain FILE");
        }

        var system = raster.System ?? Coordinates.Crs.Parse(options.CoordinateSystem);
        var scene = SceneUnits.Restore(
            new Scene([])
                .With(system is { IsInDegrees: true } ? Units.Degrees : Units.Planar, system?.Name, system?.Length),
            source,
            options);
        return Apply(scene, source, options, Read(raster, scene, source, options), areElevations: false);
    }

    /// <param name="scene">The scene, with its units settled and its heights as they were read.</param>
    /// <param name="source">Its file.</param>
    /// <param name="options">What the caller asks for.</param>
    /// <param name="reader">Its reader, which has come to the end; or null.</param>
    /// <param name="hasZ">For each segment, whether its top came from its geometry; null if none did.</param>
    public static Scene Apply(Scene scene, Source source, ReadOptions options, FeatureReader? reader, bool[]? hasZ)
    {
        if (!options.AsksForGround && hasZ is null && reader?.Terrain is null)
        {
            return scene;
        }

        var terrain = options.TerrainFile is { } path ? Read(path, scene, options)
            : options.GroundLevel is null ? reader?.Terrain ?? scene.Ground?.Terrain
            : null;
        if (!scene.HasHeights && !scene.Segments.IsEmpty)
        {
            source.Warn("the walls have no heights, so they have no tops; add --heights FIELD or --default-height H");
        }

        if (terrain is null && options.GroundLevel is null && reader?.UsualGround is { } level)
        {
            source.Warn(
                FormattableString.Invariant($"the ground is taken at {level:0.###}, the median of the buildings' ")
                + "lowest points; give it with --ground Z or --terrain FILE");
            options = options with { GroundLevel = new(level) };
        }

        scene = Apply(scene, source, options, terrain, areElevations: hasZ is not null);
        if (hasZ is null || options.AbsoluteHeights || !hasZ.Contains(false))
        {
            return scene;
        }

        // Beside elevations, the heights that are measured from the ground must become elevations too.
        double[] lowest = scene.Relief.LowestGround();
        IEnumerable<double> Lift(double[] tops) =>
            tops.Select((top, s) => hasZ[s] ? top : lowest[scene.ObjectOf(s)] + top);
        return scene.WithSlopingTops(Lift(scene.HeightArray!), Lift(scene.EndHeightArray ?? scene.HeightArray!));
    }

    private static Scene Apply(Scene scene, Source source, ReadOptions options, Terrain? terrain, bool areElevations)
    {
        if (terrain is not null && options.GroundLevel is not null)
        {
            throw source.Error(null, "the terrain is the ground, so it can have no level; leave out --ground");
        }

        if (options is { FlatEarth: true } or { Refraction: not null }
            && (terrain is null || scene.MetresPerUnit is null))
        {
            source.Warn("the earth's curve applies only with terrain and a known unit, so its options change nothing");
        }

        scene = scene.WithGround(new()
        {
            Terrain = terrain,
            Level = options.GroundLevel is not { } level ? 0
                : level.AsHeightIn(scene) ?? throw source.Error(null, LengthUnits.NotConverted($"--ground {level}")),
            AbsoluteHeights = options.AbsoluteHeights || areElevations,
            AbsoluteEyes = options.AbsoluteEyes,
            FlatEarth = options.FlatEarth,
            Refraction = options.Refraction ?? new Ground().Refraction,
        });
        if (terrain is not null && scene.Ground is { AbsoluteHeights: false })
        {
            int[] off =
            [
                .. Enumerable.Range(0, scene.Segments.Length)
                    .Where(s => scene.IsOffTerrain(scene.Segments[s].A) || scene.IsOffTerrain(scene.Segments[s].B))
                    .Select(scene.ObjectOf).Distinct(),
            ];
            if (off.Length > 0)
            {
                source.Warn(
                    $"{off.Length} of {scene.ObjectCount} objects have a vertex over a void or off the terrain, where "
                    + $"the ground is the nearest cell's (the first is {Messages.Quote(scene.ObjectName(off[0]))})");
            }
        }

        return scene;
    }

    private static Raster? Open(ref Stream stream, OpenFiles files, ReadOptions options)
    {
        var (file, source) = (stream, new Source(options));
        var raster = Guard(source, () => RasterFile.Open(ref file, files, options));
        raster?.System ??= PrjFile.Beside(stream, source);
        stream = file;
        return raster;
    }

    private static Terrain Read(string path, Scene scene, ReadOptions options)
    {
        options = options with { Name = path };
        var source = new Source(options);
        using var files = new OpenFiles(source);
        var stream = files.Open(path);
        using var raster = Open(ref stream, files, options)
            ?? throw source.Error(null, RasterFile.Problem(stream, source));
        return Read(raster, scene, source, options);
    }

    private static Terrain Read(Raster raster, Scene scene, Source source, ReadOptions options)
    {
        var window = options.TerrainWindow?.Invoke(scene);
        return Guard(source, () => new TerrainReader(raster, scene, source).Read(window));
    }

    private static T Guard<T>(Source source, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception e) when (e is (IOException and not InputException) or UnauthorizedAccessException)
        {
            throw source.Failed(e);
        }
    }
}
