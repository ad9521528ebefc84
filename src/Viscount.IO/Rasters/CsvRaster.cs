using Viscount.IO.Writing;

namespace Viscount.IO.Rasters;

/// <summary>A row for each cell that is not left out: x, y and the value, and for a count also the ratio.</summary>
internal sealed class CsvRaster(Stream stream, MapGrid grid, MapMeasure measure) : IRasterWriter
{
    private readonly CsvTable _table =
        new(stream, measure.IsCount ? ["x", "y", measure.Name, "ratio"] : ["x", "y", measure.Name]);
    private int _row;

    public void Write(ReadOnlySpan<double> values)
    {
        double y = grid.Y(_row++);
        for (int column = 0; column < values.Length; column++)
        {
            if (!double.IsNaN(values[column]))
            {
                var centre = new Point(grid.X(column), y);
                _table.Cell(centre.X);
                _table.Cell(centre.Y);
                _table.Cell(values[column]);
                if (measure.TargetCount is { } targets)
                {
                    _table.Cell(values[column] / Math.Max(targets, 1));
                }

                _table.EndRow(centre);
            }
        }
    }

    public void Finish() => _table.Finish();

    public void Dispose()
    {
    }
}
