using System.Numerics;
using System.Runtime.CompilerServices;
using Viscount.Runtime;
using Viscount.Scenes;

namespace Viscount.Engines;

/// <summary>Decides the points of one leaf of a <see cref="PointTree"/>.</summary>
internal interface ILeafJudge
{
    /// <summary>Those of some of its lanes to which the line of sight is clear.</summary>
    uint Clear(PointTree points, int leaf, uint lanes);
}

/// <summary>Marks the points that an observer sees, going only into boxes that a horizon may leave in view.</summary>
internal static class PointSearch
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Run(
        PointTree points, int number, Horizon horizon, in EyeFrame frame, ViewLimits limits, ILeafJudge judge,
        Tally tally)
    {
        ref readonly var boxes = ref points.Groups[number];
        Unsafe.SkipInit(out Silhouettes seen);
        seen.OfBoxes(boxes, frame);
        uint shown = 0;
        for (int lane = 0; lane < boxes.Count; lane++)
        {
            bool isHidden = horizon.Hides(
                Lanes.At(seen.Start, lane), Lanes.At(seen.Width, lane), Lanes.At(seen.MostNearness, lane),
                Lanes.At(seen.MostSlope, lane));
            shown |= (isHidden || (limits.HasRange && limits.SurelyMisses(boxes[lane])) ? 0 : 1u) << lane;
        }

        for (; shown != 0; shown &= shown - 1)
        {
            int inner = boxes.First + BitOperations.TrailingZeroCount(shown), first = inner * PointTree.LeafSize;
            if (number >= points.LeafGroups)
            {
                Run(points, inner, horizon, frame, limits, judge, tally);
                continue;
            }

            uint lanes = (1u << Math.Min(points.Count - first, PointTree.LeafSize)) - 1;
            lanes = limits.HasRange || limits.HasCone ? WithinLimits(points, first, lanes, limits) : lanes;
            lanes = lanes == 0 ? 0 : judge.Clear(points, inner, lanes);
            if (tally.OnlyCounts)
            {
                tally.AddUnmarked(BitOperations.PopCount(lanes));
                continue;
            }

            for (; lanes != 0; lanes &= lanes - 1)
            {
                tally.Mark(points.NumberAt(first + BitOperations.TrailingZeroCount(lanes)));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static uint WithinLimits(PointTree points, int first, uint lanes, ViewLimits limits)
    {
        for (uint rest = lanes; rest != 0; rest &= rest - 1)
        {
            int lane = BitOperations.TrailingZeroCount(rest);
            var p = new Point(points.Xs[first + lane], points.Ys[first + lane]);
            bool isWithin = p.Is(limits.Observer)
                || (!(limits.HasRange && limits.SurelyMisses(p, p)) && limits.Reaches(new(p))
                    && limits.Holds(new(new(p))));
            lanes ^= (isWithin ? 0 : 1u) << lane;
        }

        return lanes;
    }
}
