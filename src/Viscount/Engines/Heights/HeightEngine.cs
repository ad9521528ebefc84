using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Viscount.Geometry;
using Viscount.Scenes;

namespace Viscount.Engines;

/// <summary>Finds the walls whose tops an eye sees, exactly. One to a thread.</summary>
/// <remarks>
/// The <see cref="Culler"/> drops what is surely hidden, which leaves the <see cref="PotentiallyVisibleSet"/>. Each
/// wall of that set is decided against the others and the terrain alone: by <see cref="BundleCover"/> in floats, or
/// failing that by <see cref="TopCover"/> in doubles, or else exactly.
/// </remarks>
internal sealed class HeightEngine
{
    private readonly HeightTree _tree;
    private readonly Relief _relief;
    private readonly ViewLimits _limits;
    private readonly Culler _culler;
    private readonly PotentiallyVisibleSet _potentiallyVisible;
    private readonly TopCover _cover = new();
    private readonly ExactTopCover _exactCover = new();

    // For each occluder of a bundle, the lanes that it may hide.
    private byte[] _mayHide = [];
    private EyeFrame _frame;

    public HeightEngine(Scene scene, HeightTree tree)
    {
        (_tree, _relief, _limits) = (tree, scene.Relief, new(scene.SegmentArray, scene.Units));
        _culler = new(tree, _relief, _limits);
        _potentiallyVisible = _culler.PotentiallyVisible;
    }

    private Vertex3 Eye => new(_frame.Observer, _frame.Eye);

    /// <summary>Marks what an observer sees.</summary>
    public void Run(Point observer, in View view, Tally tally)
    {
        Aim(observer, view);
        if (_tree.Groups.Length == 0 || _limits.IsShut)
        {
            return;
        }

        _culler.FindVisible(_frame, view.Fov > 180);
        for (int bundle = 0; bundle < _potentiallyVisible.Count; bundle++)
        {
            Decide(bundle, tally);
        }
    }

    /// <summary>
    /// Some tops, among which are all that form an observer's skyline. Each has its segment, or −1 for the terrain.
    /// </summary>
    public ReadOnlySpan<(Top Top, int Segment)> FindSkyline(Point observer, in View view, bool withWalls)
    {
        Aim(observer, view);
        _culler.FindSkyline(_frame, withWalls);
        return CollectionsMarshal.AsSpan(_culler.Skyline);
    }

