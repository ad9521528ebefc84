using Viscount.Cli.Running;

namespace Viscount.Cli.Commands;

internal sealed class CountCommand() : QueryCommand("count", "Count what each observer sees, as x,y,count,ratio")
{
    public override string[] Examples =>
    [
        "viscount count town.geojson --at 7.4246,43.7384 --by object",
        "viscount count walls.csv --at 0,0 --at -3.5,2",
        "viscount count level.csv --observers guards.csv --points players.csv",
        "viscount count town.geojson --observers stops.csv --range 100 --bearing 90 --fov 120",
        "viscount count town.geojson --observers stops.csv -o counts.geojson",
        "viscount count town.geojson --observers stops.csv --by object --id name --targets landmarks.txt",
    ];

    protected override void Answer(Job job, Visibility visibility, Batches batches, Stream output)
    {
        var table = batches.NewTable(output, "x", "y", "count", "ratio");
        double targets = Math.Max(visibility.TargetCount, 1);
        batches.Run(Batches.LargestChunk, table, visibility.CountAll, (_, observer, count) =>
        {
            table.Cell(observer.X);
            table.Cell(observer.Y);
            table.Cell(count);
            table.Cell(count / targets);
            table.EndRow(observer);
        });
    }
}
