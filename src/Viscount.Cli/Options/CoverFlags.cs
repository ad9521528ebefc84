using System.CommandLine;
using Viscount.Cli.Running;

namespace Viscount.Cli.Options;

/// <summary>--share, --most, --bearings and --seed: what a cover must achieve.</summary>
internal sealed class CoverFlags
{
    private const int UsualBearings = 8;

    private readonly Option<string> _share =
        Values.Option("--share", "S", "Cover this share of the targets that some candidate sees [default: 1]");
    private readonly Option<string> _most =
        Values.Option("--most", "K", "Choose at most K candidates, which see as much as they can");
    private readonly Option<string> _bearings = Values.Option(
        "--bearings", "N", "Try each candidate's cone in N directions [default: 8 where --fov has no bearing]");
    private readonly Option<string> _seed = Values.Option("--seed", "S", "One seed gives one answer [default: 1]");

    public CoverFlags(Command command) => Array.ForEach(All, command.Add);

    public Option[] All => [_share, _most, _bearings, _seed];

    /// <summary>Whether cones are aimed, which is known once the candidates' columns are.</summary>
    public bool Aims(Job job, ObserverFeed feed) => job.Call.GetValue(_bearings) is not null || feed.LacksBearings;

    /// <summary>The goal with the default for bearings, where the candidates need it.</summary>
    public CoverOptions For(Job job, CoverOptions goal, ObserverFeed feed) =>
        job.Call.GetValue(_bearings) is null ? goal with { Bearings = feed.LacksBearings ? UsualBearings : 1 }
        : feed.HasCones ? goal
        : throw new UsageException(
            $"{_bearings.Name} aims cones; add --fov DEG, or a fov column to the observers' file");

    public CoverOptions Parse(Job job)
    {
        var defaults = new CoverOptions();
        return new()
        {
            Share = job.Call.Number(_share, share => share is > 0 and <= 1, "a number above 0 and at most 1, like 0.9")
                ?? defaults.Share,
            Most = (int?)job.Call.Whole(_most, 1, int.MaxValue),
            Bearings = (int?)job.Call.Whole(_bearings, 1, 360) ?? defaults.Bearings,
            Seed = (int?)job.Call.Whole(_seed, int.MinValue, int.MaxValue) ?? defaults.Seed,
        };
    }
}
