using System.Buffers;
using Viscount.IO.Features;
using Viscount.IO.Text;

namespace Viscount.IO.Wkt;

/// <summary>Flattens well-known binary, in ISO's form or in PostGIS's extended one.</summary>
/// <remarks>
/// NetTopologySuite's reader is not used because it mishandles open rings, lacks MULTISURFACE and related types, and
/// has no limit on nesting.
/// </remarks>
internal static class WkbParser
{
    /// <summary>The digits of the shortest geometry: a byte order, a type and a count.</summary>
    private const int LeastDigits = 18;

    private static readonly SearchValues<byte> Digits = SearchValues.Create("0123456789ABCDEFabcdef"u8);

    /// <summary>
    /// The length of the geometry in hexadecimal with which a text starts, or 0. Databases may put \x or 0x before it.
    /// </summary>
    public static int HexLength(ReadOnlySpan<byte> text)
    {
        var digits = WithoutPrefix(text);
        if (digits is not [(byte)'0', (byte)'0' or (byte)'1', ..])
        {
            return 0;
        }

        int count = digits.IndexOfAnyExcept(Digits) is >= 0 and int end ? end : digits.Length;
        return count < LeastDigits ? 0 : text.Length - digits.Length + count;
    }

    /// <summary>Adds a geometry in hexadecimal to a shape, with the SRID that it names.</summary>
    /// <exception cref="FormatException">With the cause and the remedy.</exception>
    public static void ParseHex(ReadOnlySpan<byte> text, Shape shape)
    {
        var digits = WithoutPrefix(text.Trim(TextInput.Blanks));
        byte[] binary = new byte[digits.Length / 2];
        var bytes = Convert.FromHexString(digits, binary, out _, out _) == OperationStatus.Done
            ? new ByteCursor(binary)
            : throw ByteCursor.Damaged();
        int srid = Read(ref bytes, shape);
        shape.UseSrid(bytes.AtEnd ? srid : throw ByteCursor.Damaged());
    }

    /// <summary>Adds a geometry to a shape, and returns the SRID that it names, or 0.</summary>
    /// <exception cref="FormatException">With the cause and the remedy.</exception>
    public static int Read(ref ByteCursor bytes, Shape shape) => Read(ref bytes, shape, 0, PartKind.Line);

    /// <summary>A curve starts a part of the given kind, or with none goes on from the curve before it.</summary>
    private static int Read(ref ByteCursor bytes, Shape shape, int depth, PartKind? curve)
    {
        if (depth == Shape.MaxDepth)
        {
            throw new FormatException($"geometries nest deeper than the limit of {Shape.MaxDepth}; flatten them");
        }

        bytes.BigEndian = bytes.Take(1)[0] switch { 0 => true, 1 => false, _ => throw ByteCursor.Damaged() };

        // ISO adds 1000 for Z and 2000 for M; older writers set the top bits for Z, M and an SRID.
        uint word = (uint)bytes.Int(), code = word & 0x1FFFFFFF;
        bool hasZ = code / 1000 is 1 or 3 || (word & 0x80000000) != 0;
        bool hasM = code / 1000 is 2 or 3 || (word & 0x40000000) != 0;
        int extra = (hasZ ? 1 : 0) + (hasM ? 1 : 0);
        int srid = (word & 0x20000000) != 0 ? bytes.Int() : 0;

        // 1 is a point, 2 a line, 3 a polygon, 17 a triangle and 8 a string of arcs; the rest are made of other
        // geometries, among them 9, a curve in pieces, and 10, a polygon of curves.
        uint type = code < 4000 ? code % 1000 : 0;
        shape.IsMulti |= type is 5 or 6 or 11 or 12;
        if (type is 2 or 8 or 9 && curve is { } kind)
        {
            shape.Begin(kind);
        }

        switch (type)
        {
            case 1:
                bytes.AddPoint(shape, extra);
                return srid;
            case 2:
                bytes.AddLine(shape, bytes.Count(16), extra, hasZ);
                return srid;
            case 3 or 17:
                for (int ring = 0, rings = bytes.Count(4); ring < rings; ring++)
                {
                    shape.Begin(ring == 0 ? PartKind.Shell : PartKind.Hole);
                    bytes.AddLine(shape, bytes.Count(16), extra, hasZ);
                }

                return srid;
            case (>= 4 and <= 7) or (>= 9 and <= 12) or 15 or 16:
                for (int part = 0, parts = bytes.Count(9); part < parts; part++)
                {
                    var ring = part == 0 ? PartKind.Shell : PartKind.Hole;
                    Read(ref bytes, shape, depth + 1, type == 9 ? null : type == 10 ? ring : PartKind.Line);
                }

                return srid;
            case 8:
                if (bytes.Count(16) is > 0 and int vertices)
                {
                    int first = shape.Segments.Count;
                    bytes.AddLine(shape, vertices, extra, hasZ);
                    Arcs.Bend(shape, first);
                }

                return srid;
            default:
                throw ByteCursor.Damaged();
        }
    }

    private static ReadOnlySpan<byte> WithoutPrefix(ReadOnlySpan<byte> text) =>
        text is [(byte)'\\' or (byte)'0', (byte)'x', .. var rest] ? rest : text;
}
