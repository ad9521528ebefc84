namespace Viscount.Bench.Paper;

/// <summary>What each experiment is given: its limits, and a folder to write in.</summary>
internal sealed record Study(Plan Plan, string Folder)
{
    public RowFile Rows(string name, params string[] columns) => new(Path.Combine(Folder, $"{name}.csv"), columns);

    public void Save(string name, LogPlot plot) => File.WriteAllText(Path.Combine(Folder, $"{name}.svg"), plot.ToSvg());
}
