using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Viscount.Geometry;
using Viscount.Scenes;

namespace Viscount.Engines;

/// <summary>Drops the walls that are surely hidden, or surely under the skyline. One to a thread.</summary>
/// <remarks>
/// It goes through the boxes of a <see cref="HeightTree"/> and of the terrain, draws what it meets on a coarse
/// <see cref="Horizon"/>, and drops the boxes and walls that this hides. For a view the nearest box goes first, and for
/// a skyline the steepest.
/// </remarks>
internal sealed partial class Culler(HeightTree tree, Relief relief, ViewLimits limits)
{
    // More than the error of the angle of a cone's edge.
    private const int ConeMargin = 2;

    // Brings the slopes that are usual in an eye's frame into the range of the queue's priorities.
    private const float SlopeToPriority = 1 << 16;

    private readonly Horizon _horizon = new();
    private readonly BoxQueue _boxes = new();
    private Silhouettes _group;
    private EyeFrame _frame;
    private bool _isForSkyline;

    /// <summary>What <see cref="FindVisible"/> has kept.</summary>
    public PotentiallyVisibleSet PotentiallyVisible { get; } = new();

    /// <summary>What <see cref="FindSkyline"/> has kept, each with its segment, or −1 for the terrain.</summary>
    public List<(Top Top, int Segment)> Skyline { get; } = [];

    /// <summary>The directions that are surely in the cone.</summary>
    public (int Start, uint Width) InCone { get; private set; }

    /// <summary>
    /// Finds the walls that may be seen. Whatever a dropped wall hides, the walls that hide it do too.
    /// </summary>
    public void FindVisible(in EyeFrame frame, bool isWideCone)
    {
        (_frame, _isForSkyline, PotentiallyVisible.Count) = (frame, false, 0);
        _horizon.Clear();
        if (limits.HasCone)
        {
            CloseOutsideCone(isWideCone);
        }

        Cull(withWalls: true);
        PotentiallyVisible.File();
    }

    /// <summary>
    /// Finds the tops within range that may be the highest in some direction, and above the horizontal.
    /// </summary>
    public void FindSkyline(in EyeFrame frame, bool withWalls)
    {
        (_frame, _isForSkyline) = (frame, true);
        var (x, y) = relief.Curve.TiltAt(frame.Observer);
        float InFrame(double tilt) => (float)Math.Clamp(tilt * _frame.HeightScale / _frame.PlanScale, -1e30, 1e30);
        _horizon.ClearForSkyline(InFrame(-x), InFrame(-y));
        Skyline.Clear();
        Cull(withWalls);
    }

