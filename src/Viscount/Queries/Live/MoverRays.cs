using Viscount.Geometry;
using Viscount.Mesh;

namespace Viscount.Queries;

/// <summary>Tests a line of sight or a ray against each mover in turn, exactly.</summary>
internal static class MoverRays
{
    /// <summary>Whether any mover touches the open segment between two different points.</summary>
    public static bool Touch(ReadOnlySpan<Segment> movers, Point from, Point to)
    {
        var (first, last) = from.Precedes(to) ? (from, to) : (to, from);
        foreach (var (a, b) in movers)
        {
            int sideOfA = Predicates.Orient(from, to, a), sideOfB = Predicates.Orient(from, to, b);
            if (sideOfA != sideOfB
                ? Predicates.Orient(a, b, from) * Predicates.Orient(a, b, to) < 0
                : sideOfA == 0 && !a.Is(b) && (first.Precedes(a) || first.Precedes(b))
                    && (a.Precedes(last) || b.Precedes(last)))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Replaces a ray's hit, which is in homogeneous coordinates with W positive, by that on any mover that is nearer.
    /// </summary>
    /// <param name="blockers">The movers.</param>
    /// <param name="from">The ray's start.</param>
    /// <param name="direction">Its direction.</param>
    /// <param name="hit">The point, which lives in the caller's scope of exact numbers.</param>
    /// <param name="segment">The segment hit, or −1 for none.</param>
    public static void Shorten(
        Blockers blockers, Point from, Point direction, ref Projective<Dyadic> hit, ref int segment)
    {
        // A point's distance along the ray is a positive multiple of this line's value at it, over its W.
        Dyadic x = Dyadic.Of(direction.X), y = Dyadic.Of(direction.Y);
        var along = new Projective<Dyadic>(x, y, -((x * Dyadic.Of(from.X)) + (y * Dyadic.Of(from.Y))));
        for (int mover = blockers.FirstMover; mover < blockers.FirstMover + blockers.MoverCount; mover++)
        {
            var wall = blockers.Segments[mover];
            int sideOfA = Predicates.Cross(default, direction, from, wall.A);
            int sideOfB = Predicates.Cross(default, direction, from, wall.B);
            if (wall.IsPoint || sideOfA * sideOfB > 0)
            {
                continue;
            }

            Projective<Dyadic> near, far;
            if (sideOfA != sideOfB)
            {
                near = far = Rays.Meeting(from, direction, wall);
            }
            else
            {
                // The ray runs along the mover, and hits it at once if it starts on it.
                (near, far) = (Projective<Dyadic>.Of(wall.A), Projective<Dyadic>.Of(wall.B));
                (near, far) = (along.Dot(far) - along.Dot(near)).Sign > 0 ? (near, far) : (far, near);
                near = along.Dot(near).Sign > 0 ? near : Projective<Dyadic>.Of(from);
            }

            if (along.Dot(far).Sign > 0
                && (segment < 0 || ((along.Dot(near) * hit.W) - (along.Dot(hit) * near.W)).Sign < 0))
            {
                (hit, segment) = (near, mover);
            }
        }
    }
}
