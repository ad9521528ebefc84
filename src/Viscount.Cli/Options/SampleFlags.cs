using System.CommandLine;
using Viscount.Cli.Running;

namespace Viscount.Cli.Options;

/// <summary>The sample options: how large a sample is, which one is drawn, and how it is tested.</summary>
internal sealed class SampleFlags
{
    private readonly Option<string> _error =
        Values.Option("--error", "E", "The most by which an estimate may miss the ratio [default: 0.05]");
    private readonly Option<string> _confidence =
        Values.Option("--confidence", "C", "The least probability that low and high hold the ratio [default: 0.95]");
    private readonly Option<bool> _everywhere = new("--everywhere")
    {
        Description = "Give the confidence for all observers at once, not for each alone",
        Arity = ArgumentArity.Zero,
    };
    private readonly Option<string> _samples = Values.Option(
        "--samples", "K|paper", "Draw K targets, or the paper's 10 log2(n)^2, instead of as many as --error takes");
    private readonly Option<string> _seed = Values.Option("--seed", "S", "One seed draws one sample [default: 1]");
    private readonly Option<string> _layout = Values.Option(
        "--layout",
        Values.Names<Layout>(),
        "How targets are tested; auto counts exactly where that is cheaper [default: auto]");
    private readonly Option<string> _pieces = Values.Option(
        "--pieces",
        "L",
        "For regions: cut each target into L parts, which saves memory on one seen through many gaps [default: 1]");

    public SampleFlags(Command command)
    {
        foreach (var option in All)
        {
            command.Add(option);
        }
    }

    public Option[] All => [_error, _confidence, _everywhere, _samples, _seed, _layout, _pieces];

    public Option Pieces => _pieces;

    /// <summary>The flags that only a sample can honour, and a relaxed index cannot.</summary>
    public Option[] NeedingASample => [_error, _samples, _seed, _layout, _pieces];

    /// <summary>Puts a sample behind the job's visibility, behind a progress bar.</summary>
    public static Visibility Build(Job job, SampleOptions options) => IndexFlags.Build(job, new() { Sample = options });

    /// <summary>
    /// Checks the flags at once, and gives the options once there is a scene, on whose size the paper's sample depends.
    /// </summary>
    public Func<Scene, SampleOptions> Parse(Job job)
    {
        var (call, defaults) = (job.Call, new SampleOptions());
        if (call.GetValue(_samples) is not null && call.GetValue(_error) is not null)
        {
            throw new UsageException($"{_samples.Name} and {_error.Name} both set the sample's size; use one of them");
        }

        bool inPieces = call.GetValue(_pieces) is not null;
        var layout = call.Member<Layout>(_layout) ?? (inPieces ? Layout.Regions : defaults.Layout);
        if (inPieces && layout != Layout.Regions)
        {
            throw new UsageException(
                $"{_pieces.Name} is only for {_layout.Name} regions; leave it out, or use that layout");
        }

        bool paper = string.Equals(call.GetValue(_samples), "paper", StringComparison.OrdinalIgnoreCase);
        var options = new SampleOptions
        {
            Error = call.Share(_error, closed: false) ?? defaults.Error,
            Confidence = call.Share(_confidence, closed: false) ?? defaults.Confidence,
            Everywhere = call.GetValue(_everywhere),
            Samples = paper ? null : (int?)call.Whole(_samples, 1, int.MaxValue, ", or paper"),
            Seed = (int?)call.Whole(_seed, int.MinValue, int.MaxValue) ?? defaults.Seed,
            Layout = layout,
            Pieces = (int?)call.Whole(_pieces, 1, int.MaxValue) ?? defaults.Pieces,
        };
        job.Ask(options.Traits & ~Traits.Sample);
        return scene => paper ? options with { Samples = SampleOptions.PaperSamples(scene.Segments.Length) } : options;
    }

    /// <summary>The first of the given flags that would have built another index than this, or null.</summary>
    public string? Contradiction(Job job, SampleOptions asked, SceneIndex index)
    {
        (Option Flag, string Property)[] flags =
        [
            (_confidence, nameof(asked.Confidence)),
            (_everywhere, nameof(asked.Everywhere)),
            (_error, nameof(asked.Error)),
            (_samples, nameof(asked.Samples)),
            (_seed, nameof(asked.Seed)),
            (_pieces, nameof(asked.Pieces)),
            (_layout, nameof(asked.Layout)),
        ];
        foreach (var (flag, property) in flags)
        {
            if (job.Call.FirstGiven([flag]) is not null && !index.Satisfies(asked, property))
            {
                return flag.Name;
            }
        }

        return null;
    }
}
