using System.Numerics;
using System.Runtime.CompilerServices;

namespace Viscount.Mesh;

/// <summary>
/// The fixed pseudo-random choices that make a build's expected time independent of the input's order.
/// </summary>
internal static class InsertionRounds
{
    /// <summary>How many rounds some items need, if each round is 2^bits times the size of the one before.</summary>
    public static int Count(int items, int bits) => Math.Max(1, BitOperations.Log2((uint)items | 1) / bits);

    /// <summary>The round in which an item is inserted, counted backwards: 0 is the last and largest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Of(int item, int bits)
    {
        ulong hash = (ulong)(item + 1) * 0x9E3779B97F4A7C15;
        return BitOperations.LeadingZeroCount((hash ^ (hash >> 32)) * 0xD6E8FEB86659FD93) / bits;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Toss(ref uint state) => (int)(state = (state * 1664525) + 1013904223) < 0;
}
