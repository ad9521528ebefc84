namespace Viscount.Scenes;

/// <summary>
/// A scene with heights as the engines take it: every top, eye and vertex of the terrain is an elevation, lowered by
/// the earth's curve. Immutable.
/// </summary>
internal sealed class Relief
{
    private readonly Scene _scene;
    private readonly Ground _ground;
    private readonly Curve _curve;

    public Relief(Scene scene)
    {
        (_scene, _ground, _curve) = (scene, scene.Ground ?? new(), Curve.Of(scene));
        Terrain = _ground.Terrain?.Prepare(_curve);
        AtA = scene.HeightArray!;
        AtB = scene.EndHeightArray ?? AtA;
        if (Terrain is not null || (_ground.Level != 0 && !_ground.AbsoluteHeights))
        {
            double[] bases = _ground.AbsoluteHeights ? new double[scene.ObjectCount] : LowestGround();
            double[] Lift(double[] heights, Func<Segment, Point> end) =>
                [.. scene.SegmentArray.Select((s, i) => bases[scene.ObjectOf(i)] + heights[i] - _curve.Drop(end(s)))];
            (AtA, AtB) = (Lift(AtA, s => s.A), Lift(AtB, s => s.B));
            AtB = AtA.AsSpan().SequenceEqual(AtB) ? AtA : AtB;
        }

        (Bounds, Lowest, Highest) = (scene.Bounds, double.PositiveInfinity, double.NegativeInfinity);
        foreach (double top in AtA.Concat(AtB == AtA ? [] : AtB).Where(double.IsFinite))
        {
            (Lowest, Highest) = (Math.Min(Lowest, top), Math.Max(Highest, top));
        }

        LowestTop = Lowest;
        if (Terrain is { Bounds: var box })
        {
            Terrain.Split(Terrain.Root, out var all);
            double drop = _curve.Drop(new(box.MinX, box.MinY)) + _curve.Drop(new(box.MaxX, box.MaxY));
            HighestGround = Math.Min(Enumerable.Range(0, 4).Max(i => all.High[i]), Terrain.Highest);
            (Lowest, Highest) = (Math.Min(Lowest, Terrain.Lowest - drop), Math.Max(Highest, Terrain.Highest));
            Bounds = Bounds.Union(box);
        }
    }

    /// <summary>The elevation of each segment's top at its first end.</summary>
    public double[] AtA { get; }

    /// <summary>The same at its second end. If all tops are level, this is the same array.</summary>
    public double[] AtB { get; }

    /// <summary>The terrain, with its tree of boxes.</summary>
    public Terrain? Terrain { get; }

    public Curve Curve => _curve;

    /// <summary>Holds the walls and the terrain.</summary>
    public Bounds Bounds { get; }

    /// <summary>No finite elevation is less.</summary>
    public double Lowest { get; }

    /// <summary>No finite elevation is greater.</summary>
    public double Highest { get; }

    public double LowestTop { get; }

    /// <summary>No terrain is higher.</summary>
    public double HighestGround { get; } = double.NegativeInfinity;

    public Top TopOf(int segment) => new(_scene.Walls[segment], AtA[segment], AtB[segment]);

    /// <summary>The elevation of an eye or a point with a height, or of the default eye for null.</summary>
    public double ElevationOf(Point point, double? height) =>
        height is { } given && _ground.AbsoluteEyes
            ? given - _curve.Drop(point)
            : Above(point, height ?? _scene.DefaultEye, _curve);

    /// <summary>The elevation of a target with a height, or on the ground for NaN.</summary>
    public double ElevationOfPoint(Point point, double height) =>
        double.IsNaN(height) ? Above(point, 0, _curve) : ElevationOf(point, height);

    /// <summary>The ground's elevation, not lowered.</summary>
    public double GroundAt(Point point) => Above(point, 0, default);

    /// <summary>For each object, the lowest ground under its vertices.</summary>
    public double[] LowestGround()
    {
        double[] lowest = new double[_scene.ObjectCount];
        Array.Fill(lowest, double.PositiveInfinity);
        var last = (At: new Point(double.NaN, 0), Z: 0.0);
        foreach (var (s, (a, b)) in _scene.SegmentArray.Index())
        {
            double atA = a.Is(last.At) ? last.Z : GroundAt(a);
            last = (b, GroundAt(b));
            lowest[_scene.ObjectOf(s)] = Math.Min(lowest[_scene.ObjectOf(s)], Math.Min(atA, last.Z));
        }

        return lowest;
    }

    private double Above(Point point, double height, in Curve curve) =>
        Terrain is null ? _ground.Level + height
        : Terrain.Above(point, height, curve) is var z && !double.IsNaN(z) ? z
        : Terrain.Nearest(point, Scale.At(_scene.Units, point)) + height - curve.Drop(point);
}
