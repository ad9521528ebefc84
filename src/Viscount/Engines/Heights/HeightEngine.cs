using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Viscount.Scenes;

namespace Viscount.Engines;

/// <summary>Finds the walls whose tops an eye sees, exactly. One to a thread.</summary>
/// <remarks>
/// The <see cref="Culler"/> drops what is surely hidden, which leaves the <see cref="PotentiallyVisibleSet"/>. Each
/// wall of that set is decided against the others and the terrain alone: by <see cref="LaneCover"/> in floats, or
/// failing that by <see cref="TopCover"/> in doubles, or else exactly.
/// </remarks>
internal sealed class HeightEngine
{
    private readonly HeightTree _tree;
    private readonly Neighbourhood _neighbourhood;
    private readonly Relief _relief;
    private readonly ViewLimits _limits;
    private readonly Culler _culler;
    private readonly PotentiallyVisibleSet _potentiallyVisible;
    private readonly EyePacket _packet;
    private readonly LaneCover _laneCover = new();
    private readonly TopCover _cover = new();
    private readonly ExactTopCover _exactCover = new();

    // For each two occluders of a bundle, the lanes that each may hide; and the occluders that may hide one wall.
    private ushort[] _mayHide = [];
    private int[] _occluders = [];
    private EyeFrame _frame;

    public HeightEngine(Scene scene, HeightTree tree)
    {
        (_tree, _relief, _limits) = (tree, scene.Relief, new(scene.SegmentArray, scene.Units));
        _culler = new(tree, _relief, _limits);
        _potentiallyVisible = _culler.PotentiallyVisible;
        _packet = new(_relief, _potentiallyVisible, _laneCover);
        _neighbourhood = new(scene, tree, _culler, _packet);
    }

    private HeightPoints Points => field ??= new(_tree, _relief);

    private Tile Eye => new(_frame.Observer, _frame.Eye, _limits.Range);

    /// <inheritdoc cref="Neighbourhood.Expect"/>
    public void Expect(ReadOnlySpan<Point> observers, in Upcoming views, bool isForSkyline) =>
        _neighbourhood.Expect(observers, views, isForSkyline);

    /// <summary>Marks what an observer sees.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(Point observer, in View view, Tally tally)
    {
        var eye = Aim(observer, view);
        int inPacket = _limits.HasCone ? -1 : _packet.NumberOf(eye);
        if (_tree.Count == 0 || _limits.IsShut)
        {
            return;
        }

        if (inPacket < 0)
        {
            _packet.Clear();
            _culler.FindVisible(eye, _frame, view.Fov > 180);
        }

        bool onlyCounts = tally.OnlyCounts && !_limits.HasCone && !_limits.HasRange;
        for (int bundle = 0; bundle < _potentiallyVisible.Count; bundle++)
        {
            uint wanted = tally.OnlyCounts ? _potentiallyVisible[bundle].Live : Wanted(bundle, tally);
            ReadOnlySpan<int> found = inPacket >= 0 || wanted == 0
                ? []
                : _potentiallyVisible.FindOccluders(bundle, wanted);
            var (seen, hidden) = inPacket >= 0 ? _packet.Verdicts(bundle, inPacket)
                : found.IsEmpty ? (wanted, 0)
                : Judge(bundle, wanted, found);
            uint clear = _relief.Terrain is null ? seen : inPacket >= 0 ? _packet.ClearOfTerrain(bundle, inPacket) : 0;
            if (onlyCounts)
            {
                tally.AddUnmarked(BitOperations.PopCount(clear & wanted));
                wanted &= ~clear;
            }

            if ((wanted & ~hidden) != 0)
            {
                Decide(bundle, wanted & ~hidden, (seen, clear), new(inPacket, found), tally);
            }
        }
    }

    /// <summary>Marks the points that an observer sees.</summary>
    public void Run(Point observer, in View view, PointTree points, Tally tally)
    {
        if (points.Count > 0)
        {
            var eye = Aim(observer, view);
            var frame = EyeFrame.Of(
                observer, eye.Low, _relief.Bounds.Union(points.Bounds), Math.Min(_relief.Lowest, points.Lowest),
                Math.Max(_relief.Highest, points.Highest));
            _packet.Clear();
            Points.Aim(frame);
            PointSearch.Run(
                points, points.Root, _culler.DrawWalls(eye, frame, view.Fov > 180), frame, _limits, Points, tally);
        }
    }

    /// <summary>Some tops of walls and of the terrain, among which are all that form an observer's skyline.</summary>
    public WallList FindSkyline(Point observer, in View view, bool withWalls)
    {
        var eye = Aim(observer, view);
        return _culler.FindSkyline(withWalls ? _neighbourhood.WallsFor(eye) : null, eye, _frame);
    }

    private Tile Aim(Point observer, in View view)
    {
        _limits.Aim(observer, view);
        _frame = EyeFrame.Of(observer, _relief.ElevationOf(observer, view.Eye), _relief);
        return Eye;
    }

