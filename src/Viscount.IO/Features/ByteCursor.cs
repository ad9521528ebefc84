using System.Buffers.Binary;
using System.Globalization;
using Viscount.Scenes;

namespace Viscount.IO.Features;

/// <summary>Reads numbers from a binary geometry. Malformed data throws a <see cref="FormatException"/>.</summary>
internal ref struct ByteCursor(ReadOnlySpan<byte> bytes)
{
    private ReadOnlySpan<byte> _rest = bytes;

    public bool BigEndian { get; set; }

    public readonly bool AtEnd => _rest.IsEmpty;

    public static FormatException Damaged() => new("the geometry is damaged or cut off; copy or export the file again");

    public ReadOnlySpan<byte> Take(int count)
    {
        var taken = count <= _rest.Length ? _rest[..count] : throw Damaged();
        _rest = _rest[count..];
        return taken;
    }

    public int Int() =>
        BigEndian ? BinaryPrimitives.ReadInt32BigEndian(Take(4)) : BinaryPrimitives.ReadInt32LittleEndian(Take(4));

    /// <summary>Reads a count of items, and refuses it if the remaining bytes cannot hold that many.</summary>
    public int Count(int itemBytes) =>
        Int() is >= 0 and int count && count <= _rest.Length / itemBytes ? count : throw Damaged();

    /// <summary>Adds a point, unless it is the pair of NaNs that stands for an empty one.</summary>
    public void AddPoint(Shape shape, int extraNumbers)
    {
        var point = Pair(extraNumbers);
        if (!double.IsNaN(point.X) || !double.IsNaN(point.Y))
        {
            shape.Points.Add(Checked(point));
        }
    }

    /// <summary>Adds a line. If it has Z, that is the first of each vertex's extra numbers.</summary>
    public void AddLine(Shape shape, int vertices, int extraNumbers, bool hasZ = false)
    {
        Vertex3 previous = default;
        for (int i = 0; i < vertices; i++)
        {
            var vertex = new Vertex3(Vertex(0), hasZ ? Double() : double.NaN);
            Take(8 * (extraNumbers - (hasZ ? 1 : 0)));
            if (i > 0)
            {
                shape.Join(previous, vertex);
            }

            previous = vertex;
        }
    }

    public double Double() =>
        BigEndian ? BinaryPrimitives.ReadDoubleBigEndian(Take(8)) : BinaryPrimitives.ReadDoubleLittleEndian(Take(8));

    public Point Vertex(int extraNumbers) => Checked(Pair(extraNumbers));

    private static Point Checked(Point point) => point.IsInRange ? point
        : throw new FormatException(string.Create(
            CultureInfo.InvariantCulture,
            $"the vertex {point.X}, {point.Y} is not finite or is past the limit of 1e150; correct or remove it"));

    private Point Pair(int extraNumbers)
    {
        var point = new Point(Double(), Double());
        Take(8 * extraNumbers);
        return point;
    }
}
