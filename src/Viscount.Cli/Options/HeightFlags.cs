using System.CommandLine;
using Viscount.Cli.Running;
using Viscount.IO;

namespace Viscount.Cli.Options;

/// <summary>The options that give walls their heights, and observers their eye.</summary>
internal sealed class HeightFlags
{
    private readonly Option<string> _heights = Values.Option(
        "--heights", "FIELD", "The property or column with each wall's height [default: walls have no top]");
    private readonly Option<string> _levels =
        Values.Option("--levels", "FIELD", "The property or column with a number of levels, for a blank height");
    private readonly Option<string> _levelHeight =
        Values.Option("--level-height", "H", "The height of a level [default: 3m]");
    private readonly Option<string> _default = Values.Option(
        "--default-height", "H", "The height of a feature that is left without one, such as 10m; inf for no top");
    private readonly Option<string> _eye = Values.Option(
        "--eye", "H", "The height of the eye, for observers with none in a column eye [default: 1.6m]");

    public HeightFlags(Command command, HeightUse use)
    {
        foreach (var option in (Option[])[_heights, _levels, _levelHeight, _default, _eye])
        {
            // A flat command takes them only to say what to use instead.
            option.Hidden = use == HeightUse.None;
            if (option != _eye || use != HeightUse.Walls)
            {
                command.Add(option);
            }
        }
    }

    public void Ask(Job job) => job.Ask(
        (job.Call.FirstGiven([_heights, _levels, _levelHeight, _default, _eye]) is null ? default : Traits.Heights)
        | (job.Call.FirstGiven([_eye]) is null ? default : Traits.Eye));

    public Input AddTo(Input input, Job job) => input with
    {
        Eye = Height(job, _eye, mayBeEndless: false),
        Options = input.Options with
        {
            HeightField = job.Call.GetValue(_heights),
            LevelsField = job.Call.GetValue(_levels),
            LevelHeight = job.Call.Length(_levelHeight),
            DefaultHeight = Height(job, _default, mayBeEndless: true),
        },
    };

    private static Length? Height(Job job, Option<string> option, bool mayBeEndless) =>
        job.Call.GetValue(option) is not { } text ? null
        : !text.Contains(',', StringComparison.Ordinal) && Length.TryParseHeight(text, out var height)
            && (mayBeEndless || double.IsFinite(height.Value)) ? height
        : throw new UsageException(
            $"{option.Name} cannot be \"{text}\"; give a height within 1e150, with a decimal point, such as 2.5, 10m "
                + $"or 30ft{(mayBeEndless ? ", or inf for no top" : "")}");
}

/// <summary>Which of the height options a command has a use for.</summary>
internal enum HeightUse
{
    WallsAndEye,
    Walls,
    None,
}
