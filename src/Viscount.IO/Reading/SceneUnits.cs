using Viscount.IO.Coordinates;
using Viscount.IO.Features;
using Viscount.IO.Text;

namespace Viscount.IO.Reading;

/// <summary>
/// Settles a scene's units, from what its file says, what the caller asks for and what its coordinates allow.
/// </summary>
internal static class SceneUnits
{
    /// <summary>Gives a scene the units and the coordinate system of the file that it has been read from.</summary>
    public static Scene Apply(Scene scene, FeatureReader reader, Source source, ReadOptions? options)
    {
        var system = Crs.FromCode(reader.Shape.Srid) ?? reader.CoordinateSystem;
        var units = system is null ? reader.Units
            : system.IsGeographic && !reader.IsMarkedPlanar ? Units.Degrees
            : Units.Planar;
        var unit = system?.Length ?? (reader.MetresPerUnit is { } metres ? new(metres) : null);
        if (options?.Units is null && units == Units.Degrees && !CanBeDegrees(scene, system is null ? 180 : 360))
        {
            units = Units.Planar;
            if (system is not null)
            {
                source.Warn(
                    $"the coordinates cannot be degrees, so those of {Messages.Quote(system.Name)} are taken as planar; "
                        + "check the order of the axes, or confirm with --units planar");
            }
        }

        return Override(scene.With(units, system?.Name, unit), source, options);
    }

    /// <summary>Gives a scene the units that the caller has asked for, if any.</summary>
    public static Scene Override(Scene scene, Source source, ReadOptions? options) =>
        options?.Units is not { } units ? scene
        : units == Units.Degrees && !CanBeDegrees(scene, 360)
            ? throw source.Error(
                null,
                "the coordinates cannot be degrees, as x passes ±360 or y passes ±90; check the order of the axes, or "
                    + "use --units planar")
        : scene.WithUnits(units);

    private static bool CanBeDegrees(Scene scene, double longitude) =>
        scene.Bounds is { MinY: >= -90, MaxY: <= 90 } box && box.MinX >= -longitude && box.MaxX <= longitude;
}
