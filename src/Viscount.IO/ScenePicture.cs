using Viscount.IO.Pictures;

namespace Viscount.IO;

/// <summary>A picture of a scene's walls and of what some observers see, as SVG or PNG.</summary>
/// <remarks>
/// It may also show one of <see cref="Partition"/>, <see cref="Routes"/>, <see cref="Exposure"/> and
/// <see cref="Cover"/>, which must be for the same scene and count the same kind of target. The scene takes 1,100
/// pixels on its longer side. Where the targets are points, they are drawn by how many of the observers, or of the
/// places chosen, see them.
/// </remarks>
/// <param name="visibility">The scene, and the targets that the isovists list.</param>
public sealed class ScenePicture(Visibility visibility)
{
    private readonly Visibility _visibility = visibility ?? throw new ArgumentNullException(nameof(visibility));

    /// <summary>The observers, each with its isovist. The targets that any of them sees are marked.</summary>
    public IReadOnlyList<(Point At, Isovist Isovist)> Observers { get; init; } = [];

    /// <summary>
    /// Further observers, each with only the targets that it sees, as in a scene with heights, which has no isovists.
    /// </summary>
    public IReadOnlyList<(Point At, IReadOnlyList<int> Targets)> Sightings { get; init; } = [];

    /// <summary>
    /// The labels of <see cref="Observers"/>, then of <see cref="Sightings"/>, then of the places that a
    /// <see cref="Cover"/> chose. Null, or the end of the list, means no name. A label without room is left out.
    /// </summary>
    public IReadOnlyList<string?> Names { get; init; } = [];

    /// <summary>A partition of the scene, whose cells are coloured by their counts; or null.</summary>
    public Partition? Partition { get; init; }

    /// <summary>Routes, whose legs are coloured by their counts. The targets that they see are marked.</summary>
    public IReadOnlyList<Route> Routes { get; init; } = [];

    /// <summary>An exposure, by which walls are coloured and objects filled; or null.</summary>
    public Exposure? Exposure { get; init; }

    /// <summary>A cover, drawn as its places with their views, and what is covered and left; or null.</summary>
    public Cover? Cover { get; init; }

    /// <summary>
    /// The part of the scene that is shown. Null is its <see cref="Scene.MainBounds"/>, with the observers and routes.
    /// </summary>
    public Bounds? Bounds { get; set; }

    private Scene Scene => _visibility.Scene;

    /// <summary>The colour that pictures and maps use at a share from 0 to 1 of their scale, as 0xRRGGBB.</summary>
    public static int ColourAt(double share) => ColourScale.Colour(share);

    /// <summary>
    /// Whether a PNG, which has only Latin letters, can show a name. If not, it shows the observer's number.
    /// </summary>
    public static bool PngCanShow(string name) =>
        Lettering.HasLettersOf(name ?? throw new ArgumentNullException(nameof(name)));

    /// <summary>Writes the picture as SVG to a stream, which is left open.</summary>
    /// <exception cref="InvalidOperationException">The picture's parts do not go together.</exception>
    public void WriteSvg(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        Draw(page => new SvgCanvas(stream, page));
    }

    /// <summary>Writes the picture as PNG to a stream, which is left open. It needs no fonts.</summary>
    /// <inheritdoc cref="WriteSvg" path="/exception"/>
    public void WritePng(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        Draw(page => new PngCanvas(stream, page.Width, page.Height));
    }

    /// <summary>Writes a file, whole or not at all, as SVG or PNG by its extension.</summary>
    /// <exception cref="ArgumentException">The extension is neither .svg nor .png.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public void Save(string path)
    {
        Action<Stream> write = Path.GetExtension(path)?.ToLowerInvariant() switch
        {
            ".svg" => WriteSvg,
            ".png" => WritePng,
            _ => throw new ArgumentException($"{path} does not end in .svg or .png.", nameof(path)),
        };
        using var file = new AtomicFile(path);
        write(file.Stream);
        file.Commit();
    }

    private static string Several(long count, string noun) => $"{Key.Whole(count)} {noun}{(count == 1 ? "" : "s")}";

    private void Draw(Func<Page, ICanvas> open)
    {
        _visibility.Require(Traits.Picture);
        RequireOneSubject();
        (Point At, IReadOnlyList<int> Targets)[] views =
            [.. Observers.Select(view => (view.At, view.Isovist.Targets)), .. Sightings];
        Isovist[] isovists = [.. Observers.Select(view => view.Isovist), .. CoverIsovists()];
        Marker[] markers = [.. Markers(views)];
        HashSet<int> seen =
        [
            .. views.SelectMany(view => view.Targets),
            .. Routes.SelectMany(route => route.Sightings).Select(sighting => sighting.Target),
        ];

        var page = NewPage(isovists.SelectMany(isovist => isovist.Outline), markers.Select(mark => mark.At));
        var (canvas, key) = (open(page), new Key { Headline = Headline(views.Length, seen.Count) });
        var drawing = new Drawing(Scene, _visibility.By, canvas, page, key);
        drawing.Ground();
        if (Partition is not null)
        {
            drawing.Cells([.. Partition.Cells(page.Bounds)]);
        }

        drawing.Isovists(isovists, areApart: Cover is not null);
        if (_visibility.Points is { } points)
        {
            PointDrawing.Draw(points, CountsOfPoints(views), canvas, page, key);
            drawing.Walls(null, isOverCells: false);
        }
        else if (Exposure is not null)
        {
            drawing.Walls(Exposure);
        }
        else if (Cover is not null)
        {
            drawing.Walls(Cover);
        }
        else
        {
            drawing.Walls(views.Length + Routes.Count > 0 ? seen : null, isOverCells: Partition is not null);
        }

        drawing.OpenAndOneWayWalls();
        drawing.Cones(Cover is not null && isovists is [] ? Cover.Places.Zip(Cover.Views) : []);
        if (Routes.Count > 0)
        {
            drawing.Routes(Routes);
        }

        if (Bounds is not null || Scene.MainBounds != Scene.Bounds)
        {
            drawing.Margins();
        }

        Marker.Draw(canvas, page, Array.FindAll(markers, marker => page.Bounds.Holds(marker.At)));
        key.Draw(canvas, page);
        canvas.Finish();
    }

