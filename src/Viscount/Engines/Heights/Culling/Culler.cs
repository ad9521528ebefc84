using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Viscount.Geometry;
using Viscount.Runtime;
using Viscount.Scenes;

namespace Viscount.Engines;

/// <summary>
/// Drops the walls that are surely hidden, or surely under the skyline, from one eye or from a whole tile of them. One
/// to a thread.
/// </summary>
/// <remarks>
/// It goes through a <see cref="Shortlist"/>, or the boxes of a <see cref="HeightTree"/> and of the terrain, draws what
/// it meets on a coarse
/// <see cref="Horizon"/>, and drops the boxes and walls that this hides. For a view the nearest box goes first, and for
/// a skyline the steepest.
/// </remarks>
internal sealed partial class Culler
{
    // More than the error of the angle of a cone's edge.
    private const int ConeMargin = 2;

    // Brings the slopes that are usual in an eye's frame into the range of the queue's priorities.
    private const float SlopeToPriority = 1 << 16;

    // Walls that are looked down on more steeply than this hide too little to be worth drawing.
    private const double SteepDown = 0.3;

    // A shortlist is given up at so many times the work of one eye's search.
    private const int MostSharedWork = 8;

    private readonly HeightTree _tree;
    private readonly Relief _relief;
    private readonly ViewLimits _limits;
    private readonly Horizon _horizon = new();
    private readonly BoxQueue _boxes = new();

    // What passed when it was drawn, though later walls may hide it; and what then remains of a skyline.
    private readonly WallList _drawn, _skyline;

    private Silhouettes _group;
    private Tile _eyes;
    private EyeFrame _frame;
    private Blur _blur;
    // In the frame, the slope that is steeply down, and a nearness past which anything is in range.
    private float _steepDown, _inRange;

    // Where the tops of a skyline go. Null for a view, whose walls go to the potentially visible set.
    private WallList? _kept;

    // The groups and blocks opened in this search, and in the last search of the tree for one eye.
    private int _work, _usualWork = 64;

    public Culler(HeightTree tree, Relief relief, ViewLimits limits)
    {
        (_tree, _relief, _limits) = (tree, relief, limits);
        (_drawn, _skyline, PotentiallyVisible) = (new(HasSlopes), new(HasSlopes), new(tree));
    }

    private bool IsForSkyline => _kept is not null;

    /// <summary>Whether the lists that it fills must hold sloping tops.</summary>
    public bool HasSlopes => _tree.Slopes is not null || _relief.Terrain is not null;

    /// <summary>What <see cref="FindVisible"/> has kept.</summary>
    public PotentiallyVisibleSet PotentiallyVisible { get; }

    /// <summary>The directions that are surely in the cone.</summary>
    public (int Start, uint Width) InCone { get; private set; }

    /// <summary>
    /// Finds the walls that may be seen. Whatever a dropped wall hides, the walls that hide it do too.
    /// </summary>
    public void FindVisible(in Tile eye, in EyeFrame frame, bool isWideCone)
    {
        Begin(eye, frame, null);
        PotentiallyVisible.Count = 0;
        if (_limits.HasCone)
        {
            CloseOutsideCone(isWideCone);
        }

        Cull(_tree, int.MaxValue);
        PotentiallyVisible.File();
    }

    /// <summary>Returns a horizon of the walls alone, to hide points with. The frame must hold those too.</summary>
    public Horizon DrawWalls(in Tile eye, in EyeFrame frame, bool isWideCone)
    {
        Begin(eye, frame, null);
        PotentiallyVisible.Count = 0;

        // The edges of a cone that is shut are in it.
        if (_limits.HasCone && !_limits.IsShut)
        {
            CloseOutsideCone(isWideCone);
        }

        Cull(_tree, int.MaxValue, withTerrain: false);
        return _horizon;
    }

    /// <summary>
    /// As <see cref="FindVisible"/>, for a tile of eyes without cones. Returns its frame, or null if it would not pay.
    /// </summary>
    public EyeFrame? FindVisibleFromAny(in Tile tile)
    {
        PotentiallyVisible.Count = 0;
        if (!CullFor(tile, null))
        {
            return null;
        }

        PotentiallyVisible.File();
        return _frame;
    }

    /// <summary>
    /// Finds the tops within range that may be the highest in some direction, and above the horizontal.
    /// </summary>
    /// <param name="walls">Where to look. Null for the terrain alone.</param>
    /// <param name="eye">The eye.</param>
    /// <param name="frame">Its frame.</param>
    public WallList FindSkyline(WallList? walls, in Tile eye, in EyeFrame frame)
    {
        Begin(eye, frame, _drawn);
        Cull(walls, int.MaxValue);
        if (walls is Shortlist)
        {
            return _drawn;
        }

        Sift(_skyline);
        return _skyline;
    }

    /// <summary>Fills a shortlist for a tile. False if it would not pay.</summary>
    public bool FindShortlist(in Tile tile, Shortlist list)
    {
        if (!CullFor(tile, _drawn))
        {
            return false;
        }

        list.Tile = default;
        Sift(list);
        list.Tile = tile;
        return true;
    }

