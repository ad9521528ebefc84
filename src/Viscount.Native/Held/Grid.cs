namespace Viscount.Native;

/// <summary>The cells of a map, and which of them are kept.</summary>
internal sealed class Grid(MapGrid cells, MapMask? mask) : IHasFields
{
    private Point[]? _centres;

    public GridMap Map(MapMeasure measure) => new(cells, measure) { Mask = mask };

    public bool Write(Field field, FieldWriter writer) => field switch
    {
        Field.Shape => writer.Span<long>(cells.Rows, cells.Columns),
        Field.Placement => writer.Span(cells.Left, cells.Top, cells.CellWidth, cells.CellHeight),
        Field.Xs => writer.Each(Enumerable.Range(0, cells.Columns).Select(cells.X)),
        Field.Ys => writer.Each(Enumerable.Range(0, cells.Rows).Select(cells.Y)),
        Field.Centres => writer.Span<Point>(_centres ??= Cover.Candidates(cells, mask)),
        _ => false,
    };
}
