using Viscount.Geometry;

namespace Viscount.Engines;

/// <summary>
/// Finds the level rings of a tree that no lower wall touches or stands in, as most detached buildings are.
/// </summary>
internal static class EmptyRings
{
    // A ring with more boxes and walls near it than this is taken not to be empty, which bounds the build's time.
    private const int MostTests = 400;

    /// <summary>Whether a ring is one, given the number of its first wall in the tree and how many it has.</summary>
    public static bool IsEmpty(HeightTree tree, int first, int count, Bounds box)
    {
        Span<Segment> ring = stackalloc Segment[count];
        for (int i = 0; i < count; i++)
        {
            ring[i] = tree.Groups[(first + i) >> 3][(first + i) & 7];
        }

        int tests = 0;
        return !MayHoldAny(
            tree, tree.Groups.Length - 1, ring, box, tree.Groups[first >> 3].Height[first & 7], ref tests);
    }

    private static bool MayHoldAny(
        HeightTree tree, int number, ReadOnlySpan<Segment> ring, in Bounds box, double height, ref int tests)
    {
        ref readonly var group = ref tree.Groups[number];
        for (int lane = 0; lane < group.Count; lane++)
        {
            var (a, b) = group[lane];
            if ((double.MaxNative(a.X, b.X) >= box.MinX) & (double.MinNative(a.X, b.X) <= box.MaxX)
                & (double.MaxNative(a.Y, b.Y) >= box.MinY) & (double.MinNative(a.Y, b.Y) <= box.MaxY)
                && (++tests > MostTests || (number < tree.WallGroups
                    ? tree.TopOf(number, lane).Low < height && Meets(ring, group[lane])
                    : MayHoldAny(tree, group.First + lane, ring, box, height, ref tests))))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether a wall has a point in a ring or on it.</summary>
    private static bool Meets(ReadOnlySpan<Segment> ring, Segment wall)
    {
        bool isInside = false;
        foreach (var side in ring)
        {
            if (Rings.Touch(side, wall))
            {
                return true;
            }

            isInside ^= side.A.Y > wall.A.Y != side.B.Y > wall.A.Y
                && Predicates.Orient(side.A, side.B, wall.A) > 0 == side.B.Y > side.A.Y;
        }

        return isInside;
    }
}
