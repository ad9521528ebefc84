using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace Viscount.Native;

/// <summary>Checks a caller's pointers and lengths. Each name is that of the argument, for the message.</summary>
internal static unsafe class Caller
{
    private static readonly UTF8Encoding Strict = new(false, throwOnInvalidBytes: true);

    public static ref T Value<T>(T* pointer, [CallerArgumentExpression(nameof(pointer))] string name = "")
        where T : unmanaged
    {
        RequireNotNull(pointer, name);
        return ref *pointer;
    }

    /// <summary>Where a new handle goes. It is 0 until the call has succeeded.</summary>
    public static ref ulong NewHandle(ulong* pointer, [CallerArgumentExpression(nameof(pointer))] string name = "")
    {
        Value(pointer, name) = 0;
        return ref *pointer;
    }

    public static Span<T> Array<T>(
        T* pointer, long length, [CallerArgumentExpression(nameof(pointer))] string name = "")
        where T : unmanaged
    {
        if ((ulong)length > (ulong)System.Array.MaxLength)
        {
            throw new ArgumentException($"The length of {name} is {length}, not from 0 to {System.Array.MaxLength}.");
        }

        if (length > 0)
        {
            RequireNotNull(pointer, name);
        }

        return new(pointer, (int)length);
    }

    /// <summary>Checks a buffer whose length the caller can know beforehand.</summary>
    public static void RequireRoom(
        void* pointer, long capacity, long needed, [CallerArgumentExpression(nameof(pointer))] string name = "")
    {
        if (capacity < needed)
        {
            throw new ArgumentException($"The capacity of {name} is {capacity}, and must be at least {needed}.");
        }

        if (capacity > 0)
        {
            RequireNotNull(pointer, name);
        }
    }

    public static string Text(byte* pointer, [CallerArgumentExpression(nameof(pointer))] string name = "")
    {
        RequireNotNull(pointer, name);
        return Text(MemoryMarshal.CreateReadOnlySpanFromNullTerminated(pointer), name);
    }

    public static string Text(ReadOnlySpan<byte> bytes, string name)
    {
        try
        {
            return Strict.GetString(bytes);
        }
        catch (DecoderFallbackException)
        {
            throw new ArgumentException($"The text of {name} is not UTF-8.");
        }
    }

    /// <summary>One of the header's constants, which count from 0 as the members of the enumeration do.</summary>
    public static int Constant(long value, int last, [CallerArgumentExpression(nameof(value))] string name = "") =>
        (ulong)value <= (ulong)last
            ? (int)value
            : throw new ArgumentException($"The value of {name} is {value}, which is none of its constants.");

    public static CountBy By(int by) => (CountBy)Constant(by, (int)CountBy.Objects);

    public static Measure Measure(int measure) =>
        Viscount.Measure.All[Constant(measure, Viscount.Measure.All.Count - 1)];

    private static void RequireNotNull(void* pointer, string name)
    {
        if (pointer is null)
        {
            throw new ArgumentException($"The pointer {name} is null.");
        }
    }
}
