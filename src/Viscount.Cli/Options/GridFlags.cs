using System.CommandLine;
using Viscount.Cli.Running;
using Viscount.IO;

namespace Viscount.Cli.Options;

/// <summary>--cell, --width and --bounds: where a map's cells are.</summary>
internal sealed class GridFlags
{
    private readonly Option<string> _cell = Values.Option(
        "--cell", "D", "The side of a cell: 2m, 5ft, or a number in the scene's units (metres where it is in degrees)");
    private readonly Option<string> _width =
        Values.Option("--width", "PIXELS", "The number of cells across [default: 1000 on the longer side]");
    private readonly Option<string> _bounds = Values.Option(
        "--bounds", "X0,Y0,X1,Y1", "The area to map, in the scene's coordinates [default: the scene's bounds]");

    public GridFlags(Command command, bool isMap = true)
    {
        if (!isMap)
        {
            _cell.Description = "Take a candidate at the centre of each cell of this side: 2m, 5ft, or a number";
            _bounds.Description = "The area of the cells, in the scene's coordinates [default: the scene's bounds]";
            _width.Hidden = true;
        }

        command.Add(_cell);
        command.Add(_width);
        command.Add(_bounds);
    }

    public bool HasSize(Job job) => job.Call.FirstGiven([_cell, _width]) is not null;

    /// <summary>Checks the flags at once, and gives the grid once there is a scene.</summary>
    public Func<Scene, MapGrid> Parse(Job job, bool isPicture)
    {
        var cell = job.Call.Length(_cell);
        var (width, bounds) = (job.Call.Whole(_width, 1, long.MaxValue), job.Call.Rectangle(_bounds));
        if (cell is not null && width is not null)
        {
            throw new UsageException($"{_cell.Name} and {_width.Name} both set the size of a cell; use one of them");
        }

        int maxSide = isPicture ? MapFile.MaxPngSide : MapGrid.MaxSide;
        if (width > maxSide)
        {
            throw TooLarge($"{width:N0} cells wide", maxSide);
        }

        return scene =>
        {
            if (bounds is null)
            {
                WarnOfStrays(job, scene);
            }

            try
            {
                var grid = job.InSceneUnits(cell, _cell.Name) is { } size
                    ? MapGrid.OfCellSize(scene, size, bounds)
                    : MapGrid.Fit(scene, (int?)width, bounds);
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

    /// <summary>Suggests bounds where a few distant walls stretch the grid over empty space.</summary>
    private static void WarnOfStrays(Job job, Scene scene)
    {
        // The box of a sample, less a hundredth of it on each side.
        int step = 1 + (scene.Segments.Length / 10_000), count = scene.Segments.Length / step, few = count / 100;
        if (few == 0)
        {
            return;
        }

        var (xs, ys) = (new double[count], new double[count]);
        for (int i = 0; i < count; i++)
        {
            (xs[i], ys[i]) = scene.Segments[i * step].A;
        }

        Array.Sort(xs);
        Array.Sort(ys);
        var most = new Bounds(xs[few], ys[few], xs[^(few + 1)], ys[^(few + 1)]);
        if (most is { Width: > 0, Height: > 0 }
            && 10 * Math.Max(most.Width, most.Height) < Math.Max(scene.Bounds.Width, scene.Bounds.Height))
        {
            job.Warn(
                "a few distant walls make the grid over 10 times as large as the rest need; for those, add "
                    + $"--bounds {most.MinX},{most.MinY},{most.MaxX},{most.MaxY}");
        }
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
