using System.CommandLine;
using Viscount.Cli.Running;
using Viscount.IO.Rasters;
using Viscount.Scenes;

namespace Viscount.Cli.Options;

/// <summary>--cell, --width and --bounds: where a map's cells are.</summary>
internal sealed class GridFlags
{
    private const int UsualSide = 1_000, MostSide = 250_000, MostPictureSide = 20_000;
    private const double MostCells = 1e10;

    /// <summary>Further than this many cells from zero, doubles no longer space centres evenly.</summary>
    private const double MostSteps = 1e14;

    private readonly Option<string> _cell =
        Values.Option("--cell", "D", "The side of a cell, in the scene's units, or in metres where it is in degrees");
    private readonly Option<string> _width =
        Values.Option("--width", "PIXELS", "The number of cells across [default: 1000 on the longer side]");
    private readonly Option<string> _bounds = Values.Option(
        "--bounds", "X0,Y0,X1,Y1", "The area to map, in the scene's coordinates [default: the scene's bounds]");

    public GridFlags(Command command)
    {
        command.Add(_cell);
        command.Add(_width);
        command.Add(_bounds);
    }

    /// <summary>Checks the flags at once, and gives the grid once there is a scene.</summary>
    public Func<Scene, Grid> Parse(Job job, bool isPicture)
    {
        double? cell = job.Call.Length(_cell);
        var (width, bounds) = (job.Call.Whole(_width, 1, long.MaxValue), job.Call.Rectangle(_bounds));
        if (cell is not null && width is not null)
        {
            throw new UsageException($"{_cell.Name} and {_width.Name} both set the size of a cell; use one of them");
        }

        int mostSide = isPicture ? MostPictureSide : MostSide;
        return width > mostSide ? throw TooLarge($"{width:N0} cells wide", mostSide)
            : scene => cell is { } side
                ? OnLattice(scene, bounds, side, mostSide)
                : Fitted(scene, bounds ?? Around(scene), width, mostSide);
    }

    /// <summary>
    /// The lattice has a corner at 0,0 and takes its scale from the scene, so it is the same for any bounds.
    /// </summary>
    private static Grid OnLattice(Scene scene, Bounds? bounds, double side, int mostSide)
    {
        var (box, scale) = (bounds ?? Around(scene), ScaleOf(scene, scene.Bounds));
        double across = side / scale.X, up = side / scale.Y;

        // Given bounds take the cells whose centres they hold, so tiles that abut share no cell and miss none.
        double Low(double steps) => bounds is null ? Math.Floor(steps) : Math.Ceiling(steps - 0.5);
        double High(double steps) => Math.Ceiling(bounds is null ? steps : steps - 0.5);
        double west = Low(box.MinX / across), north = High(box.MaxY / up), columns = High(box.MaxX / across) - west;
        double rows = north - Low(box.MinY / up);
        Check(box, across, up, columns, rows, mostSide);
        return columns >= 1 && rows >= 1 ? new(default, across, up, (long)west, (long)north, (int)columns, (int)rows)
            : throw new UsageException("--bounds holds no cell's centre; widen it, or use a smaller --cell");
    }

    /// <summary>Fills the bounds exactly, with cells as near to square on the ground as whole rows allow.</summary>
    private static Grid Fitted(Scene scene, Bounds box, long? width, int mostSide)
    {
        var scale = ScaleOf(scene, box);
        double tallness = box.Height * scale.Y / (box.Width * scale.X);
        double columns = width ?? Math.Max(Math.Round(UsualSide / Math.Max(tallness, 1)), 1);
        double rows = width is null && tallness > 1 ? UsualSide : Math.Max(Math.Round(columns * tallness), 1);
        Check(box, box.Width / columns, box.Height / rows, columns, rows, mostSide);
        return new(new(box.MinX, box.MaxY), box.Width / columns, box.Height / rows, 0, 0, (int)columns, (int)rows);
    }

    private static Scale ScaleOf(Scene scene, Bounds box) => Scale.At(scene.Units, new(0, (box.MinY + box.MaxY) / 2));

    /// <summary>The scene's bounds, made square if they have no area.</summary>
    private static Bounds Around(Scene scene)
    {
        var box = scene.Bounds;
        double x = box.Width > 0 ? 0 : box.Height / 2, y = box.Height > 0 ? 0 : box.Width / 2;
        return box.Width > 0 || box.Height > 0 ? new(box.MinX - x, box.MinY - y, box.MaxX + x, box.MaxY + y)
            : throw new LimitException("the scene has no extent to map; add --bounds X0,Y0,X1,Y1");
    }

    private static void Check(Bounds box, double across, double up, double columns, double rows, int mostSide)
    {
        if (columns > mostSide || rows > mostSide || columns * rows > MostCells)
        {
            throw TooLarge($"{columns:G6} by {rows:G6} cells", mostSide);
        }

        if (!(Math.Max(-box.MinX, box.MaxX) / across < MostSteps && Math.Max(-box.MinY, box.MaxY) / up < MostSteps))
        {
            throw new LimitException(
                "the cells are too small for coordinates of this size to tell apart; use a larger --cell or a smaller "
                    + "--width");
        }

        if (Math.Max(Math.Max(-box.MinX, box.MaxX) + across, Math.Max(-box.MinY, box.MaxY) + up) > Point.MaxCoordinate)
        {
            throw new LimitException(
                "the cells reach past the coordinate limit of 1e150; use smaller --bounds or smaller cells");
        }
    }

    private static LimitException TooLarge(string size, int mostSide) => new(
        $"the map would be {size}, past the limit of {mostSide:N0} a "
            + $"side{(mostSide == MostSide ? " and 10 billion in all" : " for a .png")}; use a larger --cell or a "
            + "smaller --width, or make tiles with --bounds");
}
