namespace Viscount.Bench;

/// <summary>A table of what a tenfold step in the number of segments costs.</summary>
internal sealed class Growth(string title)
{
    private const double Most = 15;

    private readonly Table _table = new(
        title, "Times as multiples of those with a tenth of the segments.", "scene", "build", "target", "verdict",
        "query", "target", "verdict");

    /// <summary>
    /// Adds a step, unless its start was not measured. Building has no growth if the smaller run built nothing.
    /// </summary>
    public void Add(string name, Stats? before, Stats? after, bool queryHasTarget = true)
    {
        if (before is not null)
        {
            object?[] build = before.BuildS > 0
                ? Target.AtMost(after?.BuildS / before.BuildS, Most)
                : Target.AtMost(null, null);
            _table.Add([
                name,
                .. build,
                .. Target.AtMost(after?.MicrosecondsAQuery / before.MicrosecondsAQuery, queryHasTarget ? Most : null),
            ]);
        }
    }

    public void Print() => _table.Print();
}