    private void Aim(Point observer, in View view)
    {
        _limits.Aim(observer, view);
        _frame = EyeFrame.Of(observer, _relief.ElevationOf(observer, view.Eye), _relief);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Decide(int number, Tally tally)
    {
        ref readonly var bundle = ref _potentiallyVisible[number];
        var segments = _tree.Segments.AsSpan(bundle.Group * HeightTree.Width);
        uint wanted = bundle.Live;
        for (uint lanes = tally.OnlyCounts ? 0 : wanted; lanes != 0; lanes &= lanes - 1)
        {
            int lane = BitOperations.TrailingZeroCount(lanes);
            wanted ^= (tally.Lacks(segments[lane]) ? 0 : 1u) << lane;
        }

        var occluders = wanted == 0 ? [] : _potentiallyVisible.FindOccluders(number);
        if (_mayHide.Length < occluders.Length + Vector256<byte>.Count)
        {
            _mayHide = new byte[2 * (occluders.Length + Vector256<byte>.Count)];
        }

        var (seen, hidden) =
            BundleCover.Judge(number, wanted, _potentiallyVisible, occluders, _mayHide, _tree.Slopes is null);
        uint nearGround = _relief.Terrain is null ? 0 : NearGround(bundle.Group, wanted & ~hidden);
        uint plain = _limits.HasCone || _limits.HasRange ? 0 : seen & ~nearGround;
        if (tally.OnlyCounts)
        {
            tally.AddUnmarked(BitOperations.PopCount(plain));
            wanted &= ~plain;
        }

        for (uint lanes = wanted & ~hidden; lanes != 0; lanes &= lanes - 1)
        {
            int lane = BitOperations.TrailingZeroCount(lanes);
            if (((plain >> lane) & 1) != 0
                || Shows(number, lane, ((seen >> lane) & 1) != 0, ((nearGround >> lane) & 1) != 0, occluders))
            {
                tally.Mark(segments[lane]);
            }
        }
    }

    /// <summary>Those of some of a group's walls that the terrain may hide any of.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private uint NearGround(int group, uint walls)
    {
        var (box, low) = (Bounds.Empty, double.PositiveInfinity);
        for (uint lanes = walls; lanes != 0; lanes &= lanes - 1)
        {
            int lane = BitOperations.TrailingZeroCount(lanes);
            var top = _tree.TopOf(group, lane);
            (box, low) = (box.Including(top.Ends.A).Including(top.Ends.B), double.MinNative(low, top.Low));
            walls ^= (double.IsInfinity(top.AtA) ? 1u : 0) << lane;
        }

        var diagonal = new Top(new(box.MinX, box.MinY, box.MaxX, box.MaxY), low, low);
        return walls != 0 && Math.Min(low, _frame.Eye) <= _relief.HighestGround
            && TerrainCover.MayHide(_relief.Terrain!, Shaft.To(Eye, diagonal, 0, 1))
            ? walls
            : 0;
    }

    /// <summary>Whether a wall shows within the limits.</summary>
    /// <param name="bundle">The wall's bundle.</param>
    /// <param name="lane">Its lane.</param>
    /// <param name="isSeen">Whether it is known to show if there are no limits and no terrain.</param>
    /// <param name="isNearGround">Whether the terrain may hide any of it.</param>
    /// <param name="found">The bundle's occluders.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Shows(int bundle, int lane, bool isSeen, bool isNearGround, ReadOnlySpan<int> found)
    {
        var wall = Load((bundle * HeightTree.Width) + lane);
        ref readonly var bounds = ref _potentiallyVisible[bundle].Walls;
        var cone = _culler.InCone;
        bool isWithin =
            (!_limits.HasCone || (uint)(bounds.Start[lane] - cone.Start) + (long)bounds.Width[lane] <= cone.Width)
            && (!_limits.HasRange || _limits.SurelyReaches(wall.Ends));
        if (isSeen && isWithin && !isNearGround)
        {
            return true;
        }

        _cover.Begin(wall, _frame);
        for (int first = 0; first < found.Length; first += Vector256<byte>.Count)
        {
            // This takes the lane's bit from each byte.
            var shifted = Vector256.Create(_mayHide, first).AsInt32() << (7 - lane);
            uint bits = shifted.AsByte().ExtractMostSignificantBits()
                & (uint.MaxValue >> Math.Max(first + Vector256<byte>.Count - found.Length, 0));
            for (; bits != 0; bits &= bits - 1)
            {
                if (_cover.Add(Load(found[first + BitOperations.TrailingZeroCount(bits)])) is ( <= 0, >= 1))
                {
                    return false;
                }
            }
        }

        bool hasGap = isNearGround
            ? new TerrainCover(_cover, Eye).FindsGap(_relief.Terrain!, wall, isWithin)
            : isWithin && _cover.MayBeHiddenFrom(0) < 1;
        return hasGap
            || (_cover.SurelyHiddenFrom(0) < 1 && _exactCover.Shows(wall, _cover.Occluders, _frame.Eye, _limits));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Top Load(int number)
    {
        ref readonly var bundle = ref _potentiallyVisible[number >> 3];
        var top = _tree.TopOf(bundle.Group, number & 7);
        top = ((bundle.Walls.Clockwise >> (number & 7)) & 1) != 0 ? top.Reversed : top;
        Debug.Assert(
            Predicates.Orient(_frame.Observer, top.Ends.A, top.Ends.B) > 0,
            "A potentially visible wall runs counter-clockwise about the observer, and is not edge-on.");
        return top;
    }
}
