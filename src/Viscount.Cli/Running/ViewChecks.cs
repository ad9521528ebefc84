using Viscount.IO;

namespace Viscount.Cli.Running;

/// <summary>Refuses ranges and cones that cannot be applied, whether flags or an observers' file give them.</summary>
internal static class ViewChecks
{
    /// <summary>
    /// Refuses a flag that gives half of a cone, unless the observers have a column with the other half.
    /// </summary>
    public static void RequireWholeCone(PartialView flags, bool hasBearings, bool hasFovs)
    {
        if (flags is { Fov: < 360, Bearing: null } && !hasBearings)
        {
            throw new UsageException(
                "--fov needs a bearing; add --bearing DEG, or a bearing column to the observers' file");
        }

        if (flags is { Bearing: not null, Fov: null } && !hasFovs)
        {
            throw new UsageException(
                "--bearing needs a field of view; add --fov DEG, or a fov column to the observers' file");
        }
    }

    /// <summary>Refuses flags that give a cone, or half of one, for a measure of the sky.</summary>
    public static void RequireNoCone(PartialView flags)
    {
        if (flags is { Fov: < 360 } or { Bearing: not null, Fov: null })
        {
            throw new UsageException(
                "the sky is measured all round, so it takes no cone; leave out --bearing and --fov");
        }
    }

    /// <summary>Refuses a flat scene for a measure of the sky, where every wall would reach the zenith.</summary>
    public static void RequireHeights(Scene scene, string asker)
    {
        if (!scene.HasHeights)
        {
            throw new UsageException(
                $"{asker} needs the walls' heights; add --heights FIELD, --levels FIELD or --default-height H");
        }
    }

    /// <summary>Refuses a range or a cone, named if there is one, where the engine cannot apply it.</summary>
    public static void RequireEngine(Engine engine, string? limit)
    {
        if (engine == Engine.Painter && limit is not null)
        {
            throw new UsageException($"--engine painter cannot be used with {limit}; choose another engine");
        }
    }
}
