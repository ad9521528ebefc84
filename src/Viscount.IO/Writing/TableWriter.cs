using Viscount.IO.Features;
using Viscount.IO.Writing;

namespace Viscount.IO;

/// <summary>Writes rows of named values, each with a geometry, as CSV, GeoJSON or WKT.</summary>
/// <remarks>
/// A row is its cells in the order of the columns, at least one unless the format is WKT, and then one call that ends
/// it. CSV holds only the cells, and no text in it can become a spreadsheet's formula. WKT holds only the geometry.
/// Numbers take the shortest form that reads back the same, in every locale. Not thread-safe.
/// </remarks>
public abstract class TableWriter
{
    private protected TableWriter(Stream stream) => Output = new(stream);

    /// <summary>Whether the format holds the rows' geometry.</summary>
    public abstract bool HasGeometry { get; }

    /// <summary>
    /// The values for the columns after a row's own cells, until this is set again. Columns past these are blank.
    /// </summary>
    public IReadOnlyList<FeatureField> Carried { get; set; } = [];

    private protected TextOutput Output { get; }

    /// <summary>Starts a table. It is complete only after <see cref="Finish"/>.</summary>
    /// <param name="stream">Where UTF-8 is written. It is left open.</param>
    /// <param name="format">CSV, GeoJSON or WKT.</param>
    /// <param name="scene">The scene whose coordinate system the geometry is in, or null.</param>
    /// <param name="columns">The names. One that repeats an earlier one, in any case, gets a suffix such as _2.</param>
    /// <exception cref="ArgumentOutOfRangeException">The format is one that is only read.</exception>
    public static TableWriter Create(Stream stream, FileFormat format, Scene? scene, IEnumerable<string> columns)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(columns);
        string[] names = ColumnNames.Distinct([.. columns]);
        return format switch
        {
            FileFormat.Csv => new CsvTable(stream, names),
            FileFormat.GeoJson => new GeoJsonTable(stream, names, scene),
            FileFormat.Wkt => new WktTable(stream),
            _ => throw new ArgumentOutOfRangeException(nameof(format), format, "Only CSV, GeoJSON or WKT is written."),
        };
    }

    /// <summary>Adds a whole number to the row.</summary>
    public void Cell(long value)
    {
        if (StartCell())
        {
            Output.Write(value);
        }
    }

    /// <summary>Adds a finite number to the row, or for NaN a blank.</summary>
    public void Cell(double value)
    {
        if (!StartCell())
        {
            return;
        }

        if (!double.IsNaN(value))
        {
            Output.Write(value);
        }
        else if (this is GeoJsonTable)
        {
            Output.Write("null"u8);
        }
    }

    /// <summary>Adds true or false to the row.</summary>
    public void Cell(bool value)
    {
        if (StartCell())
        {
            Output.Write(value ? "true"u8 : "false"u8);
        }
    }

    /// <summary>Adds text to the row.</summary>
    public abstract void Cell(string value);

    /// <summary>Ends a row with a point.</summary>
    public abstract void EndRow(Point point);

    /// <summary>Ends a row with segments. Those that follow on from each other are joined into lines.</summary>
    public abstract void EndRow(ReadOnlySpan<Segment> segments);

    /// <summary>Ends a row with one polygon, several, or none.</summary>
    /// <param name="polygons">For each, its outer ring and then its holes. No ring repeats its first corner.</param>
    /// <exception cref="NotSupportedException">The format is WKT.</exception>
    public abstract void EndRowWithPolygons(IReadOnlyList<IReadOnlyList<IReadOnlyList<Point>>> polygons);

    /// <summary>Writes the rows so far to the stream, and flushes it.</summary>
    public void Flush() => Output.Flush();

    /// <summary>Ends the table and flushes it.</summary>
    public virtual void Finish() => Flush();

    /// <summary>Writes what comes before a cell's value. False if the format holds no cells.</summary>
    private protected abstract bool StartCell();
}
