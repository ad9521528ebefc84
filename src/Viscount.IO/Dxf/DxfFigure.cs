namespace Viscount.IO.Dxf;

/// <summary>
/// What an entity draws. Curves stay curves until they are traced, so that a drawing can be sized before it is
/// expanded.
/// </summary>
internal abstract record DxfFigure;

/// <summary>An entity that is not read, and what the warning calls it.</summary>
internal sealed record DxfOmitted(string Kind) : DxfFigure;

/// <summary>A damaged SPLINE or HATCH, which is an error only if it is chosen for reading.</summary>
internal sealed record DxfDamaged(InputException Error) : DxfFigure;

/// <summary>A POINT.</summary>
internal sealed record DxfPoint(DxfVector At) : DxfFigure;

/// <summary>An INSERT: a grid of copies of a block. The grid turns with the block, but is not scaled with it.</summary>
internal sealed record DxfInsert(
    string Block, DxfAxes Axes, DxfVector At, DxfVector Scale, DxfVector Direction, int Columns, int Rows,
    DxfVector Spacing) : DxfFigure
{
    /// <summary>The handle of the INSERT's dictionary, which leads to its clipping boundary if it has one.</summary>
    public string? Dictionary { get; init; }

    public long Copies => (long)Columns * Rows;

    /// <summary>Where a point, measured from the block's base point, lies in one copy.</summary>
    public DxfVector Place(DxfVector offset, int copy)
    {
        var (row, column) = Math.DivRem(copy, Columns);
        var scaled = new DxfVector(
            (offset.X * Scale.X) + (column * Spacing.X), (offset.Y * Scale.Y) + (row * Spacing.Y), offset.Z * Scale.Z);
        return Axes.ToWorld(At + scaled.Turned(Direction));
    }
}
