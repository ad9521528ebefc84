using System.Diagnostics;
using Viscount.IO;

namespace Viscount.Cli.Running;

/// <summary>
/// Answers a feed of observers chunk by chunk and writes each chunk's rows, keeping the progress bar and the stats.
/// </summary>
internal sealed class Batches(
    Job job, Scene scene, ObserverFeed feed, Func<(TimeSpan Time, long Bytes)> built) : IProgress<int>
{
    public const int LargestChunk = 1 << 20;

    private double _fractionBefore;
    private double? _fractionAfter;
    private int _size;

    public delegate T[] Answer<T>(ObserverChunk observers, BatchOptions options);

    public delegate void Write<T>(long number, Point observer, T answer);

    public Cautions Cautions { get; } = new(job, scene);

    /// <summary>A command's columns, and then those carried over from the observers' file.</summary>
    public string[] Columns(params string[] own) => [.. own, .. feed.Columns];

    public TableWriter NewTable(Stream output, params string[] own) =>
        TableWriter.Create(output, job.Format, scene, Columns(own));

    public void Run<T>(int chunkSize, TableWriter? table, Answer<T> answer, Write<T> write)
    {
        var options = new BatchOptions { Threads = job.Threads, Progress = this };
        var (answering, builtBefore) = (TimeSpan.Zero, built().Time);
        job.Progress.Clear();
        using var chunks = feed.Chunks(chunkSize).GetEnumerator();
        for (bool hasMore = chunks.MoveNext(); hasMore;)
        {
            var chunk = chunks.Current;
            (_fractionBefore, _fractionAfter, _size) = (_fractionAfter ?? 0, feed.FractionRead, chunk.Count);
            Cautions.Check(chunk);
            Report(0);
            long start = Stopwatch.GetTimestamp();
            var answers = answer(chunk, options);
            answering += Stopwatch.GetElapsedTime(start);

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
        (job.Stats.Build, job.Stats.Bytes) = built();
        job.Stats.Query = answering - (job.Stats.Build - builtBefore);
    }

    public void Report(int value)
    {
        long done = job.Stats.Observers + value;
        job.Progress.Show(
            done == 0 ? "Preparing the scene" : $"Answered {done:N0}",
            done == 0 ? null : _fractionBefore + ((_fractionAfter - _fractionBefore) * value / _size));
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
