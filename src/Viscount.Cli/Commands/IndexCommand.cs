using System.Diagnostics;
using Viscount.Cli.Options;
using Viscount.Cli.Running;

namespace Viscount.Cli.Commands;

internal sealed class IndexCommand : ToolCommand
{
    private readonly IndexFlags _index;
    private readonly TargetFlags _targets;
    private readonly SceneFlags _scene;

    public IndexCommand()
        : base(
            "index",
            "Build an index file, which holds the scene and stands wherever a scene does",
            [".vcx"])
    {
        (_index, _targets, _scene) = (new(this), new(this), new(this, HeightUse.Walls));
        AddCommonOptions();
    }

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
        string kind = _index.Kind(job);
        if (job.OutputPath is null)
        {
            throw new UsageException($"{Name} needs a file to write; add -o FILE.vcx");
        }

        var (options, by) = (_index.Parse(job), _targets.By(job));
        if (kind == "regions")
        {
            _targets.Require(job, $"a {kind} index");
        }

        var (input, targets, output) = (_scene.Open(job), _targets.Open(job), job.OpenOutput());
        var scene = job.LoadScene(input);
        job.Open(new VisibilityOptions { By = by, Targets = TargetFlags.Read(targets, scene, by) });

        long start = Stopwatch.GetTimestamp();
        var index = IndexFlags.Build(job, options(scene));
        (job.Stats.Build, job.Stats.Bytes) = (Stopwatch.GetElapsedTime(start), index.Bytes);
        if (index.Partition is LookupPartition { Coverage: < 0.99 and var share } && !scene.Segments.IsEmpty)
        {
            job.Note(
                $"at this size the index covers {Math.Floor(100 * share)}% of the scene's bounds; an exact engine "
                    + "answers in the rest");
        }

        index.WriteIndex(output, new Reporter<double>(fraction => job.Progress.Show("Writing the index", fraction)));
    }
}
