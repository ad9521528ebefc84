namespace Viscount.Cli.Running;

/// <summary>
/// Runs the garbage collector whenever garbage would take the process past --memory. Left alone, the collector knows
/// nothing of that limit, and on a large machine lets hundreds of megabytes pile up.
/// </summary>
internal sealed class GarbageWatch : IDisposable
{
    private const long LeastGarbage = 16 << 20;

    private readonly Timer _timer;
    private long _afterLast;

    public GarbageWatch(long limit) => _timer = new(_ => Check(limit), null, 20, 20);

    public void Dispose() => _timer.Dispose();

    private void Check(long limit)
    {
        // A collection takes time in proportion to what is alive, so it waits for a share of that in garbage.
        if (GC.GetTotalMemory(false) > Math.Max(limit, _afterLast + Math.Max(LeastGarbage, _afterLast / 8)))
        {
            GC.Collect(2, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            _afterLast = GC.GetTotalMemory(false);
        }
    }
}
