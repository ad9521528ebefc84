namespace Viscount.Bench;

/// <summary>A Markdown table under a heading and a note on its method.</summary>
internal sealed class Table(string title, string method, params string[] columns)
{
    private readonly List<string[]> _rows = [];

    /// <summary>
    /// Adds a row. Null is a blank cell, and a double is rounded to three figures or to a whole number.
    /// </summary>
    public void Add(params object?[] cells)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(cells.Length, columns.Length);
        _rows.Add([.. cells.Select(Format)]);
    }

    /// <summary>Prints the table without its blank columns, or nothing if it has no rows.</summary>
    public void Print()
    {
        if (_rows.Count == 0)
        {
            return;
        }

        string[][] rows = [columns, .. _rows];
        int[] filled = [.. Enumerable.Range(0, columns.Length).Where(i => _rows.Any(row => row[i].Length > 0))];
        rows = [.. rows.Select(row => Array.ConvertAll(filled, i => row[i]))];
        int[] widths = [.. rows[0].Select((_, i) => Math.Max(rows.Max(row => row[i].Length), 3))];
        string[] rule = [.. widths.Select((width, i) => new string('-', width - 1) + (i == 0 ? '-' : ':'))];
        Console.WriteLine($"\n### {title}\n\n{method}\n");
        foreach (string[] row in rows[1..].Prepend(rule).Prepend(rows[0]))
        {
            var padded = row.Select((cell, i) => i == 0 ? cell.PadRight(widths[i]) : cell.PadLeft(widths[i]));
            Console.WriteLine($"| {string.Join(" | ", padded)} |");
        }
    }

    private static string Format(object? cell) => cell switch
    {
        int or long or double and >= 100 => $"{cell:N0}",
        double and >= 10 => $"{cell:F1}",
        double and >= 1 => $"{cell:F2}",
        double => $"{cell:G3}",
        _ => $"{cell}",
    };
}
