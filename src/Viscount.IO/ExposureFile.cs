using Viscount.IO.Coordinates;
using Viscount.IO.Features;
using Viscount.IO.Writing;
using static Viscount.IO.Writing.FeatureLayer;

namespace Viscount.IO;

/// <summary>Writes an exposure as a table, or as a layer for a GIS in the scene's coordinate system.</summary>
/// <remarks>
/// A row is a target, with the columns segment (unless it is an object), object, observers and share; a point has
/// point, x and y for the first two. In GeoJSON and GeoPackage a segment is a line, and an object has the geometry and
/// the attributes of its
/// <see cref="SceneFeatures"/>. Without those it is an area if its walls close, and lines if not. An attribute whose
/// name is taken gets a suffix such as _2. A live scene's movers get no row. A GeoPackage is made in memory.
/// </remarks>
public static class ExposureFile
{
    /// <summary>
    /// False where a scene's system has only a code that is not EPSG's, which other programs do not look up.
    /// </summary>
    public static bool GeoPackageKeepsCoordinateSystem(Scene scene)
    {
        ArgumentNullException.ThrowIfNull(scene);
        return Crs.Parse(scene.CoordinateSystem) is not { } system
            || system.Name.StartsWith("EPSG", StringComparison.Ordinal)
            || system.Name.Contains('[', StringComparison.Ordinal);
    }

    /// <summary>Writes a file, whole or not at all, in the format of its extension.</summary>
    /// <exception cref="ArgumentException">
    /// The extension is not .csv, .geojson, .json or .gpkg, or the features are those of another scene.
    /// </exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void Write(Exposure exposure, string path, SceneFeatures? features)
    {
        var format = FormatOf(path);
        using var file = new AtomicFile(path);
        Write(exposure, file.Stream, format, features);
        file.Commit();
    }

    /// <summary>Writes CSV, GeoJSON or a GeoPackage to a stream, which is left open.</summary>
    /// <exception cref="ArgumentException">It is another format, or the features are another scene's.</exception>
    /// <exception cref="IOException">A GeoPackage would pass 1,998 columns or 2 GB.</exception>
    public static void Write(Exposure exposure, Stream stream, FileFormat format, SceneFeatures? features)
    {
        ArgumentNullException.ThrowIfNull(exposure);
        ArgumentNullException.ThrowIfNull(stream);
        if (features is { Objects.Count: > 0 and var count } && count != exposure.Scene.ObjectCount)
        {
            throw new ArgumentException("The features were not read with this scene.", nameof(features));
        }

        bool hasFeatures = features is { Objects.Count: > 0 } && exposure.By == CountBy.Objects;
        var layer = LayerOf(exposure, hasFeatures && format != FileFormat.Csv ? features : null, format);
        layer.Write(stream, format);
    }

    private static FeatureLayer LayerOf(Exposure exposure, SceneFeatures? features, FileFormat format)
    {
        var (scene, byObject) = (exposure.Scene, exposure.By == CountBy.Objects);
        (string Name, string? Type)[] ours =
            [("object", FieldTypes.Text), ("observers", FieldTypes.Int64), ("share", FieldTypes.Real)];
        ours = exposure.Points is not null
            ? [("point", FieldTypes.Int32), ("x", FieldTypes.Real), ("y", FieldTypes.Real), .. ours[1..]]
            : byObject ? ours : [("segment", FieldTypes.Int32), .. ours];
        var theirs = features?.Columns.Where(column => !OnlyRepeatsNames(column.Key, features, scene)).ToList() ?? [];
        string[] names = ColumnNames.Distinct([.. ours.Select(c => c.Name), .. theirs.Select(c => c.Key)]);
        var slots = theirs.Index().ToDictionary(column => column.Item.Key, column => ours.Length + column.Index);
        double observers = Math.Max(exposure.ObserverCount, 1);
        var walls = new Lazy<ILookup<int, Segment>>(
            () => Enumerable.Range(0, scene.Segments.Length).ToLookup(scene.ObjectOf, i => scene.Segments[i]));

        FeatureField[] Fields(int row)
        {
            var (fields, target, seen) = (new FeatureField[names.Length], exposure.Targets[row], exposure.Counts[row]);
            fields[0] = Number(target);
            if (exposure.Points?.Places[target] is var (x, y))
            {
                (fields[1], fields[2]) = (Real(x, format), Real(y, format));
            }
            else
            {
                fields[ours.Length - 3] = new("", scene.ObjectName(byObject ? target : scene.ObjectOf(target)));
            }

            fields[ours.Length - 2] = Number(seen);
            fields[ours.Length - 1] = Real(seen / observers, format);
            foreach (var field in features?.Objects[target].Fields ?? [])
            {
                if (slots.TryGetValue(field.Name, out int slot))
                {
                    fields[slot] = field;
                }
            }

            return fields;
        }

        Shape ShapeOf(int target) => exposure.Points is { } points ? new() { Points = { points.Places[target] } }
            : features?.Objects[target].Shape
            ?? (byObject ? Outline(walls.Value[target]) : new() { Segments = { scene.Segments[target] } });

        return new(
            "exposure",
            scene,
            [.. names.Zip(ours.Select(c => c.Type).Concat(theirs.Select(c => c.Value)))],
            exposure.Targets.Count(target =>
                exposure.Points is not null || target < (byObject ? scene.ObjectCount : scene.Segments.Length)),
            Fields,
            row => FeatureGeometry.Of(ShapeOf(exposure.Targets[row])));
    }

    /// <summary>Whether an attribute is the column "object" that has named the objects, which ours repeats.</summary>
    private static bool OnlyRepeatsNames(string column, SceneFeatures features, Scene scene) =>
        column == "object" && features.Objects.Index().All(
            feature => feature.Item.Fields.Contains(new(column, scene.ObjectName(feature.Index))));

    /// <summary>Walls as the boundary of an area, with a new part after each ring that closes.</summary>
    private static Shape Outline(IEnumerable<Segment> walls)
    {
        var shape = new Shape();
        foreach (var wall in walls)
        {
            if (shape.Segments is not [.., var last] || last.B != wall.A
                || (last.B == shape.Segments[shape.Parts[^1].Start].A && last.A != last.B && wall.A != wall.B))
            {
                shape.Begin(PartKind.Boundary);
            }

            shape.Segments.Add(wall);
        }

        return shape;
    }
}
