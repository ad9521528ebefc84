using Viscount.Scenes;

namespace Viscount;

// The third dimension of a scene: its walls' tops, and the ground.
public sealed partial class Scene
{
    private Relief? _relief;
    private object? _reliefGate;

    /// <summary>Whether the segments have <see cref="Heights"/>.</summary>
    public bool HasHeights => HeightArray is not null;

    /// <summary>
    /// The height of each segment's top at its end A, or none at all. See <see cref="WithHeights"/>.
    /// </summary>
    public ReadOnlySpan<double> Heights => HeightArray;

    /// <summary>The height of each segment's top at its end B, or none at all.</summary>
    public ReadOnlySpan<double> EndHeights => EndHeightArray ?? HeightArray;

    /// <summary>Whether any top has two different heights.</summary>
    public bool HasSlopingTops => EndHeightArray is not null;

    /// <summary>What walls and eyes stand on, or null if that is the level 0. See <see cref="WithGround"/>.</summary>
    public Ground? Ground { get; private init; }

    /// <summary>The eye where a view gives none: 1.6 m, or just 1.6 where the unit is not known.</summary>
    public double DefaultEye => 1.6 / (MetresPerUnit ?? 1);

    internal double[]? HeightArray { get; private init; }

    /// <summary>Null if all tops are level.</summary>
    internal double[]? EndHeightArray { get; private init; }

    /// <summary>For a scene with heights.</summary>
    internal Relief Relief =>
        Volatile.Read(ref _relief) ?? LazyInitializer.EnsureInitialized(ref _relief, ref _reliefGate, () => new(this));

    /// <summary>The same scene, sharing its memory, with a copy of some heights, or flat again for null.</summary>
    /// <remarks>
    /// A segment is then a vertical wall from its top edge down without end, and is seen if a stretch of that edge is.
    /// There are no overhangs. Heights and eyes are measured from the <see cref="Ground"/>, in the unit of ranges.
    /// </remarks>
    /// <param name="heights">One for each segment: within ±1e150, or positive infinity for a wall with no top.</param>
    /// <exception cref="ArgumentException">They are not one for each segment, or one is out of range.</exception>
    public Scene WithHeights(IEnumerable<double>? heights) => new(this)
    {
        HeightArray = heights is null ? null : CopyHeights(heights),
        EndHeightArray = null,
        Ground = heights is null ? null : Ground,
    };

    /// <summary>As <see cref="WithHeights"/>, with tops that run straight from one height to another.</summary>
    /// <remarks>A pitched roof is the tops of its eaves, ridges and hips, as one object.</remarks>
    /// <param name="heights">For each segment, the height at its end A.</param>
    /// <param name="endHeights">The height at its end B. A wall with no top has positive infinity at both.</param>
    /// <exception cref="ArgumentException">They are not one for each segment, or one is out of range.</exception>
    public Scene WithSlopingTops(IEnumerable<double> heights, IEnumerable<double> endHeights)
    {
        double[] atA = CopyHeights(heights), atB = CopyHeights(endHeights);
        for (int s = 0; s < atA.Length; s++)
        {
            if (double.IsFinite(atA[s]) != double.IsFinite(atB[s]))
            {
                throw new ArgumentException($"Segment {s} has a top at only one of its ends.", nameof(endHeights));
            }
        }

        return new(this) { HeightArray = atA, EndHeightArray = atA.AsSpan().SequenceEqual(atB) ? null : atB };
    }

    /// <summary>The same scene, sharing its memory, on terrain or on a level; or on the level 0 for null.</summary>
    /// <remarks>A flat scene gets heights by this: those of walls with no top.</remarks>
    /// <exception cref="ArgumentOutOfRangeException">The level or the refraction is out of range.</exception>
    public Scene WithGround(Ground? ground) =>
        ground is null || (Math.Abs(ground.Level) <= Point.MaxCoordinate && Math.Abs(ground.Refraction) <= 1)
            ? new(this)
            {
                Ground = ground,
                HeightArray = HeightArray
                    ?? (ground is null ? null : Array.ConvertAll(SegmentArray, _ => double.PositiveInfinity)),
            }
            : throw new ArgumentOutOfRangeException(
                nameof(ground), "The ground's level must be within ±1e150, and its refraction from −1 to 1.");

    /// <summary>
    /// The elevation of the ground under a point. Over a void or off the terrain, it is that of the nearest vertex.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">A coordinate is not finite, or is past ±1e150.</exception>
    public double GroundAt(Point point)
    {
        point.RequireInRange(nameof(point));
        return Ground is null ? 0 : Relief.GroundAt(point);
    }

    /// <summary>Whether there is terrain, and a point is over a void in it or beyond its border.</summary>
    public bool IsOffTerrain(Point point) =>
        Ground?.Terrain is not null && double.IsNaN(Relief.Terrain!.Roughly(point));

    private double[] CopyHeights(IEnumerable<double> heights)
    {
        double[] copy = Copy(heights, nameof(heights));
        if (copy.Length != SegmentArray.Length)
        {
            throw new ArgumentException(
                $"There are {copy.Length} heights for {SegmentArray.Length} segments.", nameof(heights));
        }

        int bad = Array.FindIndex(
            copy, height => !(Math.Abs(height) <= Point.MaxCoordinate || double.IsPositiveInfinity(height)));
        return bad < 0
            ? copy
            : throw new ArgumentException(
                $"The height of segment {bad} is neither a number within ±1e150 nor positive infinity.",
                nameof(heights));
    }
}
