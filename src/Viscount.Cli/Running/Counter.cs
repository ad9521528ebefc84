namespace Viscount.Cli.Running;

/// <summary>
/// Gives exact answers: from a partition where there is one that applies, and otherwise from an engine.
/// </summary>
/// <param name="engine">Builds nothing until it is asked.</param>
/// <param name="options">What the engine was made with.</param>
/// <param name="cells">A partition for the same question, or null.</param>
/// <param name="noteUnused">Told, once, what keeps the partition from answering.</param>
internal sealed class Counter(
    Visibility engine, VisibilityOptions options, CountingPartition? cells = null, Action<string>? noteUnused = null)
{
    private bool _hasNoted;

    public Visibility Engine => engine;

    public Scene Scene => engine.Scene;

    public CountBy By => options.By;

    public int TargetCount => engine.TargetCount;

    public (TimeSpan Time, long Bytes) Built() =>
        (engine.BuildTime + (cells?.EngineBuildTime ?? default), engine.Bytes + (cells?.Bytes ?? 0));

    public int[] CountAll(ObserverChunk chunk, BatchOptions batch) =>
        CellsFor(chunk)?.CountAll(chunk.Points, batch) ?? engine.CountWithin(chunk.Points, chunk.Views, batch);

    public int[][] VisibleAll(ObserverChunk chunk, BatchOptions batch) =>
        CellsFor(chunk)?.VisibleAll(chunk.Points, batch) ?? engine.VisibleWithin(chunk.Points, chunk.Views, batch);

    public Isovist[] IsovistAll(ObserverChunk chunk, BatchOptions batch)
    {
        RequireEngine(chunk);
        return engine.IsovistAll(chunk.Points, chunk.Views, batch);
    }

    /// <summary>Streams all the observers into an exposure, and shows each chunk to whoever asks.</summary>
    public Exposure Expose(Batches batches, Action<ObserverChunk>? show = null)
    {
        var exposure = new Exposure(engine);
        NoteUnused("exposure");
        batches.Run((chunk, batch) =>
        {
            RequireEngine(chunk);
            show?.Invoke(chunk);
            exposure.Add(chunk.Points, chunk.Views, batch);
        });
        return exposure;
    }

    /// <summary>The count within a view, for a map.</summary>
    public MapMeasure Measure(View view)
    {
        if (view.IsLimited)
        {
            NoteUnused("a range or a cone");
        }

        return cells is null || view.IsLimited ? MapMeasure.Count(engine, view) : MapMeasure.CountFrom(cells);
    }

    /// <summary>Says what keeps the partition from answering, if there is one and that has not been said.</summary>
    public void NoteUnused(string obstacle)
    {
        if (!_hasNoted)
        {
            _hasNoted = true;
            noteUnused?.Invoke(obstacle);
        }
    }

    private CountingPartition? CellsFor(ObserverChunk chunk)
    {
        if (!chunk.IsLimited)
        {
            return cells;
        }

        RequireEngine(chunk);
        NoteUnused("a range or a cone");
        return null;
    }

    public void RequireEngine(ObserverChunk chunk) =>
        ViewChecks.RequireEngine(options.Engine, chunk.IsLimited ? "the range or fov in the observers' file" : null);
}
