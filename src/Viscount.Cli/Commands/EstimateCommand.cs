using System.CommandLine;
using Viscount.Cli.Options;
using Viscount.Cli.Running;

namespace Viscount.Cli.Commands;

internal sealed class EstimateCommand : ToolCommand
{
    private readonly Option<string> _threshold = Values.Option(
        "--threshold",
        "T",
        "Add the column cull: yes if the ratio is below T, no if not, or unsure; stops once that is settled");
    private readonly ObserverFlags _observers;
    private readonly SampleFlags _sample;
    private readonly TargetFlags _targets;
    private readonly SceneFlags _scene;

    public EstimateCommand()
        : base(
            "estimate",
            "Estimate the ratio from a sample of targets or a relaxed index, as x,y,ratio,low,high",
            [".csv", ".geojson", ".json"])
    {
        _observers = new(this);
        Add(_threshold);
        (_sample, _targets, _scene) = (new(this), new(this), new(this));
        AddCommonOptions();
    }

    public override string[] Examples =>
    [
        "viscount estimate forest.csv --observers path.csv",
        "viscount estimate forest.csv --at 160,160 --error 0.02 --confidence 0.99",
        "viscount estimate forest.vcx --observers path.csv",
        "viscount estimate level.csv --observers cameras.csv --by object --threshold 0.3",
    ];

    protected override void Run(Job job)
    {
        var (sample, by, threshold) = (_sample.Parse(job), _targets.By(job), job.Call.Share(_threshold, closed: true));
        job.Ask(Traits.Sample, Name);
        var feed = _observers.Open(job);
        var (input, targets) = (_scene.Open(job), _targets.Open(job));
        var output = job.OpenOutput();
        var scene = job.LoadScene(input);
        var toBuild = Open(job, sample(scene), by, targets);

        // The sample is built once the first chunk is read, since the chunk's share of the file gives a guess at the
        // number of observers. A pipe gives no guess.
        Estimate[] Estimates(
            ReadOnlySpan<Point> observers, ReadOnlySpan<View> views, BatchOptions options, CancellationToken stop)
        {
            if (toBuild is not null && job.Visibility!.IndexKind is null)
            {
                long? expected = feed.FractionRead is > 0 and double read ? (long)(observers.Length / read) : null;
                SampleFlags.Build(job, toBuild with { ExpectedObservers = expected });
            }

            return job.Visibility!.EstimateAll(observers, views, threshold, options, stop);
        }

        Write(new(job, feed), output, threshold, Estimates);
    }

    /// <summary>Sets up what answers, and returns the sample that must be put behind it, if any.</summary>
    private SampleOptions? Open(Job job, SampleOptions sample, CountBy by, Input? targets)
    {
        if (job.Index is not { Kind: "sample" or "relaxed" } index)
        {
            job.Open(new VisibilityOptions { By = by, Targets = TargetFlags.Read(targets, job.Scene!, by) });
            return sample;
        }

        var (asked, differing) = _targets.Against(job, targets, index);
        if (index.Kind == "sample" && (differing ?? _sample.Contradiction(job, sample, index)) is { } option)
        {
            throw new UsageException(
                $"{option} contradicts how {job.SceneInput!.Name} was built, which viscount info shows; leave it out, "
                    + "or build another index");
        }

        string? sampling = index.Kind == "sample" ? null : job.Call.FirstGiven(_sample.NeedingASample);
        string? obstacle = sampling ?? differing;
        job.Open(new VisibilityOptions { By = asked.By, Targets = asked.Listed }, obstacle is null ? [index.Kind] : []);
        if (obstacle is not null)
        {
            job.ExpectsIndex = true;
            job.NoteUnused(obstacle, isSampled: sampling is not null);
        }

        return sampling is null ? null : sample;
    }

    private static void Write(Batches batches, Stream output, double? threshold, Batches.Answer<Estimate> estimates)
    {
        string[] columns = ["x", "y", "ratio", "low", "high"];
        var table = batches.NewTable(output, threshold is null ? columns : [.. columns, "cull"]);
        batches.Run(Batches.LargestChunk, table, estimates, (_, observer, estimate) =>
        {
            table.Cell(observer.X);
            table.Cell(observer.Y);
            table.Cell(estimate.Ratio);
            table.Cell(estimate.Low);
            table.Cell(estimate.High);
            if (threshold is { } limit)
            {
                table.Cell(estimate.IsBelow(limit) switch { true => "yes", false => "no", null => "unsure" });
            }

            table.EndRow(observer);
        });
    }
}
