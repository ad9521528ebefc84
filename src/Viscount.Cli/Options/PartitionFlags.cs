using System.CommandLine;
using Viscount.Cli.Running;

namespace Viscount.Cli.Options;

/// <summary>The options of relaxed and lookup indexes, and the building of a partition of any kind.</summary>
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
        command.Add(Size);
    }

    public Option<string> Size { get; } = Values.Option(
        "--size", "SIZE",
        "For lookup: the most that the file may take; more is quicker [default: 16kB a segment, up to 500MB]");

    public Option[] OfRelaxed => [_slack, _method];

    public Option[] All => [.. OfRelaxed, Size];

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

        if (kind == IndexKinds.Lookup)
        {
            long? size = job.Call.Size(Size);
            return (scene, options) => BuildLookup(job, scene, options with { MaxFileBytes = size });
        }

        return kind == IndexKinds.Vsp
            ? (scene, options) => ExactPartition.Build(scene, options)
            : (scene, options) => TargetRegions.Build(scene, pieces, options);
    }

    private static LookupPartition BuildLookup(Job job, Scene scene, PartitionOptions options)
    {
        var progress = new Reporter<double>(fraction => job.Progress.Show("Building the index", fraction));
        var index = LookupPartition.Build(scene, options with { Threads = job.Threads, Progress = progress });
        if (index.Coverage < 0.99 && !scene.Segments.IsEmpty)
        {
            job.Note(
                $"at this size the index covers {Math.Floor(100 * index.Coverage)}% of the scene's bounds; an exact "
                    + $"engine answers in the rest");
        }

        return index;
    }
}
