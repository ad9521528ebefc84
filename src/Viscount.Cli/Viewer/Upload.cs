using Microsoft.AspNetCore.Http;
using Viscount.IO;

namespace Viscount.Cli.Viewer;

/// <summary>A file sent as a request's body. Its name only chooses the format and labels messages.</summary>
internal sealed class Upload(string name, MemoryStream body)
{
    /// <summary>A file with more lines than this is taken for walls without asking.</summary>
    private const int MostLikelyRoutes = 20;

    public List<string> Warnings { get; } = [];

    public ReadOptions Options => new()
    {
        Name = name,
        Format = InputFile.FormatOf(name),
        OptionStyle = OptionStyle.Flags,
        Warning = Warnings.Add,
    };

    public static async Task<Upload> Receive(HttpContext context, string name)
    {
        var body = new MemoryStream();
        await context.Request.Body.CopyToAsync(body, context.RequestAborted);
        return new(name, body);
    }

    public Stream Open() => new MemoryStream(body.GetBuffer(), 0, (int)body.Length, writable: false);

    /// <summary>
    /// The scene and how it was read: with some options' heights or, if those do not suit it, flat with a warning.
    /// </summary>
    public (Scene Scene, ReadOptions Options) ReadScene(ReadOptions from)
    {
        var options = Options;
        var withHeights = options with
        {
            HeightField = from.HeightField,
            LevelsField = from.LevelsField,
            LevelHeight = from.LevelHeight,
            DefaultHeight = from.DefaultHeight,
        };
        try
        {
            return (SceneFile.Read(Open(), withHeights), withHeights);
        }
        catch (InputException e) when (withHeights != options)
        {
            // The second reading repeats the other warnings.
            Warnings.Clear();
            Warnings.Add($"Shown without heights. {e.Message}");
            return (SceneFile.Read(Open(), options), options);
        }
    }

    public Point[][] Paths(Scene scene) => RouteFile.Read(Open(), Options with { Scene = scene });

    /// <summary>What the file may be beside the scene on show, likeliest first: scene, observers or route.</summary>
    public string[] Kinds(Scene shown)
    {
        if (Options.Format == FileFormat.Gpx)
        {
            return CountPoints() > 0 ? ["route", "observers"] : ["route"];
        }

        Scene? scene = null;
        try
        {
            scene = SceneFile.Read(Open(), Options);
        }
        catch (InputException)
        {
            // If it holds no points either, opening it as a scene gives this error again.
        }

        return scene is { Segments.IsEmpty: false } ? MayBeRoutes(scene, shown) ? ["route", "scene"] : ["scene"]
            : CountPoints() switch
            {
                0 => ["scene"],
                1 => ["observers"],
                _ => ["observers", "route"],
            };
    }

    /// <summary>The points before the first fault, up to two.</summary>
    private int CountPoints()
    {
        int count = 0;
        try
        {
            using var reader = new ObserverReader(Open(), Options);
            using var rows = reader.Read().GetEnumerator();
            while (count < 2 && rows.MoveNext())
            {
                count++;
            }
        }
        catch (InputException)
        {
            // The fault is reported when the file is read as what it is taken for.
        }

        return count;
    }

    /// <summary>Whether it is a few lines that reach into the scene on show, and are not all rings.</summary>
    private bool MayBeRoutes(Scene lines, Scene shown)
    {
        if (lines.YGrowsDown || Options.Format == FileFormat.Osm)
        {
            return false;
        }

        try
        {
            var (paths, box) = (Paths(shown), shown.Bounds);
            bool IsNear(Point p) => p.X >= box.MinX && p.X <= box.MaxX && p.Y >= box.MinY && p.Y <= box.MaxY;

            // A table of segments that do not follow on is the usual form of a scene.
            return paths.Length <= (Options.Format == FileFormat.Csv ? 1 : MostLikelyRoutes)
                && (paths.Length == 1 || paths.Any(path => path[0] != path[^1]))
                && paths.Any(path => path.Any(IsNear));
        }
        catch (InputException)
        {
            return false;
        }
    }
}
