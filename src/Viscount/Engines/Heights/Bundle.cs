using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Viscount.Runtime;

namespace Viscount.Engines;

/// <summary>Bounds on some walls of a bundle together.</summary>
internal struct Extent
{
    public int Start, MostRank, LeastRankThatHides;
    public uint Width;
    public float MostNearness, LeastNearness, MostSlope, LeastSlope;
}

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

    /// <summary>The number of each wall's line.</summary>
    public Vector256<int> Line;
    public int Group;

    /// <summary>A bit for each wall that is potentially visible.</summary>
    public uint Live;

    /// <summary>A bit for each of those that is needed as an occluder.</summary>
    public uint Hiding;

    /// <summary>
    /// For a tile, a bit for each wall that is hidden from those eyes about which it runs counter-clockwise.
    /// </summary>
    public uint HasInnerFace;

    /// <summary>Bounds on all its potentially visible walls.</summary>
    public Extent Extent;

    /// <summary>As in its group.</summary>
    public int Stack;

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

        Measure(lanes, out Extent);
    }

    /// <summary>Finds bounds on some of its walls.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Measure(uint lanes, out Extent extent)
    {
        // Angles are measured from the start of the first of those walls, and quartered so that their sums fit.
        int start = Lanes.At(Walls.Start, BitOperations.TrailingZeroCount(lanes));
        Vector256<int> live = Lanes.Mask(lanes), from = (Walls.Start - Vector256.Create(start)) >> 2;
        int least = Least(from & live), most = -Least(-(from + (Walls.Width >>> 2).AsInt32()) & live);
        (extent.Start, extent.Width) =
            (start + (least << 2), (uint)Math.Min(((long)most - least + 2) << 2, uint.MaxValue));
        (extent.MostRank, extent.LeastRankThatHides) = (-Least(-Rank & live), Least(RanksThatHide | (~live >>> 1)));
        (extent.MostNearness, extent.LeastNearness) =
            (-Least(-Walls.MostNearness, live), Least(Walls.LeastNearness, live));
        (extent.MostSlope, extent.LeastSlope) = (-Least(-Walls.MostSlope, live), Least(Walls.LeastSlope, live));
        Debug.Assert(Spans(extent, lanes), "A bundle's directions include those of each of its walls.");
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

    private readonly bool Spans(in Extent extent, uint lanes)
    {
        for (; lanes != 0 && extent.Width != uint.MaxValue; lanes &= lanes - 1)
        {
            int lane = BitOperations.TrailingZeroCount(lanes);
            if ((uint)(Walls.Start[lane] - extent.Start) + (long)Walls.Width[lane] > extent.Width)
            {
                return false;
            }
        }

        return true;
    }
}
