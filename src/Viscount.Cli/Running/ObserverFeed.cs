using Viscount.IO;

namespace Viscount.Cli.Running;

/// <summary>
/// Cuts observers into chunks: large ones, since a batch is sorted for locality, but never waiting long on a pipe.
/// </summary>
internal sealed class ObserverFeed
{
    private readonly IEnumerable<ObserverRow> _observers;
    private readonly Lazy<ObserverReader>? _rows;
    private readonly View _usual;
    private readonly Stream? _stream;

    public ObserverFeed(Point[] observers, PartialView? flags)
    {
        ViewChecks.RequireWholeCone(flags ?? default, hasBearings: false, hasFovs: false);
        (_observers, _usual) = (Array.ConvertAll(observers, at => new ObserverRow(at)), flags?.ToView() ?? default);
    }

    public ObserverFeed(Input input, PartialView? flags)
    {
        void Check(ObserverReader rows)
        {
            ViewChecks.RequireWholeCone(flags ?? default, rows.HasBearing, rows.HasFov);
            if (rows.IgnoredViewColumn is { } limit)
            {
                input.Options.Warning?.Invoke(
                    $"{input.Name}: this command looks all round at any distance, so \"{limit}\" is only copied; use "
                        + "count to apply it.");
            }
        }

        (_stream, _usual, _observers) = (input.Stream, flags?.ToView() ?? default, []);
        Name = input.Name;
        _rows = new(() => new ObserverReader(input.Stream, input.Options, flags, Check));
    }

    /// <summary>What messages call the observers' file; null where there is none.</summary>
    public string? Name { get; }

    /// <summary>The names of the columns to carry through. The first call waits for the start of the file.</summary>
    public IReadOnlyList<string> Columns => _rows?.Value.Columns ?? [];

    /// <summary>How much of the input the chunks so far hold, or null for a pipe.</summary>
    public double? FractionRead =>
        _stream is null ? 1 : _stream.CanSeek ? (double)_stream.Position / Math.Max(_stream.Length, 1) : null;

    public bool IsPipe => _stream is { CanSeek: false };

    /// <summary>The observers in order, at most <paramref name="size"/> at a time.</summary>
    public IEnumerable<ObserverChunk> Chunks(int size) =>
        IsPipe ? new PipedObservers(Rows, size, _usual).Chunks() : Full(size);

    private IEnumerable<ObserverRow> Rows() => _rows?.Value.Read() ?? _observers;

    private IEnumerable<ObserverChunk> Full(int size)
    {
        var chunk = new ObserverChunk(size, _usual);
        foreach (var observer in Rows())
        {
            chunk.Add(observer);
            if (chunk.IsFull)
            {
                yield return chunk;
                chunk = new(size, _usual);
            }
        }

        if (chunk.Count > 0)
        {
            yield return chunk;
        }
    }
}
