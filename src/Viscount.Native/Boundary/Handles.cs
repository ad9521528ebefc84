using System.Collections.Concurrent;

namespace Viscount.Native;

/// <summary>A handle is freed, was never made, or is of another kind than the call takes.</summary>
internal sealed class BadHandleException(string message) : Exception(message);

/// <summary>What the callers hold, by number. No number comes twice, so a stale one is always noticed.</summary>
internal static class Handles
{
    private static readonly ConcurrentDictionary<ulong, object> Table = new();

    // Far from the small numbers that a caller might pass by mistake.
    private static ulong _last = 1UL << 40;

    public static int Count => Table.Count;

    public static ulong Add(object held)
    {
        ulong handle = Interlocked.Increment(ref _last);
        Table[handle] = held;
        return handle;
    }

    /// <summary>Takes no lock and allocates nothing. The kind is what a message calls the type.</summary>
    public static T Get<T>(ulong handle, string kind)
        where T : class => Table.TryGetValue(handle, out object? held)
        ? held as T ?? throw new BadHandleException($"The handle is not that of {kind}.")
        : throw Unknown(handle);

    public static void Free(ulong handle)
    {
        if (handle != 0 && !Table.TryRemove(handle, out _))
        {
            throw Unknown(handle);
        }
    }

    private static BadHandleException Unknown(ulong handle) =>
        new(handle == 0 ? "The handle is 0." : "The handle has been freed, or was never made.");
}
