using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace Viscount.Runtime;

/// <summary>Shares work out among threads, with progress and cancellation.</summary>
internal static class Batch
{
    private const int MaxSlice = 1024;

    // The time to aim for in one slice: short enough to cancel promptly, and long enough that many observers in a slice
    // stand in the same triangle and can share a traversal.
    private static readonly TimeSpan SliceTime = TimeSpan.FromMilliseconds(2);

    // The spacing of the threads' counters, in longs: 128 bytes, so that no two share a cache line.
    private const int CacheLine = 16;

    public static int Threads(BatchOptions? options)
    {
        int threads = options?.Threads ?? Environment.ProcessorCount;
        ArgumentOutOfRangeException.ThrowIfLessThan(threads, 1, nameof(options));
        return Math.Min(threads, 4 * Environment.ProcessorCount);
    }

    /// <summary>
    /// Calls the work on slices (start, count) that together cover 0 to total − 1. Slices grow or shrink so that each
    /// takes a few milliseconds, but not below a least size.
    /// </summary>
    public static void For<TScratch>(
        int total,
        Pool<TScratch> pool,
        Action<TScratch, int, int> work,
        BatchOptions? options,
        CancellationToken cancellation,
        int leastSlice = 1)
        where TScratch : class
    {
        cancellation.ThrowIfCancellationRequested();
        var gate = new Lock();
        int done = 0, threads = Math.Min(Threads(options), total);
        bool failed = false;

        // Each thread starts on its own contiguous share, so that threads write to different cache lines. When that is
        // done, it steals slices from the other shares.
        long[] taken = new long[threads * CacheLine];
        void WorkThrough(int share, TScratch scratch, ref int size)
        {
            long first = (long)total * share / threads, end = (long)total * (share + 1) / threads;
            while (!Volatile.Read(ref failed)
                && first + Interlocked.Add(ref taken[share * CacheLine], size) - size is long start && start < end)
            {
                cancellation.ThrowIfCancellationRequested();
                long began = Stopwatch.GetTimestamp();
                int count = (int)Math.Min(size, end - start);
                work(scratch, (int)start, count);
                var took = Stopwatch.GetElapsedTime(began);
                size = took < SliceTime ? Math.Min(2 * size, MaxSlice) : took > 10 * SliceTime
                    ? Math.Max((size + 1) / 2, leastSlice) : size;
                lock (gate)
                {
                    options?.Progress?.Report(done += count);
                }
            }
        }

        Together(threads, own =>
        {
            using var lease = pool.Rent();
            try
            {
                for (int i = 0, size = leastSlice; i < threads; i++)
                {
                    WorkThrough((own + i) % threads, lease.Item, ref size);
                }
            }
            catch
            {
                Volatile.Write(ref failed, true);
                throw;
            }
        });
    }

    /// <summary>
    /// Runs a job on several threads, including the caller's, and rethrows the first exception unwrapped.
    /// </summary>
    public static void Together(int threads, Action<int> job)
    {
        ExceptionDispatchInfo? failure = null;
        void Guarded(int i)
        {
            try
            {
                job(i);
            }
            catch (Exception e)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(e), null);
            }
        }

        var others = new Task[Math.Max(threads - 1, 0)];
        for (int i = 0; i < others.Length; i++)
        {
            int number = i + 1;
            others[i] = Task.Run(() => Guarded(number));
        }

        Guarded(0);
        Task.WaitAll(others);
        failure?.Throw();
    }
}
