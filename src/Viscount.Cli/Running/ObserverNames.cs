using Viscount.IO;

namespace Viscount.Cli.Running;

/// <summary>Finds observers' names among their other columns.</summary>
/// <param name="feed">The observers. Nothing is read until a name is asked for.</param>
/// <param name="option">The option that names the column, for messages.</param>
/// <param name="column">The column that the user named, or null for a usual one.</param>
internal sealed class ObserverNames(ObserverFeed feed, string option, string? column)
{
    private static readonly string[] Usual = ["name", "label", "id"];

    private readonly Lazy<int> _column = new(() => Find(feed.Columns, option, column));

    // Observers at a step all carry the name of their line.
    private string? _last;

    /// <summary>An observer's name, or null if it has none, or is further along a line of that name.</summary>
    public string? Of(IReadOnlyList<FeatureField> carried)
    {
        string? name = _column.Value >= 0 && _column.Value < carried.Count ? carried[_column.Value].Text : null;
        bool isShown = !string.IsNullOrWhiteSpace(name) && (name != _last || !feed.Columns.Contains("distance"));
        _last = name;
        return isShown ? name : null;
    }

    public IEnumerable<string?> Of(ObserverChunk chunk) =>
        Enumerable.Range(0, chunk.Count).Select(chunk.Carried).Select(Of);

    private static int Find(IReadOnlyList<string> columns, string option, string? column)
    {
        List<string> all = [.. columns];
        int Position(string wanted) => all.IndexOf(wanted) is >= 0 and int exact
            ? exact
            : all.FindIndex(name => name.Equals(wanted, StringComparison.OrdinalIgnoreCase));
        return column is null ? Usual.Select(Position).FirstOrDefault(position => position >= 0, -1)
            : Position(column) is >= 0 and int found ? found
            : throw new UsageException(
                $"{option} cannot be \"{column}\"; the observers have "
                    + (all.Count == 0 ? "no other columns" : $"the columns {string.Join(", ", all.Take(20))}"));
    }
}
