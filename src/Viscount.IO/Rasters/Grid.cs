namespace Viscount.IO.Rasters;

/// <summary>A block of cells of a lattice. Columns run east and rows south.</summary>
/// <param name="Origin">A corner of the lattice.</param>
/// <param name="CellWidth">In the scene's coordinates.</param>
/// <param name="CellHeight">In the scene's coordinates.</param>
/// <param name="West">How many cells east of the origin the left side is.</param>
/// <param name="North">How many cells north of the origin the top side is.</param>
/// <param name="Columns">How many cells a row has.</param>
/// <param name="Rows">How many rows there are.</param>
internal sealed record Grid(
    Point Origin, double CellWidth, double CellHeight, long West, long North, int Columns, int Rows)
{
    public long Cells => (long)Columns * Rows;

    public double Left => Origin.X + (West * CellWidth);

    public double Top => Origin.Y + (North * CellHeight);

    /// <summary>
    /// A centre depends on its place in the lattice alone, so all blocks that hold a cell agree on it to the last bit.
    /// </summary>
    public double X(int column) => Origin.X + ((West + column + 0.5) * CellWidth);

    public double Y(int row) => Origin.Y + ((North - row - 0.5) * CellHeight);
}
