using Viscount.Scenes;

namespace Viscount.Analysis;

/// <summary>A path without its repeated points, and the distance along it. Immutable.</summary>
/// <remarks>In degrees, an edge is straight in longitude and latitude, and measured at its middle's scale.</remarks>
internal sealed class Polyline
{
    private readonly double[] _distances;

    /// <exception cref="ArgumentOutOfRangeException">A point is out of range.</exception>
    public Polyline(IEnumerable<Point> path, Units units)
    {
        ArgumentNullException.ThrowIfNull(path);
        List<Point> points = [];
        foreach (var p in path)
        {
            p.RequireInRange(nameof(path));
            if (points.Count == 0 || !p.Is(points[^1]))
            {
                points.Add(p);
            }
        }

        (Points, _distances) = ([.. points], new double[Math.Max(1, points.Count)]);
        for (int edge = 0; edge < Edges; edge++)
        {
            var (x, y) = Scale.At(units, PointAt(edge, 0.5)).Between(Points[edge], Points[edge + 1]);
            _distances[edge + 1] = _distances[edge] + double.Hypot(x, y);
        }
    }

    public Point[] Points { get; }

    public int Edges => _distances.Length - 1;

    public double Length => _distances[^1];

    /// <summary>The distance to a place that is a share of the way along an edge.</summary>
    public double DistanceAt(int edge, double share) => Between(_distances[edge], _distances[edge + 1], share);

    public Point PointAt(int edge, double share) => new(
        Between(Points[edge].X, Points[edge + 1].X, share), Between(Points[edge].Y, Points[edge + 1].Y, share));

    private static double Between(double from, double to, double share) =>
        share == 1 ? to : from + (share * (to - from));
}
