using System.Runtime.CompilerServices;

namespace Viscount.Runtime;

/// <summary>One limit for all that is built for a scene, and what is held against it. Thread-safe.</summary>
/// <param name="given">The limit that the caller set, or null for the default.</param>
internal sealed class MemoryBudget(long? given)
{
    // An index counts for as long as its user keeps it, which only the garbage collector knows.
    private readonly List<(WeakReference Owner, long Bytes)> _holdings = [];
    private long _held;

    public long? Given => given;

    public long Limit { get; } = given ?? MemoryLimitException.DefaultLimit;

    public long Free => Math.Max(Limit - Volatile.Read(ref _held), 0);

    /// <summary>Counts some bytes until their owner is collected, in place of any that it held before.</summary>
    public void Hold(object owner, long bytes)
    {
        lock (_holdings)
        {
            _holdings.RemoveAll(holding => holding.Owner.Target is not { } other || other == owner);
            _holdings.Add((new(owner), bytes));
            Volatile.Write(ref _held, _holdings.Sum(holding => holding.Bytes));
        }
    }

    /// <summary>Stops counting what was collected. Where the room is tight, it runs the collector first.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Reclaim()
    {
        if (_held > Limit / 8)
        {
            GC.Collect();
        }

        Hold(this, 0);
    }

    /// <summary>Runs a build that is told how many bytes it may take. A refusal then gives the totals.</summary>
    public T Within<T>(Func<long, T> build)
    {
        if (_held > 0)
        {
            Reclaim();
        }

        long room = Free;
        try
        {
            return build(room);
        }
        catch (MemoryLimitException refusal) when (refusal.LimitBytes == room)
        {
            throw refusal.Beside(Limit - room);
        }
    }
}
