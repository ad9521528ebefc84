using Viscount.Scenes;

namespace Viscount.IO.Pictures;

/// <summary>The layers of a scene's picture, in any format. Each adds what explains it to the key.</summary>
internal sealed class Drawing(Scene scene, CountBy by, ICanvas canvas, Page page, Key key)
{
    private const int Hidden = 0x7D8794, Seen = 0xC8431A, Covered = 0x1F6FB2, Glow = 0xF5B13D, Unseen = 0xDCDAD5;
    private const int Open = 0x4FB477, OneWay = 0x8E44AD, Earth = 0xECE9DF;

    private readonly double _wallWidth = Math.Clamp(60 / Math.Sqrt(scene.Segments.Length + 1), 0.35, 1.8);

    private readonly bool[] _shown = ObjectsIn(scene, page.Bounds);

    private double MarkedWidth => (1.4 * _wallWidth) + 0.6;

    /// <summary>Draws the terrain, if there is any, as a hillshade.</summary>
    public void Ground()
    {
        if (Hillshade.Of(scene, page.Bounds) is { } shade && page.Pixels is { Width: > 0, Height: > 0 } box)
        {
            canvas.Layer("terrain");
            canvas.Image(box, p => shade.Shade(Earth, (p.X - box.MinX) / box.Width, (p.Y - box.MinY) / box.Height));
        }
    }

    public void Cells(PartitionCell[] cells)
    {
        // The regions of different targets overlap, so only cells with a count above 0 are drawn, translucently.
        bool overlaid = cells is [{ Segment: not null }, ..];
        static double Middle(PartitionCell cell) => (cell.Low + (double)cell.High) / 2;
        var scale = ScaleOf(cells.Select(Middle));
        canvas.Layer("cells", new(Width: 0.4));
        foreach (var cell in cells.Where(cell => !overlaid || cell.Low > 0))
        {
            int colour = ColourScale.Colour(overlaid ? 0.5 : scale.Share(Middle(cell)));
            canvas.Polygon(
                cell.Rings.Select(page.ToPixels),
                overlaid ? new(colour, Width: 0.4, Opacity: 0.35) : new(colour, colour, 0.4),
                cell.Low == cell.High ? Key.Whole(cell.Low) : $"{Key.Whole(cell.Low)} to {Key.Whole(cell.High)}");
        }

        key.Scale = overlaid ? null : ("count", scale);
    }

    public void Isovists(IReadOnlyList<Isovist> isovists, bool areApart)
    {
        // The more views may overlap, the fainter each is.
        var paint =
            new Paint(Glow, Opacity: Math.Max(areApart ? 0.22 : 0.08, 0.42 / Math.Sqrt(Math.Max(isovists.Count, 1))));
        canvas.Layer("isovists", paint);
        foreach (var isovist in isovists)
        {
            canvas.Polygon([page.ToPixels(isovist.Outline)], paint);
        }

        if (isovists.Count > 0)
        {
            key.Samples.Add(("in view", 0xF8DBA8, 12));
        }
    }

    /// <summary>Draws the walls, with those of some targets marked as seen; null where nobody looks.</summary>
    public void Walls(HashSet<int>? seen, bool isOverCells)
    {
        var paint = isOverCells
            ? new Paint(Stroke: 0, Width: 1.6 * _wallWidth)
            : new(Stroke: seen is null ? Page.Ink : Hidden, Width: _wallWidth);
        Unmarked(seen ?? [], paint);
        Marked("seen", seen ?? [], Seen);
        if (seen is not null)
        {
            key.Samples.InsertRange(0, [("seen", Seen, 3), ("hidden", Hidden, 1.5)]);
        }
    }

    /// <summary>Draws the walls by what a cover does for them.</summary>
    public void Walls(Cover cover)
    {
        Unmarked([.. cover.Covered, .. cover.Missed], new(Stroke: Hidden, Width: _wallWidth));
        Marked("missed", [.. cover.Missed], Seen);
        Marked("covered", [.. cover.Covered], Covered);
        int targets = cover.Covered.Count + cover.Missed.Count + cover.Unseen.Count;
        key.Samples.InsertRange(
            0, [("covered, at least in part", Covered, 3), ("left", Seen, 3), Rest("seen by no candidate", targets)]);
    }

