using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace Viscount.Runtime;

/// <summary>Shares work out among threads, with progress and cancellation.</summary>
internal static class Batch
{
    private const int MaxSlice = 1024;

    // Short enough to cancel promptly, long enough that a slice holds many observers who share a triangle.
    private static readonly TimeSpan SliceTime = TimeSpan.FromMilliseconds(2);

    // In longs.
    private const int CacheLine = 16;

    public static int Threads(BatchOptions? options)
    {
        int threads = options?.Threads ?? Environment.ProcessorCount;
        ArgumentOutOfRangeException.ThrowIfLessThan(threads, 1, nameof(options));
        return Math.Min(threads, 4 * Environment.ProcessorCount);
    }

    /// <summary>
    /// Runs over the numbers below a total in slices, given as start and count, sized by the time they take.
    /// </summary>
    public static void For<TScratch>(
        int total,
        Pool<TScratch> pool,
        Action<TScratch, int, int> work,
        BatchOptions? options,
        CancellationToken cancellation)
        where TScratch : class
    {
        cancellation.ThrowIfCancellationRequested();
        var gate = new Lock();
        int done = 0, threads = Math.Min(Threads(options), total);
        bool failed = false;

        // Each thread starts on a share of its own, so that they write to different cache lines, and then helps the
        // others.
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
                size = took < SliceTime ? Math.Min(2 * size, MaxSlice) : took > 10 * SliceTime ? (size + 1) / 2 : size;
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
                for (int i = 0, size = 1; i < threads; i++)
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
    /// Runs one job on each of some threads, this one among them, and rethrows the first failure as it was.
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
