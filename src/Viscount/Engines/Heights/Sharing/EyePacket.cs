using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Viscount.Runtime;
using Viscount.Scenes;

namespace Viscount.Engines;

/// <summary>
/// Up to sixteen eyes that stand close together. They share one <see cref="PotentiallyVisibleSet"/> and one search for
/// occluders, and each wall is judged for all of them at once. One to a thread.
/// </summary>
internal sealed class EyePacket(Relief relief, PotentiallyVisibleSet bundles, LaneCover cover)
{
    public const int Size = 16;

    private readonly Tile[] _eyes = new Tile[Size];
    private readonly NearbyEdges _edges = new();

    // For each wall, the eyes that surely see it but for the terrain, those that surely see it over the terrain too,
    // and those that surely do not see it; and where its occluders are listed.
    private ushort[] _seen = [], _clear = [], _hidden = [];
    private (int First, int End)[] _listed = [];

    // The walls' occluders, and for each the eyes from which it may hide any of its wall.
    private int[] _occluders = [];
    private ushort[] _mayHide = [];
    private int _count;

    /// <summary>Forgets the eyes, as it must before the set is used for others.</summary>
    public void Clear() => _count = 0;

    /// <summary>An eye's number in the packet, or −1.</summary>
    public int NumberOf(in Tile eye)
    {
        for (int i = 0; i < _count; i++)
        {
            if (_eyes[i].Box.MinX == eye.Box.MinX && _eyes[i].Holds(eye))
            {
                return i;
            }
        }

        return -1;
    }

    /// <summary>Judges every wall of the set, which has been found for a tile that holds these eyes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Judge(ReadOnlySpan<Tile> eyes, in Tile tile, in EyeFrame frame)
    {
        if (_seen.Length < bundles.Count * WallList.Width)
        {
            int room = 2 * bundles.Count * WallList.Width;
            (_listed, _clear, _hidden, _seen) =
                (new (int, int)[room], new ushort[room], new ushort[room], new ushort[room]);
        }

        var (lanes, all, end) = (new EyeLanes(bundles, _edges, eyes, frame), (1u << eyes.Length) - 1, 0);
        for (int number = 0; number < bundles.Count; number++)
        {
            var found = bundles.FindOccluders(number, bundles[number].Live);
            Reserve(end + (WallList.Width * (found.Length + NearbyEdges.Most)) + 1);
            for (uint live = bundles[number].Live; live != 0; live &= live - 1)
            {
                int lane = BitOperations.TrailingZeroCount(live), wall = (number * WallList.Width) + lane, first = end;
                for (int i = 0; i < found.Length; i++)
                {
                    _occluders[end] = found[i];
                    end += (int)(bundles.LanesOf(i) >> lane) & 1;
                }

                lanes.Load(wall, out var tops);
                lanes.Target = bundles.TopOf(wall);
                var (counter, clockwise) = LaneCover.Turns(tops);
                uint inner = ((bundles[number].HasInnerFace >> lane) & 1) != 0 ? counter : 0;
                var (seen, hidden) = cover.Judge(
                    lanes, tops, all & ~inner, _occluders.AsSpan(first..end), _mayHide.AsSpan(first));
                (seen, hidden) = (seen & (counter | clockwise), hidden | inner);
                uint clear = 0;
                if (relief.Terrain is { } terrain && (all & ~hidden) != 0
                    && _edges.Find(terrain, tile, frame, lanes.Target) is >= 0 and int edges)
                {
                    for (int i = 0; i < edges; i++)
                    {
                        _occluders[end++] = ~i;
                    }

                    var both = edges == 0
                        ? (Seen: seen, Hidden: 0u)
                        : cover.Judge(
                            lanes, tops, all & ~hidden, _occluders.AsSpan(first..end), _mayHide.AsSpan(first));
                    (clear, hidden) = (seen & both.Seen, hidden | both.Hidden);
                    end -= edges;
                }

                (_seen[wall], _clear[wall], _hidden[wall]) = ((ushort)seen, (ushort)clear, (ushort)hidden);
                end = (all & ~hidden) == 0 ? first : end;
                _listed[wall] = (first, end);
            }
        }

        eyes.CopyTo(_eyes);
        _count = eyes.Length;
    }

