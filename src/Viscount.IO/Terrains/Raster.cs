using Viscount.IO.Coordinates;

namespace Viscount.IO.Terrains;

/// <summary>Takes some of a row of a raster, as the file's own numbers.</summary>
internal delegate void CellSink(int column, int row, ReadOnlySpan<double> values);

/// <summary>A rectangle of a raster's cells, numbered as in its file. The ends are excluded.</summary>
internal readonly record struct CellRange(int Column, int Row, int EndColumn, int EndRow);

/// <summary>Where the corners of a raster's cells are: GDAL's geotransform.</summary>
/// <param name="Origin">The outer corner of the first cell.</param>
/// <param name="Across">The step from one column to the next.</param>
/// <param name="Down">The step from one row to the next.</param>
internal readonly record struct Placement(Point Origin, Point Across, Point Down)
{
    public static Placement NorthUp(double left, double top, double width, double height) =>
        new(new(left, top), new(width, 0), new(0, -height));

    public double CellArea => (Across.X * Down.Y) - (Across.Y * Down.X);

    public Point At(double column, double row) =>
        new(Origin.X + (column * Across.X) + (row * Down.X), Origin.Y + (column * Across.Y) + (row * Down.Y));

    /// <summary>The column and the row of a point, with fractions.</summary>
    public Point CellOf(Point p)
    {
        double x = p.X - Origin.X, y = p.Y - Origin.Y;
        return new(((x * Down.Y) - (y * Down.X)) / CellArea, ((y * Across.X) - (x * Across.Y)) / CellArea);
    }
}

/// <summary>A file of elevations whose header has been read. Each format's reader derives from this.</summary>
internal abstract class Raster : IDisposable
{
    public int Columns { get; protected init; }

    public int Rows { get; protected init; }

    public Placement Placement { get; protected init; }

    public Crs? System { get; set; }

    /// <summary>The number that marks a void, besides NaN.</summary>
    public double? NoData { get; protected init; }

    /// <summary>An elevation is a number times this, plus the offset.</summary>
    public double Scale { get; protected init; } = 1;

    public double Offset { get; protected init; }

    /// <summary>The metres in the unit of elevations, where the file says.</summary>
    public double? MetresPerUnit { get; protected init; }

    /// <summary>Reads some cells, once. Cells that the file leaves out are not given.</summary>
    public abstract void Read(CellRange range, CellSink sink);

    public virtual void Dispose()
    {
    }
}
