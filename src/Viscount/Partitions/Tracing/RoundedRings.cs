using Viscount.Geometry;

namespace Viscount.Partitions;

/// <summary>Tidies the rings of a cell whose corners have been rounded to doubles.</summary>
internal static class RoundedRings
{
    /// <summary>
    /// The outer ring and then the holes, less those that are flat or turned over. Null if no outer ring is left.
    /// </summary>
    public static Point[][]? Polygon(List<Point[]> rings)
    {
        var byTurn = rings.ToLookup(ring => Turn(ring));

        // More than one turns left only if rounding turned a hole over.
        return byTurn.Contains(1)
            ? [byTurn[1].Aggregate((a, b) => Turn(a, less: b) >= 0 ? a : b), .. byTurn[-1]]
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

    /// <summary>The exact sign of a ring's area, less that of another.</summary>
    private static int Turn(Point[] ring, Point[]? less = null)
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
