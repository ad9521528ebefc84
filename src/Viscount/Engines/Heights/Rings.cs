using Viscount.Geometry;

namespace Viscount.Engines;

/// <summary>
/// Finds the rings of a scene: runs of segments of one height that go end to end round a simple polygon.
/// </summary>
/// <remarks>
/// A line from outside a ring reaches the inner face of one of its walls only after crossing another. So an eye that is
/// outside it, and not above its top, sees no inner face.
/// </remarks>
internal static class Rings
{
    // Every pair of a ring's walls is tested, so longer runs are left as plain walls.
    private const int MostWalls = 256;

    /// <summary>
    /// Splits the walls into pieces: rings, whose turn is 1 if counter-clockwise and −1 if not, and single walls.
    /// </summary>
    public static IEnumerable<(int First, int Count, int Turn)> Split(Segment[] segments, double[] heights)
    {
        for (int first = 0, last = 0; first < segments.Length; first = ++last)
        {
            while (!segments[last].B.Is(segments[first].A) && last + 1 < segments.Length
                && segments[last + 1].A.Is(segments[last].B) && heights[last + 1] == heights[first])
            {
                last++;
            }

            int count = last + 1 - first;
            if (count is >= 3 and <= MostWalls && segments[last].B.Is(segments[first].A)
                && TurnOf(segments.AsSpan(first, count)) is not 0 and int turn)
            {
                yield return (first, count, turn);
                continue;
            }

            for (int s = first; s <= last; s++)
            {
                if (!segments[s].IsPoint)
                {
                    yield return (s, 1, 0);
                }
            }
        }
    }

    /// <summary>1 if a closed run is counter-clockwise, −1 if it is clockwise, and 0 if it touches itself.</summary>
    private static int TurnOf(ReadOnlySpan<Segment> walls)
    {
        // The polygon is convex at its leftmost corner.
        var (leftmost, turn) = ((double.PositiveInfinity, 0.0), 0);
        for (int i = 0; i < walls.Length; i++)
        {
            Segment wall = walls[i], next = walls[(i + 1) % walls.Length];
            if (wall.IsPoint)
            {
                return 0;
            }

            if ((wall.B.X, wall.B.Y).CompareTo(leftmost) < 0)
            {
                (leftmost, turn) = ((wall.B.X, wall.B.Y), Predicates.Orient(wall.A, wall.B, next.B));
            }

            // Neighbours that fold back on each other also touch a third wall, or else make a triangle with no turn.
            for (int j = i + 2; j < walls.Length - (i == 0 ? 1 : 0); j++)
            {
                if (Touch(wall, walls[j]))
                {
                    return 0;
                }
            }
        }

        return turn;
    }

    private static bool Touch(in Segment s, in Segment t) =>
        Overlap(s.A.X, s.B.X, t.A.X, t.B.X) && Overlap(s.A.Y, s.B.Y, t.A.Y, t.B.Y)
        && Predicates.Orient(s.A, s.B, t.A) * Predicates.Orient(s.A, s.B, t.B) <= 0
        && Predicates.Orient(t.A, t.B, s.A) * Predicates.Orient(t.A, t.B, s.B) <= 0;

    private static bool Overlap(double a, double b, double c, double d) =>
        Math.Max(a, b) >= Math.Min(c, d) && Math.Max(c, d) >= Math.Min(a, b);
}
