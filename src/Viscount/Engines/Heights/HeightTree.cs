using System.Runtime.CompilerServices;
using Viscount.Geometry;
using Viscount.Runtime;

namespace Viscount.Engines;

/// <summary>
/// A hierarchy of boxes over a scene's walls, in which each box knows the greatest height in it. Immutable.
/// </summary>
/// <remarks>
/// It is a list of groups, each of up to eight walls or eight boxes, with a column for each of their five numbers. The
/// groups of walls come first, in the walls' Hilbert order, then each level of boxes, and last the root.
/// </remarks>
internal sealed class HeightTree
{
    public const int Width = 8;

    /// <summary>At the peak of the build. The finished tree takes under half of it.</summary>
    public const int BytesPerSegment = 128;

    public HeightTree(Segment[] segments, double[] heights)
    {
        int[] walls = [.. Enumerable.Range(0, segments.Length).Where(s => !segments[s].IsPoint)];
        var middles = Array.ConvertAll(
            walls, s => new Point(segments[s].A.X + segments[s].B.X, segments[s].A.Y + segments[s].B.Y));
        Segments = Array.ConvertAll(HilbertOrder.Sort(middles), item => walls[(int)item]);
        Levels = [.. Array.ConvertAll(Segments, s => heights[s]).Distinct().Order()];
        Ranks = Array.ConvertAll(Segments, s => Array.BinarySearch(Levels, heights[s]));

        WallGroups = GroupsFor(walls.Length);
        int total = WallGroups;
        for (int count = WallGroups; count > 1; total += count)
        {
            count = GroupsFor(count);
        }

        Groups = LargeArray.Zeroed<Group>(total);
        for (int i = 0; i < Segments.Length; i++)
        {
            Add(i / Width, i, segments[Segments[i]], heights[Segments[i]]);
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

    /// <summary>The number of groups of walls.</summary>
    public int WallGroups { get; }

    /// <summary>The number of each wall's segment.</summary>
    public int[] Segments { get; }

    /// <summary>The distinct heights, ascending.</summary>
    public double[] Levels { get; }

    /// <summary>Where each wall's height is among those.</summary>
    public int[] Ranks { get; }

    public long Bytes => ((long)Unsafe.SizeOf<Group>() * Groups.Length) + (8L * Segments.Length) + (8L * Levels.Length);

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
        group.First = item - lane;
        (group.Ax[lane], group.Ay[lane], group.Bx[lane], group.By[lane]) = (ends.A.X, ends.A.Y, ends.B.X, ends.B.Y);
        group.Height[lane] = height;
    }

    /// <summary>Walls from A to B, or boxes from their lowest corner A to their highest B.</summary>
    public struct Group
    {
        public Eight<double> Ax, Ay, Bx, By, Height;

        /// <summary>The number of the first wall, or of the group that the first box holds.</summary>
        public int First;
        public int Count;

        public readonly Segment this[int lane] => new(Ax[lane], Ay[lane], Bx[lane], By[lane]);
    }
}