    private void RequireOneSubject()
    {
        bool[] given = [Partition is not null, Routes.Count > 0, Exposure is not null, Cover is not null];
        if (given.Count(isGiven => isGiven) > 1)
        {
            throw new InvalidOperationException(
                "A picture shows only one of a partition, routes, an exposure and a cover.");
        }

        if ((Exposure?.Scene ?? Cover?.Scene ?? Scene) != Scene
            || (Exposure?.By ?? Cover?.By ?? _visibility.By) != _visibility.By)
        {
            throw new InvalidOperationException("The exposure or cover is of another scene, or other targets.");
        }
    }

    private Isovist[] CoverIsovists() =>
        Cover is null or { Places.Count: 0 } || Scene.HasHeights || _visibility.Points is not null
        ? []
        : _visibility.IsovistAll(Cover.Places.ToArray(), Cover.Views.ToArray());

    private IReadOnlyList<long> CountsOfPoints((Point At, IReadOnlyList<int> Targets)[] views)
    {
        long[] counts = new long[_visibility.TargetCount];
        var lists = Cover is null or { Places.Count: 0 }
            ? views.Select(view => view.Targets)
            : _visibility.VisibleAll(Cover.Places.ToArray(), Cover.Views.ToArray());
        foreach (int point in lists.SelectMany(list => list))
        {
            counts[point]++;
        }

        return Exposure?.Counts ?? counts;
    }

    private IEnumerable<Marker> Markers((Point At, IReadOnlyList<int> Targets)[] views)
    {
        string? Name(int i) => i < Names.Count && !string.IsNullOrWhiteSpace(Names[i]) ? Names[i] : null;

        // The count of a single observer is in the headline.
        bool showsCounts = Exposure is null && views.Length + Routes.Count > 1;
        foreach (var (i, (at, targets)) in views.Index())
        {
            yield return new(at, i, Name(i), showsCounts ? Key.Whole(targets.Count) : null);
        }

        for (int i = 0; i < Cover?.Chosen.Count; i++)
        {
            yield return new(Cover.Places[i], Cover.Chosen[i], Name(views.Length + i), $"+{Key.Whole(Cover.Gains[i])}");
        }

        foreach (var (i, route) in Routes.Index().Where(route => route.Item.Legs.Count > 0))
        {
            yield return new(route.PathOf(0)[0], i, null, Routes.Count == 1 ? "start" : $"route {Key.Whole(i)}");
        }
    }

    /// <summary>A page that holds the scene, the routes, the markers, and the views unless they reach strays.</summary>
    private Page NewPage(IEnumerable<Point> outlines, IEnumerable<Point> markers)
    {
        if (Bounds is { } given)
        {
            return given is { Width: > 0 and <= 2e150, Height: > 0 and <= 2e150 }
                ? new(given, Scene.Units, Scene.YGrowsDown)
                : throw new InvalidOperationException("A picture's bounds must have an area.");
        }

        var bounds = Routes.SelectMany(route => Enumerable.Range(0, route.Legs.Count).SelectMany(route.PathOf))
            .Concat(markers)
            .Concat(_visibility.Points is { Places.Length: > 0, Tree.Bounds: var box }
                ? [new(box.MinX, box.MinY), new(box.MaxX, box.MaxY)] : [])
            .Concat(Scene.MainBounds == Scene.Bounds ? outlines : [])
            .Aggregate(Scene.MainBounds, (so, p) => so.Including(p));
        double margin = Partition is null ? 0
            : 0.08 * Math.Max(bounds.Width, bounds.Height) is > 0 and var some ? some
            : 1;
        bounds = new(bounds.MinX - margin, bounds.MinY - margin, bounds.MaxX + margin, bounds.MaxY + margin);
        return new(bounds, Scene.Units, Scene.YGrowsDown);
    }

    private string? Headline(int observers, int seen)
    {
        string Share(int some, int all) =>
            $"{Key.Whole(some)} of {Key.Whole(all)} "
            + (_visibility.Points?.Grid is null ? _visibility.By.ToString().ToLowerInvariant() : "cells of the floor");
        if (Exposure is not null)
        {
            return $"{Share(Exposure.Counts.Count(count => count > 0), Exposure.Targets.Count)} seen by "
                + Several(Exposure.ObserverCount, "observer");
        }

        if (Cover is not null)
        {
            return $"{Share(Cover.Covered.Count, Cover.Covered.Count + Cover.Missed.Count + Cover.Unseen.Count)} "
                + $"covered from {Several(Cover.Chosen.Count, "place")}";
        }

        string by = observers + Routes.Count > 1 && observers > 0 ? $" by {Several(observers, "observer")}" : "";
        string along = Routes.Count == 0
            ? ""
            : $"{(observers > 0 ? " and" : "")} along {Several(Routes.Count, "route")}";
        return observers + Routes.Count == 0 ? null : $"{Share(seen, _visibility.TargetCount)} seen{by}{along}";
    }
}
