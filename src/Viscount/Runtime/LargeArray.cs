using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Viscount.Runtime;

/// <summary>
/// Allocates arrays that may be very large, and asks for huge pages on systems that give them only on request.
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
                // This is only a hint to the kernel, so a failure is ignored.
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
    /// Called between the phases of a large build, to collect the last phase's arrays so that the next can reuse their
    /// memory.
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
