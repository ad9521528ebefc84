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

    /// <summary>Prints the table, unless it has no rows.</summary>
    public void Print()
    {
        if (_rows.Count == 0)
        {
            return;
        }

        int[] widths =
            [.. columns.Select((name, i) => _rows.Max(row => Math.Max(row[i].Length, Math.Max(name.Length, 3))))];
        string[] rule = [.. widths.Select((width, i) => new string('-', width - 1) + (i == 0 ? '-' : ':'))];
        Console.WriteLine($"\n### {title}\n\n{method}\n");
        foreach (string[] row in _rows.Prepend(rule).Prepend(columns))
        {
            Console.WriteLine(
                $"| {string.Join(" | ", row.Select((cell, i) => i == 0 ? cell.PadRight(widths[i]) : cell.PadLeft(widths[i])))} |");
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
