using Viscount.Geometry;

namespace Viscount.Analysis;

/// <summary>Applies a mask to a grid, row by row from north to south. Not thread-safe.</summary>
internal sealed class MaskSweep(MapMask mask, MapGrid grid)
{
    private readonly RowSweep _sweep = new(mask.Edges);
    private readonly List<(int Ring, int Column)> _crossings = [];

    /// <summary>At each column, the change in the number of shells minus holes around the centre.</summary>
    private readonly int[] _steps = new int[grid.Columns + 1];

    /// <summary>Marks the cells of the next row that are kept.</summary>
    public void Keep(int row, Span<bool> kept)
    {
        if (mask.Fill is { } fill)
        {
            for (int column = 0; column < kept.Length; column++)
            {
                kept[column] = fill.Grid.Lattice == grid.Lattice
                    ? fill.Has((row * kept.Length) + column)
                    : throw new InvalidOperationException("A fill serves only the grid that it was made for.");
            }

            return;
        }

        double y = grid.Y(row);
        _crossings.Clear();
        foreach (int edge in _sweep.Meeting(y, y))
        {
            if (y < mask.Edges[edge].B.Y)
            {
                _crossings.Add((mask.RingOf[edge], FirstColumnFrom(mask.Edges[edge], y)));
            }
        }

        // A row crosses each ring an even number of times, going in and out by turns.
        _crossings.Sort();
        Array.Clear(_steps);
        for (int i = 0; i < _crossings.Count; i++)
        {
            _steps[_crossings[i].Column] += (i % 2 == 0) == mask.IsHole[_crossings[i].Ring] ? -1 : 1;
        }

        for (int column = 0, depth = 0; column < kept.Length; column++)
        {
            depth += _steps[column];
            kept[column] = (depth > 0) == mask.KeepsInside;
        }
    }

    /// <summary>The first column whose centre is not west of an edge that points north.</summary>
    private int FirstColumnFrom(Segment edge, double y)
    {
        var (low, high) = (0, grid.Columns);
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = Predicates.Orient(edge.A, edge.B, new Point(grid.X(middle), y)) > 0
                ? (middle + 1, high)
                : (low, middle);
        }

        return low;
    }
}
