using System.Runtime.CompilerServices;
using Viscount.Runtime;
using Viscount.Scenes;

namespace Viscount.Engines;

/// <summary>Walls with their tops, in groups of up to eight, with a column for each of their numbers.</summary>
/// <param name="hasSlopes">Whether any top may slope.</param>
internal class WallList(bool hasSlopes)
{
    public const int Width = BoxGroup.Width;

    public BoxGroup[] Groups { get; private set; } = [];

    /// <summary>For each group of walls, the ends of their tops. Null if all tops are level.</summary>
    public Slope[]? Slopes { get; private set; } = hasSlopes ? [] : null;

    /// <summary>The number of each wall's segment, or −1 for an edge of the terrain.</summary>
    public int[] Segments { get; private set; } = [];

    /// <summary>The number of each wall's piece: its ring, or itself if it is in none.</summary>
    public int[] Pieces { get; private set; } = [];

    /// <summary>The number of walls.</summary>
    public int Count { get; private set; }

    /// <summary>The number of groups of walls.</summary>
    public int WallGroups => GroupsFor(Count);

    /// <summary>The top of one of a group's walls.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Top TopOf(int group, int lane)
    {
        ref readonly var walls = ref Groups[group];
        return Slopes is null
            ? new(walls[lane], walls.Height[lane], walls.Height[lane])
            : new(walls[lane], Slopes[group].AtA[lane], Slopes[group].AtB[lane]);
    }

    public void Clear() => Count = 0;

    /// <summary>Adds a copy of another list's wall, without its ranks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(WallList from, int group, int lane)
    {
        ref readonly var walls = ref from.Groups[group];
        int wall = (group * Width) + lane;
        Add(from.TopOf(group, lane), from.Segments[wall], from.Pieces[wall], ((walls.InRing >> lane) & 1) != 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in Top top, int segment, int piece = 0, bool isInRing = false)
    {
        if (Count == Segments.Length)
        {
            Reserve((2 * WallGroups) + 1, 0);
        }

        int group = Count >> 3, lane = Count & 7;
        ref var walls = ref Groups[group];
        walls.Set(lane, top.Ends, top.High);
        walls.InRing = (walls.InRing & ~(1u << lane)) | ((isInRing ? 1u : 0) << lane);
        (Segments[Count], Pieces[Count]) = (segment, piece);
        if (Slopes is { } slopes)
        {
            (slopes[group].AtA[lane], slopes[group].AtB[lane]) = (top.AtA, top.AtB);
        }

        Count++;
    }

    protected static int GroupsFor(int items) => (items + Width - 1) >> 3;

    /// <summary>Makes room for so many groups of walls, and for groups of boxes after them.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    protected void Reserve(int wallGroups, int boxGroups)
    {
        static T[] Longer<T>(T[] old, int length)
            where T : unmanaged
        {
            var longer = LargeArray.Zeroed<T>(length);
            old.CopyTo(longer, 0);
            return longer;
        }

        // The segments come last, since theirs is the length that is tested, and memory can run out.
        (Groups, Slopes) = (Longer(Groups, wallGroups + boxGroups), Slopes is null ? null : Longer(Slopes, wallGroups));
        (Pieces, Segments) = (Longer(Pieces, wallGroups * Width), Longer(Segments, wallGroups * Width));
    }

    /// <summary>The elevations at both ends of a group's walls, and the rank of the lower one.</summary>
    public struct Slope
    {
        public Eight<double> AtA, AtB;
        public Eight<int> LeastRank;
    }
}
