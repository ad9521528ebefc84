using Viscount.Cli.Running;

namespace Viscount.Cli.Commands;

internal sealed class ExposureCommand() : QueryCommand(
    "exposure",
    "Count the observers who see each target, as segment,object,observers,share or object,observers,share")
{
    public override string[] Examples =>
    [
        "viscount exposure walls.csv --observers visitors.csv",
        "viscount exposure town.geojson --observers stops.csv --by object --range 200m -o exposure.geojson",
    ];

    protected override void Answer(Job job, Counter counter, Batches batches, Stream output)
    {
        var exposure = counter.Expose(batches);
        var rows = new TargetRows(job, output, counter.Scene, counter.By, "observers", "share");
        double observers = Math.Max(exposure.ObserverCount, 1);
        for (int i = 0; i < exposure.Targets.Count; i++)
        {
            rows.Start(exposure.Targets[i]);
            rows.Table.Cell(exposure.Counts[i]);
            rows.Table.Cell(exposure.Counts[i] / observers);
            rows.End(exposure.Targets[i]);
        }

        rows.Table.Finish();
    }
}
