using Viscount.IO;

namespace Viscount.Cli.Running;

/// <summary>
/// Cuts observers into chunks: large ones, since a batch is sorted for locality, but never waiting long on a pipe.
/// </summary>
internal sealed class ObserverFeed
{
    private readonly IEnumerable<ObserverRow> _observers;
    private readonly Lazy<ObserverReader>? _rows;
    private readonly Job _job;
    private readonly Limits? _flags;
    private readonly Stream? _stream;
    private PartialView? _defaults;
    private long _taken;

    public ObserverFeed(Job job, IEnumerable<Point> observers, Limits? flags)
    {
        flags?.RequireWholeCone(hasBearings: false, hasFovs: false);
        (_job, _flags, _observers) = (job, flags, RowsAt(observers));
        if (observers is Point[] known)
        {
            job.Reach.Add(scene => known.Select(point => (point, flags?.RangeIn(scene))));
        }
    }

    public ObserverFeed(Job job, Input input, Limits? flags)
    {
        void Check(ObserverReader rows)
        {
            flags?.RequireWholeCone(rows.HasBearing, rows.HasFov);
            if (rows.IgnoredViewColumn is { } limit)
            {
                input.Options.Warning?.Invoke(
                    $"{input.Name}: this command looks all round at any distance, so \"{limit}\" is only copied; use "
                        + "count to apply it.");
            }
        }

        (_job, _flags, _stream, _observers, Name) = (job, flags, input.Stream, [], input.Name);
        _rows = new(() => new ObserverReader(input.Stream, input.Options with { Scene = job.Scene }, Defaults, Check));
        job.Reach.Add(scene => IsPipe ? null : ReadAhead(input, scene));
    }

    /// <summary>What messages call the observers' file; null where there is none.</summary>
    public string? Name { get; }

    /// <summary>The names of the columns to carry through. The first call waits for the start of the file.</summary>
    public IReadOnlyList<string> Columns => _rows?.Value.Columns ?? [];

    /// <summary>How much of the input the chunks so far hold, or null for a pipe.</summary>
    public double? FractionRead =>
        _stream is null ? 1
        : _rows is { IsValueCreated: true, Value.Count: { } count } ? (double)_taken / Math.Max(count, 1)
        : _stream.CanSeek ? (double)_stream.Position / Math.Max(_stream.Length, 1)
        : null;

    public bool HasCones => _flags?.Fov < 360 || _rows?.Value.HasFov == true;

    /// <summary>Whether there are cones, and nothing says where they look.</summary>
    public bool LacksBearings => HasCones && _flags?.Bearing is null && _rows?.Value.HasBearing != true;

    public bool IsPipe => _stream is { CanSeek: false };

    /// <summary>Whether the flags, or a row so far, give a range in the scene's own unit.</summary>
    public bool HasBareRange => _flags?.HasBareRange == true || _rows?.Value.HasBareRange == true;

    /// <summary>The flags' view, which cannot be asked for until the scene has been read.</summary>
    private PartialView? Defaults => _defaults ??= _flags?.In(_job);

    /// <summary>The observers in order, at most <paramref name="size"/> at a time.</summary>
    public IEnumerable<ObserverChunk> Chunks(int size)
    {
        var usual = Defaults?.ToView() ?? new() { Eye = _job.Eye };
        return IsPipe ? new PipedObservers(Rows, size, usual).Chunks() : Full(size, usual);
    }

    private static IEnumerable<ObserverRow> RowsAt(IEnumerable<Point> points)
    {
        foreach (var point in points)
        {
            yield return new(point);
        }
    }

    /// <summary>Goes through the file for its places and ranges, quietly, and then back to its start.</summary>
    private IEnumerable<(Point, double?)> ReadAhead(Input input, Scene scene)
    {
        long start = input.Stream.Position;
        var defaults = (_flags?.AsWritten ?? default) with { Range = _flags?.RangeIn(scene) };
        using (var rows = new ObserverReader(
            input.Stream, input.Options with { Scene = scene, Warning = null }, _flags is null
                ? null
                : defaults, Check))
        {
            foreach (var row in rows.Read())
            {
                yield return (row.At, row.View?.Range ?? defaults.Range);
            }
        }

        input.Stream.Position = start;

        void Check(ObserverReader rows) => _flags?.RequireWholeCone(rows.HasBearing, rows.HasFov);
    }

    private IEnumerable<ObserverRow> Rows() => _rows?.Value.Read() ?? _observers;

    private IEnumerable<ObserverChunk> Full(int size, View usual)
    {
        var chunk = new ObserverChunk(size, usual);
        foreach (var observer in Rows())
        {
            chunk.Add(observer);
            _taken++;
            if (chunk.IsFull)
            {
                yield return chunk;
                chunk = new(size, usual);
            }
        }

        if (chunk.Count > 0)
        {
            yield return chunk;
        }
    }
}
