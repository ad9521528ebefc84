using Viscount.IO.Features;

namespace Viscount.IO.Writing;

/// <summary>
/// Writes rows of named values. A row is its cells in the columns' order, then one call of an End method.
/// </summary>
internal abstract class Table(TextOutput output)
{
    /// <summary>Whether the geometry given to the End methods is written.</summary>
    public abstract bool HasGeometry { get; }

    /// <summary>
    /// What fills the columns that a row's own cells leave, until it is set again. Missing values are blank.
    /// </summary>
    public Field[] Carried { get; set; } = [];

    protected TextOutput Output { get; } = output;

    /// <summary>A table whose geometry is in a scene's coordinate system.</summary>
    public static Table Create(TextOutput output, FileFormat format, Scene? scene, string[] columns) => format switch
    {
        FileFormat.Csv => new CsvTable(output, columns),
        FileFormat.GeoJson => new GeoJsonTable(output, columns, scene),
        _ => throw new ArgumentOutOfRangeException(nameof(format), "The format cannot hold a table."),
    };

    public void Cell(long value)
    {
        StartCell();
        Output.Write(value);
    }

    public void Cell(double value)
    {
        StartCell();
        Output.Write(value);
    }

    public abstract void Cell(string value);

    public abstract void EndRow(Point point);

    public abstract void EndRow(ReadOnlySpan<Segment> segments);

    /// <summary>Passes on the rows so far.</summary>
    public void Flush() => Output.Flush();

    /// <summary>Ends the table and flushes it.</summary>
    public virtual void Finish() => Flush();

    protected abstract void StartCell();
}
