using Viscount.IO;

namespace Viscount.Native;

/// <summary>The cells of a map, and which of them are kept.</summary>
internal sealed class Grid(MapGrid cells, MapMask? mask, List<string> warnings) : IHasFields
{
    private Point[]? _centres;

    private enum Masked
    {
        Inside = 1,
        Outside,
    }

    public static Grid Of(ulong handle) => Handles.Get<Grid>(handle, "a grid");

    public static Grid Of(Visibility visibility, Options options, CancellationToken cancellation)
    {
        var (scene, side) = (visibility.Scene, options.Length("cell").In(visibility.Scene));
        var (columns, bounds, centre) =
            (options.Number<int>("width"), options.Box("bounds"), options.Points("align", 1)?[0]);
        var (masked, seed) = (options.Choice<Masked>("mask"), options.Points("fill", 1)?[0]);
        options.RefuseTheRest();
        var (grid, kept) = (Lay(scene, columns, side, bounds, centre), MaskOf(scene, (int?)masked ?? 0));
        List<string> said = [];
        if (seed is not null)
        {
            kept = MapMask.KeepFill(visibility, grid, seed.Value, kept, cancellation);
            new Cautions(scene, new() { Warning = said.Add, OptionStyle = OptionStyle.Keywords }).CheckFill(kept);
        }

        return new(grid, kept, said);
    }

    public static MapGrid Lay(Scene scene, int? columns, double? side, Bounds? bounds, Point? centre) =>
        (columns, side, centre) switch
        {
            (_, null, null) => MapGrid.Fit(scene, columns, bounds),
            (null, { } size, null) => MapGrid.OfCellSize(scene, size, bounds),
            (null, { } size, { } at) => MapGrid.AlignedTo(scene, size, at, bounds),
            (_, null, _) => throw new ArgumentException("A grid can be aligned only if the size of a cell is given."),
            _ => throw new ArgumentException("Give the columns or the size of a cell, not both."),
        };

    /// <summary>The mask of one of the header's constants.</summary>
    public static MapMask? MaskOf(Scene scene, int keep) =>
        keep == 0 ? null : keep == (int)Masked.Inside ? MapMask.KeepOutside(scene) : MapMask.KeepInside(scene);

    public static unsafe void Compute(GridMap map, double* values, long capacity, CLimits limits)
    {
        Caller.RequireRoom(values, capacity, map.Grid.CellCount);
        map.Compute((row, found) =>
            found.CopyTo(new(values + ((long)row * found.Length), found.Length)), limits.Batch, limits.Token);
    }

    public TargetPoints Floor(Scene scene, double height) =>
        TargetPoints.OfFloor(scene, cells, mask, double.IsNaN(height) ? null : height);

    public GridMap Map(MapMeasure measure) => new(cells, measure) { Mask = mask };

    public bool Write(Field field, FieldWriter writer) => field switch
    {
        Field.Shape => writer.Span<long>(cells.Rows, cells.Columns),
        Field.Placement => writer.Span(cells.Left, cells.Top, cells.CellWidth, cells.CellHeight),
        Field.Xs => writer.Each(Enumerable.Range(0, cells.Columns).Select(cells.X)),
        Field.Ys => writer.Each(Enumerable.Range(0, cells.Rows).Select(cells.Y)),
        Field.Warnings => writer.Text(warnings),
        Field.Centres => writer.Span<Point>(_centres ??= Cover.Candidates(cells, mask)),
        _ => false,
    };
}
