namespace Viscount.Partitions;

/// <summary>Stops the tracing of a tree once it is cancelled, or passes the memory limit.</summary>
/// <param name="limit">The memory limit.</param>
/// <param name="taken">The bytes of the tree, and of whatever else is held meanwhile.</param>
/// <param name="remedy">What to try instead.</param>
/// <param name="cancellation">Stops the tracing.</param>
internal sealed class TraceBudget(long limit, long taken, string remedy, CancellationToken cancellation)
{
    // An array that doubles is held together with its old half.
    private const double PeakOverHeld = 1.5;

    public void Check(long bytes)
    {
        cancellation.ThrowIfCancellationRequested();
        if (taken + (PeakOverHeld * bytes) is var needed && needed > limit)
        {
            throw new MemoryLimitException("Tracing the cells", needed, limit, remedy);
        }
    }
}
