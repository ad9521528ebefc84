using Viscount.Scenes;

namespace Viscount;

/// <summary>Points of a scene that can be targets: players, masts, or the floor. They block nothing.</summary>
/// <remarks>
/// An observer sees one if <see cref="Visibility.HasLineOfSight(Point, Point)"/> says so and it is within the view's
/// limits. Any number of threads may query at once, but <see cref="Set"/> must overlap no query about these points.
/// They take about 70 bytes each, which do not count towards a memory limit.
/// </remarks>
public sealed partial class TargetPoints
{
    /// <summary>The most points.</summary>
    public const int MaxCount = 20_000_000;

    private Point[] _places = [];
    private double[] _heights = [];
    private bool _isReplaced;

    /// <summary>Copies some points.</summary>
    /// <inheritdoc cref="Set" path="/exception"/>
    public TargetPoints(Scene scene, ReadOnlySpan<Point> points = default, ReadOnlySpan<double> heights = default)
    {
        Scene = scene ?? throw new ArgumentNullException(nameof(scene));
        TargetSet = new(this, 0);
        Set(points, heights);
        _isReplaced = false;
    }

    /// <summary>The scene whose ground they stand on.</summary>
    public Scene Scene { get; }

    /// <summary>The points, by their numbers. Valid until they are replaced.</summary>
    public ReadOnlySpan<Point> Places => _places.AsSpan(0, Tree.Count);

    internal PointTree Tree { get; } = new();

    internal TargetSet TargetSet { get; private set; }

    /// <summary>
    /// Replaces the points by a copy of these, in time proportional to their number. It allocates only if they are the
    /// most so far.
    /// </summary>
    /// <param name="points">The points.</param>
    /// <param name="heights">
    /// One for each, or one for all, measured as an eye's is. None, or NaN, is on the ground. They change nothing in a
    /// flat scene.
    /// </param>
    /// <exception cref="ArgumentException">
    /// A value is out of range, or there are too many points, or the wrong number of heights. Nothing is changed.
    /// </exception>
    public void Set(ReadOnlySpan<Point> points, ReadOnlySpan<double> heights = default)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(points.Length, MaxCount, nameof(points));
        if (heights.Length > 1 && heights.Length != points.Length)
        {
            throw new ArgumentException("Give one height, or one for each point.", nameof(heights));
        }

        foreach (var point in points)
        {
            point.RequireInRange(nameof(points));
        }

        foreach (double height in heights)
        {
            if (Math.Abs(height) > Point.MaxCoordinate)
            {
                throw new ArgumentOutOfRangeException(nameof(heights), "A point's height must be within ±1e150.");
            }
        }

        if (points.Length > _places.Length)
        {
            int room = _places.Length == 0 ? points.Length : Math.Min(points.Length + (points.Length / 2), MaxCount);
            (_heights, _places, TargetSet) =
                (new double[Scene.HasHeights ? room : 0], new Point[room], new(this, room));
        }

        Tree.Build(points, heights, Scene.HasHeights ? Scene.Relief : null, _places.Length);
        points.CopyTo(_places);
        for (int i = 0; Scene.HasHeights && i < points.Length; i++)
        {
            _heights[i] = heights.IsEmpty ? double.NaN : heights[heights.Length == 1 ? 0 : i];
        }

        _isReplaced = true;
    }

    /// <summary>The height of an eye at a point, in a scene with heights.</summary>
    internal double EyeOf(int point) => !double.IsNaN(_heights[point]) ? _heights[point]
        : Scene.Ground is { AbsoluteEyes: true } ? Scene.GroundAt(_places[point])
        : 0;
}