    private void CloseOutsideCone(bool isWide)
    {
        Point right = limits.Right.Site.At, left = limits.Left.Site.At;
        int start = Angle.Of(right.X, right.Y);

        // Rounding can take the edges of a very narrow or very wide cone past each other.
        long guess = isWide ? 3L << 30 : 1L << 30, width = guess + (int)(Angle.Of(left.X, left.Y) - start - guess);
        InCone = (start + ConeMargin, (uint)Math.Clamp(width - (2 * ConeMargin), 0, uint.MaxValue));
        _horizon.Close(
            (int)(start + width + ConeMargin),
            (uint)Math.Clamp((1L << 32) - width - (2 * ConeMargin), 0, uint.MaxValue));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Cull(bool withWalls)
    {
        _boxes.Clear();
        if (withWalls && tree.Groups.Length > 0)
        {
            Open(tree.Groups.Length - 1);
        }

        BeginTerrain();
        while (_boxes.TryTake(out var box))
        {
            if (box.Group == SolidGround)
            {
                _horizon.Raise(box.Start, box.Width, box.MostNearness, box.MostSlope);
            }
            else if (!_horizon.Hides(box.Start, box.Width, box.MostNearness, box.MostSlope))
            {
                Open(box.Group);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Open(int group)
    {
        if (group < 0)
        {
            OpenBlock(_blocks[~group]);
        }
        else if (group >= tree.WallGroups)
        {
            QueueBoxes(tree.Groups[group]);
        }
        else if (_isForSkyline)
        {
            KeepHighWalls(group);
        }
        else
        {
            KeepVisibleWalls(group);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void QueueBoxes(in HeightTree.Group boxes)
    {
        _group.OfBoxes(boxes, _frame);
        for (int lane = 0; lane < boxes.Count; lane++)
        {
            if (!(limits.HasRange && IsOutOfRange(boxes[lane])))
            {
                Queue(boxes.First + lane, lane);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Queue(int group, int lane)
    {
        float nearness = _group.MostNearness[lane], slope = _group.MostSlope[lane];
        _boxes.Add(
            _isForSkyline ? slope * SlopeToPriority : nearness,
            group, _group.Start[lane], _group.Width[lane], nearness, slope);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void KeepVisibleWalls(int group)
    {
        ref readonly var walls = ref tree.Groups[group];
        ref var bundle = ref PotentiallyVisible.Next();
        ref var seen = ref bundle.Walls;
        uint live = DrawGroup(group, ref seen);

        // The inner faces of rings are drawn, since they close the gaps that the outer ones leave at their corners.
        uint inner = live & walls.InRing & ~seen.Clockwise
            & Vector256.GreaterThanOrEqual(seen.LeastRise, default).ExtractMostSignificantBits();
        for (uint lanes = inner; lanes != 0; lanes &= lanes - 1)
        {
            int lane = BitOperations.TrailingZeroCount(lanes);
            live ^= (tree.IsOutsideRingOf(walls.First + lane, _frame.Observer) ? 1u : 0) << lane;
        }

        if (live != 0)
        {
            var rank = Vector256.LoadUnsafe(in walls.Rank[0]);
            var leastRank = tree.Slopes is { } slopes ? Vector256.LoadUnsafe(in slopes[group].LeastRank[0]) : rank;
            bundle.Complete(group, rank, leastRank, live);
            PotentiallyVisible.Count++;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void KeepHighWalls(int group)
    {
        for (uint lanes = DrawGroup(group, ref _group); lanes != 0; lanes &= lanes - 1)
        {
            int lane = BitOperations.TrailingZeroCount(lanes);
            Skyline.Add((tree.TopOf(group, lane), tree.Segments[(group * HeightTree.Width) + lane]));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint DrawGroup(int group, ref Silhouettes seen)
    {
        seen.OfWalls(tree.Groups[group], _frame);
        if (tree.Slopes is { } slopes)
        {
            seen.Slant(slopes[group], _frame);
        }

        return Draw(tree.Groups[group], ref seen);
    }

    /// <summary>
    /// Draws some walls whose silhouettes are set. Returns those that may show, none of them edge-on.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private uint Draw(in HeightTree.Group walls, ref Silhouettes seen)
    {
        uint live = (1u << walls.Count) - 1, drawn = seen.Plain;
        for (int lane = 0; limits.HasRange && lane < walls.Count; lane++)
        {
            // What is out of range is no part of the skyline, so it must hide nothing from it.
            live ^= (limits.SurelyMisses(walls[lane].A, walls[lane].B) ? 1u : 0) << lane;
            drawn &= ~((_isForSkyline && !limits.SurelyReaches(walls[lane]) ? 1u : 0) << lane);
        }

        // A wall without a normal is not drawn, and floats cannot tell which way it runs.
        for (uint lanes = live & ~drawn; lanes != 0; lanes &= lanes - 1)
        {
            int lane = BitOperations.TrailingZeroCount(lanes);
            int turn = _horizon.Hides(seen.Start[lane], seen.Width[lane], seen.MostNearness[lane], seen.MostSlope[lane])
                ? 0
                : Predicates.Orient(_frame.Observer, walls[lane].A, walls[lane].B);
            live ^= (turn == 0 ? 1u : 0) << lane;
            seen.Clockwise = (seen.Clockwise & ~(1u << lane)) | ((uint)turn >> 31 << lane);
        }

        return (live & ~drawn) | _horizon.Draw(seen, live & drawn);
    }

    private bool IsOutOfRange(Segment box)
    {
        var nearest = new Bounds(box.A.X, box.A.Y, box.B.X, box.B.Y).NearestTo(_frame.Observer);
        return limits.SurelyMisses(nearest, nearest);
    }
}
