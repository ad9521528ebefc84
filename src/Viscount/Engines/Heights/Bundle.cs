using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Viscount.Runtime;

namespace Viscount.Engines;

/// <summary>
/// The potentially visible walls of one group of the tree: those that the horizon has not dropped. They share one
/// search for occluders.
/// </summary>
internal struct Bundle
{
    public Silhouettes Walls;

    /// <summary>Where each wall's height is among the scene's.</summary>
    public Vector256<int> Rank;

    /// <summary>The least rank that can hide each wall. Only a higher wall hides one that is below the eye.</summary>
    public Vector256<int> RanksThatHide;
    public int Group;

    /// <summary>A bit for each wall that is potentially visible.</summary>
    public uint Live;

    /// <summary>Bounds on all its potentially visible walls.</summary>
    public int Start, MostRank, LeastRankThatHides;
    public uint Width;
    public float MostNearness, LeastNearness, MostSlope, LeastSlope;

    /// <summary>
    /// Completes a bundle whose silhouettes are set, given the lanes of its potentially visible walls, of which there
    /// must be some.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Complete(int group, Vector256<int> rank, Vector256<int> leastRank, uint lanes)
    {
        Debug.Assert(lanes != 0, "A bundle has a potentially visible wall.");
        (Group, Rank, Live) = (group, rank, lanes);
        RanksThatHide = ((leastRank + Vector256<int>.One) & Vector256.LessThan(Walls.MostRise, default).AsInt32())
            | (~Lanes.Mask(lanes) >>> 1);
        Walls.TurnCounterClockwise();

        // Angles are measured from the start of the first of those walls, and quartered so that their sums fit.
        int start = Walls.Start[BitOperations.TrailingZeroCount(lanes)];
        Vector256<int> live = Lanes.Mask(lanes), from = (Walls.Start - Vector256.Create(start)) >> 2;
        int least = Least(from & live), most = -Least(-(from + (Walls.Width >>> 2).AsInt32()) & live);
        (Start, Width) = (start + (least << 2), (uint)Math.Min(((long)most - least + 2) << 2, uint.MaxValue));
        (MostRank, LeastRankThatHides) = (-Least(-rank & live), Least(RanksThatHide));
        (MostNearness, LeastNearness) = (-Least(-Walls.MostNearness, live), Least(Walls.LeastNearness, live));
        (MostSlope, LeastSlope) = (-Least(-Walls.MostSlope, live), Least(Walls.LeastSlope, live));
        Debug.Assert(SpansItsWalls(), "A bundle's directions include those of each of its walls.");
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Least(Vector256<float> values, Vector256<int> live) =>
        Least(Vector256.ConditionalSelect(live.AsSingle(), values, Vector256.Create(float.PositiveInfinity)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Least<T>(Vector256<T> values)
    {
        var four = Vector128.MinNative(values.GetLower(), values.GetUpper());
        four = Vector128.MinNative(four, Vector128.Shuffle(four.AsInt32(), Vector128.Create(2, 3, 0, 1)).As<int, T>());
        four = Vector128.MinNative(four, Vector128.Shuffle(four.AsInt32(), Vector128.Create(1, 0, 3, 2)).As<int, T>());
        return four.ToScalar();
    }

    private readonly bool SpansItsWalls()
    {
        for (uint lanes = Live; lanes != 0 && Width != uint.MaxValue; lanes &= lanes - 1)
        {
            int lane = BitOperations.TrailingZeroCount(lanes);
            if ((uint)(Walls.Start[lane] - Start) + (long)Walls.Width[lane] > Width)
            {
                return false;
            }
        }

        return true;
    }
}
