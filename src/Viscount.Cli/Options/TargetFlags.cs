using System.CommandLine;
using Viscount.Cli.Running;
using Viscount.IO;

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

    public Option[] All => [_by, _targets];

    /// <summary>The targets in an opened file, or null for all where there is none.</summary>
    public static IReadOnlyCollection<int>? Read(Input? file, Scene scene, CountBy by) =>
        file is null ? null : TargetFile.Read(file.Stream, scene, by, file.Options);

    public CountBy By(Job job) => job.Call.Choice(_by) == 1 ? CountBy.Objects : CountBy.Segments;

    /// <summary>
    /// Compares --by and --targets with what an index was built for. Gives the targets that the call asks for, taking
    /// the index's own for options that are left out, and the name of the first option that differs.
    /// </summary>
    public ((CountBy By, IReadOnlyList<int>? Listed) Asked, string? Differing) Against(
        Job job, Input? file, SceneIndex index)
    {
        var by = job.Call.GetValue(_by) is null ? index.By : By(job);
        int[]? listed = Read(file, index.Scene, by)?.Distinct().Order().ToArray();
        int all = by == CountBy.Objects ? index.Scene.ObjectCount : index.Scene.Segments.Length;
        string? differing = by != index.By ? _by.Name
            : listed?.SequenceEqual(index.Targets ?? Enumerable.Range(0, all)) == false ? _targets.Name
            : null;
        return ((by, differing is null ? index.Targets : listed), differing);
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
