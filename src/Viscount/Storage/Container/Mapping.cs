using System.Buffers;
using System.IO.MemoryMappedFiles;
using System.Runtime.InteropServices;

namespace Viscount.Storage;

/// <summary>A file mapped for reading, which outlives the stream that it came from.</summary>
/// <remarks>
/// After <see cref="Lend"/>, Dispose leaves the file mapped, and the garbage collector unmaps it once no lent memory is
/// reachable. A span does not keep it reachable, so code that reads a span must keep the memory's holder alive, with
/// GC.KeepAlive, until it has finished.
/// </remarks>
internal sealed unsafe class Mapping : IDisposable
{
    private readonly MemoryMappedViewAccessor _view;
    private bool _lent;

    public Mapping(FileStream file, long length)
    {
        using var map = MemoryMappedFile.CreateFromFile(
            file, null, 0, MemoryMappedFileAccess.Read, HandleInheritability.None, leaveOpen: true);
        _view = map.CreateViewAccessor(0, length, MemoryMappedFileAccess.Read);
    }

    /// <summary>Values that the caller knows to lie within the mapping, and reads before disposing of it.</summary>
    public ReadOnlySpan<T> Span<T>(long offset, int count)
        where T : unmanaged => new(At(offset), count);

    /// <summary>Values that stay valid for as long as they are reachable.</summary>
    public ReadOnlyMemory<T> Lend<T>(long offset, int count)
        where T : unmanaged
    {
        _lent = true;
        return new Loan<T>(this, (T*)At(offset), count).Memory;
    }

    /// <summary>Unmaps the file now, unless memory has been lent.</summary>
    public void Dispose()
    {
        if (!_lent)
        {
            _view.Dispose();
        }
    }

    private byte* At(long offset)
    {
        var handle = _view.SafeMemoryMappedViewHandle;
        ObjectDisposedException.ThrowIf(handle.IsClosed, this);
        return (byte*)handle.DangerousGetHandle() + _view.PointerOffset + offset;
    }

    private sealed class Loan<T>(Mapping owner, T* first, int count) : MemoryManager<T>
        where T : unmanaged
    {
        public override Span<T> GetSpan() => new(first, count);

        public override MemoryHandle Pin(int elementIndex = 0) => new(first + elementIndex, GCHandle.Alloc(owner));

        public override void Unpin()
        {
        }

        protected override void Dispose(bool disposing)
        {
        }
    }
}
