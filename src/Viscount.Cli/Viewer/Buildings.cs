namespace Viscount.Cli.Viewer;

/// <summary>
/// The rings of a scene that the page fills: a town's buildings, or the pillars of a plan. Immutable.
/// </summary>
/// <remarks>No count depends on this, so areas are in plain doubles and the shares are rules of thumb.</remarks>
internal sealed class Buildings
{
    /// <summary>
    /// A scene is indoors if rings cover this share of its bounds, or one spans this share of each side.
    /// </summary>
    private const double IndoorShare = 0.8;

    /// <summary>
    /// In a plan, a ring with more than this share of the bounds' area is a room, and is left unfilled.
    /// </summary>
    private const double RoomShare = 0.03;

    /// <summary>Joining more loose segments than this into rings would hold up the page for many seconds.</summary>
    private const int MostLooseSegments = 250_000;

    private readonly Scene _scene;
    private readonly SceneRing[] _filled;

    public Buildings(Scene scene)
    {
        bool isSkipped = scene.ObjectCount > MostLooseSegments && scene.ObjectCount == scene.Segments.Length;
        var (rings, box) = (isSkipped ? [] : SceneRing.Of(scene), scene.Bounds);
        double whole = box.Width * box.Height;
        bool Spans(SceneRing ring) =>
            ring.Corners.Max(p => p.X) - ring.Corners.Min(p => p.X) > IndoorShare * box.Width
            && ring.Corners.Max(p => p.Y) - ring.Corners.Min(p => p.Y) > IndoorShare * box.Height;
        bool isOnEarth = scene.Units == Units.Degrees || scene.CoordinateSystem is not null;
        bool isIndoors = rings.Sum(ring => ring.IsHole ? -Area(ring) : Area(ring)) > IndoorShare * whole
            || (!isOnEarth && rings.Any(Spans));
        Mask = isIndoors ? "outside" : scene.YGrowsDown || isSkipped ? "none" : "inside";
        _scene = scene;
        var small = Array.FindAll(rings, ring => ring.IsHole || Area(ring) < RoomShare * whole);

        // Small rings that cover most of a plan are its rooms.
        _filled = Mask == "inside" ? rings
            : small.Where(ring => !ring.IsHole).Sum(Area) > whole / 2 ? Array.FindAll(rings, ring => ring.IsHole)
            : small;
    }

    /// <summary>What a heat map should leave out: inside for a town, outside for a plan, or none.</summary>
    public string Mask { get; }

    /// <summary>
    /// For each ring: its object or −1, that object's height or NaN, the number of corners, and each x, y.
    /// </summary>
    public double[] Packed()
    {
        double[] tops = new double[_scene.HasHeights ? _scene.ObjectCount : 0];
        Array.Fill(tops, double.NegativeInfinity);
        for (int s = 0; s < _scene.Heights.Length; s++)
        {
            tops[_scene.ObjectOf(s)] = Math.Max(tops[_scene.ObjectOf(s)], _scene.Heights[s]);
        }

        List<double> values = [];
        foreach (var ring in _filled)
        {
            double height = _scene.HasHeights && ring.Owner is { } owner ? tops[owner] : double.NaN;
            values.AddRange(ring.Owner ?? -1, height, ring.Corners.Count);
            foreach (var corner in ring.Corners)
            {
                values.AddRange(corner.X, corner.Y);
            }
        }

        return [.. values];
    }

    private static double Area(SceneRing ring)
    {
        var o = ring.Corners[0];
        double Cross(Point a, Point b) => ((a.X - o.X) * (b.Y - o.Y)) - ((a.Y - o.Y) * (b.X - o.X));
        return Math.Abs(ring.Corners.Zip(ring.Corners.Skip(1), Cross).Sum()) / 2;
    }
}
