using System.Text;

namespace Viscount.Native;

/// <summary>The fields of <c>viscount_get</c>, with the header's numbers.</summary>
internal enum Field
{
    Version = 1, VectorBits, Handles, Allocated, MeasureNames,
    Segments = 10, Objects, ObjectCount, Names, Heights, Blocking, Crs, Units, MetresPerUnit, Bounds, Warnings,
    MainBounds,
    EndHeights,
    Ground,
    By = 30, TargetCount, Targets, Movers, Kind, Prepared,
    Shape = 40, Placement, Xs, Ys, Centres,
    Offsets = 50, Seen, Angles, PointOffsets, Points, Measures, Legs, Sightings, Length,
    Chosen, Gains, Missed, Unseen, Proof,
    Columns = 70, Whole, Values, ShapeOffsets, Shapes,
}

/// <summary>Something that <c>viscount_get</c> can read.</summary>
internal interface IHasFields
{
    /// <summary>False if there is no such field.</summary>
    bool Write(Field field, FieldWriter writer);
}

/// <summary>Appends to a caller's buffer while there is room, and counts the bytes either way.</summary>
internal sealed unsafe class FieldWriter
{
    [ThreadStatic]
    private static FieldWriter? _ofThread;

    private byte* _buffer;
    private long _capacity;

    public long Size { get; private set; }

    public static FieldWriter Into(byte* buffer, long capacity)
    {
        var writer = _ofThread ??= new();
        writer._buffer = buffer;
        (writer._capacity, writer.Size) = (capacity, 0);
        return writer;
    }

    // Each returns true, so that a field is one arm of a switch.
    public bool Span<T>(params ReadOnlySpan<T> values)
        where T : unmanaged
    {
        long start = Size;
        Size += (long)values.Length * sizeof(T);
        if (Size <= _capacity)
        {
            values.CopyTo(new(_buffer + start, values.Length));
        }

        return true;
    }

    public bool Number(long value) => Span(value);

    public bool Each<T>(IEnumerable<T> values)
        where T : unmanaged
    {
        foreach (var value in values)
        {
            Span(value);
        }

        return true;
    }

    /// <summary>A NUL within a string would end it early, so it becomes U+FFFD.</summary>
    public bool Text(params IEnumerable<string> strings)
    {
        foreach (string text in strings)
        {
            Span<byte>(Encoding.UTF8.GetBytes(text.Replace('\0', '\uFFFD') + '\0'));
        }

        return true;
    }

    /// <summary>Where each of some lists starts when they are joined, and where the last ends.</summary>
    public bool Offsets(IEnumerable<int> lengths)
    {
        long offset = 0;
        Number(offset);
        foreach (int length in lengths)
        {
            Number(offset += length);
        }

        return true;
    }

    public bool Joined<T>(IEnumerable<IEnumerable<T>> lists)
        where T : unmanaged => lists.All(list => list is T[] array ? Span<T>(array) : Each(list));
}
