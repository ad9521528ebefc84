namespace Viscount.Scenes;

/// <summary>A block of the cells of a lattice. Columns run east and rows south.</summary>
/// <param name="Origin">A corner of one of the lattice's cells.</param>
/// <param name="CellWidth">The extent of a cell along x.</param>
/// <param name="CellHeight">The extent of a cell along y.</param>
/// <param name="West">How many cells east of the origin the block's top left corner is.</param>
/// <param name="North">How many cells north of the origin that corner is.</param>
/// <param name="Columns">The number of cells in a row.</param>
/// <param name="Rows">The number of rows.</param>
internal readonly record struct Lattice(
    Point Origin, double CellWidth, double CellHeight, long West, long North, int Columns, int Rows)
{
    /// <summary>Whether the origin is the centre of its cell, and not the south-west corner.</summary>
    public bool IsCentred { get; init; }

    /// <summary>The west and the north side of the block.</summary>
    public Point Corner =>
        new(Origin.X + ((West + Half - 0.5) * CellWidth), Origin.Y + ((North + Half - 0.5) * CellHeight));

    public long CellCount => (long)Columns * Rows;

    /// <summary>The bounds of the cells' centres.</summary>
    public Bounds Centres => new(X(0), Y(Rows - 1), X(Columns - 1), Y(0));

    private double Half => IsCentred ? 0 : 0.5;

    /// <summary>The x of the centres in a column. Blocks of one lattice agree on it to the last bit.</summary>
    public double X(int column) => Origin.X + ((West + column + Half) * CellWidth);

    public double Y(int row) => Origin.Y + ((North - row - 1 + Half) * CellHeight);

    /// <summary>Where an x is among the columns, whose centres are at whole numbers.</summary>
    public double ColumnAt(double x) => ((x - Origin.X) / CellWidth) - Half - West;

    public double RowAt(double y) => North - 1 + Half - ((y - Origin.Y) / CellHeight);

    public Lattice Part(int column, int row, int columns, int rows) =>
        this with { West = West + column, North = North - row, Columns = columns, Rows = rows };
}