    /// <summary>Draws the walls, or the filled objects, in the colours of how many observers see them.</summary>
    public void Walls(Exposure exposure)
    {
        var counts = exposure.Targets.Zip(exposure.Counts).ToDictionary();
        var scale = ScaleOf(exposure.Counts.Where(count => count > 0).Select(count => (double)count));
        var walls = Segments(counts.ContainsKey).ToLookup(TargetOf, segment => page.ToPixels(scene.Segments[segment]));
        var plain = new Paint(Stroke: Hidden, Width: _wallWidth);
        Unmarked(by == CountBy.Objects ? [.. counts.Keys] : [.. counts.Keys.Where(t => counts[t] > 0)], plain);
        canvas.Layer("exposure", plain);

        // A room comes before the furniture in it, and of two walls that meet, the more seen is on top.
        foreach (var target in walls.OrderBy(target => by == CountBy.Objects ? -Extent(target) : counts[target.Key]))
        {
            long count = counts[target.Key];
            int colour = count == 0 ? Unseen : ColourScale.Colour(scale.Share(count));
            var (rings, loose) = by == CountBy.Objects ? Rings(target) : ([], [.. target]);
            string name = by == CountBy.Objects ? scene.ObjectName(target.Key) : $"segment {target.Key}";
            string title = $"{name}: {Key.Whole(count)}";
            if (rings.Count > 0)
            {
                canvas.Polygon(rings, new(colour, Hidden, _wallWidth / 2), title);
            }

            if (count > 0 || by == CountBy.Objects)
            {
                canvas.Lines(loose, count > 0 ? new(Stroke: colour, Width: MarkedWidth + 0.6) : plain, title);
            }
        }

        key.Samples.Add(by == CountBy.Objects ? ("seen by none", Unseen, 12) : Rest("seen by none", counts.Count));
        key.Scale = scale.Most > 0 ? ("observers", scale) : null;
    }

    /// <summary>Draws the open segments, and gives each one-way wall a tick on the side that it blocks.</summary>
    public void OpenAndOneWayWalls()
    {
        var walls = Enumerable.Range(0, scene.Blocking.Length).Where(IsShown)
            .ToLookup(s => scene.Blocking[s], s => page.ToPixels(scene.Segments[s]));

        // Pixels' y grows down, so the picture of a scene whose y grows up has its sides swapped.
        int left = scene.YGrowsDown ? 1 : -1;
        Segment[] ticks =
        [
            .. walls[Blocking.Left].SelectMany(wall => Tick(wall, left)),
            .. walls[Blocking.Right].SelectMany(wall => Tick(wall, -left)),
        ];
        Add("open", [.. walls[Blocking.None]], Open);
        Add("one-way", ticks, OneWay);

        void Add(string name, Segment[] lines, int colour)
        {
            if (lines.Length > 0)
            {
                var paint = new Paint(Stroke: colour, Width: _wallWidth);
                canvas.Layer(name, paint);
                canvas.Lines(lines, paint);
                key.Samples.Add((name, colour, 1.5));
            }
        }
    }

    /// <summary>Shows where each observer with a cone looks, as a small wedge.</summary>
    public void Cones(IEnumerable<(Point At, View View)> observers)
    {
        const int Steps = 12, Radius = 22;
        var paint = new Paint(Page.Ink, Opacity: 0.45);
        foreach (var (i, (at, view)) in observers.Where(observer => observer.View.Fov < 360).Index())
        {
            if (i == 0)
            {
                canvas.Layer("cones", paint);
            }

            var apex = page.ToPixels(at);
            Point Rim(int step)
            {
                var (east, north) =
                    double.SinCosPi((view.Bearing + (view.Fov!.Value * (((double)step / Steps) - 0.5))) / 180);
                return new(apex.X + (Radius * east), apex.Y + (Radius * (scene.YGrowsDown ? north : -north)));
            }

            canvas.Polygon([[apex, .. Enumerable.Range(0, Steps + 1).Select(Rim)]], paint);
        }
    }

    /// <summary>Covers what has been drawn beyond the page's bounds.</summary>
    public void Margins()
    {
        static Point[] Corners(Bounds box) =>
            [new(box.MinX, box.MinY), new(box.MaxX, box.MinY), new(box.MaxX, box.MaxY), new(box.MinX, box.MaxY)];
        var inner = page.ToPixels(Corners(page.Bounds)).Aggregate(Bounds.Empty, (so, p) => so.Including(p));
        canvas.Layer("margins", new(Page.Paper));
        canvas.Polygon([Corners(new(0, 0, page.Width, page.Height)), Corners(inner.Widened(2, 2))], new(Page.Paper));
    }

    /// <summary>Draws routes in the colours of their legs' counts.</summary>
    public void Routes(IReadOnlyList<Route> routes)
    {
        var scale = ScaleOf(routes.SelectMany(route => route.Legs).Select(leg => (double)leg.Count));
        var runs = routes.SelectMany(Runs).ToList();
        double width = (1.5 * _wallWidth) + 3;
        canvas.Layer("routes", new(Width: width));
        canvas.Lines(runs.SelectMany(run => run.Steps), new(Stroke: Page.White, Width: width + 2));
        foreach (var (count, steps) in runs)
        {
            canvas.Lines(steps, new(Stroke: ColourScale.Colour(scale.Share(count)), Width: width), Key.Whole(count));
        }

        key.Scale = runs.Count > 0 ? ("count", scale) : null;
    }

