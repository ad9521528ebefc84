using Viscount.IO.Coordinates;
using Viscount.IO.Features;
using Viscount.IO.Text;
using Viscount.Scenes;

namespace Viscount.IO.Reading;

/// <summary>
/// Settles a scene's units, from what its file says, what the caller asks for and what its coordinates allow.
/// </summary>
internal static class SceneUnits
{
    /// <summary>Gives a scene the units and the coordinate system of the file that it has been read from.</summary>
    public static Scene Apply(Scene scene, FeatureReader reader, Source source, ReadOptions? options)
    {
        var system = reader.NamedSystem;
        var units = system is null ? reader.Units
            : system.IsInDegrees && !reader.IsMarkedPlanar ? Units.Degrees
            : Units.Planar;
        if (options?.Units is null && units == Units.Degrees && !CanBeDegrees(scene, system is null ? 180 : 360))
        {
            units = Units.Planar;
            if (system is not null)
            {
                source.Warn(
                    $"the coordinates cannot be degrees, so those of {system.Label} are taken as planar; check the "
                        + "order of the axes, or confirm with --units planar");
            }
        }

        if (options?.Units is null && system is { IsGeographic: true, IsInDegrees: false })
        {
            source.Warn(
                $"{system.Label} gives longitude and latitude in {(system.Unit == 0.9 ? "grads" : "another unit")}, "
                    + "not degrees, so they are taken as planar and distances and bearings are not true; convert the "
                    + "scene with ogr2ogr -t_srs EPSG:4326, or confirm with --units planar");
        }

        var length = system is { IsGeographic: true } ? null : system?.Length ?? StatedUnit(scene, reader);
        scene = Override(scene.With(units, system?.Name, length), source, options);
        if (IsCutByAntimeridian(scene))
        {
            source.Warn(
                "the scene lies on both sides of longitude 180, and sight does not cross that line; project it to a "
                    + "local system with ogr2ogr -t_srs, or give it in longitudes from 0 to 360");
        }

        if (system is { Axes: not "en" and var axes })
        {
            string Way(char axis) => axis switch { 'n' => "north", 's' => "south", 'w' => "west", _ => "east" };
            source.Warn(
                $"in {system.Label} x grows {Way(axes[0])} and y {Way(axes[1])}, and bearings and pictures take +y for "
                    + "north and +x for east; for true ones, convert the scene to a system such as UTM");
        }

        return scene;
    }

    /// <summary>The same for the scene of an index file, which may name a system without holding its unit.</summary>
    public static Scene Restore(Scene scene, Source source, ReadOptions? options) => Override(
        scene.With(scene.Units, scene.CoordinateSystem, scene.LengthUnit ?? Crs.Parse(scene.CoordinateSystem)?.Length),
        source,
        options);

    /// <summary>
    /// The system that puts a scene on Earth, or null if it has none or its coordinates belie the one that it names.
    /// Degrees without a system are WGS 84.
    /// </summary>
    public static Crs? PlaceOf(Scene scene) => Crs.Parse(scene.CoordinateSystem) switch
    {
        { IsGeographic: true } system => system.IsInDegrees && !CanBeDegrees(scene, 360) ? null : system,
        { IsLocal: false } system when scene.Units == Units.Planar || system.Unit is null => system,
        _ => scene.Units == Units.Degrees ? Crs.Wgs84 : null,
    };

    public static bool CanBeDegrees(Scene scene, double longitude) =>
        scene.Bounds is { MinY: >= -90, MaxY: <= 90 } box && box.MinX >= -longitude && box.MaxX <= longitude;

    /// <summary>
    /// Templates say inches or millimetres, and programs that export maps, GDAL among them, leave that as it is. So
    /// those two are not believed of a drawing that lies where a map grid or longitude and latitude would put it.
    /// </summary>
    private static LengthUnit? StatedUnit(Scene scene, FeatureReader reader)
    {
        var box = scene.Bounds;
        double away = Math.Max(Math.Abs(box.MinX + box.MaxX), Math.Abs(box.MinY + box.MaxY)) / 2;
        double side = Math.Max(box.Width, box.Height);
        bool isLikeMap = away > 10 * side && (away is > 1e5 and < 4e7 || (side < 1 && CanBeDegrees(scene, 180)));
        return !(isLikeMap && reader.MetresPerUnit is 0.0254 or 0.001)
            && new LengthUnit(reader.MetresPerUnit ?? 0) is { IsValid: true } unit ? unit : null;
    }

    private static Scene AsPlan(Scene scene, Length unit, Source source, Units? asked) =>
        asked == Units.Degrees || (asked is null && Crs.Parse(scene.CoordinateSystem) is { IsGeographic: true })
            ? throw source.Error(null, "the scene is in longitude and latitude, not a plan; leave out --scene-unit")
            : scene.WithMetresPerUnit(unit.Value * (unit.MetresPerUnit ?? 1));

    /// <summary>Gives a scene the units that the caller has asked for, if any.</summary>
    private static Scene Override(Scene scene, Source source, ReadOptions? options) =>
        options?.SceneUnit is { } unit ? AsPlan(scene, unit, source, options.Units)
        : options?.Units is not { } units ? scene
        : units == Units.Degrees && !CanBeDegrees(scene, 360)
            ? throw source.Error(
                null,
                "the coordinates cannot be degrees, as x passes ±360 or y passes ±90; check the order of the axes, or "
                    + "use --units planar")
        : scene.WithUnits(units);

    /// <summary>Whether a scene comes within 10 degrees of longitude 180 from both sides.</summary>
    private static bool IsCutByAntimeridian(Scene scene)
    {
        double degree = scene.Units == Units.Degrees ? 1 : double.DegreesToRadians(scene.LengthUnit?.Radius ?? 0);
        return degree > 0 && scene.Bounds.MinX < -170 * degree && scene.Bounds.MaxX > 170 * degree;
    }
}
