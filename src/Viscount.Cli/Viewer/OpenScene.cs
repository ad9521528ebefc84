using Viscount.Cli.Running;

namespace Viscount.Cli.Viewer;

/// <summary>
/// The scene on show, with its engines for segments and for objects, which share one triangulation. Thread-safe.
/// </summary>
internal sealed class OpenScene
{
    /// <summary>The limit that the page sets, since it holds and draws every segment.</summary>
    public const int MostSegments = 2_000_000;

    private readonly long? _memoryLimit;
    private readonly Visibility[] _exact;
    private readonly Lazy<Visibility>[] _sampled;

    public OpenScene(string name, Scene scene, IReadOnlyList<string> warnings, long? memoryLimit)
    {
        if (scene.Segments.Length > MostSegments)
        {
            throw new LimitException(
                $"{name}: the viewer shows at most {MostSegments:N0} segments, not {scene.Segments.Length:N0}; use "
                    + "viscount map, or cut the scene down");
        }

        (Name, Scene, Warnings, _memoryLimit) = (name, scene, warnings, memoryLimit);
        var bySegment = new Visibility(scene, new() { MemoryLimit = memoryLimit });

        _exact = [bySegment, bySegment.WithTargets(CountBy.Objects)];

        // A layout is named so that the estimate is from the sample even where counting exactly is quicker.
        var walk = new IndexOptions { Sample = new() { Layout = Layout.Walk } };
        _sampled = Array.ConvertAll(_exact, exact => new Lazy<Visibility>(() => exact.BuildIndex(walk)));

        // Isovists need the triangulation, so a scene too large for it is refused here and not at each request.
        if (!scene.HasHeights)
        {
            bySegment.IsovistAll([], [default]);
        }

        bySegment.Prepare();
    }

    public string Name { get; }

    public Scene Scene { get; }

    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The eye of a request that gives none, or null for the scene's default.</summary>
    public double? Eye { get; init; }

    /// <summary>The doors, or null if the scene has none.</summary>
    public DoorSet? Doors { get; init; }

    // Two threads may each make one of these at first, which only wastes the work.
    public SceneBuildings Buildings => field ??= new(Scene);

    /// <summary>What a heat map should leave out: inside for a town, outside for a plan, or none.</summary>
    public string Mask =>
        Buildings.IsIndoors ? "outside" : Scene.YGrowsDown || Buildings.IsTooLarge ? "none" : "inside";

    public MapMask Outdoors => field ??= MapMask.KeepOutside(Scene);

    public MapMask Indoors => field ??= MapMask.KeepInside(Scene);

    /// <summary>
    /// The scene with its doors set otherwise. It is built anew, so that every kind of answer follows.
    /// </summary>
    public OpenScene With(DoorSet doors) => new(Name, doors.ToScene(), [], _memoryLimit) { Eye = Eye, Doors = doors };

    public Visibility Exact(CountBy by) => _exact[(int)by];

    public Visibility Sampled(CountBy by) => _sampled[(int)by].Value;

    /// <summary>
    /// For each solid ring: its object or −1, that object's height or NaN, the number of corners, and each x, y.
    /// </summary>
    public double[] PackedRings()
    {
        double[] tops = new double[Scene.HasHeights ? Scene.ObjectCount : 0];
        Array.Fill(tops, double.NegativeInfinity);
        for (int s = 0; s < Scene.Heights.Length; s++)
        {
            tops[Scene.ObjectOf(s)] = Math.Max(tops[Scene.ObjectOf(s)], Scene.Heights[s]);
        }

        List<double> values = [];
        foreach (var ring in Buildings.Rings)
        {
            double height = Scene.HasHeights && ring.Owner is { } owner ? tops[owner] : double.NaN;
            values.AddRange(ring.Owner ?? -1, height, ring.Corners.Count);
            values.AddRange(ring.Corners.SelectMany(corner => new[] { corner.X, corner.Y }));
        }

        return [.. values];
    }

    /// <summary>A first place for the observer: of 16 points amid the walls, the one that sees most.</summary>
    public Point Start()
    {
        List<Point> ends = [];
        for (int i = 0; i < Scene.Segments.Length; i += 1 + (Scene.Segments.Length / 999))
        {
            ends.AddRange(Scene.Segments[i].A, Scene.Segments[i].B);
        }

        double Quantile(Func<Point, double> axis, double share) =>
            ends.Select(axis).Order().ElementAtOrDefault((int)(share * ends.Count));
        Point low = new(Quantile(p => p.X, 0.3), Quantile(p => p.Y, 0.3));
        Point high = new(Quantile(p => p.X, 0.7), Quantile(p => p.Y, 0.7));
        return Enumerable.Range(0, 16)
            .Select(i => new Point(
                double.Lerp(low.X, high.X, ((i % 4) + 0.43) / 4), double.Lerp(low.Y, high.Y, ((i / 4) + 0.47) / 4)))
            .MaxBy(point => _exact[0].Count(point, new() { Eye = Eye }));
    }
}
