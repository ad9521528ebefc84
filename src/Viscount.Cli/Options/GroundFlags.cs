using System.CommandLine;
using Viscount.Cli.Running;
using Viscount.IO;

namespace Viscount.Cli.Options;

/// <summary>The options that say what walls and eyes stand on.</summary>
internal sealed class GroundFlags
{
    private readonly Option<string> _terrain = Values.Option(
        "--terrain", "FILE", "The ground, which hides what is behind it: GeoTIFF, Esri ASCII grid or .hgt");

    private readonly Option<string> _bounds = Values.Option(
        "--terrain-bounds", "X0,Y0,X1,Y1", "Read the terrain only here and under the scene [default: what is needed]");

    private readonly Option<string> _ground =
        Values.Option("--ground", "Z", "The elevation of level ground [default: 0, or as a city model suggests]");

    private readonly Option<string> _absolute =
        Values.Option("--absolute", "heights|eyes|both", "Take these as elevations, not as measured from the ground");

    private readonly Option<bool> _flatEarth =
        new("--flat-earth") { Description = "Leave out the earth's curve", Arity = ArgumentArity.Zero };

    private readonly Option<string> _refraction =
        Values.Option("--refraction", "K", "The share of the curve that refraction takes back [default: 0.13]");

    public Option[] All => [_terrain, _bounds, _ground, _absolute, _flatEarth, _refraction];

    public ReadOptions AddTo(ReadOptions options, Job job)
    {
        var (call, absolute, bounds) = (job.Call, job.Call.Choice(_absolute), job.Call.Rectangle(_bounds));
        foreach (var (one, other) in new (Option, Option)[] { (_terrain, _ground), (_flatEarth, _refraction) })
        {
            if (call.FirstGiven([one]) is not null && call.FirstGiven([other]) is not null)
            {
                throw new UsageException($"{one.Name} leaves no use for {other.Name}; give one of them");
            }
        }

        // Opening it now shows a wrong path before the scene is read.
        string? path = call.GetValue(_terrain);
        _ = path is null ? null : path != "-"
            ? job.Open(path) : throw new UsageException($"{_terrain.Name} needs a file");
        return options with
        {
            TerrainFile = path,
            TerrainWindow = scene => bounds is { } box ? (box, 0) : job.Reach.In(scene, job.Traits),
            GroundLevel = call.Height(_ground, mayBeEndless: false),
            AbsoluteHeights = absolute is 0 or 2,
            AbsoluteEyes = absolute is 1 or 2,
            FlatEarth = call.GetValue(_flatEarth),
            Refraction = call.Number(_refraction, k => Math.Abs(k) <= 1, "a number from -1 to 1, such as 0.13"),
        };
    }
}
