namespace Viscount;

/// <summary>Why there is no <see cref="MapGrid"/> for some arguments.</summary>
public enum MapGridFault
{
    /// <summary>It would pass <see cref="MapGrid.MaxSide"/> or <see cref="MapGrid.MaxCells"/>.</summary>
    TooManyCells,

    /// <summary>Coordinates of this size cannot tell the cells apart.</summary>
    CellsTooSmall,

    /// <summary>A cell would reach past <see cref="Point.MaxCoordinate"/>.</summary>
    PastCoordinateLimit,

    /// <summary>The bounds hold no cell's centre.</summary>
    NoCells,

    /// <summary>No bounds are given, and the scene is empty or a single point.</summary>
    NoExtent,
}

/// <summary>A grid cannot be made as it was asked for.</summary>
public sealed class MapGridException : ArgumentException
{
    internal MapGridException(MapGridFault fault, double columns, double rows)
        : base(Describe(fault, columns, rows)) => (Fault, Columns, Rows) = (fault, columns, rows);

    /// <summary>The reason.</summary>
    public MapGridFault Fault { get; }

    /// <summary>How many columns the grid would have had.</summary>
    public double Columns { get; }

    /// <summary>How many rows the grid would have had.</summary>
    public double Rows { get; }

    private static string Describe(MapGridFault fault, double columns, double rows) => fault switch
    {
        MapGridFault.TooManyCells => FormattableString.Invariant(
            $"{columns:G6} by {rows:G6} cells pass the limit of {MapGrid.MaxSide:N0} a side or 10 billion in all."),
        MapGridFault.CellsTooSmall => "The cells are too small for coordinates of this size to tell apart.",
        MapGridFault.PastCoordinateLimit => "The cells reach past the coordinate limit of 1e150.",
        MapGridFault.NoCells => "The bounds hold no cell's centre; widen them, or use smaller cells.",
        _ => "The scene has no extent to map; give bounds.",
    };
}
