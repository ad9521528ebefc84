using System.Buffers.Binary;
using Viscount.IO.Coordinates;
using Viscount.IO.Features;
using Viscount.IO.Text;

namespace Viscount.IO.Gis;

/// <summary>Reads a Shapefile's records in order. Only the .shp file is needed.</summary>
internal sealed class ShapefileReader : GisReader
{
    private const int FileHeader = 100;
    private const int RecordHeader = 8;

    private Stream _shapes = Stream.Null;
    private Stream? _index;
    private DbfTable? _table;
    private byte[] _buffer = new byte[FileHeader];
    private int _idColumn;
    private long _length;
    private long _end;
    private long _unread;

    public ShapefileReader(Source source, string? id)
        : base(source) => IdField = id;

    public override bool IsNull(int field) => Values[field].Text is "";

    protected override void Start(Stream stream, string? layer)
    {
        var part = ShapefileParts.Find(stream, Files, Source, layer);
        _shapes = new BufferedStream(part(".shp")!, 1 << 16);
        _end = ReadHeader(_shapes)
            ?? throw Source.Error(
                null, "this does not start as a Shapefile does; name the .shp file, or a zip archive that holds it");
        (_length, _unread) = (_shapes.Length, _shapes.Length - FileHeader);
        if (part(".shx") is { } index)
        {
            _index = new BufferedStream(index);
            if (ReadHeader(_index) != _index.Length)
            {
                throw Source.Error(null, "its .shx file is damaged or cut off; copy it again, or remove it");
            }
        }

        if (part(".dbf") is { } table)
        {
            _table = new DbfTable(table, ReadText(part(".cpg")), Source);
        }

        Header = ColumnNames.Distinct([.. _table?.Fields ?? []]);
        Types = [.. _table?.Types ?? []];
        if (IdField is not null)
        {
            _idColumn = Names.Find(
                _table?.Fields
                    ?? throw Source.Error(
                        null,
                        $"its .dbf file is missing, so no field is called {Messages.Quote(IdField)}; put it beside the "
                            + ".shp file"),
                IdField,
                "field",
                Source);
        }

        if (ReadText(part(".prj")) is { } wkt)
        {
            CoordinateSystem = Crs.Parse(wkt);
        }
    }

    protected override bool ReadRecord()
    {
        if (_index is null
            ? _shapes.Position >= _end && _shapes.Position + RecordHeader > _length
            : _index.Position == _index.Length)
        {
            return _table is null || _table.Rows == Count ? false : throw Mismatch();
        }

        // Editors leave outdated records in the .shp file, and then only the .shx index says which are current.
        if (_index is not null)
        {
            _shapes.Position = Words(Read(_index, RecordHeader)) is >= FileHeader and long offset && offset < _length
                ? offset
                : throw ByteCursor.Damaged();
        }

        long length = Words(Read(_shapes, RecordHeader)[4..]);
        _unread -= RecordHeader + length;
        var record = _unread < 0 ? throw ByteCursor.Damaged()
            : length > TextInput.MaxRecord
                ? throw new FormatException("the geometry is longer than the limit of 128 MB; split it")
            : Read(_shapes, (int)length);
        if (_table is not null)
        {
            if (Count == _table.Rows)
            {
                throw Mismatch();
            }

            _table.Next();
            Name = IdField is null ? null : _table.Value(_idColumn);
            for (int i = 0; KeepsFields && i < Header!.Length; i++)
            {
                Values.Add(new(Header[i], _table.Value(i)));
            }
        }

        if (_table is not { IsDeleted: true })
        {
            ShapefileGeometry.Read(record, Shape);
        }

        return true;
    }

    /// <summary>Lengths and offsets are big-endian counts of 16-bit words.</summary>
    private static long Words(ReadOnlySpan<byte> bytes) => 2L * BinaryPrimitives.ReadUInt32BigEndian(bytes);

    private InputException Mismatch() =>
        Source.Error(
            null,
            $"its .dbf file has {_table!.Rows} rows, which is not the number of shapes; export the files again, "
                + "together");

    /// <summary>The length that a .shp or .shx file states, or null if it is neither.</summary>
    private long? ReadHeader(Stream stream) =>
        stream.Length >= FileHeader && Read(stream, FileHeader) is [0, 0, 0x27, 0x0A, ..] header
            ? Words(header[24..])
            : null;

    private ReadOnlySpan<byte> Read(Stream stream, int count)
    {
        _buffer = count > _buffer.Length ? new byte[count] : _buffer;
        var bytes = _buffer.AsSpan(0, count);
        return stream.ReadAtLeast(bytes, count, throwOnEndOfStream: false) == count
            ? bytes
            : throw ByteCursor.Damaged();
    }

    private string? ReadText(Stream? stream)
    {
        if (stream is null)
        {
            return null;
        }

        using var reader = new StreamReader(stream, leaveOpen: true);
        return stream.Length <= Crs.MaxBytes
            ? reader.ReadToEnd()
            : throw Source.Error(
                null, "its .prj or .cpg file is longer than the limit of 100 kB; replace or remove it");
    }
}
