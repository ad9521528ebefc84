using Viscount.Analysis;
using Viscount.Scenes;

namespace Viscount;

/// <summary>A place on a path, where an observer can stand.</summary>
/// <param name="At">Where it is, rounded.</param>
/// <param name="Distance">How far it is from the path's start, measured as a <see cref="Route"/> measures.</param>
/// <param name="Bearing">
/// The way in which the path goes on from there, or at its end arrives, as a <see cref="View.Bearing"/>. It is 0 on a
/// path that never moves.
/// </param>
public readonly record struct Station(Point At, double Distance, double Bearing)
{
    /// <summary>The most stations on a path.</summary>
    public const int MaxCount = 100_000_000;

    // A path's length is a rounded sum, so a last station may pass it by this share, and then stands at the end.
    private const double Slack = 1e-12;

    /// <summary>A station every step along a path, from its start. The end is one only if a step falls on it.</summary>
    /// <param name="path">The vertices, which may repeat. They are read at once, and the stations made lazily.</param>
    /// <param name="step">In the path's unit, or in metres for degrees.</param>
    /// <param name="units">What the coordinates measure.</param>
    /// <exception cref="ArgumentOutOfRangeException">
    /// A point is out of range, the step is not finite and above 0, or it gives over <see cref="MaxCount"/> stations.
    /// </exception>
    public static IEnumerable<Station> Along(IEnumerable<Point> path, double step, Units units = Units.Planar)
    {
        var line = new Polyline(path, units);
        return double.IsFinite(step) && step > 0 && CountOn(line, step) <= MaxCount
            ? Along(line, step, units)
            : throw new ArgumentOutOfRangeException(
                nameof(step), step, "A step must be finite and above 0, and give at most 100,000,000 stations.");
    }

    /// <summary>The length of a path, measured as its stations are.</summary>
    /// <exception cref="ArgumentOutOfRangeException">A point is out of range.</exception>
    public static double LengthOf(IEnumerable<Point> path, Units units = Units.Planar) =>
        new Polyline(path, units).Length;

    /// <summary>The number of stations, which may be too large for any whole type.</summary>
    internal static double CountOn(Polyline line, double step) =>
        line.Points.Length == 0 ? 0 : Math.Floor(line.Length / step * (1 + Slack)) + 1;

    internal static IEnumerable<Station> Along(Polyline line, double step, Units units)
    {
        // Three steps of 0.1 are 0.3 only in decimal.
        decimal? written = step is > 1e-12 and < 1e15 && (double)(decimal)step == step ? (decimal)step : null;
        for (int i = 0, edge = 0, count = (int)CountOn(line, step); i < count; i++)
        {
            double distance = Math.Min(written is { } exact ? (double)(exact * i) : step * i, line.Length);
            while (edge + 1 < line.Edges && line.DistanceAt(edge, 1) <= distance)
            {
                edge++;
            }

            yield return line.Edges == 0 ? new(line.Points[0], 0, 0) : On(line, edge, distance, units);
        }
    }

    private static Station On(Polyline line, int edge, double distance, Units units)
    {
        var (a, b) = (line.Points[edge], line.Points[edge + 1]);
        double start = line.DistanceAt(edge, 0), end = line.DistanceAt(edge, 1);

        // Multiplying first keeps a station on a grid exact, so that one which falls on a wall stands on it.
        double Between(double from, double to) => from + (double.IsNormal((to - from) * (distance - start))
            ? (to - from) * (distance - start) / (end - start)
            : (to - from) * ((distance - start) / (end - start)));
        var (east, north) = Scale.At(units, line.PointAt(edge, 0.5)).Between(a, b);
        return new(
            distance >= end ? b : new(Between(a.X, b.X), Between(a.Y, b.Y)),
            distance,
            ((180 * double.Atan2Pi(east, north)) + 360) % 360);
    }
}
