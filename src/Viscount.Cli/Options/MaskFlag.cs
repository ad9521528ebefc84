using System.CommandLine;
using Viscount.Cli.Running;

namespace Viscount.Cli.Options;

/// <summary>--mask and --fill: which cells of a grid are left out.</summary>
internal sealed class MaskFlag
{
    private readonly Option<string> _mask =
        Values.Option("--mask", "inside|outside", "Leave out the cells inside buildings, or those outside a level");
    private readonly Option<string> _fill =
        Values.Option("--fill", "X,Y", "Keep only the cells that can be walked to from this point");

    public MaskFlag(Command command) => Array.ForEach(All, command.Add);

    public Option[] All => [_mask, _fill];

    /// <summary>Checks the flags at once, and gives a grid's mask, if any, once the job has its visibility.</summary>
    public Func<MapGrid, MapMask?> Parse(Job job)
    {
        int? masked = job.Call.Choice(_mask);
        Point? seed = job.Call.GetValue(_fill) is { } text ? Values.Point(_fill, text) : null;
        return grid =>
        {
            var mask = masked is null ? null : NewMask(job, job.Scene!, keepsInside: masked == 1);
            return seed is null ? mask : Fill(job, grid, seed.Value, mask);
        };
    }

    /// <summary>Refuses a grid whose centres are too many to hold.</summary>
    public static MapGrid Held(MapGrid grid, string things, string option) => grid.CellCount <= Cover.MaxCandidates
        ? grid
        : throw new LimitException(
            $"the grid has {grid.CellCount:N0} cells, past the limit of {Cover.MaxCandidates:N0} {things}; "
                + $"use a larger {option} or smaller --bounds");

    private MapMask Fill(Job job, MapGrid grid, Point seed, MapMask? within)
    {
        job.Progress.Show("Filling");
        try
        {
            var fill = MapMask.KeepFill(job.Visibility!, grid, seed, within);
            job.Cautions.CheckFill(fill);
            return fill;
        }
        catch (ArgumentOutOfRangeException e)
        {
            throw e.ParamName == nameof(seed)
                ? new UsageException(
                    $"{_fill.Name} {seed.X},{seed.Y} is outside the grid, which spans {grid.Left:G9},"
                        + $"{grid.Top - (grid.Rows * grid.CellHeight):G9} to "
                        + $"{grid.Left + (grid.Columns * grid.CellWidth):G9},{grid.Top:G9}; "
                        + "give a point on the floor")
                : new LimitException(
                    $"a fill's grid holds at most {MapMask.MaxFillCells:N0} cells; use larger cells or smaller "
                        + "--bounds");
        }
    }

    private static MapMask NewMask(Job job, Scene scene, bool keepsInside)
    {
        job.Progress.Show("Finding rings");
        var mask = keepsInside ? MapMask.KeepInside(scene) : MapMask.KeepOutside(scene);
        if (!mask.HasRings)
        {
            job.Warn(
                "the scene has no closed ring, so --mask finds every cell outside; close small gaps with --snap D");
        }

        return mask;
    }
}
