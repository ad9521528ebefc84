using System.CommandLine;
using Viscount.Cli.Running;
using Viscount.IO;
using Viscount.Partitions;

namespace Viscount.Cli.Options;

/// <summary>--by and --targets: what is counted, or drawn from.</summary>
internal sealed class TargetFlags
{
    private readonly Option<string> _by = Values.Option("--by", "segment|object", "What is counted [default: segment]");
    private readonly Option<string> _targets = Values.Option(
        "--targets", "FILE", "Count only these: segment numbers, or object names with --by object, one a line");

    public TargetFlags(Command command)
    {
        command.Add(_by);
        command.Add(_targets);
    }

    /// <summary>The targets in an opened file, or null for all where there is none.</summary>
    public static IReadOnlyCollection<int>? Read(Input? file, Scene scene, CountBy by) =>
        file is null ? null : TargetFile.Read(file.Stream, scene, by, file.Options);

    public CountBy By(Job job) => job.Call.Choice(_by) == 1 ? CountBy.Objects : CountBy.Segments;

    /// <summary>
    /// What the call asks of an index, whose own values stand for options that are left out, and the first option that
    /// differs.
    /// </summary>
    public (Question Asked, string? Differing) Against(Job job, Input? file, Question held)
    {
        var by = job.Call.GetValue(_by) is null ? held.By : By(job);
        int[]? listed = Read(file, held.Scene, by)?.Distinct().Order().ToArray();
        return by != held.By ? (new(held.Scene, by, listed), _by.Name)
            : listed is not null && !listed.SequenceEqual(held.Numbers) ? (new(held.Scene, by, listed), _targets.Name)
            : (held, null);
    }

    /// <summary>Refuses a call that names no targets.</summary>
    public void Require(Job job, string what)
    {
        if (job.Call.GetValue(_targets) is null)
        {
            throw new UsageException($"{what} needs its targets; add {_targets.Name} {_targets.HelpName}");
        }
    }

    public Input? Open(Job job) => job.Call.GetValue(_targets) is { } path ? job.Open(path) : null;
}
