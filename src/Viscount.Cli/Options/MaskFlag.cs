using System.CommandLine;
using Viscount.Cli.Running;

namespace Viscount.Cli.Options;

/// <summary>--mask: which cells of a grid are left out.</summary>
internal sealed class MaskFlag
{
    private readonly Option<string> _mask =
        Values.Option("--mask", "inside|outside", "Leave out the cells inside buildings, or those outside a level");

    public MaskFlag(Command command) => command.Add(_mask);

    /// <summary>Checks the flag at once, and gives the mask, if any, once there is a scene.</summary>
    public Func<Scene, MapMask?> Parse(Job job)
    {
        int? masked = job.Call.Choice(_mask);
        return scene => masked is null ? null : NewMask(job, scene, keepsInside: masked == 1);
    }

    private static MapMask NewMask(Job job, Scene scene, bool keepsInside)
    {
        job.Progress.Show("Finding rings");
        var mask = keepsInside ? MapMask.KeepInside(scene) : MapMask.KeepOutside(scene);
        if (!mask.HasRings)
        {
            job.Warn(
                "the scene has no closed ring, so --mask finds every cell outside; close small gaps with --snap D");
        }

        return mask;
    }
}
