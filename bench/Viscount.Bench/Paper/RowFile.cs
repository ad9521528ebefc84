namespace Viscount.Bench.Paper;

/// <summary>
/// A CSV file that is written row by row, so that a stopped run keeps what it has measured. Each row is also printed,
/// to show progress.
/// </summary>
internal sealed class RowFile
{
    private readonly string _path;
    private readonly int _width;

    public RowFile(string path, string[] columns)
    {
        (_path, _width) = (path, columns.Length);
        File.Delete(path);
        Add(columns);
    }

    /// <summary>Adds a row of numbers, and of words that need no quotes. Null is a blank cell.</summary>
    public void Add(params object?[] cells)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(cells.Length, _width);
        string row = string.Join(',', cells.Select(cell => cell is double ? $"{cell:G7}" : $"{cell}"));
        File.AppendAllText(_path, $"{row}\n");
        Console.Error.WriteLine($"{Path.GetFileName(_path)}: {row}");
    }
}
