using System.CommandLine;
using Viscount.Cli.Running;

namespace Viscount.Cli.Options;

/// <summary>--range, --bearing and --fov: the view of each observer that has none of its own.</summary>
internal sealed class LimitFlags
{
    private readonly Option<string> _range = Values.Option(
        "--range",
        "R",
        "See only what is closer than R: 30m, 100ft, or a number in the scene's units (metres where it is in degrees)");
    private readonly Option<string> _bearing =
        Values.Option("--bearing", "DEG", "The middle of the cone of view, clockwise from +y, which is north");
    private readonly Option<string> _fov = Values.Option("--fov", "DEG", "The width of the cone of view, up to 360");

    public LimitFlags(Command command, bool offersCone = true)
    {
        // They are still parsed, so that a command can say why it takes no cone.
        _bearing.Hidden = _fov.Hidden = !offersCone;
        command.Add(_range);
        command.Add(_bearing);
        command.Add(_fov);
    }

    public Option[] All => [_range, _fov, _bearing];

    public Limits Parse(Job job)
    {
        var values = new Limits(
            job.Call.Length(_range),
            job.Call.Number(_bearing, double.IsFinite, "degrees clockwise from north, such as 90 for east"),
            job.Call.Number(_fov, value => value is > 0 and <= 360, "degrees above 0 and at most 360"));
        bool isHalfACone = values is { Bearing: not null, Fov: null };
        job.Ask(values.AsWritten.ToView().Traits | (isHalfACone ? Traits.Cone : default));
        return values;
    }
}