    /// <summary>
    /// The walls of a bundle that an eye surely sees but for the terrain, and those that it surely does not see.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (uint Seen, uint Hidden) Verdicts(int bundle, int eye) =>
        (Walls(_seen, bundle, eye), Walls(_hidden, bundle, eye));

    /// <summary>The walls of a bundle that an eye surely sees over the terrain too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint ClearOfTerrain(int bundle, int eye) => Walls(_clear, bundle, eye);

    /// <summary>
    /// The occluders of a wall that some eye may see, and for each the eyes from which it may hide any.
    /// </summary>
    public ReadOnlySpan<int> OccludersOf(int wall, out ReadOnlySpan<ushort> mayHide)
    {
        var (first, end) = _listed[wall];
        mayHide = _mayHide.AsSpan(first..end);
        return _occluders.AsSpan(first..end);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Walls(ushort[] eyesOfWalls, int bundle, int eye) =>
        (Vector128.Create(eyesOfWalls, bundle * WallList.Width) << (15 - eye)).ExtractMostSignificantBits();

    private void Reserve(int occluders)
    {
        if (occluders > _occluders.Length)
        {
            Array.Resize(ref _mayHide, 2 * occluders);
            Array.Resize(ref _occluders, 2 * occluders);
        }
    }

    /// <summary>A wall as each eye sees it: as it is from the tile's middle, less the eye's own place.</summary>
    /// <remarks>A negative number is the complement of that of an edge of the terrain.</remarks>
    private struct EyeLanes : ILanes
    {
        /// <summary>The wall that is being judged.</summary>
        public Top Target;
        private readonly PotentiallyVisibleSet _bundles;
        private readonly NearbyEdges _edges;
        private readonly Vector512<float> _x, _y, _z, _size, _height;

        public EyeLanes(PotentiallyVisibleSet bundles, NearbyEdges edges, ReadOnlySpan<Tile> eyes, in EyeFrame frame)
        {
            Span<float> x = stackalloc float[Size], y = stackalloc float[Size], z = stackalloc float[Size];
            for (int i = 0; i < Size; i++)
            {
                ref readonly var eye = ref eyes[Math.Min(i, eyes.Length - 1)];
                x[i] = (float)((eye.Box.MinX - frame.Observer.X) * frame.PlanScale);
                y[i] = (float)((eye.Box.MinY - frame.Observer.Y) * frame.PlanScale);
                z[i] = (float)((eye.Low - frame.Eye) * frame.HeightScale);
            }

            (_bundles, _x, _y, _z) =
                (bundles, Vector512.Create<float>(x), Vector512.Create<float>(y), Vector512.Create<float>(z));
            (_edges, _size, _height) = (edges, 2 * (Vector512.Abs(_x) + Vector512.Abs(_y)), Vector512.Abs(_z));
        }

        public static int OccludersPerStep => 1;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly Top TopOf(int occluder) => occluder < 0 ? _edges.TopOf(~occluder) : _bundles.TopOf(occluder);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly (uint Start, uint End) EndAt(Point point, double elevation) =>
            (Target.Ends.A.Is(point) && Target.AtA <= elevation ? 0xFFu : 0,
                Target.Ends.B.Is(point) && Target.AtB <= elevation ? 0xFFu : 0);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly uint Load(ReadOnlySpan<int> occluders, int step, out LaneTops tops)
        {
            Load(occluders[step], out tops);
            return ushort.MaxValue;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Load(int wall, out LaneTops tops)
        {
            ref readonly var walls = ref wall < 0 ? ref _edges[~wall >> 3] : ref _bundles[wall >> 3].Walls;
            int lane = (wall ^ (wall >> 31)) & 7;
            Vector512<float> riseA = Spread(walls.RiseA, lane), riseB = Spread(walls.RiseB, lane);
            (tops.Ax, tops.Ay) = (Spread(walls.Ax, lane) - _x, Spread(walls.Ay, lane) - _y);
            (tops.Bx, tops.By) = (Spread(walls.Bx, lane) - _x, Spread(walls.By, lane) - _y);
            (tops.RiseA, tops.RiseB, tops.Size) = (riseA - _z, riseB - _z, Spread(walls.Size, lane) + _size);
            tops.Height = Vector512.MaxNative(Vector512.Abs(riseA), Vector512.Abs(riseB)) + _height;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Vector512<float> Spread(in Vector256<float> values, int lane) =>
            Vector512.Create(Lanes.At(values, lane));
    }
}
