namespace Viscount;

// Points that are the cells of a grid.
public sealed partial class TargetPoints
{
    private MapGrid? _grid;

    /// <summary>
    /// The grid whose cells they are the centres of, if they were made by <see cref="OfFloor"/>; else null.
    /// </summary>
    public MapGrid? Grid => _isReplaced ? null : _grid;

    /// <summary>The centres of a grid's cells, row by row from the north, each from the west.</summary>
    /// <param name="scene">The scene.</param>
    /// <param name="grid">The cells.</param>
    /// <param name="mask">Which cells are taken, or null for all.</param>
    /// <param name="height">The height of every point, or null for the ground.</param>
    /// <inheritdoc cref="Cover.Candidates" path="/exception"/>
    public static TargetPoints OfFloor(Scene scene, MapGrid grid, MapMask? mask = null, double? height = null) =>
        new(scene, Cover.Candidates(grid, mask), [height ?? double.NaN]) { _grid = grid };
}
