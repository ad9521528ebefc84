using System.Buffers.Binary;
using Viscount.IO.Features;
using Viscount.Scenes;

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
                ReadParts(ref bytes, shape, type % 10 == 3 ? PartKind.Line : PartKind.Boundary, type / 10 == 1, null);
                return;
            case Patches:
                bytes.Take(Box);
                ReadParts(ref bytes, shape, PartKind.Boundary, hasZ: true, patches: []);
                return;
            default:
                throw ByteCursor.Damaged();
        }
    }

    /// <summary>The parts of a MultiPatch have types, and are gathered in <paramref name="patches"/>.</summary>
    private static void ReadParts(ref ByteCursor bytes, Shape shape, PartKind kind, bool hasZ, List<Vertex3[]>? patches)
    {
        int parts = bytes.Count(4), vertices = bytes.Count(16), start = 0;
        var starts = bytes.Take(4 * parts);
        var types = bytes.Take(patches is null ? 0 : 4 * parts);
        if (parts == 0 ? vertices > 0 : BinaryPrimitives.ReadInt32LittleEndian(starts) != 0)
        {
            throw ByteCursor.Damaged();
        }

        // The range of Z comes before its values.
        var elevations = bytes;
        hasZ &= shape.KeepsZ;
        elevations.Take(hasZ ? 16 * (vertices + 1) : 0);
        for (int part = 1; part <= parts; part++)
        {
            int end = part == parts ? vertices : BinaryPrimitives.ReadInt32LittleEndian(starts[(4 * part)..]);
            int count = end >= start && end <= vertices ? end - start : throw ByteCursor.Damaged();
            start = end;
            if (patches is null)
            {
                shape.Begin(kind);
            }

            patches?.Add(new Vertex3[count]);
            Vertex3 previous = default;
            for (int i = 0; i < count; i++)
            {
                var vertex = new Vertex3(bytes.Vertex(0), hasZ ? elevations.Double() : double.NaN);
                patches?[^1][i] = vertex;
                if (patches is null && i > 0)
                {
                    shape.Join(previous, vertex);
                }

                previous = vertex;
            }
        }

        if (patches is not null)
        {
            shape.Begin(kind);
            MultiPatch.Add(patches, types, shape);
        }
    }
}
