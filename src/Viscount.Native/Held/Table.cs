using System.Runtime.InteropServices;

namespace Viscount.Native;

/// <summary>A row's numbers, and its polygons if it has a shape.</summary>
internal readonly record struct Row(
    double[] Values, IReadOnlyList<IReadOnlyList<IReadOnlyList<Point>>>? Polygons = null);

/// <summary>A result in rows and columns.</summary>
/// <param name="columns">Their names, with spaces between, and a # before each that holds whole numbers.</param>
/// <param name="rows">They are not read until the table is filled.</param>
internal sealed class Table(string columns, IEnumerable<Row> rows) : IHasFields
{
    private readonly List<double> _values = [];
    private readonly List<byte[]> _shapes = [];

    /// <summary>Polygons as little-endian well-known binary: a Polygon if there is one or none, else a Multi.</summary>
    public static byte[] Wkb(IReadOnlyList<IReadOnlyList<IReadOnlyList<Point>>> polygons)
    {
        const byte LittleEndian = 1;
        const int Polygon = 3, MultiPolygon = 6;
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        void Begin(int type, int count)
        {
            writer.Write(LittleEndian);
            writer.Write(type);
            writer.Write(count);
        }

        if (polygons.Count != 1)
        {
            Begin(polygons.Count == 0 ? Polygon : MultiPolygon, polygons.Count);
        }

        foreach (var rings in polygons)
        {
            Begin(Polygon, rings.Count);
            foreach (var ring in rings)
            {
                writer.Write(ring.Count + 1);
                writer.Write(MemoryMarshal.AsBytes<Point>([.. ring, ring[0]]));
            }
        }

        return bytes.ToArray();
    }

    public Table Filled(CancellationToken cancellation)
    {
        foreach (var (values, polygons) in rows)
        {
            cancellation.ThrowIfCancellationRequested();
            _values.AddRange(values);
            if (polygons is not null)
            {
                _shapes.Add(Wkb(polygons));
            }
        }

        return this;
    }

    public bool Write(Field field, FieldWriter writer) => field switch
    {
        Field.Columns => writer.Text(columns.Replace("#", "").Split(' ')),
        Field.Whole => writer.Each(columns.Split(' ').Select(name => name[0] == '#')),
        Field.Values => writer.Span<double>(CollectionsMarshal.AsSpan(_values)),
        Field.ShapeOffsets => writer.Offsets(_shapes.Select(shape => shape.Length)),
        Field.Shapes => writer.Joined<byte>(_shapes),
        _ => false,
    };
}
