using System.Diagnostics;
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
        scene = job.Scene = input.Switch?.Invoke(scene) ?? scene;
        job.Ask(scene.Traits);
        job.Cautions.CheckQuestion(job.Traits);
        job.Eye = job.AsHeight(input.Eye, "--eye");
        return scene;
    }

    /// <summary>Sets up what answers: an engine, with the index behind it if that is of one of some kinds.</summary>
    public static Visibility Open(this Job job, VisibilityOptions options, params string[] kinds)
    {
        var visibility = new Visibility(job.Scene!, options with { MemoryLimit = job.MemoryLimit });
        if (job.Index is { } index && kinds.Contains(index.Kind))
        {
            long start = Stopwatch.GetTimestamp();
            visibility = visibility.WithIndex(index);
            job.Stats.Load += Stopwatch.GetElapsedTime(start) - visibility.BuildTime;
        }

        return job.Visibility = visibility;
    }

    /// <summary>An option's length in the unit of the scene that has been loaded; null if it is not given.</summary>
    public static double? InSceneUnits(this Job job, Length? length, string option) => length is null ? null
        : length.Value.In(job.Scene!) ?? throw job.UnknownUnit(option);

    /// <summary>The same for a height.</summary>
    public static double? AsHeight(this Job job, Length? height, string option) => height is null ? null
        : height.Value.AsHeightIn(job.Scene!) ?? throw job.UnknownUnit(option);

    /// <summary>Says, once, what keeps the index's partition from answering, and what is done instead.</summary>
    public static void NoteUnused(this Job job, string obstacle, bool isSampled = false)
    {
        if (job.ExpectsIndex)
        {
            job.ExpectsIndex = false;
            job.Note(
                $"{job.SceneInput?.Name}: the {job.Index?.Kind} index cannot honour {obstacle}, so "
                    + $"{(isSampled ? "its scene is sampled" : "an exact engine answers from its scene")}");
        }
    }

    private static UsageException UnknownUnit(this Job job, string option) =>
        new($"{option} has a unit, but the unit of {job.SceneInput?.Name} is not known; give a bare number in the "
            + "scene's own unit");
}
