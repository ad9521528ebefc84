using System.CommandLine;
using Viscount.Cli.Running;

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

    private readonly Option<bool> _fromZ = new("--heights-from-z")
    {
        Description = "Take the elevations of tops from the Z of lines and polygons, or the columns z1 and z2",
        Arity = ArgumentArity.Zero,
    };

    private readonly Option<string> _detail =
        Values.Option("--lod", "L", "CityJSON's level of detail, such as 1.2 or 2 [default: the finest]");

    private readonly GroundFlags _ground = new();

    public HeightFlags(Command command, HeightUse use)
    {
        foreach (var option in All)
        {
            // A flat command takes them only to say what to use instead.
            option.Hidden = use == HeightUse.None;
            if (option != _eye || use != HeightUse.Walls)
            {
                command.Add(option);
            }
        }
    }

    private Option[] All => [_heights, _levels, _levelHeight, _default, _fromZ, _detail, _eye, .. _ground.All];

    public void Ask(Job job) => job.Ask(
        (job.Call.FirstGiven(All) is null ? default : Traits.Heights)
        | (job.Call.FirstGiven([_eye]) is null ? default : Traits.Eye));

    public Input AddTo(Input input, Job job) => input with
    {
        Eye = job.Call.Height(_eye, mayBeEndless: false),
        Options = _ground.AddTo(input.Options, job) with
        {
            HeightsFromZ = job.Call.GetValue(_fromZ),
            LevelOfDetail = job.Call.GetValue(_detail),
            HeightField = job.Call.GetValue(_heights),
            LevelsField = job.Call.GetValue(_levels),
            LevelHeight = job.Call.Length(_levelHeight),
            DefaultHeight = job.Call.Height(_default, mayBeEndless: true),
        },
    };
}

/// <summary>Which of the height options a command has a use for.</summary>
internal enum HeightUse
{
    WallsAndEye,
    Walls,
    None,
}
