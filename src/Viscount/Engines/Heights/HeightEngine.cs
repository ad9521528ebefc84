using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Viscount.Geometry;

namespace Viscount.Engines;

/// <summary>Finds the walls whose tops an eye sees, exactly. One to a thread.</summary>
/// <remarks>
/// It goes through a <see cref="HeightTree"/> from near to far, drawing each wall on a coarse <see cref="Horizon"/> and
/// dropping the boxes and walls that this surely hides. What remains is the <see cref="PotentiallyVisibleSet"/>.
/// Whatever a dropped wall would hide, the walls that hide it do too. So each wall of that set is decided against the
/// others alone: by <see cref="BundleCover"/> in floats, or failing that by <see cref="TopCover"/> in doubles, or else
/// exactly.
/// </remarks>
internal sealed class HeightEngine(Scene scene, HeightTree tree)
{
    // More than the error of the angle of a cone's edge.
    private const int ConeMargin = 2;

    private readonly ViewLimits _limits = new(scene.SegmentArray, scene.Units);
    private readonly Horizon _horizon = new();
    private readonly BoxQueue _boxes = new();
    private readonly PotentiallyVisibleSet _potentiallyVisible = new();
    private readonly TopCover _cover = new();
    private readonly ExactTopCover _exactCover = new();

    // For each occluder of a bundle, the lanes that it may hide; and those that may hide one lane.
    private byte[] _mayHide = [];
    private OrientedWall[] _occluders = [];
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

