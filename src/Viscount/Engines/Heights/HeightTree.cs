using System.Diagnostics;
using System.Runtime.CompilerServices;
using Viscount.Geometry;
using Viscount.Runtime;
using Viscount.Scenes;

namespace Viscount.Engines;

/// <summary>
/// A hierarchy of boxes over a scene's walls, in which each box knows the greatest height in it. Immutable.
/// </summary>
/// <remarks>
/// It is a list of groups, each of up to eight walls or eight boxes, with a column for each of their five numbers. The
/// groups of walls come first, in the Hilbert order of their rings or of themselves, then each level of boxes, and
/// last the root.
/// </remarks>
internal sealed class HeightTree
{
    public const int Width = 8;

    /// <summary>At the peak of the build. The finished tree takes about half of it, or less.</summary>
    public const int BytesPerSegment = 192;

    // A piece is a ring, or a wall that is in none.
    private readonly int[] _pieceOf;
    private readonly Bounds[] _pieceBoxes;

    public HeightTree(Scene scene)
    {
        var (segments, relief) = (scene.Walls, scene.Relief);
        Bounds = scene.Bounds;
        var pieces = Rings.Split(segments, scene.HeightArray!).ToArray();
        _pieceBoxes = Array.ConvertAll(pieces, piece => BoxOf(segments.AsSpan(piece.First, piece.Count)));
        var middles = Array.ConvertAll(_pieceBoxes, box => new Point(box.MinX + box.MaxX, box.MinY + box.MaxY));
        int walls = pieces.Sum(piece => piece.Count);
        (Segments, _pieceOf) = (new int[walls], new int[walls]);
        bool isLevel = relief.AtA == relief.AtB;
        double[] levels = [.. relief.AtA.Concat(isLevel ? [] : relief.AtB).Distinct().Order()];

        WallGroups = GroupsFor(walls);
        int total = WallGroups;
        for (int count = WallGroups; count > 1; total += count)
        {
            count = GroupsFor(count);
        }

        Groups = LargeArray.Zeroed<Group>(total);
        Slopes = isLevel ? null : LargeArray.Zeroed<Slope>(WallGroups);
        int wall = 0;
        foreach (int piece in HilbertOrder.Sort(middles).Select(item => (int)item))
        {
            var (first, count, turn) = pieces[piece];
            bool isLevelRing = turn != 0
                && !relief.AtA.AsSpan(first, count).ContainsAnyExcept(relief.AtA[first])
                && !relief.AtB.AsSpan(first, count).ContainsAnyExcept(relief.AtA[first]);
            for (int i = 0; i < count; i++, wall++)
            {
                int s = turn < 0 ? first + count - 1 - i : first + i, group = wall / Width, lane = wall % Width;
                var top = turn < 0 ? relief.TopOf(s).Reversed : relief.TopOf(s);
                (Segments[wall], _pieceOf[wall]) = (s, piece);
                Add(group, wall, top.Ends, top.High);
                Groups[group].Rank[lane] = Array.BinarySearch(levels, top.High);
                Groups[group].InRing |= (isLevelRing ? 1u : 0) << lane;
                if (Slopes is not null)
                {
                    (Slopes[group].AtA[lane], Slopes[group].AtB[lane]) = (top.AtA, top.AtB);
                    Slopes[group].LeastRank[lane] = Array.BinarySearch(levels, top.Low);
                }
            }
        }

        for (int first = 0, end = WallGroups; end < total; (first, end) = (end, end + GroupsFor(end - first)))
        {
            for (int group = first; group < end; group++)
            {
                var (box, height) = Measure(Groups[group]);
                Add(end + ((group - first) / Width), group, new(box.MinX, box.MinY, box.MaxX, box.MaxY), height);
            }
        }
    }

    public Group[] Groups { get; }

    /// <summary>Holds every wall.</summary>
    public Bounds Bounds { get; }

    /// <summary>The number of groups of walls.</summary>
    public int WallGroups { get; }

    /// <summary>The number of each wall's segment.</summary>
    public int[] Segments { get; }

    /// <summary>For each group of walls, the ends of their tops. Null if all tops are level.</summary>
    public Slope[]? Slopes { get; }

    public long Bytes =>
        ((long)Unsafe.SizeOf<Group>() * Groups.Length) + (8L * Segments.Length) + (32L * _pieceBoxes.Length)
        + ((long)Unsafe.SizeOf<Slope>() * (Slopes?.Length ?? 0));

    /// <summary>The top of one of a group's walls.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Top TopOf(int group, int lane)
    {
        ref readonly var walls = ref Groups[group];
        return Slopes is null
            ? new(walls[lane], walls.Height[lane], walls.Height[lane])
            : new(walls[lane], Slopes[group].AtA[lane], Slopes[group].AtB[lane]);
    }

    /// <summary>Whether a point is outside the box of the ring that a wall is in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsOutsideRingOf(int wall, Point p)
    {
        ref readonly var box = ref _pieceBoxes[_pieceOf[wall]];
        return (p.X < box.MinX) | (p.X > box.MaxX) | (p.Y < box.MinY) | (p.Y > box.MaxY);
    }

    private static Bounds BoxOf(ReadOnlySpan<Segment> segments)
    {
        var box = Bounds.Empty;
        foreach (var segment in segments)
        {
            box = box.Including(segment.A).Including(segment.B);
        }

        return box;
    }

    private static int GroupsFor(int items) => (items + Width - 1) / Width;

    private static (Bounds Box, double Height) Measure(in Group group)
    {
        var (box, height) = (Bounds.Empty, double.NegativeInfinity);
        for (int lane = 0; lane < group.Count; lane++)
        {
            box = box.Including(group[lane].A).Including(group[lane].B);
            height = Math.Max(height, group.Height[lane]);
        }

        return (box, height);
    }

    private void Add(int number, int item, Segment ends, double height)
    {
        ref var group = ref Groups[number];
        int lane = group.Count++;
        Debug.Assert(lane == 0 || group.First == item - lane, "A group's members have consecutive numbers.");
        group.First = item - lane;
        (group.Ax[lane], group.Ay[lane], group.Bx[lane], group.By[lane]) = (ends.A.X, ends.A.Y, ends.B.X, ends.B.Y);
        group.Height[lane] = height;
    }

    /// <summary>The elevations at both ends of a group's walls, and the rank of the lower one.</summary>
    public struct Slope
    {
        public Eight<double> AtA, AtB;
        public Eight<int> LeastRank;
    }

    /// <summary>Walls from A to B, or boxes from their lowest corner A to their highest B.</summary>
    public struct Group
    {
        public Eight<double> Ax, Ay, Bx, By;

        /// <summary>The greatest elevation in each.</summary>
        public Eight<double> Height;

        /// <summary>Where each wall's height is among the scene's distinct elevations.</summary>
        public Eight<int> Rank;

        /// <summary>A bit for each wall of one of the level <see cref="Rings"/>, which run counter-clockwise.</summary>
        public uint InRing;

        /// <summary>The number of the first wall, or of the group that the first box holds.</summary>
        public int First;
        public int Count;

        public readonly Segment this[int lane] => new(Ax[lane], Ay[lane], Bx[lane], By[lane]);
    }
}
