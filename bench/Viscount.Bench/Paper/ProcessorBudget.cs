namespace Viscount.Bench.Paper;

/// <summary>
/// Processor time for several pieces of work. Unlike the clock's time, it goes about as far on a busy machine as on an
/// idle one.
/// </summary>
internal sealed class ProcessorBudget(TimeSpan total)
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(100);

    private TimeSpan _left = total;

    /// <summary>What the latest work took.</summary>
    public TimeSpan Latest { get; private set; }

    /// <summary>
    /// Does work that is no smaller than the latest, and so does not start it if less than that is left.
    /// </summary>
    /// <exception cref="OperationCanceledException">The budget does not last.</exception>
    public T Spend<T>(Func<CancellationToken, T> work)
    {
        if (Latest > _left)
        {
            throw new OperationCanceledException();
        }

        using var stop = new CancellationTokenSource();
        var start = Environment.CpuUsage.TotalTime;
        var task = Task.Run(() => work(stop.Token));
        while (Task.WaitAny([task], Poll) < 0)
        {
            if (Environment.CpuUsage.TotalTime - start > _left)
            {
                stop.Cancel();
            }
        }

        Latest = Environment.CpuUsage.TotalTime - start;
        _left -= Latest;
        return task.GetAwaiter().GetResult();
    }
}
