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

    /// <summary>The options that choose among the walls.</summary>
    public Option[] OfWalls => _targets.All;

    /// <summary>Everything but the targets, which need the scene.</summary>
    public VisibilityOptions Parse(Job job)
    {
        var options = new VisibilityOptions
        {
            By = _targets.By(job),
            Rule = job.Call.Member<Rule>(_rule) ?? Rule.Stretch,
            Engine = job.Call.Member<Engine>(_engine) ?? Engine.Auto,
        };
        job.Ask(options.Traits);
        return options;
    }

    public Input? OpenTargets(Job job) => _targets.Open(job);

    /// <summary>What answers exactly: with the loaded index behind it, if that counts and honours the call.</summary>
    public Visibility Open(Job job, VisibilityOptions options, Input? targets)
    {
        if (job.Index is not { Kind: "vsp" or "regions" or "lookup" } index)
        {
            return job.Open(options with { Targets = TargetFlags.Read(targets, job.Scene!, options.By) });
        }

        job.ExpectsIndex = true;
        var (asked, obstacle) = _targets.Against(job, targets, index);
        obstacle ??= options.Rule != Rule.Stretch ? _rule.Name : options.Engine != Engine.Auto ? _engine.Name : null;
        if (obstacle is not null)
        {
            job.NoteUnused(obstacle);
        }

        return job.Open(options with { By = asked.By, Targets = asked.Listed }, obstacle is null ? [index.Kind] : []);
    }
}
