using System.CommandLine;
using Viscount.Cli.Running;

namespace Viscount.Cli.Options;

/// <summary>The options of a relaxed partition, and the building of a partition of any kind.</summary>
internal sealed class PartitionFlags
{
    private readonly Option<string> _slack =
        Values.Option("--slack", "K", "For relaxed: the most by which the counts in one cell differ");
    private readonly Option<string> _method = Values.Option(
        "--method",
        Values.Names<Relaxation>(),
        "For relaxed: coarsen the exact partition, or never build it [default: bands]");

    public PartitionFlags(Command command)
    {
        command.Add(_slack);
        command.Add(_method);
    }

    public Option[] All => [_slack, _method];

    /// <summary>Checks the flags at once, and gives the way to build once there is a scene.</summary>
    public Func<Scene, PartitionOptions, Partition> Parse(Job job, string kind, int pieces)
    {
        if (kind == IndexKinds.Relaxed)
        {
            int slack = (int?)job.Call.Whole(_slack, 0, int.MaxValue)
                ?? throw new UsageException($"a {kind} index needs its slack; add {_slack.Name} {_slack.HelpName}");
            var method = job.Call.Member<Relaxation>(_method) ?? Relaxation.Bands;
            return (scene, options) => RelaxedPartition.Build(scene, slack, method, options);
        }

        return kind == IndexKinds.Vsp
            ? (scene, options) => ExactPartition.Build(scene, options)
            : (scene, options) => TargetRegions.Build(scene, pieces, options);
    }
}
