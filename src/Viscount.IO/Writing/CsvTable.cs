using System.Buffers;
using System.Globalization;

namespace Viscount.IO.Writing;

/// <summary>A table as CSV with a header, in which no text can become a spreadsheet's formula.</summary>
internal sealed class CsvTable : TableWriter
{
    // Semicolons and tabs too: some spreadsheets split at them, and would start a new cell there.
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\"\r\n;\t");

    private readonly int _width;
    private int _column;

    public CsvTable(Stream stream, string[] columns)
        : base(stream)
    {
        _width = columns.Length;
        Array.ForEach(columns, Cell);
        EndRow([]);
    }

    public override bool HasGeometry => false;

    public override void Cell(string value)
    {
        StartCell();
        if (Output.TryWriteWord(value))
        {
            return;
        }

        string text = IsFormula(value) ? $"'{value}" : value;
        bool quoted = text.AsSpan().ContainsAny(NeedQuotes);
        Output.Write(quoted ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text);
    }

    public override void EndRow(Point point) => EndRow([]);

    public override void EndRow(ReadOnlySpan<Segment> segments)
    {
        for (int i = 0; _column < _width; i++)
        {
            Cell(i < Carried.Count ? Carried[i].Text ?? "" : "");
        }

        Output.Write('\n');
        _column = 0;
    }

    public override void EndRowWithPolygons(IReadOnlyList<IReadOnlyList<IReadOnlyList<Point>>> polygons) =>
        EndRow([]);

    private protected override bool StartCell()
    {
        if (_column++ > 0)
        {
            Output.Write(',');
        }

        return true;
    }

    private static bool IsFormula(string text) =>
        (text is ['\t' or '\r' or '\n', ..] || text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..])
        && !(text is ['-', ..]
            && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            && double.IsFinite(number));
}
