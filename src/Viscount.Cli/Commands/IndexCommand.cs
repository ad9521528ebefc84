using System.CommandLine;
using System.Diagnostics;
using Viscount.Cli.Options;
using Viscount.Cli.Running;

namespace Viscount.Cli.Commands;

internal sealed class IndexCommand : ToolCommand
{
    private static readonly string[] Kinds = [IndexKinds.Sample, .. IndexKinds.Partitions, IndexKinds.Lookup];

    private readonly Option<string> _kind = Values.Option(
        "--kind",
        string.Join('|', Kinds),
        "What is built: sample and relaxed serve estimate; lookup, vsp and regions serve count and visible");
    private readonly PartitionFlags _partition;
    private readonly SampleFlags _sample;
    private readonly TargetFlags _targets;
    private readonly SceneFlags _scene;

    public IndexCommand()
        : base(
            "index",
            "Build an index file, which holds the scene and stands wherever a scene does",
            [IndexKinds.Extension])
    {
        Add(_kind);
        (_partition, _sample, _targets, _scene) = (new(this), new(this), new(this), new(this, HeightUse.Walls));
        AddCommonOptions();
    }

    private delegate (Action<Stream, IProgress<double>> Write, long Bytes) Build(
        Scene scene, CountBy by, IReadOnlyCollection<int>? targets);

    public override string[] Examples =>
    [
        "viscount index forest.csv --kind sample -o forest.vcx",
        "viscount index town.geojson --kind sample --by object --error 0.1 --layout occluders -o town.vcx",
        "viscount index level.csv --kind lookup --size 50MB -o level.vcx",
        "viscount index room.csv --kind vsp -o room.vcx",
        "viscount index level.csv --kind relaxed --slack 16 --method cutting -o level.vcx",
        "viscount index level.csv --kind regions --targets doors.txt --pieces 8 -o doors.vcx",
    ];

    protected override void Run(Job job)
    {
        string kind = Kinds[
            job.Call.Choice(_kind)
                ?? throw new UsageException($"{Name} needs its kind; add {_kind.Name} {_kind.HelpName}")];
        if (job.OutputPath is null)
        {
            throw new UsageException($"{Name} needs a file to write; add -o FILE{IndexKinds.Extension}");
        }

        CheckFlags(job, kind);
        var (build, by) =
            (kind == IndexKinds.Sample ? ParseSample(job) : ParsePartition(job, kind), _targets.By(job));
        var input = _scene.Open(
            job, kind == IndexKinds.Sample ? null : ($"a {kind} index", "use --kind sample, or count with no index"));
        var targets = _targets.Open(job);
        var output = job.OpenOutput();
        var scene = job.LoadScene(input);
        var listed = TargetFlags.Read(targets, scene, by);
        long start = Stopwatch.GetTimestamp();
        var (write, bytes) = build(scene, by, listed);
        (job.Stats.Build, job.Stats.Bytes) = (Stopwatch.GetElapsedTime(start), bytes);
        write(output, new Reporter<double>(fraction => job.Progress.Show("Writing the index", fraction)));
    }

    private void CheckFlags(Job job, string kind)
    {
        Option[] own = kind == IndexKinds.Sample ? _sample.All
            : kind == IndexKinds.Relaxed ? _partition.OfRelaxed
            : kind == IndexKinds.Lookup ? [_partition.Size]
            : kind == IndexKinds.Regions ? [_sample.Pieces]
            : [];
        if (job.Call.FirstGiven(_partition.All.Concat(_sample.All).Except(own)) is { } stray)
        {
            throw new UsageException(
                $"{stray} does not apply to {_kind.Name} {kind}; leave it out, or build another kind");
        }

        if (kind == IndexKinds.Regions)
        {
            _targets.Require(job, $"a {kind} index");
        }
    }

    private Build ParseSample(Job job)
    {
        var sample = _sample.Parse(job);
        return (scene, by, targets) =>
        {
            var estimator = SampleFlags.Build(job, scene, sample(scene) with { By = by, Targets = targets });
            return (estimator.WriteTo, estimator.Bytes);
        };
    }

    private Build ParsePartition(Job job, string kind)
    {
        var build = _partition.Parse(job, kind, _sample.ParsePieces(job));
        return (scene, by, targets) =>
        {
            job.Progress.Show("Building the partition");
            var partition = build(scene, new() { By = by, Targets = targets, MemoryLimit = job.MemoryLimit });
            return (partition.WriteTo, partition.Bytes);
        };
    }
}
