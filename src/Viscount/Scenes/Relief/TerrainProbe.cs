using Viscount.Geometry;

namespace Viscount.Scenes;

/// <summary>Finds the elevation of a prepared terrain under a point.</summary>
internal static class TerrainProbe
{
    /// <summary>The surface's elevation plus a height, rounded once. NaN over a void, or off the terrain.</summary>
    public static double Above(this Terrain terrain, Point point, double height, in Curve curve) =>
        terrain.VertexAt(point) is { } vertex
            ? vertex.Z - curve.Drop(point) + height
            : Above(terrain, terrain.LeafAt(point) ?? terrain.Root, point, height, curve);

    /// <summary>The surface's elevation to within a few roundings, which is many times quicker. NaN likewise.</summary>
    public static double Roughly(this Terrain terrain, Point point) =>
        Above(terrain, terrain.LeafAt(point) ?? terrain.Root, point, null, default);

    /// <summary>The elevation of the nearest vertex that has one.</summary>
    public static double Nearest(this Terrain terrain, Point point, Scale scale)
    {
        var best = (Distance: double.PositiveInfinity, Z: double.NaN);
        FindNearest(terrain, terrain.Root, point, scale, ref best);
        return best.Z;
    }

    private static double Above(Terrain terrain, Terrain.Block block, Point point, double? height, in Curve curve)
    {
        // Where a network's triangles overlap in plan, the highest is the ground.
        double highest = double.NaN;
        if (block.IsLeaf)
        {
            Span<Vertex3> corners = stackalloc Vertex3[4];
            corners = corners[..terrain.CornersOf(block, corners)];
            foreach (ref var corner in corners)
            {
                corner = corner with { Z = corner.Z - curve.Drop(corner.At) };
                if (corner.At.Is(point))
                {
                    return corner.Z + (height ?? 0);
                }
            }

            for (; corners.Length >= 3 && double.IsNaN(highest); corners = corners[1..])
            {
                highest = Interpolate(corners[..3], point, height);
            }

            return highest;
        }

        terrain.Split(block, out var quarters);
        for (int i = 0; i < 4; i++)
        {
            if ((quarters.Present >> i & 1) != 0 && quarters[i].Holds(point))
            {
                highest = double.MaxNumber(highest, Above(terrain, terrain.Quarter(block, i), point, height, curve));
            }
        }

        return highest;
    }

    /// <summary>NaN outside the triangle, or if a corner that has any weight there is a void.</summary>
    private static double Interpolate(ReadOnlySpan<Vertex3> corners, Point point, double? height)
    {
        int turn = Predicates.Orient(corners[0].At, corners[1].At, corners[2].At), weighted = 0;
        for (int i = 0; i < 3; i++)
        {
            int side = Predicates.Orient(point, corners[(i + 1) % 3].At, corners[(i + 2) % 3].At) * turn;
            if (turn == 0 || side < 0 || (side > 0 && double.IsNaN(corners[i].Z)))
            {
                return double.NaN;
            }

            weighted |= side << i;
        }

        if (corners[0].Z == corners[1].Z && corners[0].Z == corners[2].Z)
        {
            return corners[0].Z + (height ?? 0);
        }

        return height is { } given ? Exactly(corners, weighted, point, given) : Roughly(corners, weighted, point);
    }

    private static double Roughly(ReadOnlySpan<Vertex3> corners, int weighted, Point point)
    {
        double sum = 0, total = 0;
        for (int i = 0; i < 3; i++)
        {
            Point b = corners[(i + 1) % 3].At, c = corners[(i + 2) % 3].At;
            double weight = Math.Abs(((b.X - point.X) * (c.Y - point.Y)) - ((b.Y - point.Y) * (c.X - point.X)))
                + Approx.Underflow;
            (sum, total) = (weighted >> i & 1) != 0 ? (sum + (weight * corners[i].Z), total + weight) : (sum, total);
        }

        return sum / total;
    }

    private static double Exactly(ReadOnlySpan<Vertex3> corners, int weighted, Point point, double height)
    {
        using var scope = Dyadic.Open();
        Dyadic x = Dyadic.Of(point.X), y = Dyadic.Of(point.Y), sum = default, total = default;
        for (int i = 0; i < 3; i++)
        {
            if ((weighted >> i & 1) != 0)
            {
                Point b = corners[(i + 1) % 3].At, c = corners[(i + 2) % 3].At;
                var weight = ((Dyadic.Of(b.X) - x) * (Dyadic.Of(c.Y) - y))
                    - ((Dyadic.Of(b.Y) - y) * (Dyadic.Of(c.X) - x));
                (sum, total) = (sum + (weight * Dyadic.Of(corners[i].Z)), total + weight);
            }
        }

        return Dyadic.Divide(sum + (total * Dyadic.Of(height)), total, out _);
    }

    private static void FindNearest(
        Terrain terrain, Terrain.Block block, Point point, Scale scale, ref (double Distance, double Z) best)
    {
        double DistanceTo(Point other) => scale.Between(point, other) is var d ? double.Hypot(d.X, d.Y) : 0;
        if (block.IsLeaf)
        {
            Span<Vertex3> corners = stackalloc Vertex3[4];
            foreach (var (at, z) in corners[..terrain.CornersOf(block, corners)])
            {
                // Of vertices that are equally near, the lowest is taken.
                best = !double.IsNaN(z) && (DistanceTo(at), z).CompareTo(best) < 0 ? (DistanceTo(at), z) : best;
            }

            return;
        }

        terrain.Split(block, out var quarters);
        Span<double> distances = stackalloc double[4];
        for (int i = 0; i < 4; i++)
        {
            distances[i] = DistanceTo(quarters[i].NearestTo(point));
        }

        for (uint left = quarters.Present; left != 0;)
        {
            int next = -1;
            for (int i = 0; i < 4; i++)
            {
                next = (left >> i & 1) != 0 && (next < 0 || distances[i] < distances[next]) ? i : next;
            }

            left ^= 1u << next;
            if (distances[next] <= best.Distance)
            {
                FindNearest(terrain, terrain.Quarter(block, next), point, scale, ref best);
            }
        }
    }
}
