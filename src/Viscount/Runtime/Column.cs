using System.Runtime.CompilerServices;

namespace Viscount.Runtime;

/// <summary>
/// A scratch array that never moves and begins on a cache line, so that a kernel has nothing to pin and no vector
/// straddles two lines.
/// </summary>
internal unsafe struct Column<T>
    where T : unmanaged
{
    private const int Line = 64;

    private T[]? _memory;

    /// <summary>Valid while the column's owner is reachable, until it grows.</summary>
    public T* First { get; private set; }

    public int Length { get; private set; }

    /// <summary>
    /// Makes the column at least so long, keeping its rows. This can run out of memory, so the owner of several columns
    /// should grow last the one whose length it tests.
    /// </summary>
    public void Grow(int length)
    {
        if (length <= Length)
        {
            return;
        }

        var memory = GC.AllocateUninitializedArray<T>(length + Line, pinned: true);
        var first = (T*)(((nint)Unsafe.AsPointer(ref memory[0]) + Line - 1) & -Line);
        new Span<T>(First, Length).CopyTo(new Span<T>(first, length));
        GC.KeepAlive(_memory);
        (_memory, Length) = (memory, length);
        First = first;
    }
}
