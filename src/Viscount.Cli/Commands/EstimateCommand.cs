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
        var feed = _observers.Open(job);
        var (input, targets) = (_scene.Open(job), _targets.Open(job));
        var output = job.OpenOutput();
        var scene = job.LoadScene(input);
        if (job.LoadSampleIndex() is { } index)
        {
            if ((_targets.Against(job, targets, index).Differing
                ?? _sample.Contradiction(job, sample(scene), index)) is { } option)
            {
                throw new UsageException(
                    $"{option} contradicts how {input.Name} was built, which viscount info shows; leave it out, or "
                        + "build another index");
            }

            Answer(job, scene, feed, output, threshold, _ => index.ReadEstimator(job.MemoryLimit)!);
        }
        else if (job.LoadPartition(IndexKinds.Relaxed) is RelaxedPartition partition)
        {
            var (asked, differing) = _targets.Against(job, targets, job.Index!);
            string? sampling = job.Call.FirstGiven(_sample.NeedingASample);
            if ((sampling ?? differing) is { } option)
            {
                // A sample of all targets is an exact answer.
                job.NoteUnused(option, isSampled: sampling is not null);
                var options = sample(scene) with { By = asked.By, Targets = asked.Listed };
                Sample(
                    job, feed, output, threshold, scene,
                    sampling is null ? options with { Samples = int.MaxValue } : options);
            }
            else
            {
                Write(
                    new(job, scene, feed, () => (partition.EngineBuildTime, partition.Bytes)),
                    output,
                    threshold,
                    (all, batch) => partition.EstimateAll(all.Points, batch));
            }
        }
        else
        {
            Sample(
                job,
                feed,
                output,
                threshold,
                scene,
                sample(scene) with { By = by, Targets = TargetFlags.Read(targets, scene, by) });
        }
    }

    private static void Sample(
        Job job, ObserverFeed feed, Stream output, double? threshold, Scene scene, SampleOptions options) =>
        Answer(
            job,
            scene,
            feed,
            output,
            threshold,
            observers => SampleFlags.Build(job, scene, options with { ExpectedObservers = observers }));

    /// <summary>
    /// Builds the estimator once the first chunk is read, since the chunk's share of the file gives a guess at the
    /// number of observers. A pipe gives no guess.
    /// </summary>
    private static void Answer(
        Job job, Scene scene, ObserverFeed feed, Stream output, double? threshold, Func<long?, Estimator> build)
    {
        Estimator? estimator = null;
        Estimate[] Estimates(ObserverChunk observers, BatchOptions options)
        {
            estimator ??= build(feed.FractionRead is > 0 and double read ? (long)(observers.Count / read) : null);
            return estimator.EstimateWithin(observers.Points, observers.Views, threshold, options);
        }

        Write(
            new(job, scene, feed, () => (estimator?.BuildTime ?? default, estimator?.Bytes ?? 0)),
            output,
            threshold,
            Estimates);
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
