using Viscount.Mesh;

namespace Viscount.Events;

/// <summary>
/// Estimates how often critical rays cross, to predict a partition's size. No answer depends on the estimate, so it
/// uses plain floating point.
/// </summary>
internal static class RayCrossings
{
    /// <summary>The approximate fraction of pairs of rays that cross, from a sample of at most 2,000 rays.</summary>
    public static double Share(Triangulation mesh, List<Ray> rays)
    {
        var points = mesh.Vertices.Points;
        static double Cross(Point u, Point v) => (u.X * v.Y) - (u.Y * v.X);
        static Point Between(Point from, Point to) => new(to.X - from.X, to.Y - from.Y);
        (Point From, Point Heading, double Length) Rough(Ray ray)
        {
            Point from = points[ray.From], heading = Between(points[ray.Through], from);
            Point end = points[ray.End.HalfEdge >= 0 ? mesh.HalfEdges[ray.End.HalfEdge].Apex : ray.End.Right];
            var wall = ray.End.HalfEdge >= 0 ? new Point(-heading.Y, heading.X) : Between(end, points[ray.End.Left]);
            return (from, heading, Cross(Between(from, end), wall) / Cross(heading, wall));
        }

        var sample = rays.Where((_, i) => i % (1 + (rays.Count / 2000)) == 0).Select(Rough).ToArray();
        long crossings = 0;
        foreach (var a in sample)
        {
            foreach (var b in sample)
            {
                var offset = Between(a.From, b.From);
                double turn = Cross(a.Heading, b.Heading);
                double alongA = Cross(offset, b.Heading) / turn, alongB = Cross(offset, a.Heading) / turn;
                crossings += alongA > 0 && alongA < a.Length && alongB > 0 && alongB < b.Length ? 1 : 0;
            }
        }

        return crossings / Math.Max(1, (double)sample.Length * sample.Length);
    }
}
