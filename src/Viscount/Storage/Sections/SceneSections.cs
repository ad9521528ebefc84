using Viscount.Scenes;

namespace Viscount.Storage;

/// <summary>The scene that every index file holds.</summary>
internal static class SceneSections
{
    private const string Segments = "segments";
    private const string Objects = "objects";
    private const string NameLengths = "name-lengths";
    private const string Names = "names";
    private const string Unit = "units";
    private const string YDown = "y-down";
    private const string Crs = "crs";
    private const string Length = "length-unit";

    public static void Add(IndexWriter writer, Scene scene)
    {
        writer.Add<Segment>(Segments, scene.Walls);
        if (scene.Units != Units.Planar)
        {
            writer.Add<int>(Unit, new[] { (int)scene.Units });
        }

        if (scene.CoordinateSystem is { } system)
        {
            writer.Add(Crs, system.AsMemory());
        }

        if (scene.LengthUnit is { } unit)
        {
            writer.Add<double>(Length, new[] { unit.Metres, unit.Radius, unit.Equator, unit.Eccentricity });
        }

        HeightSections.Add(writer, scene);

        if (scene.YGrowsDown)
        {
            int[] flag = [1];
            writer.Add<int>(YDown, flag);
        }

        if (scene.HasObjects)
        {
            // UTF-16 keeps every string as it is, even one that is not valid Unicode.
            string[] names = [.. Enumerable.Range(0, scene.ObjectCount).Select(scene.ObjectName)];
            writer.Add<int>(Objects, Enumerable.Range(0, scene.Segments.Length).Select(scene.ObjectOf).ToArray());
            writer.Add<int>(NameLengths, Array.ConvertAll(names, name => name.Length));
            writer.Add(Names, string.Concat(names).AsMemory());
        }
    }

    public static Scene Read(IndexFile file)
    {
        var segments = file.Copy<Segment>(Segments);
        var (objects, names) = file.Has(Objects) ? (file.Copy<int>(Objects), ReadNames(file)) : (null, null);
        var units = file.Has(Unit) ? (Units)file.Value<int>(Unit) : Units.Planar;
        file.Require(units is Units.Planar or Units.Degrees, Unit);
        string? system = file.Has(Crs) ? new string(file.Copy<char>(Crs)) : null;
        LengthUnit? unit = file.Has(Length) ? ReadLength(file) : null;
        Scene flat;
        try
        {
            bool yGrowsDown = file.Has(YDown) && file.Value<int>(YDown) != 0;
            flat = new Scene(segments, objects, names) { YGrowsDown = yGrowsDown }.With(units, system, unit);
        }
        catch (ArgumentException e)
        {
            throw file.Malformed(e.ParamName == nameof(objects) ? Objects : Segments);
        }

        return HeightSections.Read(file, flat);
    }

    private static LengthUnit ReadLength(IndexFile file) =>
        file.Copy<double>(Length) is [var metres, var radius, var equator, var eccentricity]
            && new LengthUnit(metres, radius, equator, eccentricity) is { IsValid: true } unit
            ? unit
            : throw file.Malformed(Length);

    private static string[] ReadNames(IndexFile file)
    {
        int[] lengths = file.Copy<int>(NameLengths);
        ReadOnlySpan<char> rest = file.Copy<char>(Names);
        string[] names = new string[lengths.Length];
        for (int i = 0; i < names.Length; i++)
        {
            file.Require((uint)lengths[i] <= rest.Length, NameLengths);
            names[i] = new string(rest[..lengths[i]]);
            rest = rest[lengths[i]..];
        }

        file.Require(rest.IsEmpty, NameLengths);
        return names;
    }
}