    private static ColourScale ScaleOf(IEnumerable<double> counts) =>
        new(counts.DefaultIfEmpty().Min(), counts.DefaultIfEmpty().Max());

    private static double Extent(IEnumerable<Segment> walls)
    {
        var box = walls.Aggregate(Bounds.Empty, (so, wall) => so.Including(wall.A).Including(wall.B));
        return box.Width * box.Height;
    }

    /// <summary>Parts an object's walls into the rings that they close, one after another, and the rest.</summary>
    private static (List<Point[]> Rings, List<Segment> Loose) Rings(IEnumerable<Segment> walls)
    {
        var scene = new Scene(walls);
        var runs = Outlines.Runs(scene).ToLookup(run => run.IsRing, run => scene.SegmentArray[run.First..run.End]);
        return (
            [.. runs[true].Select(ring => Array.ConvertAll(ring, wall => wall.A))],
            [.. runs[false].SelectMany(run => run)]);
    }

    /// <summary>
    /// A route as runs of steps with one count. A step is at least a pixel long, so a dense track makes a small file.
    /// </summary>
    private List<(int Count, List<Segment> Steps)> Runs(Route route)
    {
        List<(int Count, List<Segment> Steps)> runs = [];
        Point? last = null;
        foreach (var (number, leg) in route.Legs.Index())
        {
            foreach (var next in page.ToPixels(route.PathOf(number)))
            {
                var from = last ??= next;
                if (double.Hypot(next.X - from.X, next.Y - from.Y) >= 1)
                {
                    if (runs.Count == 0 || runs[^1].Count != leg.Count)
                    {
                        runs.Add((leg.Count, []));
                    }

                    runs[^1].Steps.Add(new(from, next));
                    last = next;
                }
            }
        }

        return runs;
    }

    /// <summary>The key's sample for the plain walls, among which are any that are not targets.</summary>
    private (string, int, double) Rest(string name, int targets) =>
        (targets < (by == CountBy.Objects ? scene.ObjectCount : scene.Segments.Length) ? "unseen, or no target" : name,
            Hidden, 1.5);

    /// <summary>A short line from a wall's middle to one side, 1 or −1; none if the wall has no length.</summary>
    private IEnumerable<Segment> Tick(Segment wall, int side)
    {
        double dx = wall.B.X - wall.A.X, dy = wall.B.Y - wall.A.Y;
        double scale = side * 6 * _wallWidth / double.Hypot(dx, dy);
        Point middle = new(wall.A.X + (dx / 2), wall.A.Y + (dy / 2));
        return double.IsFinite(scale) ? [new(middle, new(middle.X - (dy * scale), middle.Y + (dx * scale)))] : [];
    }

    private int TargetOf(int segment) => by == CountBy.Objects ? scene.ObjectOf(segment) : segment;

    /// <summary>The segments of some targets, but for the open ones.</summary>
    private IEnumerable<int> Segments(Func<int, bool> isTaken) =>
        Enumerable.Range(0, scene.Segments.Length)
            .Where(s => isTaken(TargetOf(s)) && (scene.Blocking.IsEmpty || scene.Blocking[s] != Blocking.None))
            .Where(IsShown);

    /// <summary>An object that is partly on the page keeps all its walls, so that it can be filled.</summary>
    private bool IsShown(int segment) => _shown[scene.ObjectOf(segment)];

    private static bool[] ObjectsIn(Scene scene, Bounds box)
    {
        bool[] shown = new bool[scene.ObjectCount];
        for (int s = 0; s < scene.Segments.Length; s++)
        {
            shown[scene.ObjectOf(s)] |= box.Meets(scene.Segments[s]);
        }

        return shown;
    }

    private void Unmarked(HashSet<int> marked, Paint paint)
    {
        canvas.Layer("hidden", paint);
        canvas.Lines(Segments(target => !marked.Contains(target)).Select(s => page.ToPixels(scene.Segments[s])), paint);
    }

    private void Marked(string layer, HashSet<int> targets, int colour)
    {
        var paint = new Paint(Stroke: colour, Width: MarkedWidth);
        canvas.Layer(layer, paint);
        foreach (var group in Segments(targets.Contains)
            .GroupBy(s => scene.HasObjects ? scene.ObjectName(scene.ObjectOf(s)) : null))
        {
            canvas.Lines(group.Select(s => page.ToPixels(scene.Segments[s])), paint, group.Key);
        }
    }
}