    private bool CullFor(in Tile tile, WallList? kept)
    {
        _limits.AimFrom(tile.Box, tile.Range);
        Begin(tile, EyeFrame.Of(tile.Box.Middle, (tile.Low + tile.High) / 2, _relief), kept);
        return _blur.FitsFrame && Cull(_tree, MostSharedWork * _usualWork);
    }

    private void Begin(in Tile eyes, in EyeFrame frame, WallList? kept)
    {
        (_eyes, _frame, _blur, _kept, _work) = (eyes, frame, new(eyes, frame), kept, 0);
        kept?.Clear();
        _steepDown = kept is null
            ? (float)(-SteepDown * _tree.HeightsPerUnit * frame.HeightScale / frame.PlanScale)
            : float.NegativeInfinity;
        _inRange = (float)(1.001 / (_limits.SureReach * frame.PlanScale));
        AimHorizon();
        if (kept is null)
        {
            _horizon.Clear();
            return;
        }

        float InFrame(double tilt) => (float)Math.Clamp(tilt * _frame.HeightScale / _frame.PlanScale, -1e30, 1e30);
        var (curve, box) = (_relief.Curve, eyes.Box);
        var (x, y) = curve.TiltAt(frame.Observer);
        _horizon.ClearForSkyline(
            InFrame(-x), InFrame(-y), InFrame(2 * ((curve.AlongX * box.Width) + (curve.AlongY * box.Height))));
    }

    /// <summary>From far away the scene takes up few directions, and all the bins are spent on those.</summary>
    private void AimHorizon()
    {
        var main = IsForSkyline && _relief.Terrain is { } terrain
            ? terrain.Bounds.Union(_tree.MainBounds)
            : _tree.MainBounds;
        if (main.Overlaps(_eyes.Box) || _limits.HasCone || _limits.HasRange)
        {
            _horizon.Aim(0, uint.MaxValue);
            return;
        }

        _quarters.Set(0, new(main.MinX, main.MinY, main.MaxX, main.MaxY), 0);
        Measure(_quarters);
        _horizon.Aim(_group.Start[0], _group.Width[0]);
    }

    private void CloseOutsideCone(bool isWide)
    {
        Point right = _limits.Right.Site.At, left = _limits.Left.Site.At;
        int start = Angle.Of(right.X, right.Y);

        // Rounding can take the edges of a very narrow or very wide cone past each other.
        long guess = isWide ? 3L << 30 : 1L << 30, width = guess + (int)(Angle.Of(left.X, left.Y) - start - guess);
        InCone = (start + ConeMargin, (uint)Math.Clamp(width - (2 * ConeMargin), 0, uint.MaxValue));
        _horizon.Close(
            (int)(start + width + ConeMargin),
            (uint)Math.Clamp((1L << 32) - width - (2 * ConeMargin), 0, uint.MaxValue));
    }

    /// <summary>False if it gives up, after so much work.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Cull(WallList? walls, int mostWork, bool withTerrain = true)
    {
        _boxes.Clear();
        if (walls is Shortlist)
        {
            // The terrain's edges are in it too.
            for (int group = 0; group < walls.WallGroups; group++)
            {
                Keep(walls, group);
            }

            return true;
        }

        if (walls is { Count: > 0 })
        {
            Open(_tree.Groups.Length - 1);
        }

        if (withTerrain)
        {
            BeginTerrain();
        }

        while (_boxes.TryTake(out var box))
        {
            if (box.Group == SolidGround)
            {
                _horizon.Raise(box.Start, box.Width, box.MostNearness, box.MostSlope);
            }
            else if (!_horizon.Hides(box.Start, box.Width, box.MostNearness, box.MostSlope))
            {
                Open(box.Group);
                if (++_work > mostWork)
                {
                    return false;
                }
            }
        }

        _usualWork = _blur.IsSharp ? _work + 8 : _usualWork;
        return true;
    }

