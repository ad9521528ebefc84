using System.Buffers.Binary;
using System.Globalization;
using Viscount.IO.Features;
using Viscount.IO.Text;

namespace Viscount.IO.Gis;

/// <summary>The rows of a Shapefile's dBASE table, with each value as the text that it is stored as.</summary>
internal sealed class DbfTable
{
    private const int Descriptor = 32;

    private readonly Stream _stream;
    private readonly Source _source;
    private readonly DbfText _text;
    private readonly List<(int Start, int Length, char Type)> _cells = [];
    private readonly byte[] _row;

    public DbfTable(Stream stream, string? codePage, Source source)
    {
        (_stream, _source) = (new BufferedStream(stream), source);
        byte[] header = Fill(new byte[Descriptor]);
        Rows = BinaryPrimitives.ReadUInt32LittleEndian(header.AsSpan(4));
        _row = new byte[BinaryPrimitives.ReadUInt16LittleEndian(header.AsSpan(10))];
        _text = new(codePage, header[29], source);

        int start = 1;
        ReadOnlySpan<byte> fields =
            Fill(new byte[Math.Max(0, BinaryPrimitives.ReadUInt16LittleEndian(header.AsSpan(8)) - Descriptor)]);
        for (; fields.Length >= Descriptor && fields[0] != '\r'; fields = fields[Descriptor..])
        {
            Fields.Add(_text.Decode(fields[..11]));
            _cells.Add((start, fields[16], (char)fields[11]));
            Types.Add(TypeOf((char)fields[11], width: fields[16], decimals: fields[17]));
            start += fields[16];
        }

        if (start > _row.Length)
        {
            throw Damaged();
        }
    }

    public List<string> Fields { get; } = [];

    public List<string> Types { get; } = [];

    public long Rows { get; }

    public bool IsDeleted => _row[0] == '*';

    public void Next() => Fill(_row);

    /// <summary>
    /// A value of the current row. A number loses the zeros that pad it. A null number, date or truth value is empty.
    /// </summary>
    public string Value(int field)
    {
        var (start, length, type) = _cells[field];
        string text = _text.Decode(_row.AsSpan(start, length));
        return (type, text) is ('D', "00000000") or ('L', "?") ? ""
            : type is not ('N' or 'F') ? text
            : text.StartsWith('*') ? ""
            : text.Contains('e', StringComparison.OrdinalIgnoreCase) ? Shortest(text)
            : text.Contains('.', StringComparison.Ordinal) ? text.TrimEnd('0').TrimEnd('.')
            : text;
    }

    /// <summary>Any 9 digits fit 32 bits, and any 18 fit 64. Wider whole numbers are typed by their values.</summary>
    private static string TypeOf(char type, int width, int decimals) => type switch
    {
        'N' or 'F' when decimals > 0 => FieldTypes.Real,
        'N' or 'F' => width <= 9 ? FieldTypes.Int32 : width <= 18 ? FieldTypes.Int64 : "NUMERIC",
        'L' => FieldTypes.Boolean,
        'D' => FieldTypes.Date,
        _ => FieldTypes.Text,
    };

    private static string Shortest(string number) =>
        double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value.ToString(CultureInfo.InvariantCulture)
            : number;

    private byte[] Fill(byte[] bytes) =>
        _stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) == bytes.Length ? bytes : throw Damaged();

    private InputException Damaged() =>
        _source.Error(null, "its .dbf file is damaged or cut off; copy or export it again");
}
