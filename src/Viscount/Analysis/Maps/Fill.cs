using System.Collections;

namespace Viscount.Analysis;

/// <summary>The cells that are reached from one by steps to any of eight neighbours whose centres see each other.</summary>
internal static class Fill
{
    /// <summary>A bit for each cell that is reached, row by row. Only the cells that a mask keeps are entered.</summary>
    public static BitArray From(Visibility flat, MapGrid grid, int seed, MapMask? within, CancellationToken cancellation)
    {
        var (open, reached) = (new BitArray((int)grid.CellCount, true), new BitArray((int)grid.CellCount));
        var (sweep, kept) = (within is null ? null : new MaskSweep(within, grid), new bool[grid.Columns]);
        for (int row = 0; sweep is not null && row < grid.Rows; row++)
        {
            sweep.Keep(row, kept);
            for (int column = 0; column < kept.Length; column++)
            {
                open[(row * kept.Length) + column] = kept[column];
            }
        }

        Queue<int> queue = new(open[seed] ? [seed] : []);
        (reached[seed], open[seed]) = (open[seed], false);
        while (queue.TryDequeue(out int cell))
        {
            cancellation.ThrowIfCancellationRequested();
            var (row, column) = Math.DivRem(cell, grid.Columns);
            var from = new Point(grid.X(column), grid.Y(row));
            for (int y = Math.Max(row - 1, 0); y <= Math.Min(row + 1, grid.Rows - 1); y++)
            {
                for (int x = Math.Max(column - 1, 0); x <= Math.Min(column + 1, grid.Columns - 1); x++)
                {
                    int next = (y * grid.Columns) + x;
                    if (open[next] && flat.HasLineOfSight(from, new(grid.X(x), grid.Y(y))))
                    {
                        (reached[next], open[next]) = (true, false);
                        queue.Enqueue(next);
                    }
                }
            }
        }

        return reached;
    }
}
