using System.Buffers.Binary;
using SQLitePCL;
using Viscount.IO.Features;

namespace Viscount.IO.Gis;

/// <summary>The SQL functions of the GeoPackage standard that a view may use to choose its features.</summary>
internal static class GeometryFunctions
{
    // With the schema not trusted, a view may call only functions that are marked as having no side effects.
    private const int Innocuous = 0x200000;

    /// <param name="database">The connection.</param>
    /// <param name="charge">Told the size of each geometry that is read.</param>
    public static void Register(sqlite3 database, Action<int> charge)
    {
        Add("ST_MinX", (_, points) => points.Min(point => (double?)point.X));
        Add("ST_MaxX", (_, points) => points.Max(point => (double?)point.X));
        Add("ST_MinY", (_, points) => points.Min(point => (double?)point.Y));
        Add("ST_MaxY", (_, points) => points.Max(point => (double?)point.Y));
        Add("ST_IsEmpty", (_, points) => points.Any() ? 0 : 1);
        Add("ST_SRID", (blob, _) => (blob[3] & 1) == 1
            ? BinaryPrimitives.ReadInt32LittleEndian(blob.AsSpan(4))
            : BinaryPrimitives.ReadInt32BigEndian(blob.AsSpan(4)));

        void Add(string name, Func<byte[], IEnumerable<Point>, double?> measure) => raw.sqlite3_create_function(
            database, name, 1, raw.SQLITE_DETERMINISTIC | Innocuous, null, (context, _, arguments) =>
            {
                byte[] blob = raw.sqlite3_value_blob(arguments[0]).ToArray();
                charge(blob.Length);
                try
                {
                    if (blob.Length > 0 && measure(blob, Vertices(blob)) is { } value)
                    {
                        raw.sqlite3_result_double(context, value);
                    }
                }
                catch (FormatException e)
                {
                    // No exception may pass through SQLite's own frames.
                    raw.sqlite3_result_error(context, e.Message);
                }
            });
    }

    private static IEnumerable<Point> Vertices(byte[] blob)
    {
        var shape = new Shape();
        GeoPackageGeometry.Read(blob, shape);
        return shape.Points.Concat(shape.Segments.SelectMany(segment => new[] { segment.A, segment.B }));
    }
}
