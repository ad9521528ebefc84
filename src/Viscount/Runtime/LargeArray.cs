using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Viscount.Runtime;

/// <summary>
/// Allocates arrays that may be very large, on huge pages where the system gives them only when asked.
/// </summary>
/// <remarks>
/// With small pages, page faults and address translation take a third of the time at ten million segments.
/// </remarks>
internal static unsafe partial class LargeArray
{
    private const long HugePage = 2 << 20;
    private const int AdviseHugePages = 14;

    /// <summary>An array whose contents are arbitrary.</summary>
    public static T[] Uninitialized<T>(int length)
    {
        var array = GC.AllocateUninitializedArray<T>(length);
        long bytes = (long)length * Unsafe.SizeOf<T>();
        if (bytes >= 2 * HugePage && OperatingSystem.IsLinux())
        {
            fixed (byte* first = &MemoryMarshal.GetArrayDataReference((Array)array))
            {
                // Only advice: nothing depends on its being taken.
                long start = ((long)first + HugePage - 1) & -HugePage, end = ((long)first + bytes) & -HugePage;
                _ = Advise((nint)start, (nuint)(end - start), AdviseHugePages);
            }
        }

        return array;
    }

    public static T[] Zeroed<T>(int length)
    {
        var array = Uninitialized<T>(length);
        Array.Clear(array);
        return array;
    }

    /// <summary>
    /// Between the phases of a build that takes seconds, frees the last phase's arrays for the next to use.
    /// </summary>
    public static void Reclaim(int segments)
    {
        if (segments >= 500_000)
        {
            GC.Collect();
        }
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint start, nuint length, int advice);
}
