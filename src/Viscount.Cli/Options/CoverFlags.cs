using System.CommandLine;
using Viscount.Cli.Running;

namespace Viscount.Cli.Options;

/// <summary>--share, --most and --seed: what a cover must achieve.</summary>
internal sealed class CoverFlags
{
    private readonly Option<string> _share =
        Values.Option("--share", "S", "Cover this share of the targets that some candidate sees [default: 1]");
    private readonly Option<string> _most =
        Values.Option("--most", "K", "Choose at most K candidates, which see as much as they can");
    private readonly Option<string> _seed = Values.Option("--seed", "S", "One seed gives one answer [default: 1]");

    public CoverFlags(Command command) => Array.ForEach(All, command.Add);

    public Option[] All => [_share, _most, _seed];

    public CoverOptions Parse(Job job)
    {
        var defaults = new CoverOptions();
        return new()
        {
            Share = job.Call.Number(_share, share => share is > 0 and <= 1, "a number above 0 and at most 1, like 0.9")
                ?? defaults.Share,
            Most = (int?)job.Call.Whole(_most, 1, int.MaxValue),
            Seed = (int?)job.Call.Whole(_seed, int.MinValue, int.MaxValue) ?? defaults.Seed,
        };
    }
}
