namespace Viscount.Bench.Paper;

/// <summary>
/// A limit on the processor time of several jobs together. Unlike a limit on elapsed time, it allows about as much work
/// on a busy machine as on an idle one.
/// </summary>
internal sealed class ProcessorBudget(TimeSpan total)
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(100);

    private TimeSpan _left = total;

    /// <summary>The processor time of the latest job.</summary>
    public TimeSpan Latest { get; private set; }

    /// <summary>
    /// Runs a job. Jobs come in ascending size, so none is started with less time left than the latest took.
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
