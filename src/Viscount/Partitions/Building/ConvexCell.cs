using System.Diagnostics;
using Viscount.Geometry;
using Viscount.Mesh;

namespace Viscount.Partitions;

/// <summary>
/// A corner of a cell, and the line of the side from it to the next corner counter-clockwise. The line may be directed
/// either way.
/// </summary>
internal readonly record struct CellSide(Corner Start, int Line);

/// <summary>Operations on strictly convex polygons with exact corners.</summary>
internal static class ConvexCell
{
    // Limiting a cell's sides keeps the expected depth of the tree logarithmic. Otherwise the walls of a convex room
    // would be cut off one at a time, giving a tree as deep as the room has walls.
    private const int MostSides = 8;

    /// <summary>
    /// Starts a table with the three sides of the mesh's frame: line i runs from corner i to the next.
    /// </summary>
    public static LineTable NewTable(VertexTable vertices)
    {
        var lines = new LineTable(
            vertices.Segments,
            vertices.Count > VertexTable.Corners
                ? vertices.Points[(VertexTable.Corners + vertices.FirstCrossing) / 2]
                : default,
            []);
        for (int i = 0; i < VertexTable.Corners; i++)
        {
            lines.Add(vertices.Points[i], vertices[(i + 1) % VertexTable.Corners]);
        }

        return lines;
    }

    /// <summary>
    /// The cell at the root of every tree. It holds every legal observer, and its sides stand for infinity.
    /// </summary>
    public static CellSide[] Frame(LineTable lines) =>
        [new(lines.Meet(2, 0), 0), new(lines.Meet(0, 1), 1), new(lines.Meet(1, 2), 2)];

    /// <summary>The polygons left and right of a line. One is empty if the line misses the cell's interior.</summary>
    public static (CellSide[] Left, CellSide[] Right) Split(LineTable lines, CellSide[] cell, int line)
    {
        Span<int> sides = stackalloc int[cell.Length];
        for (int i = 0; i < cell.Length; i++)
        {
            sides[i] = lines.Side(line, cell[i].Start);
        }

        if (!sides.Contains(1) || !sides.Contains(-1))
        {
            return sides.Contains(1) ? (cell, []) : ([], cell);
        }

        Span<CellSide> left = stackalloc CellSide[cell.Length + 1], right = stackalloc CellSide[cell.Length + 1];
        int lefts = 0, rights = 0;
        for (int i = 0; i < cell.Length; i++)
        {
            int here = sides[i], next = sides[i + 1 == cell.Length ? 0 : i + 1];
            if (here >= 0)
            {
                left[lefts++] = here == 0 && next < 0 ? cell[i] with { Line = line } : cell[i];
            }

            if (here <= 0)
            {
                right[rights++] = here == 0 && next > 0 ? cell[i] with { Line = line } : cell[i];
            }

            if (here * next < 0)
            {
                var crossing = lines.Meet(cell[i].Line, line);
                (left[lefts++], right[rights++]) =
                    (new(crossing, here > 0 ? line : cell[i].Line), new(crossing, here < 0 ? line : cell[i].Line));
            }
        }

        Debug.Assert(lefts >= 3 && rights >= 3, "A line through the interior leaves a polygon on each side.");
        return (left[..lefts].ToArray(), right[..rights].ToArray());
    }

    /// <summary>
    /// Adds a horizontal or vertical line through the median corner of a cell that has too many sides, and returns its
    /// number. Null if the cell has few sides, or the line would not reduce them.
    /// </summary>
    public static int? AddDivider(LineTable lines, CellSide[] cell)
    {
        if (cell.Length <= MostSides)
        {
            return null;
        }

        Point[] corners = Array.ConvertAll(cell, side => lines.Approximate(side.Start));
        double[] xs = [.. corners.Select(p => p.X).Order()], ys = [.. corners.Select(p => p.Y).Order()];
        int middle = cell.Length / 2;
        int line = xs[middle + 1] - xs[middle - 1] >= ys[middle + 1] - ys[middle - 1]
            ? lines.Add(new Point(xs[middle], 0), new Site(new Point(xs[middle], 1)))
            : lines.Add(new Point(0, ys[middle]), new Site(new Point(1, ys[middle])));
        var (left, right) = Split(lines, cell, line);
        bool helps = left.Length > 0 && right.Length > 0 && Math.Max(left.Length, right.Length) < cell.Length;
        return helps ? line : null;
    }
}
