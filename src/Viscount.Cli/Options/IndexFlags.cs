using System.CommandLine;
using Viscount.Cli.Running;

namespace Viscount.Cli.Options;

/// <summary>--kind, and the options that each kind of index takes.</summary>
internal sealed class IndexFlags
{
    private readonly Option<string> _kind = Values.Option(
        "--kind",
        string.Join('|', IndexOptions.Kinds),
        "What is built: sample and relaxed serve estimate; lookup, vsp and regions serve count and visible");

    private readonly Option<string> _slack =
        Values.Option("--slack", "K", "For relaxed: the most by which the counts in one cell differ");

    private readonly Option<string> _method = Values.Option(
        "--method",
        Values.Names<Relaxation>(),
        "For relaxed: coarsen the exact partition, or never build it [default: bands]");

    private readonly Option<string> _size = Values.Option(
        "--size", "SIZE",
        "For lookup: the most that the file may take; more is quicker [default: 16kB a segment, up to 500MB]");

    private readonly SampleFlags _sample;

    public IndexFlags(Command command)
    {
        Array.ForEach([_kind, _slack, _method, _size], command.Add);
        _sample = new(command);
    }

    /// <summary>Puts a new index behind the job's visibility, behind a progress bar.</summary>
    public static Visibility Build(Job job, IndexOptions options)
    {
        job.Progress.Show("Building the index");
        var progress = new Reporter<double>(share => job.Progress.Show("Building the index", share));
        return job.Visibility = job.Visibility!.BuildIndex(options with { Threads = job.Threads, Progress = progress });
    }

    public string Kind(Job job) => IndexOptions.Kinds[
        job.Call.Choice(_kind) ?? throw new UsageException($"index needs its kind; add {_kind.Name} {_kind.HelpName}")];

    /// <summary>Checks the flags at once, and gives the options once there is a scene.</summary>
    public Func<Scene, IndexOptions> Parse(Job job)
    {
        string kind = Kind(job);
        Option[] own = kind switch
        {
            "sample" => _sample.All,
            "relaxed" => [_slack, _method],
            "lookup" => [_size],
            "regions" => [_sample.Pieces],
            _ => [],
        };
        if (job.Call.FirstGiven(((Option[])[_slack, _method, _size, .. _sample.All]).Except(own)) is { } stray)
        {
            throw new UsageException(
                $"{stray} does not apply to {_kind.Name} {kind}; leave it out, or build another kind");
        }

        var options = new IndexOptions
        {
            Kind = kind,
            Slack = (int?)job.Call.Whole(_slack, 0, int.MaxValue),
            Method = job.Call.Member<Relaxation>(_method) ?? Relaxation.Bands,
            MaxFileBytes = job.Call.Size(_size),
        };
        job.Ask(options.Traits, $"a {kind} index");
        var sample = _sample.Parse(job);
        return kind == "relaxed" && options.Slack is null
            ? throw new UsageException($"a {kind} index needs its slack; add {_slack.Name} {_slack.HelpName}")
            : scene => options with { Sample = sample(scene) };
    }
}