    /// <summary>The walls of a bundle that would add to the tally.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint Wanted(int bundle, Tally tally)
    {
        uint wanted = _potentiallyVisible[bundle].Live;
        for (uint lanes = wanted; lanes != 0; lanes &= lanes - 1)
        {
            int lane = BitOperations.TrailingZeroCount(lanes);
            wanted ^= (tally.Lacks(_potentiallyVisible.SegmentOf((bundle * WallList.Width) + lane)) ? 0 : 1u) << lane;
        }

        return wanted;
    }

    /// <summary>
    /// Marks those of some walls of a bundle that show. Floats have found some that no other wall hides, and some that
    /// the terrain does not hide either.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Decide(int bundle, uint lanes, (uint Seen, uint Clear) found, in Judged judged, Tally tally)
    {
        var (group, seen, plain) =
            (_potentiallyVisible[bundle].Group, found.Seen, _limits.HasCone ? 0 : lanes & found.Clear);
        for (uint rest = _limits.HasRange ? plain : 0; rest != 0; rest &= rest - 1)
        {
            int lane = BitOperations.TrailingZeroCount(rest);
            plain ^= (_limits.SurelyReaches(_tree.Groups[group][lane]) ? 0 : 1u) << lane;
        }

        uint nearGround = _relief.Terrain is null ? 0 : NearGround(group, lanes & ~plain);
        for (; lanes != 0; lanes &= lanes - 1)
        {
            int lane = BitOperations.TrailingZeroCount(lanes), wall = (bundle * WallList.Width) + lane;
            if (((plain >> lane) & 1) != 0
                || Shows(wall, ((seen >> lane) & 1) != 0, ((nearGround >> lane) & 1) != 0, judged))
            {
                tally.Mark(_potentiallyVisible.SegmentOf(wall));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (uint Seen, uint Hidden) Judge(int bundle, uint wanted, ReadOnlySpan<int> found)
    {
        _mayHide = _mayHide.Length < found.Length ? new ushort[2 * found.Length] : _mayHide;
        var lanes = new BundleLanes(_tree, _potentiallyVisible, bundle);
        lanes.LoadTargets(out var tops);
        return _laneCover.Judge(lanes, tops, wanted, found, _mayHide);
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
    /// <param name="number">The wall's number in the potentially visible set.</param>
    /// <param name="isSeen">Whether it is known to show if there are no limits and no terrain.</param>
    /// <param name="isNearGround">Whether the terrain may hide any of it.</param>
    /// <param name="judged">Where its occluders are.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Shows(int number, bool isSeen, bool isNearGround, in Judged judged)
    {
        if (!TryLoad(number, out var wall))
        {
            return false;
        }

        ref readonly var bounds = ref _potentiallyVisible[number >> 3].Walls;
        int lane = number & 7;
        var cone = _culler.InCone;
        bool isWithin =
            (!_limits.HasCone || (uint)(bounds.Start[lane] - cone.Start) + (long)bounds.Width[lane] <= cone.Width)
            && (!_limits.HasRange || _limits.SurelyReaches(wall.Ends));
        if (isSeen && isWithin && !isNearGround)
        {
            return true;
        }

        _cover.Begin(wall, _frame);

        foreach (int occluder in OccludersOf(number, judged.InPacket, judged.Occluders))
        {
            if (TryLoad(occluder, out var other) && _cover.Add(other) is ( <= 0, >= 1))
            {
                return false;
            }
        }

        bool hasGap = isNearGround
            ? new TerrainCover(_cover, Eye).FindsGap(_relief.Terrain!, wall, isWithin)
            : isWithin && _cover.MayBeHiddenFrom(0) < 1;
        return hasGap
            || (_cover.SurelyHiddenFrom(0) < 1 && _exactCover.Shows(wall, _cover.Occluders, _frame.Eye, _limits));
    }

    /// <summary>The walls that floats have found may hide any of a wall.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<int> OccludersOf(int wall, int inPacket, ReadOnlySpan<int> found)
    {
        // There is a byte of lanes for each occluder of a bundle, and two bytes of eyes for each in a packet.
        ReadOnlySpan<ushort> mayHide = _mayHide;
        found = inPacket < 0 ? found : _packet.OccludersOf(wall, out mayHide);
        var (stride, bit) = inPacket < 0 ? (1, wall & 7) : (2, inPacket);
        var bytes = MemoryMarshal.AsBytes(mayHide);
        int[] kept = _occluders = _occluders.Length <= found.Length ? new int[2 * (found.Length + 1)] : _occluders;
        int count = 0;
        for (int i = 0; i < found.Length; i++)
        {
            kept[count] = found[i];
            count += (bytes[(i * stride) + (bit >> 3)] >> (bit & 7)) & 1;
        }

        return kept.AsSpan(0, count);
    }

    /// <summary>Gets a wall's top, running counter-clockwise about the observer. False if it is edge-on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryLoad(int number, out Top top)
    {
        top = _potentiallyVisible.TopOf(number);
        return top.TryOrient(_frame.Observer);
    }

    /// <summary>
    /// The eye's number in the packet; or else −1, and the occluders of the bundle that was just judged.
    /// </summary>
    private readonly ref struct Judged(int inPacket, ReadOnlySpan<int> occluders)
    {
        public int InPacket { get; } = inPacket;

        public ReadOnlySpan<int> Occluders { get; } = occluders;
    }
}
