using Viscount.Geometry;
using Viscount.Scenes;

namespace Viscount.Engines;

/// <summary>
/// A ring of segments, whose turn is 1 if counter-clockwise and −1 if not; or a single one, with the turn 0.
/// </summary>
internal readonly record struct Piece(int First, int Count, int Turn);

/// <summary>
/// Finds the rings of a scene: runs of segments whose tops go end to end round a simple polygon.
/// </summary>
/// <remarks>
/// A line from outside a ring reaches the inner face of one of its walls only after crossing another. So an eye that is
/// outside it sees no inner face, if it looks up at that more steeply than any line between two points of the ring's
/// top.
/// </remarks>
internal static class Rings
{
    // Every pair of a ring's walls is tested, so longer runs are left as plain walls.
    private const int MostWalls = 256;

    /// <summary>
    /// Splits the walls into rings and single walls.
    /// </summary>
    public static IEnumerable<Piece> Split(Segment[] segments, Relief relief)
    {
        for (int first = 0, last = 0; first < segments.Length; first = ++last)
        {
            while (!segments[last].B.Is(segments[first].A) && last + 1 < segments.Length
                && segments[last + 1].A.Is(segments[last].B) && relief.AtA[last + 1] == relief.AtB[last])
            {
                last++;
            }

            int count = last + 1 - first;
            if (count is >= 3 and <= MostWalls && segments[last].B.Is(segments[first].A)
                && relief.AtB[last] == relief.AtA[first] && TurnOf(segments.AsSpan(first, count)) is not 0 and int turn)
            {
                yield return new(first, count, turn);
                continue;
            }

            for (int s = first; s <= last; s++)
            {
                if (!segments[s].IsPoint)
                {
                    yield return new(s, 1, 0);
                }
            }
        }
    }

    /// <summary>A slope that no line between two points of a ring's top exceeds. It is 0 if the top is level.</summary>
    /// <remarks>Distances are |dx| + |dy|, as in <see cref="Silhouettes"/>.</remarks>
    public static float Steepness(Relief relief, int first, int count)
    {
        var (low, high, gap) = (double.PositiveInfinity, double.NegativeInfinity, double.PositiveInfinity);
        foreach (double elevation in relief.AtA.AsSpan(first, count))
        {
            (low, high) = (Math.Min(low, elevation), Math.Max(high, elevation));
        }

        // The steepest such line goes from a corner to a wall that does not end there.
        for (int i = 0; low < high && i < count; i++)
        {
            for (int j = 1; j < count - 1; j++)
            {
                gap = Math.Min(
                    gap, LeastDistance(relief.TopOf(first + i).Ends.A, relief.TopOf(first + ((i + j) % count)).Ends));
            }
        }

        return low == high ? 0 : gap > 1e-100
            ? MathF.BitIncrement((float)(1.001 * (high - low) / gap)) : float.PositiveInfinity;
    }

    /// <summary>The distance from a point to a wall's box or to its line, whichever is more, less its error.</summary>
    private static double LeastDistance(Point p, Segment wall)
    {
        double ax = wall.A.X - p.X, ay = wall.A.Y - p.Y, bx = wall.B.X - p.X, by = wall.B.Y - p.Y;
        var corner = Bounds.Empty.Including(new(ax, ay)).Including(new(bx, by)).NearestTo(default);
        double area = Math.Abs((ax * by) - (ay * bx)) - (1e-9 * (Math.Abs(ax * by) + Math.Abs(ay * bx))) - 1e-300;
        return Math.Max(
            Math.Abs(corner.X) + Math.Abs(corner.Y),
            area / Math.Max(Math.Abs(wall.B.X - wall.A.X), Math.Abs(wall.B.Y - wall.A.Y)));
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

    public static bool Touch(in Segment s, in Segment t) =>
        Overlap(s.A.X, s.B.X, t.A.X, t.B.X) && Overlap(s.A.Y, s.B.Y, t.A.Y, t.B.Y)
        && Predicates.Orient(s.A, s.B, t.A) * Predicates.Orient(s.A, s.B, t.B) <= 0
        && Predicates.Orient(t.A, t.B, s.A) * Predicates.Orient(t.A, t.B, s.B) <= 0;

    private static bool Overlap(double a, double b, double c, double d) =>
        Math.Max(a, b) >= Math.Min(c, d) && Math.Max(c, d) >= Math.Min(a, b);
}
