using System.CommandLine;
using Viscount.Cli.Running;
using Viscount.IO;

namespace Viscount.Cli.Options;

/// <summary>--cell, --width, --bounds and --align: where a map's cells are.</summary>
internal sealed class GridFlags
{
    private readonly Option<string> _cell = Values.Option(
        "--cell", "D", "The side of a cell: 2m, 5ft, or a number in the scene's units (metres where it is in degrees)");
    private readonly Option<string> _width =
        Values.Option("--width", "PIXELS", "The number of cells across [default: 1000 on the longer side]");
    private readonly Option<string> _bounds = Values.Option(
        "--bounds", "X0,Y0,X1,Y1", "The area to map, in the scene's coordinates [default: the scene's bounds]");
    private readonly Option<string> _align =
        Values.Option("--align", "X,Y", "Put a cell's centre there; 0,0 gives depthmapX's grid");

    /// <param name="command">The command.</param>
    /// <param name="cellsAre">
    /// What the cells' centres are, if not those of a map; empty if it takes only a floor.
    /// </param>
    public GridFlags(Command command, string? cellsAre = null)
    {
        if (cellsAre is not null)
        {
            _cell.Description = $"Take {cellsAre} at the centre of each cell of this side: 2m, 5ft, or a number";
            _bounds.Description = "The area of the cells or the picture, in the scene's coordinates";
            _width.Hidden = true;
        }

        Array.ForEach<Option>(cellsAre == "" ? [_bounds, _align] : [_cell, _width, _bounds, _align], command.Add);
    }

    public Option<string> Bounds => _bounds;

    /// <summary>The options that say where cells lie, whatever their size.</summary>
    public Option[] OfArea => [_bounds, _align];

    public bool HasSize(Job job) => job.Call.FirstGiven([_cell, _width]) is not null;

    /// <summary>
    /// Checks the flags at once, and gives the grid once there is a scene. Another option may give a cell's side.
    /// </summary>
    public Func<Scene, MapGrid> Parse(Job job, bool isPicture, Limits limits, Option<string>? side = null)
    {
        var (cell, bounds) = (job.Call.Length(side ?? _cell), job.Call.Rectangle(_bounds));
        long? width = side is null ? job.Call.Whole(_width, 1, long.MaxValue) : null;
        Point? centre = job.Call.GetValue(_align) is { } text ? Values.Point(_align, text) : null;
        if (centre is not null && cell is null)
        {
            throw new UsageException($"{_align.Name} needs the side of a cell; add {_cell.Name} D");
        }

        if (cell is not null && width is not null)
        {
            throw new UsageException($"{_cell.Name} and {_width.Name} both set the size of a cell; use one of them");
        }

        int maxSide = isPicture ? MapFile.MaxPngSide : MapGrid.MaxSide;
        if (width > maxSide)
        {
            throw TooLarge($"{width:N0} cells wide", maxSide);
        }

        job.Reach.Add(
            scene => (bounds ?? (scene.Segments.IsEmpty ? null : scene.Bounds)) is var (west, south, east, north)
            ? [(new(west, south), limits.RangeIn(scene)), (new(east, north), limits.RangeIn(scene))]
            : null);
        return scene =>
        {
            var area = bounds ?? Frame(job, scene, isPicture);

            try
            {
                var grid = job.InSceneUnits(cell, (side ?? _cell).Name) is not { } size
                    ? MapGrid.Fit(scene, (int?)width, area)
                    : centre is null ? MapGrid.OfCellSize(scene, size, area)
                    : MapGrid.AlignedTo(scene, size, centre.Value, area);
                return Math.Max(grid.Columns, grid.Rows) <= maxSide
                    ? grid
                    : throw TooLarge($"{grid.Columns} by {grid.Rows} cells", maxSide);
            }
            catch (MapGridException e)
            {
                throw Refusal(e, maxSide);
            }
        };
    }

    /// <summary>
    /// Where strays stretch a scene, a picture shows its main cluster. A grid of data covers the whole, with a warning.
    /// </summary>
    public static Bounds? Frame(Job job, Scene scene, bool isPicture)
    {
        var (main, whole) = (scene.MainBounds, scene.Bounds);
        static string Corners(Bounds box) => $"{box.MinX},{box.MinY},{box.MaxX},{box.MaxY}";
        if (main != whole && isPicture)
        {
            job.Note(
                "a few distant walls are left out of the picture, which shows the main cluster; for all, add "
                    + $"--bounds {Corners(whole)}");
        }
        else if (main != whole)
        {
            job.Warn(
                "a few distant walls make the grid several times as large as the main cluster needs; for that, add "
                    + $"--bounds {Corners(main)}");
        }

        return main != whole && isPicture ? main : null;
    }

    /// <summary>The library's refusal, with the options that would mend it.</summary>
    private static Exception Refusal(MapGridException e, int maxSide) => e.Fault switch
    {
        _ when e.Fault == MapGridFault.TooManyCells || e.Columns > maxSide || e.Rows > maxSide =>
            TooLarge($"{e.Columns:G6} by {e.Rows:G6} cells", maxSide),
        MapGridFault.CellsTooSmall => new LimitException(
            "the cells are too small for coordinates of this size to tell apart; "
                + "use a larger --cell or a smaller --width"),
        MapGridFault.PastCoordinateLimit => new LimitException(
            "the cells reach past the coordinate limit of 1e150; use smaller --bounds or smaller cells"),
        MapGridFault.NoCells =>
            new UsageException("--bounds holds no cell's centre; widen it, or use a smaller --cell"),
        _ => new LimitException("the scene has no extent to map; add --bounds X0,Y0,X1,Y1"),
    };

    private static LimitException TooLarge(string size, int maxSide) => new(
        $"the map would be {size}, past the limit of {maxSide:N0} a side"
            + (maxSide == MapGrid.MaxSide ? " and 10 billion in all" : " for a .png")
            + "; use a larger --cell or a smaller --width, or make tiles with --bounds");
}
