using Viscount.IO.Repair;

namespace Viscount.IO;

/// <summary>How a scene is checked.</summary>
public sealed record SceneCheckOptions
{
    /// <summary>The widest gap and longest stub, or null for <see cref="SceneRepair.DefaultTolerance"/>.</summary>
    public double? Tolerance { get; init; }

    /// <summary>The most bytes to use, or null for <see cref="MemoryLimitException.DefaultLimit"/>.</summary>
    public long? MemoryLimit { get; init; }

    /// <summary>What messages call the scene.</summary>
    public string? Name { get; init; }

    /// <summary>Told how many segments have been compared with the others, as the findings are enumerated.</summary>
    public IProgress<int>? Progress { get; init; }
}

/// <summary>Finds and heals the flaws of a scene that make exact answers surprising.</summary>
/// <remarks>Distances are in the scene's units, or in metres where it is in degrees.</remarks>
public static class SceneRepair
{
    private const string Unnamed = "the scene";

    /// <summary>A hundredth of the median length, rounded down to a power of ten; 0 if nothing has a length.</summary>
    public static double DefaultTolerance(Scene scene)
    {
        ArgumentNullException.ThrowIfNull(scene);
        return Checker.DefaultTolerance(scene);
    }

    /// <summary>About how many bytes it takes to check a scene.</summary>
    public static long EstimateBytes(Scene scene)
    {
        ArgumentNullException.ThrowIfNull(scene);
        return Network.EstimateBytes(scene);
    }

    /// <summary>The gaps, and then the other findings by segment, which are found as they are enumerated.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The tolerance is not from 0 to 1e150.</exception>
    /// <exception cref="MemoryLimitException">The check would pass the memory limit.</exception>
    /// <exception cref="InputException">Too many segments lie within the tolerance of each other.</exception>
    public static IEnumerable<SceneFinding> Check(Scene scene, SceneCheckOptions? options = null)
    {
        RequireDistance(options?.Tolerance ?? 0, nameof(options));
        long bytes = EstimateBytes(scene), limit = options?.MemoryLimit ?? MemoryLimitException.DefaultLimit;
        if (bytes > limit)
        {
            throw new MemoryLimitException(
                $"Checking {scene.Segments.Length} segments",
                bytes,
                limit,
                "raise the limit or check a part of the scene");
        }

        return Checker.Find(
            scene,
            options?.Tolerance ?? DefaultTolerance(scene),
            options?.Name ?? Unnamed,
            options?.Progress is { } progress ? progress.Report : null);
    }

    /// <summary>A copy with gaps closed and stubs trimmed. Segments keep their numbers and objects.</summary>
    /// <param name="scene">The scene.</param>
    /// <param name="distance">The farthest that a point may move.</param>
    /// <param name="report">Given one sentence on what moved and how many gaps stay open.</param>
    /// <exception cref="ArgumentOutOfRangeException">The distance is not from 0 to 1e150.</exception>
    /// <exception cref="InputException">Too many segments lie within the distance of each other.</exception>
    public static Scene Snap(Scene scene, double distance, Action<string>? report = null)
    {
        ArgumentNullException.ThrowIfNull(scene);
        RequireDistance(distance, nameof(distance));
        return distance > 0 ? Snapper.Snap(scene, distance, Unnamed, report) : scene;
    }

    private static void RequireDistance(double distance, string parameter)
    {
        if (distance is not (>= 0 and <= Point.MaxCoordinate))
        {
            throw new ArgumentOutOfRangeException(parameter, distance, "The distance must be from 0 to 1e150.");
        }
    }
}
