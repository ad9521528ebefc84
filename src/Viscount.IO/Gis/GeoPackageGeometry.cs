using Viscount.IO.Features;

namespace Viscount.IO.Gis;

/// <summary>Flattens a GeoPackage geometry: a header, an optional envelope, and well-known binary.</summary>
/// <remarks>
/// NetTopologySuite's reader is not used because it mishandles open rings, lacks MULTISURFACE and related types, and
/// has no limit on nesting.
/// </remarks>
internal static class GeoPackageGeometry
{
    public static void Read(ReadOnlySpan<byte> blob, Shape shape)
    {
        const int Extended = 0x20;
        var bytes = new ByteCursor(blob);
        int flags = bytes.Take(8) is [(byte)'G', (byte)'P', 0, var given, ..] ? given : throw ByteCursor.Damaged();
        if ((flags & Extended) != 0)
        {
            throw new FormatException("the geometry is of a vendor's own type; export it as lines or polygons");
        }

        int envelopeKind = (flags >> 1) & 7;
        bytes.Take(envelopeKind switch { 0 => 0, 1 => 32, 2 or 3 => 48, 4 => 64, _ => throw ByteCursor.Damaged() });
        ReadWkb(ref bytes, shape, 0);
    }

    private static void ReadWkb(ref ByteCursor bytes, Shape shape, int depth)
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
        bytes.Take((word & 0x20000000) != 0 ? 4 : 0);

        // 1 is a point, 2 a line, 3 a polygon, 17 a triangle and 8 a string of arcs; the rest are made of other
        // geometries.
        switch (code < 4000 ? code % 1000 : 0)
        {
            case 1:
                bytes.AddPoint(shape, extra);
                return;
            case 2:
                bytes.AddLine(shape, bytes.Count(16), extra);
                return;
            case 3 or 17:
                for (int rings = bytes.Count(4); rings > 0; rings--)
                {
                    bytes.AddLine(shape, bytes.Count(16), extra);
                }

                return;
            case (>= 4 and <= 7) or (>= 9 and <= 12) or 15 or 16:
                for (int parts = bytes.Count(9); parts > 0; parts--)
                {
                    ReadWkb(ref bytes, shape, depth + 1);
                }

                return;
            case 8:
                if (bytes.Count(16) > 0)
                {
                    throw new FormatException(Shape.HasArcs);
                }

                return;
            default:
                throw ByteCursor.Damaged();
        }
    }
}
