using System.Runtime.InteropServices;
using System.Text;
using Viscount.IO;

namespace Viscount.Native;

/// <summary>The header's <c>viscount_status</c>.</summary>
internal enum Status
{
    Ok,
    BadArgument,
    BadHandle,
    ShortBuffer,
    Unsupported,
    BadFile,
    NoFile,
    IoError,
    NoMemory,
    Cancelled,
    Forked,
    Internal,
}

/// <summary>Turns what went wrong into a status, and keeps its message for the thread. Nothing here throws.</summary>
internal static unsafe class Fault
{
    /// <summary>Holds the text of an exception. It is pinned, and is collected when its thread has ended.</summary>
    [ThreadStatic]
    private static byte[]? _buffer;

    [ThreadStatic]
    private static byte* _message;

    public static byte* Message => _message is null ? AddressOf(""u8) : _message;

    /// <summary>Allocates nothing, since a frame may well find that it needs more room.</summary>
    public static Status UnlessItFits(long needed, long capacity)
    {
        if (needed <= capacity)
        {
            return Status.Ok;
        }

        _message = AddressOf("The buffer is too short; call again with the length that was returned."u8);
        return Status.ShortBuffer;
    }

    public static Status Of(Exception exception)
    {
        var status = exception switch
        {
            BadHandleException => Status.BadHandle,
            ArgumentException => Status.BadArgument,
            NotSupportedException => Status.Unsupported,
            InputException { InnerException: FileNotFoundException or DirectoryNotFoundException } => Status.NoFile,
            InputException { InnerException: UnauthorizedAccessException } => Status.IoError,
            InputException or IndexFileException => Status.BadFile,
            IOException or UnauthorizedAccessException => Status.IoError,
            MemoryLimitException or OutOfMemoryException => Status.NoMemory,
            OperationCanceledException => Status.Cancelled,
            _ => Status.Internal,
        };

        try
        {
            // The names of C# parameters mean nothing to a caller in C.
            Keep(status == Status.Internal ? $"Viscount has a bug: {exception}"
                : exception.GetBaseException() is ConflictException refused
                    ? $"{refused.Conflict.Describe(OptionStyle.Keywords)}."
                : exception.Message.Split(" (Parameter '")[0]);
        }
        catch (OutOfMemoryException)
        {
            _message = AddressOf("There is not enough memory."u8);
        }

        return status;
    }

    private static void Keep(string message)
    {
        int size = Encoding.UTF8.GetByteCount(message) + 1;
        if (_buffer is null || _buffer.Length < size)
        {
            _buffer = GC.AllocateArray<byte>(2 * size, pinned: true);
        }

        _buffer[Encoding.UTF8.GetBytes(message, _buffer)] = 0;
        _message = AddressOf(_buffer);
    }

    /// <summary>For text that never moves: pinned, or a literal, which the compiler ends with a NUL.</summary>
    private static byte* AddressOf(ReadOnlySpan<byte> text)
    {
        fixed (byte* first = &MemoryMarshal.GetReference(text))
        {
            return first;
        }
    }
}
