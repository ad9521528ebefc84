using System.Runtime.CompilerServices;
using Viscount.Geometry;
using Viscount.Scenes;

namespace Viscount.Engines;

/// <summary>Finds the walls whose tops an eye sees, exactly. One to a thread.</summary>
/// <remarks>
/// It goes through a <see cref="HeightTree"/> from near to far, drawing each wall on a coarse <see cref="Horizon"/> and
/// dropping the boxes and walls that this surely hides. Whatever a dropped wall would hide, the walls that hide it do
/// too. So each of the remaining <see cref="Candidates"/> is decided against the others alone, by
/// <see cref="TopCover"/>.
/// </remarks>
internal sealed class HeightEngine(Scene scene, HeightTree tree)
{
    // More than the error of the angle of a cone's edge.
    private const int ConeMargin = 2;

    private readonly ViewLimits _limits = new(scene.SegmentArray, scene.Units);
    private readonly Horizon _horizon = new();
    private readonly PriorityQueue<Box, float> _boxes = new();
    private readonly Candidates _candidates = new();
    private readonly TopCover _cover = new();
    private readonly ExactTopCover _exactCover = new();
    private int[] _occluders = [];
    private Silhouettes _group;
    private EyeFrame _frame;

    // The directions that are surely in the cone.
    private (int Start, uint Width) _inCone;

    /// <summary>Marks what an observer sees.</summary>
    public void Run(Point observer, in View view, Tally tally)
    {
        _limits.Aim(observer, view);
        if (tree.Groups.Length == 0 || _limits.IsShut)
        {
            return;
        }

        _frame = EyeFrame.Of(observer, view.Eye ?? scene.DefaultEye, scene.Bounds, tree.Levels);
        _horizon.Clear();
        if (_limits.HasCone)
        {
            CloseOutsideCone(view.Fov > 180);
        }

        FindCandidates();
        _candidates.File();
        Decide(tally);
    }

    private void CloseOutsideCone(bool isWide)
    {
        Point right = _limits.Right.Site.At, left = _limits.Left.Site.At;
        int start = Angle.Of(right.X, right.Y);

        // Rounding can take the edges of a very narrow or very wide cone past each other.
        long guess = isWide ? 3L << 30 : 1L << 30, width = guess + (int)(Angle.Of(left.X, left.Y) - start - guess);
        _inCone = (start + ConeMargin, (uint)Math.Clamp(width - (2 * ConeMargin), 0, uint.MaxValue));
        _horizon.Close(
            (int)(start + width + ConeMargin),
            (uint)Math.Clamp((1L << 32) - width - (2 * ConeMargin), 0, uint.MaxValue));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindCandidates()
    {
        _candidates.Count = 0;
        _boxes.Enqueue(new(tree.Groups.Length - 1, 0, 0, float.PositiveInfinity), float.NegativeInfinity);
        while (_boxes.TryDequeue(out var box, out float order))
        {
            if (_horizon.Hides(box.Start, box.Width, -order, box.MostSlope))
            {
                continue;
            }

            if (box.Group < tree.WallGroups)
            {
                DrawWalls(tree.Groups[box.Group]);
            }
            else
            {
                QueueBoxes(tree.Groups[box.Group]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void QueueBoxes(in HeightTree.Group boxes)
    {
        ref var seen = ref _group;
        seen.OfBoxes(boxes, _frame);
        for (int lane = 0; lane < boxes.Count; lane++)
        {
            if (!_horizon.Hides(seen.Start[lane], seen.Width[lane], seen.MostNearness[lane], seen.MostSlope[lane])
                && !(_limits.HasRange && IsOutOfRange(boxes[lane])))
            {
                _boxes.Enqueue(
                    new(boxes.First + lane, seen.Start[lane], seen.Width[lane], seen.MostSlope[lane]),
                    -seen.MostNearness[lane]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawWalls(in HeightTree.Group walls)
    {
        ref var seen = ref _group;
        seen.OfWalls(walls, _frame);
        for (int lane = 0; lane < walls.Count; lane++)
        {
            if (_limits.HasRange && _limits.SurelyMisses(walls[lane].A, walls[lane].B))
            {
                continue;
            }

            if (Math.Abs(seen.NormalX[lane]) + Math.Abs(seen.NormalY[lane]) > 0)
            {
                if (_horizon.Draw(seen, lane))
                {
                    AddCandidate(walls, lane, (int)(seen.Clockwise >> lane) & 1);
                }
            }
            else if (!_horizon.Hides(seen.Start[lane], seen.Width[lane], seen.MostNearness[lane], seen.MostSlope[lane])
                && Predicates.Orient(_frame.Observer, walls[lane].A, walls[lane].B) is not 0 and int turn)
            {
                AddCandidate(walls, lane, turn >>> 31);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddCandidate(in HeightTree.Group walls, int lane, int isClockwise)
    {
        ref var wall = ref _candidates.Add();
        ref var ends = ref Unsafe.As<Segment, Point>(ref wall.Ends);
        Unsafe.Add(ref ends, isClockwise) = new(walls.Ax[lane], walls.Ay[lane]);
        Unsafe.Add(ref ends, 1 - isClockwise) = new(walls.Bx[lane], walls.By[lane]);
        (wall.Height, wall.Segment, wall.Rank) =
            (walls.Height[lane], tree.Segments[walls.First + lane], tree.Ranks[walls.First + lane]);
        (wall.Start, wall.Width) = (_group.Start[lane], _group.Width[lane]);
        (wall.MostNearness, wall.LeastNearness) = (_group.MostNearness[lane], _group.LeastNearness[lane]);
        (wall.MostSlope, wall.LeastSlope) = (_group.MostSlope[lane], _group.LeastSlope[lane]);
    }

    private bool IsOutOfRange(Segment box)
    {
        var p = _frame.Observer;
        var nearest = new Point(Math.Clamp(p.X, box.A.X, box.B.X), Math.Clamp(p.Y, box.A.Y, box.B.Y));
        return _limits.SurelyMisses(nearest, nearest);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Decide(Tally tally)
    {
        _occluders = _occluders.Length > _candidates.Count ? _occluders : new int[2 * (_candidates.Count + 1)];
        for (int number = 0; number < _candidates.Count; number++)
        {
            ref readonly var wall = ref _candidates[number];
            if (!tally.Lacks(wall.Segment))
            {
                continue;
            }

            // Only a higher wall hides one below the eye, and only one as high hides one level with it or without a
            // top.
            int leastRank = wall.Height < _frame.Eye ? wall.Rank + 1
                : wall.Height == _frame.Eye || wall.Height == double.PositiveInfinity ? wall.Rank
                : 0;
            var occluders = _occluders.AsSpan(0, _candidates.FindOccluders(number, leastRank, _occluders));
            var verdict = occluders.IsEmpty ? Verdict.Seen : _cover.Judge(wall, _candidates, occluders, _frame);
            if ((verdict == Verdict.Seen && IsSurelyWithinLimits(wall))
                || (verdict != Verdict.Hidden && _exactCover.Shows(wall, _candidates, occluders, _frame.Eye, _limits)))
            {
                tally.Mark(wall.Segment);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsSurelyWithinLimits(in Candidate wall) =>
        (!_limits.HasCone || (uint)(wall.Start - _inCone.Start) + (long)wall.Width <= _inCone.Width)
        && (!_limits.HasRange || (_limits.SurelyReaches(wall.Ends.A) && _limits.SurelyReaches(wall.Ends.B)));

    /// <summary>A box that waits its turn, the nearest first.</summary>
    private readonly record struct Box(int Group, int Start, uint Width, float MostSlope);
}
