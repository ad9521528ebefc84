using Viscount.IO;

namespace Viscount.Cli.Running;

/// <summary>The view that the flags give, before there is a scene whose unit its range can be put in.</summary>
internal sealed record Limits(Length? Range, double? Bearing, double? Fov)
{
    /// <summary>Whether a cone without a bearing is taken, to be aimed later. It starts out facing north.</summary>
    public bool MayBeAimed { get; init; }

    /// <summary>The view with its range as it was written, which serves to tell which parts are given.</summary>
    public PartialView AsWritten =>
        new() { Range = Range?.Value, Bearing = Bearing, Fov = Fov, MayLackBearing = MayBeAimed };

    /// <summary>Whether there is a range in the scene's own unit.</summary>
    public bool HasBareRange => Range is { MetresPerUnit: null };

    /// <summary>Refuses half of a cone, unless the observers have a column with the other half.</summary>
    public void RequireWholeCone(bool hasBearings, bool hasFovs)
    {
        if (Fov < 360 && Bearing is null && !hasBearings && !MayBeAimed)
        {
            throw new UsageException(
                "--fov needs a bearing; add --bearing DEG, or a bearing column to the observers' file");
        }

        if (Bearing is not null && Fov is null && !hasFovs)
        {
            throw new UsageException(
                "--bearing needs a field of view; add --fov DEG, or a fov column to the observers' file");
        }
    }

    /// <summary>
    /// The range in a scene that is still being read. Null for none, or one that cannot be converted.
    /// </summary>
    public double? RangeIn(Scene scene) => Range?.In(scene);

    public PartialView In(Job job) => AsWritten with { Range = job.InSceneUnits(Range, "--range"), Eye = job.Eye };
}
