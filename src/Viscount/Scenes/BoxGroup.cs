using System.Diagnostics;
using System.Runtime.CompilerServices;
using Viscount.Runtime;

namespace Viscount.Scenes;

/// <summary>Up to eight walls from A to B, or boxes from their lowest corner A to their highest B.</summary>
internal struct BoxGroup
{
    public const int Width = 8;

    public Eight<double> Ax, Ay, Bx, By;

    /// <summary>The greatest elevation in each.</summary>
    public Eight<double> Height;

    /// <summary>Where each wall's height is among the scene's distinct elevations.</summary>
    public Eight<int> Rank;

    /// <summary>A bit for each wall of one of the rings, which run counter-clockwise.</summary>
    public uint InRing;

    /// <summary>A bit for each wall of a level ring that no lower wall touches or stands in.</summary>
    public uint InEmptyRing;

    /// <summary>The number of each wall's line.</summary>
    public Eight<int> Line;

    /// <summary>The line of all its walls, if they are in one stack; else 0.</summary>
    public int Stack;

    /// <summary>For boxes, the number of the group that the first one holds.</summary>
    public int First;
    public int Count;

    public readonly Segment this[int lane]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(new Point(Ax[lane], Ay[lane]), new Point(Bx[lane], By[lane]));
    }

    /// <summary>Makes a wall or a box the last of the group.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int lane, in Segment ends, double height)
    {
        Debug.Assert(lane == 0 || lane == Count, "A group is filled in order.");
        (Ax[lane], Ay[lane], Bx[lane], By[lane]) = (ends.A.X, ends.A.Y, ends.B.X, ends.B.Y);
        (Height[lane], Count) = (height, lane + 1);
    }

    /// <summary>Puts levels of boxes over the first so many groups, after them. Returns the root's number.</summary>
    public static int AddLevels(BoxGroup[] groups, int count)
    {
        int end = count;
        for (int first = 0; end - first > 1; (first, end) = (end, end + ((end - first + Width - 1) / Width)))
        {
            for (int number = first; number < end; number++)
            {
                ref readonly var group = ref groups[number];
                var (box, height) = (Bounds.Empty, double.NegativeInfinity);
                for (int lane = 0; lane < group.Count; lane++)
                {
                    (box, height) =
                        (box.Including(group[lane].A).Including(group[lane].B), Math.Max(height, group.Height[lane]));
                }

                groups[end + ((number - first) / Width)].Add(number, box, height, first);
            }
        }

        return end - 1;
    }

    /// <summary>Adds the box of something with a number. The numbers of its level start from a first one.</summary>
    public void Add(int number, Bounds box, double height, int firstOfLevel = 0)
    {
        int lane = (number - firstOfLevel) % Width;
        Set(lane, new(box.MinX, box.MinY, box.MaxX, box.MaxY), height);
        First = number - lane;
    }
}
