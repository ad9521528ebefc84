using System.Buffers.Binary;
using Viscount.IO.Features;

namespace Viscount.IO.Gis;

/// <summary>
/// Flattens the contents of a Shapefile's record, by the ESRI Shapefile Technical Description. Z and M follow all the
/// vertices.
/// </summary>
/// <remarks>
/// NetTopologySuite.IO.Esri.Shapefile 1.2 is not used because it refuses, empties or closes an open ring, and trusts a
/// damaged count: it pads a record of four vertices with 50 million zeros.
/// </remarks>
internal static class ShapefileGeometry
{
    public static void Read(ReadOnlySpan<byte> record, Shape shape)
    {
        const int Box = 32, Patches = 31;
        var bytes = new ByteCursor(record);
        int type = bytes.Int();
        switch (type)
        {
            case 0:
                return;
            case 1 or 11 or 21:
                bytes.AddPoint(shape, 0);
                return;
            case 8 or 18 or 28:
                bytes.Take(Box);
                for (int left = bytes.Count(16); left > 0; left--)
                {
                    bytes.AddPoint(shape, 0);
                }

                return;
            case 3 or 13 or 23 or 5 or 15 or 25:
                bytes.Take(Box);
                ReadParts(ref bytes, shape, type % 10 == 3 ? PartKind.Line : PartKind.Boundary, patches: null);
                return;
            case Patches:
                bytes.Take(Box);
                ReadParts(ref bytes, shape, PartKind.Boundary, patches: []);
                return;
            default:
                throw ByteCursor.Damaged();
        }
    }

    /// <summary>The parts of a MultiPatch have types, and are gathered in <paramref name="patches"/>.</summary>
    private static void ReadParts(ref ByteCursor bytes, Shape shape, PartKind kind, List<Point[]>? patches)
    {
        int parts = bytes.Count(4), vertices = bytes.Count(16), start = 0;
        var starts = bytes.Take(4 * parts);
        var types = bytes.Take(patches is null ? 0 : 4 * parts);
        if (parts == 0 ? vertices > 0 : BinaryPrimitives.ReadInt32LittleEndian(starts) != 0)
        {
            throw ByteCursor.Damaged();
        }

        for (int part = 1; part <= parts; part++)
        {
            int end = part == parts ? vertices : BinaryPrimitives.ReadInt32LittleEndian(starts[(4 * part)..]);
            int count = end >= start && end <= vertices ? end - start : throw ByteCursor.Damaged();
            start = end;
            if (patches is null)
            {
                shape.Begin(kind);
                bytes.AddLine(shape, count, 0);
                continue;
            }

            patches.Add(new Point[count]);
            for (int i = 0; i < count; i++)
            {
                patches[^1][i] = bytes.Vertex(0);
            }
        }

        if (patches is not null)
        {
            shape.Begin(kind);
            MultiPatch.AddFootprint(patches, types, shape);
        }
    }
}
