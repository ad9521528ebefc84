namespace Viscount.Native;

/// <summary>A thread's room for converting a frame's arguments and answers without allocating.</summary>
internal static class Scratch
{
    public const int Size = 1024;

    /// <summary>Valid until the thread next takes some. Allocates for more than <see cref="Size"/>.</summary>
    public static Span<T> Take<T>(int length) =>
        length > Size ? new T[length] : (Room<T>.Items ??= new T[Size]).AsSpan(0, length);

    private static class Room<T>
    {
        [ThreadStatic]
        public static T[]? Items;
    }
}
