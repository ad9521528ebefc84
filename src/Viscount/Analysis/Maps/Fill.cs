namespace Viscount.Analysis;

/// <summary>
/// The cells that are reached from one by steps to any of eight neighbours whose centres see each other.
/// </summary>
internal sealed class Fill
{
    // A cell is closed, or open, or else has the step by which it was reached, from 0 to 8, above these.
    private const byte Closed = 0, Open = 1, Reached = 2, NoStep = 4;

    private readonly byte[] _cells;

    /// <summary>Only the cells that a mask keeps are entered.</summary>
    public Fill(Visibility flat, MapGrid grid, int seed, MapMask? within, CancellationToken cancellation)
    {
        (Grid, _cells) = (grid, new byte[grid.CellCount]);
        var (sweep, kept) = (within is null ? null : new MaskSweep(within, grid), new bool[grid.Columns]);
        for (int row = 0; row < grid.Rows; row++)
        {
            sweep?.Keep(row, kept);
            for (int column = 0; column < kept.Length; column++)
            {
                _cells[(row * kept.Length) + column] = sweep is null || kept[column] ? Open : Closed;
            }
        }

        Queue<int> queue = new();
        if (_cells[seed] == Open)
        {
            _cells[seed] = Reached + NoStep;
            queue.Enqueue(seed);
        }

        while (queue.TryDequeue(out int cell))
        {
            cancellation.ThrowIfCancellationRequested();
            var (row, column) = Math.DivRem(cell, grid.Columns);
            for (int step = 0; step < 9; step++)
            {
                int x = column + (step % 3) - 1, y = row + (step / 3) - 1, next = (y * grid.Columns) + x;
                bool isInGrid = (uint)x < grid.Columns && (uint)y < grid.Rows;
                Point to = new(grid.X(x), grid.Y(y));
                if (isInGrid && _cells[next] == Open && flat.HasLineOfSight(CentreOf(cell), to))
                {
                    _cells[next] = (byte)(Reached + step);
                    queue.Enqueue(next);
                }
                else if (!isInGrid && WayOut is null && !flat.Scene.Bounds.Holds(to) && to.IsInRange
                    && flat.HasLineOfSight(CentreOf(cell), to))
                {
                    WayOut = [to, .. WayBack(cell)];
                }
            }

            Count++;
        }
    }

    public MapGrid Grid { get; }

    /// <summary>The number of cells that are reached.</summary>
    public int Count { get; }

    /// <summary>
    /// A shortest walk from outside the scene's bounds back to the seed, or null if the fill stays within.
    /// </summary>
    public Point[]? WayOut { get; }

    public bool Has(int cell) => _cells[cell] >= Reached;

    private Point CentreOf(int cell) => new(Grid.X(cell % Grid.Columns), Grid.Y(cell / Grid.Columns));

    private List<Point> WayBack(int cell)
    {
        List<Point> way = [CentreOf(cell)];
        for (int step; (step = _cells[cell] - Reached) != NoStep; way.Add(CentreOf(cell)))
        {
            cell -= (((step / 3) - 1) * Grid.Columns) + (step % 3) - 1;
        }

        return way;
    }
}
