using System.CommandLine;
using Viscount.Cli.Running;

namespace Viscount.Cli.Options;

/// <summary>The view options: what is counted, and how.</summary>
internal sealed class ViewFlags
{
    private readonly TargetFlags _targets;
    private readonly Option<string> _rule = Values.Option(
        "--rule", Values.Names<Rule>(), "Whether a stretch of a segment must be seen, or any point [default: stretch]");
    private readonly Option<string> _engine =
        Values.Option("--engine", Values.Names<Engine>(), "The algorithm; all give the same answers [default: auto]");

    public ViewFlags(Command command, bool offersEngines = true)
    {
        _targets = new(command);
        command.Add(_rule);
        if (offersEngines)
        {
            command.Add(_engine);
        }
    }

    /// <summary>Everything but the targets, which need the scene.</summary>
    public VisibilityOptions Parse(Job job) => Checked(new()
    {
        By = _targets.By(job),
        Rule = job.Call.Member<Rule>(_rule) ?? Rule.Stretch,
        Engine = job.Call.Member<Engine>(_engine) ?? Engine.Auto,
        MemoryLimit = job.MemoryLimit,
    });

    /// <summary>The option that cannot take heights and what to use instead, or null if all of them can.</summary>
    public static (string What, string Remedy)? FlatOnly(VisibilityOptions options) =>
        options.Rule != Rule.Stretch ? ("--rule point", "use --rule stretch")
        : options.Engine is Engine.Auto or Engine.Brute ? null
        : ($"--engine {options.Engine.ToString().ToLowerInvariant()}", "use --engine auto or brute");

    public Input? OpenTargets(Job job) => _targets.Open(job);

    /// <summary>
    /// The loaded index's partition, if it has one that honours the options, and otherwise an engine.
    /// </summary>
    public Counter NewCounter(Job job, Scene scene, VisibilityOptions options, Input? targets)
    {
        if (job.LoadPartition(IndexKinds.Vsp, IndexKinds.Regions, IndexKinds.Lookup) is not CountingPartition partition)
        {
            return new(new(scene, options with { Targets = TargetFlags.Read(targets, scene, options.By) }), options);
        }

        var (asked, differing) = _targets.Against(job, targets, job.Index!);
        options = options with { By = asked.By, Targets = asked.Listed };
        if ((differing
            ?? (options.Rule != Rule.Stretch ? _rule.Name
                : options.Engine != Engine.Auto ? _engine.Name
                : null)) is not { } option)
        {
            return new(new(scene, options), options, partition, obstacle => job.NoteUnused(obstacle));
        }

        job.NoteUnused(option);
        return new(new(scene, options), options);
    }

    /// <summary>
    /// Tries the options on an empty scene, so that a pair which the library refuses shows before a long read.
    /// </summary>
    private VisibilityOptions Checked(VisibilityOptions options)
    {
        try
        {
            _ = new Visibility(new Scene([]), options);
            return options;
        }
        catch (ArgumentException)
        {
            throw new UsageException(
                $"{_engine.Name} {options.Engine.ToString().ToLowerInvariant()} cannot be used with {_rule.Name} "
                    + $"{options.Rule.ToString().ToLowerInvariant()}; leave one of them out");
        }
    }
}
