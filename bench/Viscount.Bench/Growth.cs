namespace Viscount.Bench;

/// <summary>A table of what a tenfold step in the number of segments costs.</summary>
internal sealed class Growth(string title)
{
    private const double MostGrowth = 15;

    private readonly Table _table = new(
        title, "Times as multiples of those with a tenth of the segments.", "scene", "build", "target", "verdict",
        "query", "target", "verdict");

    /// <summary>
    /// Adds a row, unless the smaller scene was not measured. The build's cells are blank if that run built nothing.
    /// </summary>
    public void Add(string name, Stats? before, Stats? after, bool queryHasTarget = true)
    {
        if (before is not null)
        {
            object?[] build = before.BuildS > 0
                ? Target.AtMost(after?.BuildS / before.BuildS, MostGrowth)
                : Target.AtMost(null, null);
            double? queryGrowth = after?.MicrosecondsAQuery / before.MicrosecondsAQuery;
            _table.Add([name, .. build, .. Target.AtMost(queryGrowth, queryHasTarget ? MostGrowth : null)]);
        }
    }

    public void Print() => _table.Print();
}
