using Viscount.Scenes;

namespace Viscount.Storage;

/// <summary>The tops, the ground and the terrain of the scene in an index file.</summary>
internal static class HeightSections
{
    private const string Heights = "heights";
    private const string EndHeights = "end-heights";
    private const string Ground = "ground";
    private const string Grid = "terrain-grid";
    private const string Floats = "terrain-floats";
    private const string Doubles = "terrain-doubles";
    private const string WarpOrigin = "terrain-origin";
    private const string WarpSteps = "terrain-steps";
    private const string Triangles = "terrain-tin";

    public static void Add(IndexWriter writer, Scene scene)
    {
        void AddIfAny<T>(string name, T[]? values)
            where T : unmanaged
        {
            if (values is not null)
            {
                writer.Add<T>(name, values);
            }
        }

        AddIfAny(Heights, scene.HeightArray);
        AddIfAny(EndHeights, scene.EndHeightArray);
        if (scene.Ground is not { } ground)
        {
            return;
        }

        bool[] flags = [ground.AbsoluteHeights, ground.AbsoluteEyes, ground.FlatEarth];
        AddIfAny<double>(Ground, [ground.Level, ground.Refraction, .. flags.Select(flag => flag ? 1 : 0)]);
        AddIfAny(Triangles, (ground.Terrain as TriangleTerrain)?.Corners);
        if (ground.Terrain is GridTerrain { Elevations: var elevations, Warp: var warp } grid)
        {
            var ((x, y), width, height, west, north, columns, rows) = grid.Lattice;
            AddIfAny<double>(
                Grid, [x, y, width, height, west, north, columns, rows, elevations.Scale, elevations.Offset]);
            AddIfAny(Floats, elevations.Floats);
            AddIfAny(Doubles, elevations.Doubles);
            AddIfAny<double>(WarpOrigin, warp is null ? null : [warp.Origin.X, warp.Origin.Y, warp.Step]);
            AddIfAny(WarpSteps, warp?.Steps);
        }
    }

    public static Scene Read(IndexFile file, Scene scene)
    {
        // Each of these checks its own arguments.
        T Checked<T>(string section, Func<T> make)
        {
            try
            {
                return make();
            }
            catch (ArgumentException)
            {
                throw file.Malformed(section);
            }
        }

        if (!file.Has(Heights))
        {
            return scene;
        }

        file.Require(file.Kind is SampleKind, Heights);
        double[] heights = file.Copy<double>(Heights);
        scene = file.Has(EndHeights)
            ? Checked(EndHeights, () => scene.WithSlopingTops(heights, file.Copy<double>(EndHeights)))
            : Checked(Heights, () => scene.WithHeights(heights));
        if (!file.Has(Ground))
        {
            return scene;
        }

        Terrain? terrain = file.Has(Grid) ? Checked(Grid, () => ReadGrid(file))
            : file.Has(Triangles) ? Checked(Triangles, () => new TriangleTerrain(file.Copy<Vertex3>(Triangles)))
            : null;
        return file.Copy<double>(Ground) is [var level, var refraction, var ofHeights, var ofEyes, var flat]
            ? Checked(Ground, () => scene.WithGround(new()
            {
                Terrain = terrain,
                Level = level,
                Refraction = refraction,
                AbsoluteHeights = ofHeights != 0,
                AbsoluteEyes = ofEyes != 0,
                FlatEarth = flat != 0,
            }))
            : throw file.Malformed(Ground);
    }

    private static GridTerrain ReadGrid(IndexFile file)
    {
        if (file.Copy<double>(Grid) is not
            [var x, var y, var width, var height, var west, var north, var columns, var rows, var scale, var offset])
        {
            throw file.Malformed(Grid);
        }

        var warp = !file.Has(WarpSteps) ? null
            : file.Copy<double>(WarpOrigin) is [var originX, var originY, > 0 and var step]
                ? new Warp(new(originX, originY), step, file.Copy<int>(WarpSteps))
            : throw file.Malformed(WarpOrigin);
        return new(
            new(new(x, y), width, height, (long)west, (long)north, (int)columns, (int)rows),
            file.Has(Floats)
                ? new(file.Copy<float>(Floats), scale, offset)
                : new Elevations(file.Copy<double>(Doubles), scale, offset),
            warp);
    }
}
