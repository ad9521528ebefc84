using System.Runtime.CompilerServices;

namespace Viscount.Geometry;

/// <summary>Proves in linear time that an outline which goes once round its observer does not touch itself.</summary>
/// <remarks>
/// Edges whose directions from the observer do not overlap cannot meet. Rounding can turn an edge along a sight line
/// back a little, so its two ends are taken as one step, and the edges on either side are tested against each other.
/// </remarks>
internal static class StarShape
{
    /// <summary>Four times the unit roundoff: a bound on the relative error of the products in a turn.</summary>
    private const double Error = 4.0 / (1L << 53);

    private const double Underflow = 1e-300;

    /// <summary>True only for a simple, counter-clockwise ring. False proves nothing.</summary>
    public static bool IsProvablySimple(Point[] ring, Point observer)
    {
        if (ring.Length < 3)
        {
            return false;
        }

        // The observer is a corner of a cone. The corners then run from one side of the cone to the other.
        int n = ring.Length, apex = n - 1;
        while (apex >= 0 && ring[apex] != observer)
        {
            apex--;
        }

        Point At(int i) => ring[i < n ? i : i % n];
        bool Precedes(Point a, Point b) => Turn(observer, a, b) > 0;

        // The walk starts at a corner that is a step by itself, and for a whole ring ends there too.
        int first = apex + 1;
        while (apex < 0 && first < n && !(Precedes(At(first + n - 1), At(first)) && Precedes(At(first), At(first + 1))))
        {
            first++;
        }

        int last = first + (apex < 0 ? n : n - 2);
        Point start = At(first), z = start, a = start;
        bool isPastHalf = false;
        for (int i = first + 1; i <= last; i++)
        {
            // The step from b to c must lie wholly after the one from z to a.
            Point b = At(i), c = b;
            if (!Precedes(a, b) || (z != a && !Precedes(z, b)))
            {
                return false;
            }

            if (i < last && !Precedes(b, At(i + 1)))
            {
                c = At(++i);
                if (i == last || !Precedes(a, c) || !Precedes(z, c) || !AreApart(a, b, c, At(i + 1)))
                {
                    return false;
                }
            }

            // No step is as long as half a turn, so a second lap would show as a return to the left of the start.
            int side = Turn(observer, start, b);
            if (isPastHalf && side >= 0 && (apex >= 0 || i < last))
            {
                return false;
            }

            (isPastHalf, z, a) = (side <= 0, b, c);
        }

        return true;
    }

    /// <summary>Whether the path a, b, c, d provably neither folds back on itself nor crosses itself.</summary>
    private static bool AreApart(Point a, Point b, Point c, Point d)
    {
        int atB = Turn(a, b, c), atC = Turn(c, d, b);
        return atB != 0 && atC != 0 && (Turn(a, b, d) == atB || Turn(c, d, a) == atC);
    }

    /// <summary>+1 if a, b, c provably turn left, −1 if provably right, and otherwise 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Turn(Point a, Point b, Point c)
    {
        double left = (b.X - a.X) * (c.Y - a.Y), right = (b.Y - a.Y) * (c.X - a.X);
        double bound = (Error * (Math.Abs(left) + Math.Abs(right))) + Underflow;
        return (left - right > bound ? 1 : 0) - (right - left > bound ? 1 : 0);
    }
}
