using Viscount.Geometry;

namespace Viscount.Partitions;

/// <summary>Tidies the rings of a cell whose corners have been rounded to doubles.</summary>
internal static class RoundedRings
{
    /// <summary>
    /// The outer ring and then the holes, without those that rounding has flattened or reversed. Null if no outer ring
    /// is left.
    /// </summary>
    public static Point[][]? Polygon(List<Point[]> rings)
    {
        var bySign = rings.ToLookup(ring => AreaSign(ring));

        // Several rings are counter-clockwise only if rounding reversed a hole. The largest is the outer one.
        return bySign.Contains(1)
            ? [bySign[1].Aggregate((a, b) => AreaSign(a, less: b) >= 0 ? a : b), .. bySign[-1]]
            : null;
    }

    /// <summary>Drops repeated points, and the paths out and back that rounding makes of slivers.</summary>
    public static Point[] WithoutSpikes(IEnumerable<Point> ring)
    {
        List<Point> kept = [];
        foreach (var point in ring)
        {
            if (kept.Count > 1 && kept[^2].Is(point))
            {
                kept.RemoveAt(kept.Count - 1);
            }
            else if (kept.Count == 0 || !kept[^1].Is(point))
            {
                kept.Add(point);
            }
        }

        // The same where the ring's two ends meet.
        int first = 0, last = kept.Count - 1;
        while (last - first > 1)
        {
            if (kept[first].Is(kept[last]) || kept[first].Is(kept[last - 1]))
            {
                last--;
            }
            else if (kept[first + 1].Is(kept[last]))
            {
                first++;
            }
            else
            {
                return [.. kept[first..(last + 1)]];
            }
        }

        return [];
    }

    /// <summary>
    /// The exact sign of a ring's signed area, after subtracting that of another ring if one is given.
    /// </summary>
    private static int AreaSign(Point[] ring, Point[]? less = null)
    {
        using var scope = Dyadic.Open();
        return (TwiceArea(ring) - TwiceArea(less ?? [])).Sign;
    }

    private static Dyadic TwiceArea(Point[] ring)
    {
        var sum = Dyadic.Of(0);
        for (int i = 0; i < ring.Length; i++)
        {
            Point p = ring[i], q = ring[(i + 1) % ring.Length];
            sum += (Dyadic.Of(p.X) * Dyadic.Of(q.Y)) - (Dyadic.Of(p.Y) * Dyadic.Of(q.X));
        }

        return sum;
    }
}
