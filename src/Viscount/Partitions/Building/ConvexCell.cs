using Viscount.Geometry;
using Viscount.Mesh;

namespace Viscount.Partitions;

/// <summary>
/// A corner of a cell, and the line of the side that leaves it counter-clockwise, whichever way that line runs.
/// </summary>
internal readonly record struct CellSide(Corner Start, int Line);

/// <summary>Operations on strictly convex polygons with exact corners.</summary>
internal static class ConvexCell
{
    // Cells of boundedly many sides keep a random tree's depth logarithmic, even round a convex room.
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

    /// <summary>The parts left and right of a line. One is empty if the line misses the inside.</summary>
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

        return (left[..lefts].ToArray(), right[..rights].ToArray());
    }

    /// <summary>
    /// For a cell of too many sides, adds a line along an axis through its middle corner. Otherwise −1.
    /// </summary>
    public static int AddDivider(LineTable lines, CellSide[] cell)
    {
        if (cell.Length <= MostSides)
        {
            return -1;
        }

        Point[] corners = Array.ConvertAll(cell, side => lines.Approximate(side.Start));
        double[] xs = [.. corners.Select(p => p.X).Order()], ys = [.. corners.Select(p => p.Y).Order()];
        int middle = cell.Length / 2;
        int line = xs[middle + 1] - xs[middle - 1] >= ys[middle + 1] - ys[middle - 1]
            ? lines.Add(new Point(xs[middle], 0), new Site(new Point(xs[middle], 1)))
            : lines.Add(new Point(0, ys[middle]), new Site(new Point(1, ys[middle])));
        return Split(lines, cell, line) is ({ Length: > 0 } left, { Length: > 0 } right)
            && Math.Max(left.Length, right.Length) < cell.Length
            ? line
            : -1;
    }
}
