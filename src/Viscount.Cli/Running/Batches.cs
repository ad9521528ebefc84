using Viscount.IO;

namespace Viscount.Cli.Running;

/// <summary>
/// Answers a feed of observers chunk by chunk and writes each chunk's rows, keeping the progress bar and the stats.
/// </summary>
internal sealed class Batches(Job job, ObserverFeed feed) : IProgress<int>
{
    public const int LargestChunk = 1 << 20;


    private double _fractionBefore;
    private double? _fractionAfter;
    private long _chunkStart;
    private int _chunkSize;
    private int _size;
    private long? _allocatedBefore;
    private bool _hasOverflowed;
    private int _chunksToTryIndoors = 4;

    /// <summary>The form that a visibility's batch calls have.</summary>
    public delegate T[] Answer<T>(
        ReadOnlySpan<Point> observers, ReadOnlySpan<View> views, BatchOptions options, CancellationToken cancellation);

    public delegate void Write<T>(long number, Point observer, T answer);



    /// <summary>
    /// The most bytes that one answer can take. Most take far fewer, so a whole chunk is tried first. Once a chunk's
    /// answers overflow their room, the rest are answered in parts that fit at worst.
    /// </summary>
    public long LargestAnswer { get; set; }

    private BatchOptions Options => new() { Threads = job.Threads, Progress = this };

    private long Room => Math.Min(1 << 28, job.MemoryLimit);

    private int SafeSize =>
        LargestAnswer == 0 ? int.MaxValue : (int)Math.Max(Room / LargestAnswer, job.Cores);

    /// <summary>A command's columns, and then those carried over from the observers' file.</summary>
    public string[] Columns(params string[] own) => [.. own, .. feed.Columns];

    public TableWriter NewTable(Stream output, params string[] own) =>
        TableWriter.Create(output, job.Format, job.Scene, Columns(own));

    /// <summary>Hands over each chunk, for a command that writes no row for an observer.</summary>
    public void Run(Action<ObserverChunk> take) => Run(
        LargestChunk / 4,
        null,
        (observers, _, _, _) => new bool[observers.Length],
        (_, _, _) => { },
        take);

    /// <summary>Streams all the observers into an exposure, and shows each chunk to whoever asks.</summary>
    public Exposure Expose(Action<ObserverChunk>? show = null)
    {
        var exposure = new Exposure(job.Visibility!);
        job.NoteUnused("exposure");
        Run(chunk =>
        {
            show?.Invoke(chunk);
            exposure.Add(chunk.Points, chunk.Views, Options);
        });
        return exposure;
    }

    /// <summary>Answers each chunk and writes its rows. Whoever asks is shown the chunk first.</summary>
    public void Run<T>(
        int chunkSize, TableWriter? table, Answer<T> answer, Write<T> write, Action<ObserverChunk>? show = null)
    {
        job.Progress.Clear();

        T[]? TryAnswer(ObserverChunk chunk)
        {
            (_size, _allocatedBefore) = (chunk.Count, null);
            Report(0);
            try
            {
                return job.Answer(() =>
                {
                    show?.Invoke(chunk);
                    return answer(chunk.Points, chunk.Views, Options, default);
                });
            }
            catch (OperationCanceledException) when (_hasOverflowed && chunk.Count > SafeSize)
            {
                return null;
            }
        }

        using var chunks = feed.Chunks(chunkSize).GetEnumerator();
        for (bool hasMore = chunks.MoveNext(); hasMore;)
        {
            var chunk = chunks.Current;
            (_fractionBefore, _fractionAfter) = (_fractionAfter ?? 0, feed.FractionRead);
            (_chunkStart, _chunkSize) = (job.Stats.Observers, chunk.Count);
            job.Cautions.CheckViews(chunk.Views, feed.HasBareRange);
            job.Cautions.CheckPlaces(chunk.Points, i => $"observer {job.Stats.Observers + i}");
            CheckIndoors(chunk.Points);
            if (job.ExpectsIndex && chunk.IsLimited)
            {
                job.NoteUnused("a range or a cone");
            }

            if (_hasOverflowed || TryAnswer(chunk) is not { } answers)
            {
                foreach (var part in chunk.Parts(SafeSize))
                {
                    WriteRows(part, TryAnswer(part)!, table, write);
                }

                hasMore = chunks.MoveNext();
                continue;
            }

            // A file's next chunk is read while these rows are written. Answering keeps all the threads to itself.
            var reading = job.Cores > 1 && chunk.IsFull && !feed.IsPipe ? Task.Run(chunks.MoveNext) : null;
            try
            {
                WriteRows(chunk, answers, table, write);
            }
            finally
            {
                Task.WaitAny(reading ?? Task.CompletedTask);
            }

            hasMore = reading?.GetAwaiter().GetResult() ?? chunks.MoveNext();
        }

        table?.Finish();
        if (job.Stats.Observers == 0 && feed.Name is { } name)
        {
            job.Note($"{name}: there are no observers in it, so nothing is answered");
        }
    }

    public void Report(int value)
    {
        // Counting starts at the first answer, which leaves out what is built.
        if (value > 0 && _size > SafeSize)
        {
            _allocatedBefore ??= GC.GetTotalAllocatedBytes();
            if (GC.GetTotalAllocatedBytes() - _allocatedBefore > Room)
            {
                _hasOverflowed = true;
                throw new OperationCanceledException();
            }
        }

        long done = job.Stats.Observers + value;
        job.Progress.Show(
            done == 0 ? "Preparing the scene" : $"Answered {done:N0}",
            done == 0
                ? null
                : _fractionBefore + ((_fractionAfter - _fractionBefore) * (done - _chunkStart) / _chunkSize));
    }

    /// <summary>
    /// Notes that observers stand inside buildings, as addresses and centroids often do. It tries a sample of each of
    /// the first few chunks.
    /// </summary>
    private void CheckIndoors(ReadOnlySpan<Point> observers)
    {
        if (_chunksToTryIndoors-- <= 0 || job.Scene!.HasSlopingTops)
        {
            return;
        }

        var (tried, all) = (new Point[Math.Min(observers.Length, 1000)], (long)observers.Length);
        for (int i = 0; i < tried.Length; i++)
        {
            tried[i] = observers[(int)(i * all / tried.Length)];
        }

        _chunksToTryIndoors = tried.Length < 1000 ? _chunksToTryIndoors : 0;
        ReadOnlySpan<int> owners = new SceneBuildings(job.Scene!).Around(tried);
        if (owners.IndexOfAnyExcept(-1) is >= 0 and int first)
        {
            _chunksToTryIndoors = 0;
            int inside = owners.Length - owners.Count(-1);
            string name = string.Concat(job.Scene!.ObjectName(owners[first]).Take(60).Where(c => !char.IsControl(c)));
            job.Note(
                $"observer {job.Stats.Observers + (first * all / tried.Length)} is inside the building \"{name}\", "
                    + (job.Scene.HasHeights ? "which is taken to have no roof" : "whose walls hide all else")
                    + (inside > 1 ? $"; {inside} of {tried.Length} that were tried are inside buildings" : ""));
        }
    }

    private void WriteRows<T>(ObserverChunk chunk, T[] answers, TableWriter? table, Write<T> write)
    {
        job.BeforeWriting();
        var points = chunk.Points;
        for (int i = 0; i < answers.Length; i++)
        {
            table?.Carried = chunk.Carried(i);
            write(job.Stats.Observers++, points[i], answers[i]);
        }

        // The next chunk's answers must not have to share memory with these.
        Array.Clear(answers);
        table?.Flush();
    }
}