        CullHiddenWalls();
        _potentiallyVisible.File();
        for (int bundle = 0; bundle < _potentiallyVisible.Count; bundle++)
        {
            Decide(bundle, tally);
        }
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
    private void CullHiddenWalls()
    {
        _potentiallyVisible.Count = 0;
        _boxes.Reset(tree.Groups.Length - 1);
        while (_boxes.TryTake(out var box))
        {
            if (_horizon.Hides(box.Start, box.Width, box.MostNearness, box.MostSlope))
            {
                continue;
            }

            if (box.Group < tree.WallGroups)
            {
                DrawWalls(box.Group);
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
            if (!(_limits.HasRange && IsOutOfRange(boxes[lane])))
            {
                _boxes.Add(
                    boxes.First + lane, seen.Start[lane], seen.Width[lane], seen.MostNearness[lane],
                    seen.MostSlope[lane]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawWalls(int group)
    {
        ref readonly var walls = ref tree.Groups[group];
        ref var bundle = ref _potentiallyVisible.Next();
        ref var seen = ref bundle.Walls;
        seen.OfWalls(walls, _frame);
        uint live = (1u << walls.Count) - 1;
        for (int lane = 0; _limits.HasRange && lane < walls.Count; lane++)
        {
            live ^= (_limits.SurelyMisses(walls[lane].A, walls[lane].B) ? 1u : 0) << lane;
        }

        // A wall without a normal is not drawn, and floats cannot tell which way it runs.
        for (uint lanes = live & ~seen.Plain; lanes != 0; lanes &= lanes - 1)
        {
            int lane = BitOperations.TrailingZeroCount(lanes);
            int turn = _horizon.Hides(seen.Start[lane], seen.Width[lane], seen.MostNearness[lane], seen.MostSlope[lane])
                ? 0
                : Predicates.Orient(_frame.Observer, walls[lane].A, walls[lane].B);
            live ^= (turn == 0 ? 1u : 0) << lane;
            seen.Clockwise = (seen.Clockwise & ~(1u << lane)) | ((uint)turn >> 31 << lane);
        }

        live = (live & ~seen.Plain) | _horizon.Draw(seen, live & seen.Plain);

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
            bundle.Complete(group, Vector256.LoadUnsafe(in walls.Rank[0]), live);
            _potentiallyVisible.Count++;
        }
    }

    private bool IsOutOfRange(Segment box)
    {
        var p = _frame.Observer;
        var nearest = new Point(Math.Clamp(p.X, box.A.X, box.B.X), Math.Clamp(p.Y, box.A.Y, box.B.Y));
        return _limits.SurelyMisses(nearest, nearest);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Decide(int number, Tally tally)
    {
        ref readonly var bundle = ref _potentiallyVisible[number];
        var segments = tree.Segments.AsSpan(bundle.Group * HeightTree.Width);
        uint wanted = bundle.Live;
        for (uint lanes = tally.OnlyCounts ? 0 : wanted; lanes != 0; lanes &= lanes - 1)
        {
            int lane = BitOperations.TrailingZeroCount(lanes);
            wanted ^= (tally.Lacks(segments[lane]) ? 0 : 1u) << lane;
        }

        var occluders = wanted == 0 ? [] : _potentiallyVisible.FindOccluders(number);
        if (_occluders.Length <= occluders.Length)
        {
            _mayHide = new byte[2 * (occluders.Length + Vector256<byte>.Count)];
            _occluders = new OrientedWall[2 * (occluders.Length + 1)];
        }

        var (seen, hidden) = BundleCover.Judge(number, wanted, _potentiallyVisible, occluders, _mayHide);
        uint plain = _limits.HasCone || _limits.HasRange ? 0 : seen;
        if (tally.OnlyCounts)
        {
            tally.AddUnmarked(BitOperations.PopCount(plain));
            wanted &= ~plain;
        }

        for (uint lanes = wanted & ~hidden; lanes != 0; lanes &= lanes - 1)
        {
            int lane = BitOperations.TrailingZeroCount(lanes);
            if (((plain >> lane) & 1) != 0 || Shows(number, lane, ((seen >> lane) & 1) != 0, occluders))
            {
                tally.Mark(segments[lane]);
            }
        }
    }

    /// <summary>Whether a wall shows within the limits, given whether it is known to show without them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Shows(int bundle, int lane, bool isSeen, ReadOnlySpan<int> found)
    {
        Load((bundle * HeightTree.Width) + lane, out var wall);
        ref readonly var bounds = ref _potentiallyVisible[bundle].Walls;
        bool isWithin =
            (!_limits.HasCone || (uint)(bounds.Start[lane] - _inCone.Start) + (long)bounds.Width[lane] <= _inCone.Width)
            && (!_limits.HasRange || (_limits.SurelyReaches(wall.Ends.A) && _limits.SurelyReaches(wall.Ends.B)));
        if (isSeen && isWithin)
        {
            return true;
        }

        int count = 0;
        for (int first = 0; first < found.Length; first += Vector256<byte>.Count)
        {
            // This takes the lane's bit from each byte.
            var shifted = Vector256.Create(_mayHide, first).AsInt32() << (7 - lane);
            uint bits = shifted.AsByte().ExtractMostSignificantBits()
                & (uint.MaxValue >> Math.Max(first + Vector256<byte>.Count - found.Length, 0));
            for (; bits != 0; bits &= bits - 1)
            {
                Load(found[first + BitOperations.TrailingZeroCount(bits)], out _occluders[count++]);
            }
        }

        var occluders = _occluders.AsSpan(0, count);
        var verdict = isSeen ? Verdict.Seen : _cover.Judge(wall, occluders, _frame);
        return (verdict == Verdict.Seen && isWithin)
            || (verdict != Verdict.Hidden && _exactCover.Shows(wall, occluders, _frame.Eye, _limits));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Load(int number, out OrientedWall wall)
    {
        ref readonly var bundle = ref _potentiallyVisible[number >> 3];
        ref readonly var walls = ref tree.Groups[bundle.Group];
        int lane = number & 7, isClockwise = (int)(bundle.Walls.Clockwise >> lane) & 1;
        Unsafe.SkipInit(out wall);
        ref var ends = ref Unsafe.As<Segment, Point>(ref wall.Ends);
        Unsafe.Add(ref ends, isClockwise) = new(walls.Ax[lane], walls.Ay[lane]);
        Unsafe.Add(ref ends, 1 - isClockwise) = new(walls.Bx[lane], walls.By[lane]);
        wall.Height = walls.Height[lane];
        Debug.Assert(
            Predicates.Orient(_frame.Observer, wall.Ends.A, wall.Ends.B) > 0,
            "A potentially visible wall runs counter-clockwise about the observer, and is not edge-on.");
    }
}
