using Viscount.IO.Writing;

namespace Viscount.IO.Rasters;

/// <summary>A row of x, y, count and ratio for each cell that is not left out.</summary>
internal sealed class CsvRaster(Stream stream, MapGrid grid, int targets) : IRasterWriter
{
    private readonly CsvTable _table = new(stream, ["x", "y", "count", "ratio"]);
    private int _row;

    public void Write(ReadOnlySpan<double> counts)
    {
        double y = grid.Y(_row++);
        for (int column = 0; column < counts.Length; column++)
        {
            if (!double.IsNaN(counts[column]))
            {
                var centre = new Point(grid.X(column), y);
                _table.Cell(centre.X);
                _table.Cell(centre.Y);
                _table.Cell(counts[column]);
                _table.Cell(counts[column] / Math.Max(targets, 1));
                _table.EndRow(centre);
            }
        }
    }

    public void Finish() => _table.Finish();

    public void Dispose()
    {
    }
}
