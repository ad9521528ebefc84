using Viscount.Scenes;

namespace Viscount;

/// <summary>The cells of a map, in a scene's coordinates. Columns run east and rows south. Immutable.</summary>
public sealed class MapGrid
{
    /// <summary>The most cells in a row or a column.</summary>
    public const int MaxSide = 250_000;

    /// <summary>The most cells in all.</summary>
    public const long MaxCells = 10_000_000_000;

    private const int DefaultSide = 1_000;

    /// <summary>Further than this many cells from zero, doubles cannot space the centres evenly.</summary>
    private const double MaxCellsFromZero = 1e14;

    private MapGrid(Lattice lattice) => Lattice = lattice;

    /// <summary>The number of cells in a row.</summary>
    public int Columns => Lattice.Columns;

    /// <summary>The number of rows.</summary>
    public int Rows => Lattice.Rows;

    /// <summary>The number of cells.</summary>
    public long CellCount => Lattice.CellCount;

    /// <summary>The extent of a cell along x.</summary>
    public double CellWidth => Lattice.CellWidth;

    /// <summary>The extent of a cell along y.</summary>
    public double CellHeight => Lattice.CellHeight;

    /// <summary>The x of the west side.</summary>
    public double Left => Lattice.Corner.X;

    /// <summary>The y of the north side.</summary>
    public double Top => Lattice.Corner.Y;

    internal Lattice Lattice { get; }

    /// <summary>Fills a rectangle exactly, with cells as near to square on the ground as whole rows allow.</summary>
    /// <remarks>For a scene that is only a raster, the default is that raster's own cells.</remarks>
    /// <param name="scene">The scene, whose units say what is square.</param>
    /// <param name="columns">The number of cells across, or null for 1,000 on the longer side.</param>
    /// <param name="bounds">The rectangle, or null for the scene's bounds.</param>
    /// <exception cref="ArgumentException">
    /// An argument is out of range; a <see cref="MapGridException"/> where sound arguments give no grid.
    /// </exception>
    public static MapGrid Fit(Scene scene, int? columns = null, Bounds? bounds = null)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(columns ?? 1, nameof(columns));
        var box = Area(scene, bounds);
        if ((columns, bounds) is (null, null)
            && scene is { Segments: [], Ground.Terrain: GridTerrain { Warp: null } raster })
        {
            return new(raster.Lattice);
        }

