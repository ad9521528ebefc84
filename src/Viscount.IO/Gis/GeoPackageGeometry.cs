using Viscount.IO.Features;
using Viscount.IO.Wkt;

namespace Viscount.IO.Gis;

/// <summary>Flattens a GeoPackage geometry: a header, an optional envelope, and well-known binary.</summary>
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
        WkbParser.Read(ref bytes, shape);
    }
}
