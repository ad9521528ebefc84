using Viscount.Analysis;

namespace Viscount;

/// <summary>A longest part of a route, of positive length, along which the same targets are seen.</summary>
/// <param name="From">The distance from the route's start at which it begins, rounded.</param>
/// <param name="To">The distance at which it ends. Rounding can make that equal to where it begins.</param>
/// <param name="Count">The number of targets seen.</param>
public readonly record struct Leg(double From, double To, int Count);

/// <summary>A longest part of a route from which one target is seen.</summary>
/// <param name="Target">The number of the segment or object.</param>
/// <param name="From">The distance from the route's start at which it comes into view, rounded.</param>
/// <param name="To">The distance at which it leaves the view.</param>
/// <param name="FirstLeg">The number of the first leg from which it is seen.</param>
/// <param name="LastLeg">The number of the last.</param>
public readonly record struct Sighting(int Target, double From, double To, int FirstLeg, int LastLeg);

/// <summary>What is seen along a polyline. Immutable.</summary>
/// <remarks>
/// Which legs and sightings there are, and their order, is exact. What is seen from a single point only, or hidden from
/// a single point only, ends no leg. Distances are in the scene's unit, or in metres for a scene in degrees.
/// </remarks>
public sealed class Route
{
    private readonly Polyline _path;
    private readonly List<(int Edge, double Time)> _stops;

    internal Route(Polyline path, List<(int Edge, double Time)> stops, List<Leg> legs, List<Sighting> sightings) =>
        (_path, _stops, Legs, Sightings) = (path, stops, legs.AsReadOnly(), sightings.AsReadOnly());

    /// <summary>The distance from its start to its end.</summary>
    public double Length => _path.Length;

    /// <summary>The legs, end to end from the start. A route that never moves has none.</summary>
    public IReadOnlyList<Leg> Legs { get; }

    /// <summary>The sightings, in the order in which they begin, and then by target.</summary>
    public IReadOnlyList<Sighting> Sightings { get; }

    /// <summary>The targets seen from a leg, ascending. Takes time in proportion to the sightings.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such leg.</exception>
    public int[] Visible(int leg)
    {
        RequireLeg(leg);
        return [
            .. Sightings.TakeWhile(s => s.FirstLeg <= leg).Where(s => s.LastLeg >= leg).Select(s => s.Target).Order(),
        ];
    }

    /// <summary>The polyline of a leg: its rounded ends, and the route's corners between them.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such leg.</exception>
    public Point[] PathOf(int leg) => PathOf(leg, leg);

    /// <summary>The polyline from which one of this route's sightings is made.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It names legs that the route does not have.</exception>
    public Point[] PathOf(Sighting sighting) => PathOf(sighting.FirstLeg, sighting.LastLeg);

    private Point[] PathOf(int first, int last)
    {
        RequireLeg(first);
        RequireLeg(last);
        ArgumentOutOfRangeException.ThrowIfLessThan(last, first);
        var (from, to) = (_stops[first], _stops[last + 1]);
        int lastCorner = to.Time == 0 && to.Edge > from.Edge ? to.Edge - 1 : to.Edge;
        int firstCorner = Math.Min(from.Time == 1 ? from.Edge + 1 : from.Edge, lastCorner) + 1;
        return
        [
            _path.PointAt(from.Edge, from.Time),
            .. _path.Points.AsSpan(firstCorner..(lastCorner + 1)),
            _path.PointAt(to.Edge, to.Time),
        ];
    }

    private void RequireLeg(int leg)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(leg);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(leg, Legs.Count);
    }
}
