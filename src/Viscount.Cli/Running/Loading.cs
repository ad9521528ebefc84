using System.Diagnostics;
using Viscount.Cli.Options;
using Viscount.IO;

namespace Viscount.Cli.Running;

/// <summary>Reads a job's scene and index, and counts the time as loading.</summary>
internal static class Loading
{
    public static Scene LoadScene(this Job job, Input input)
    {
        job.Progress.Show("Reading the scene");
        long start = Stopwatch.GetTimestamp();
        var (scene, index) = SceneFile.ReadWithIndex(input.Stream, input.Options, job.Threads);
        (job.SceneInput, job.Index, job.Stats.Load, job.Stats.Segments) =
            (input, index, Stopwatch.GetElapsedTime(start), scene.Segments.Length);
        if (scene.HasHeights && input.FlatOnly is var (what, remedy))
        {
            throw new UsageException($"{what} cannot take heights, which {input.Name} has; {remedy}");
        }

        job.Eye = input.Eye is not { } eye ? null
            : scene.HasHeights ? eye.AsHeightIn(scene) ?? throw job.UnknownUnit("--eye")
            : throw new UsageException(
                $"--eye needs walls with heights, and {input.Name} is read without; add --heights FIELD"
                    + $"{(index is null ? "" : " when building it")}, or leave --eye out");
        return job.Scene = input.Switch?.Invoke(scene) ?? scene;
    }

    /// <summary>An option's length in the unit of the scene that has been loaded; null if it is not given.</summary>
    public static double? InSceneUnits(this Job job, Length? length, string option) => length is null ? null
        : length.Value.In(job.Scene!) ?? throw job.UnknownUnit(option);

    /// <summary>Opens an input that can only be an index.</summary>
    public static SceneIndex LoadIndex(this Job job, Input input)
    {
        job.Progress.Show("Reading the index");
        var index = job.Index = job.Timed(() => SceneIndex.Open(input.Stream, input.Name, job.Threads));
        (job.SceneInput, job.Stats.Segments) = (input, job.Timed(() => index.Scene).Segments.Length);
        return index;
    }

    /// <summary>The partition in the index that was loaded, if that is of one of some kinds.</summary>
    public static Partition? LoadPartition(this Job job, params string[] kinds) =>
        job.Index is { } index && kinds.Contains(index.Kind)
            ? job.Timed(() => index.ReadPartition(job.MemoryLimit))
            : null;

    /// <summary>The index that was loaded, if it holds a sample.</summary>
    public static SceneIndex? LoadSampleIndex(this Job job)
    {
        if (job.Index is not { Kind: IndexKinds.Sample } index)
        {
            return null;
        }

        // Asking for the targets reads the whole sample, which then counts as loading and not as building.
        job.Timed(() => index.Targets);
        return index;
    }

    /// <summary>Says that an option keeps the index's partition from answering, and what is done instead.</summary>
    public static void NoteUnused(this Job job, string option, bool isSampled = false) =>
        job.Note(
            $"{job.SceneInput?.Name}: the {job.Index?.Kind} index cannot honour {option}, so "
                + $"{(isSampled ? "its scene is sampled" : "an exact engine answers from its scene")}");

    private static UsageException UnknownUnit(this Job job, string option) =>
        new($"{option} has a unit, but the unit of {job.SceneInput?.Name} is not known; give a bare number in the "
            + "scene's own unit");

    private static T Timed<T>(this Job job, Func<T> load)
    {
        long start = Stopwatch.GetTimestamp();
        var loaded = load();
        job.Stats.Load += Stopwatch.GetElapsedTime(start);
        return loaded;
    }
}
