using Viscount.Engines;

namespace Viscount;

// The questions about the shape of a view, which always use the triangulation: isovists and single rays.
public sealed partial class Visibility
{
    /// <summary>
    /// The region that an observer sees, and the angle that each target takes up. Uses the triangulation, whatever the
    /// engine.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The observer, or a value of the view, is out of range.</exception>
    /// <exception cref="ConflictException">The scene has heights.</exception>
    public Isovist Isovist(Point observer, View view = default)
    {
        Require(Traits.Isovist);
        Check(observer, view);
        using var query = Rent();
        return query.Item.Isovist(observer, view);
    }

    /// <summary>Draws an observer's <see cref="Isovist"/> in a buffer, in place of what that held.</summary>
    /// <inheritdoc cref="Isovist" path="/exception"/>
    public void IsovistInto(Point observer, IsovistBuffer isovist, View view = default)
    {
        ArgumentNullException.ThrowIfNull(isovist);
        Require(Traits.Isovist);
        Check(observer, view);
        using var query = Rent();
        query.Item.Trace(observer, view, isovist);
    }

    /// <summary>
    /// Whether the open segment between two points touches no segment, target or not; true for equal points. Uses the
    /// triangulation.
    /// </summary>
    /// <remarks>In a scene with heights, both points are at the <see cref="Scene.DefaultEye"/>.</remarks>
    public bool HasLineOfSight(Point from, Point to)
    {
        Check(from, to);
        if (Scene.HasHeights)
        {
            return IsClear(from, null, to, null);
        }

        using var query = Rent();
        return query.Item.Rays.IsClear(from, to);
    }

    /// <summary>
    /// Whether the open segment between two points at two heights touches no wall and no terrain. One that grazes a top
    /// touches it. The heights are measured as those of eyes are, and change nothing in a flat scene.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">
    /// A coordinate or a height is not finite, or is past ±1e150.
    /// </exception>
    public bool HasLineOfSight(Point from, double fromHeight, Point to, double toHeight)
    {
        Check(from, to);
        new View { Eye = fromHeight }.Validate(nameof(fromHeight));
        new View { Eye = toHeight }.Validate(nameof(toHeight));
        return Scene.HasHeights ? IsClear(from, fromHeight, to, toHeight) : HasLineOfSight(from, to);
    }

    /// <summary>
    /// Where a ray first touches a segment after its start, or null. One that starts along a wall hits it at once.
    /// </summary>
    /// <remarks>Every segment is hit, target or not. Uses the triangulation.</remarks>
    /// <param name="from">The ray's start.</param>
    /// <param name="direction">A vector other than zero, in the scene's coordinates.</param>
    /// <exception cref="ArgumentOutOfRangeException">
    /// The direction is zero, or a coordinate is out of range.
    /// </exception>
    public Hit? FirstHit(Point from, Point direction)
    {
        Hit? hit = null;
        FirstHitsInto(from, [direction], new(ref hit));
        return hit;
    }

    /// <summary>Writes the <see cref="FirstHit"/> of each of some rays from one point into a buffer.</summary>
    /// <exception cref="ArgumentException">
    /// The buffer is shorter than the directions, a direction is zero, or a coordinate is out of range.
    /// </exception>
    public void FirstHitsInto(Point from, ReadOnlySpan<Point> directions, Span<Hit?> hits)
    {
        from.RequireInRange(nameof(from));
        Require(Traits.FirstHit);
        ArgumentOutOfRangeException.ThrowIfLessThan(hits.Length, directions.Length);
        foreach (var direction in directions)
        {
            CheckDirection(direction);
        }

        using var query = Rent();
        query.Item.Rays.FirstHits(from, directions, hits);
    }

    /// <summary>The pairs of the scene's endpoints that see each other. Shares the triangulation.</summary>
    /// <exception cref="ConflictException">The scene is live, or has heights or one-way walls.</exception>
    public VisibilityGraph Graph(CancellationToken cancellation = default)
    {
        Require(Traits.Graph);
        return VisibilityGraph.Of(_structures, cancellation);
    }

    private bool IsClear(Point from, double? fromHeight, Point to, double? toHeight)
    {
        var relief = Scene.Relief;
        return new HeightSight(
            new(from, relief.ElevationOf(from, fromHeight)), new(to, relief.ElevationOf(to, toHeight)))
            .IsClear(_structures.HeightTree(default), relief.Terrain);
    }

    private static void Check(Point from, Point to)
    {
        from.RequireInRange(nameof(from));
        to.RequireInRange(nameof(to));
    }

    private static void CheckDirection(Point direction)
    {
        direction.RequireInRange(nameof(direction));
        if (direction.Is(default))
        {
            throw new ArgumentOutOfRangeException(nameof(direction), "A direction cannot be zero.");
        }
    }
}