        var scale = ScaleOf(scene, box);
        double aspect = box.Height * scale.Y / (box.Width * scale.X);
        double across = columns ?? Math.Max(Math.Round(DefaultSide / Math.Max(aspect, 1)), 1);
        double rows = columns is null && aspect > 1 ? DefaultSide : Math.Max(Math.Round(across * aspect), 1);
        Check(box, box.Width / across, box.Height / rows, across, rows);
        return new(new(new(box.MinX, box.MaxY), box.Width / across, box.Height / rows, 0, 0, (int)across, (int)rows));
    }

    /// <summary>
    /// Takes square cells from a lattice with a corner at 0,0. Grids of one scene and cell size whose bounds abut share
    /// no cell and miss none.
    /// </summary>
    /// <param name="scene">The scene.</param>
    /// <param name="cellSize">In the scene's units; for degrees, in metres at the latitude of its middle.</param>
    /// <param name="bounds">
    /// Holds the cells' centres, with its west and south sides; or null for the cells that cover the scene.
    /// </param>
    /// <exception cref="ArgumentException">
    /// An argument is out of range; a <see cref="MapGridException"/> where sound arguments give no grid.
    /// </exception>
    public static MapGrid OfCellSize(Scene scene, double cellSize, Bounds? bounds = null) =>
        OfLattice(scene, cellSize, bounds, null);

    /// <summary>
    /// As <see cref="OfCellSize"/>, but with a cell's centre at a point. At 0,0 that is depthmapX's grid.
    /// </summary>
    /// <inheritdoc cref="OfCellSize" path="/exception"/>
    public static MapGrid AlignedTo(Scene scene, double cellSize, Point centre, Bounds? bounds = null)
    {
        centre.RequireInRange(nameof(centre));
        return OfLattice(scene, cellSize, bounds, centre);
    }

    /// <summary>The x of the centres in a column. Grids of one lattice agree on it to the last bit.</summary>
    public double X(int column) => Lattice.X(column);

    /// <summary>The y of the centres in a row. Grids of one lattice agree on it to the last bit.</summary>
    public double Y(int row) => Lattice.Y(row);

    /// <summary>The position, row by row, of the cell that holds a point; or −1.</summary>
    internal long CellAt(Point point)
    {
        double column = Math.Floor(Lattice.ColumnAt(point.X) + 0.5), row = Math.Floor(Lattice.RowAt(point.Y) + 0.5);
        return column >= 0 && column < Columns && row >= 0 && row < Rows ? ((long)row * Columns) + (long)column : -1;
    }

    private static MapGrid OfLattice(Scene scene, double cellSize, Bounds? bounds, Point? centre)
    {
        if (cellSize is not (> 0 and <= Point.MaxCoordinate))
        {
            throw new ArgumentOutOfRangeException(nameof(cellSize), "A cell's size must be above 0 and within 1e150.");
        }

        var (box, scale) = (Area(scene, bounds), ScaleOf(scene, scene.Bounds));
        double width = cellSize / scale.X, height = cellSize / scale.Y;
        double Low(double cells) => bounds is null ? Math.Floor(cells) : Math.Ceiling(cells - 0.5);
        double High(double cells) => Math.Ceiling(bounds is null ? cells : cells - 0.5);
        var corner = centre is var (x, y) ? new Point(x - (width / 2), y - (height / 2)) : default;
        double west = Low((box.MinX - corner.X) / width), north = High((box.MaxY - corner.Y) / height);
        double columns = High((box.MaxX - corner.X) / width) - west, rows = north - Low((box.MinY - corner.Y) / height);
        Check(box.Including(centre ?? box.Middle), width, height, columns, rows);
        return columns >= 1 && rows >= 1
            ? new(
                new(centre ?? default, width, height, (long)west, (long)north, (int)columns,
                    (int)rows)
                { IsCentred = centre is not null })
            : throw new MapGridException(MapGridFault.NoCells, columns, rows);
    }

    private static Scale ScaleOf(Scene scene, Bounds box) => Scale.At(scene.Units, new(0, (box.MinY + box.MaxY) / 2));

    /// <summary>The given bounds, or else the scene's, which are made square if they have no area.</summary>
    private static Bounds Area(Scene scene, Bounds? bounds)
    {
        ArgumentNullException.ThrowIfNull(scene);
        if (bounds is { } given)
        {
            return given is { Width: > 0, Height: > 0, IsInRange: true }
                ? given
                : throw new ArgumentException("The bounds must have an area and lie within ±1e150.", nameof(bounds));
        }

        var box = scene.Bounds;
        double x = box.Width > 0 ? 0 : box.Height / 2, y = box.Height > 0 ? 0 : box.Width / 2;
        return box.Width > 0 || box.Height > 0
            ? new(box.MinX - x, box.MinY - y, box.MaxX + x, box.MaxY + y)
            : throw new MapGridException(MapGridFault.NoExtent, 0, 0);
    }

    private static void Check(Bounds box, double cellWidth, double cellHeight, double columns, double rows)
    {
        double x = Math.Max(-box.MinX, box.MaxX), y = Math.Max(-box.MinY, box.MaxY);
        if (columns > MaxSide || rows > MaxSide || columns * rows > MaxCells)
        {
            throw new MapGridException(MapGridFault.TooManyCells, columns, rows);
        }

        if (!(x / cellWidth < MaxCellsFromZero && y / cellHeight < MaxCellsFromZero))
        {
            throw new MapGridException(MapGridFault.CellsTooSmall, columns, rows);
        }

        if (Math.Max(x + cellWidth, y + cellHeight) > Point.MaxCoordinate)
        {
            throw new MapGridException(MapGridFault.PastCoordinateLimit, columns, rows);
        }
    }
}