    /// <summary>Tests what has been drawn again, now that the horizon is complete.</summary>
    private void Sift(WallList into)
    {
        (_kept = into).Clear();
        for (int group = 0; group < _drawn.WallGroups; group++)
        {
            Keep(_drawn, group);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Open(int group)
    {
        if (group < 0)
        {
            OpenBlock(_blocks[~group]);
        }
        else if (group >= _tree.WallGroups)
        {
            QueueBoxes(_tree.Groups[group]);
        }
        else
        {
            Keep(_tree, group);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Measure(in BoxGroup boxes)
    {
        _group.OfBoxes(boxes, _frame);
        if (!_blur.IsSharp)
        {
            _blur.WidenBoxes(ref _group);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void QueueBoxes(in BoxGroup boxes)
    {
        Measure(boxes);
        for (int lane = 0; lane < boxes.Count; lane++)
        {
            if (!(_limits.HasRange && _limits.SurelyMisses(boxes[lane])))
            {
                Queue(boxes.First + lane, lane);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Queue(int group, int lane)
    {
        float nearness = Lanes.At(_group.MostNearness, lane), slope = Lanes.At(_group.MostSlope, lane);
        _boxes.Add(
            IsForSkyline ? slope * SlopeToPriority : nearness,
            group, Lanes.At(_group.Start, lane), Lanes.At(_group.Width, lane), nearness, slope);
    }

    /// <summary>Draws a group of walls, and keeps those that may show.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Keep(WallList list, int group)
    {
        ref readonly var walls = ref list.Groups[group];
        ref var bundle = ref PotentiallyVisible.Next();
        ref var seen = ref bundle.Walls;
        seen.OfWalls(walls, _frame);
        if (list.Slopes is { } slopes)
        {
            seen.Slant(slopes[group], _frame);
        }

        if (!_blur.IsSharp)
        {
            _blur.WidenWalls(ref seen);
        }

        // The inner faces of rings are drawn, since they close the gaps that the outer ones leave at their corners.
        uint live = Draw(walls, ref seen);
        uint known = _blur.IsSharp
            ? live
            : seen.Plain, inner = WithInnerFaces(list, group, seen, live & ~(known & seen.Clockwise));
        live &= list == _edges && !IsForSkyline ? 0 : ~(inner & known);
        if (_kept is { } kept)
        {
            for (; live != 0; live &= live - 1)
            {
                kept.Add(list, group, BitOperations.TrailingZeroCount(live));
            }
        }
        else if (live != 0)
        {
            var rank = Vector256.LoadUnsafe(in walls.Rank[0]);
            var leastRank = list.Slopes is null ? rank : Vector256.LoadUnsafe(in list.Slopes[group].LeastRank[0]);
            (bundle.HasInnerFace, bundle.Stack, bundle.Line) =
                (inner, walls.Stack, Vector256.LoadUnsafe(in walls.Line[0]));

            // From above a ring that has nothing in it, whatever its outer faces hide, its inner ones do too.
            bundle.Hiding = live & ~(walls.InEmptyRing & known & seen.Clockwise
                & Vector256.LessThan(seen.MostRise, default).ExtractMostSignificantBits());
            bundle.Complete(group, rank, leastRank, live);
            PotentiallyVisible.Count++;
        }
    }

    /// <summary>Those of some walls that their own <see cref="Rings"/> hide if they run counter-clockwise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint WithInnerFaces(WallList list, int group, in Silhouettes seen, uint live)
    {
        uint inner = 0, lanes = live & list.Groups[group].InRing & Vector256.GreaterThanOrEqual(seen.LeastRise, default)
            .ExtractMostSignificantBits();
        for (; lanes != 0; lanes &= lanes - 1)
        {
            int lane = BitOperations.TrailingZeroCount(lanes), ring = list.Pieces[(group * WallList.Width) + lane];
            bool isSteeper = _tree.SteepnessOf(ring) is var steepness && (steepness == 0
                || Lanes.At(seen.LeastSlope, lane) * _frame.PlanScale > steepness * _frame.HeightScale);
            inner |= (isSteeper & _tree.AreOutside(ring, _eyes.Box) ? 1u : 0) << lane;
        }

        return inner;
    }

    /// <summary>
    /// Draws some walls whose silhouettes are set. Returns those that may show. For one eye, none of them is edge-on.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint Draw(in BoxGroup walls, ref Silhouettes seen)
    {
        uint live = (1u << walls.Count) - 1, drawn = _horizon.InWindow(seen, seen.Plain);
        uint mayBeOut = _limits.HasRange
            ? live & ~Vector256.GreaterThan(seen.LeastNearness, Vector256.Create(_inRange)).ExtractMostSignificantBits()
            : 0;
        for (; mayBeOut != 0; mayBeOut &= mayBeOut - 1)
        {
            int lane = BitOperations.TrailingZeroCount(mayBeOut);
            // What is out of range is no part of the skyline, so it must hide nothing from it.
            live ^= (_limits.SurelyMisses(walls[lane].A, walls[lane].B) ? 1u : 0) << lane;
            drawn &= ~((IsForSkyline && !_limits.SurelyReaches(walls[lane]) ? 1u : 0) << lane);
        }

        // A wall without a normal is not drawn, and floats cannot tell which way it runs.
        for (uint lanes = live & ~drawn; lanes != 0; lanes &= lanes - 1)
        {
            int lane = BitOperations.TrailingZeroCount(lanes);
            if (Hides(seen, lane))
            {
                live ^= 1u << lane;
            }
            else if (_blur.IsSharp && ((seen.Plain >> lane) & 1) == 0)
            {
                int turn = Predicates.Orient(_frame.Observer, walls[lane].A, walls[lane].B);
                live ^= (turn == 0 ? 1u : 0) << lane;
                seen.Clockwise = (seen.Clockwise & ~(1u << lane)) | ((uint)turn >> 31 << lane);
            }
        }

        drawn &= ~Vector256.LessThan(seen.MostSlope, Vector256.Create(_steepDown)).ExtractMostSignificantBits();
        return (live & ~drawn) | _horizon.Draw(seen, _blur, live & drawn);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Hides(in Silhouettes seen, int lane) => _horizon.Hides(
        Lanes.At(seen.Start, lane), Lanes.At(seen.Width, lane), Lanes.At(seen.MostNearness, lane),
        Lanes.At(seen.MostSlope, lane));
}
