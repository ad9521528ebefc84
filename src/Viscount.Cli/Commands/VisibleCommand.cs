using System.CommandLine;
using Viscount.Cli.Running;

namespace Viscount.Cli.Commands;

internal sealed class VisibleCommand : QueryCommand
{
    /// <summary>Enough observers to share their work, and few enough that their lists seldom overflow.</summary>
    private const int ChunkSize = 1 << 16;

    private readonly Option<bool> _angles;

    public VisibleCommand()
        : this(new("--angles")
        {
            Description = "Add the column degrees: the angle that each takes up in the view",
            Arity = ArgumentArity.Zero,
        })
    {
    }

    private VisibleCommand(Option<bool> angles)
        : base("visible", "List what each observer sees, as observer,segment,object, observer,object or observer,point",
            own: angles) =>
        _angles = angles;

    public override string[] Examples =>
    [
        "viscount visible walls.csv --at 2,3",
        "viscount visible town.geojson --observers stops.csv --by object --id name --range 100 --angles",
        "viscount visible town.geojson --at 7.4246,43.7384 -o facades.geojson",
    ];

    protected override void Ask(Job job) =>
        job.Ask(job.Call.GetValue(_angles) ? Traits.Isovist : Traits.None, _angles.Name);

    protected override void Answer(Job job, Visibility visibility, Batches batches, Stream output)
    {
        var (scene, by) = (visibility.Scene, visibility.By);
        bool angles = job.Call.GetValue(_angles);
        string[] columns = ["observer", .. TargetRows.Columns(by)];
        var table = batches.NewTable(output, angles ? [.. columns, "degrees"] : columns);
        var rows = new TargetRows(table, visibility);
        void Row(long observer, int target, double? degrees)
        {
            table.Cell(observer);
            rows.Start(target);
            if (degrees is { } angle)
            {
                table.Cell(angle);
            }

            rows.End(target);
        }

        if (angles)
        {
            job.NoteUnused("--angles");

            batches.Run(IsovistCommand.ChunkSize(job, scene), table, visibility.IsovistAll, (observer, _, view) =>
            {
                for (int i = 0; i < view.Targets.Count; i++)
                {
                    Row(observer, view.Targets[i], view.Degrees[i]);
                }
            });
            return;
        }

        batches.LargestAnswer = sizeof(int) * (visibility.TargetCount + 8L);
        batches.Run(ChunkSize, table, visibility.VisibleAll, (observer, _, targets) =>
        {
            foreach (int target in targets)
            {
                Row(observer, target, null);
            }
        });
    }
}
