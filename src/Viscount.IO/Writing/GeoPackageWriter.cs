using System.Buffers.Binary;
using System.Runtime.InteropServices;
using Microsoft.Data.Sqlite;
using NetTopologySuite.IO;
using SQLitePCL;
using Viscount.IO.Coordinates;
using Viscount.IO.Features;
using Viscount.IO.Gis;

namespace Viscount.IO.Writing;

/// <summary>Writes one layer as a GeoPackage 1.2. It is made in memory, so that any stream can take it.</summary>
internal sealed class GeoPackageWriter(SqliteConnection database, FeatureLayer layer)
{
    // SQLite's 2,000, less the key and the geometry.
    private const int MaxColumns = 1998;

    // The number under which GDAL, too, files a system that has no code.
    private const int OwnSystem = 100_000;

    // The application's id is "GPKG". The time is fixed, so that the same answer makes the same file.
    private const string Catalogue = """
        PRAGMA application_id = 1196444487;
        PRAGMA user_version = 10200;
        CREATE TABLE gpkg_spatial_ref_sys (
            srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,
            organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
        CREATE TABLE gpkg_contents (
            table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE,
            description TEXT DEFAULT '', last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
            min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE,
            srs_id INTEGER REFERENCES gpkg_spatial_ref_sys (srs_id));
        CREATE TABLE gpkg_geometry_columns (
            table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents (table_name), column_name TEXT NOT NULL,
            geometry_type_name TEXT NOT NULL, srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys (srs_id),
            z TINYINT NOT NULL, m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name));
        INSERT INTO gpkg_spatial_ref_sys VALUES
            ('Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined', NULL),
            ('Undefined geographic SRS', 0, 'NONE', 0, 'undefined', NULL),
            ('WGS 84', 4326, 'EPSG', 4326,
                'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],'
                    || 'UNIT["degree",0.0174532925199433],AUTHORITY["EPSG","4326"]]', NULL);
        """;

    private readonly WKBWriter _binary = new();

    /// <exception cref="IOException">The layer is past a limit of the format.</exception>
    public static void Write(FeatureLayer layer, Stream stream)
    {
        if (layer.Columns.Length > MaxColumns)
        {
            throw new IOException("a GeoPackage holds at most 1,998 attributes; write GeoJSON");
        }

        using var database = new SqliteConnection("Data Source=:memory:");
        database.Open();
        new GeoPackageWriter(database, layer).Fill();
        Copy(database, stream);
    }

    private static void Copy(SqliteConnection database, Stream stream)
    {
        nint image = raw.sqlite3_serialize(database.Handle, "main", out long size, 0);
        if (image == 0)
        {
            throw new IOException("the GeoPackage would pass the limit of 2 GB; write GeoJSON");
        }

        try
        {
            byte[] block = new byte[1 << 16];
            for (long at = 0; at < size; at += block.Length)
            {
                int length = (int)Math.Min(block.Length, size - at);
                Marshal.Copy(image + (nint)at, block, 0, length);
                stream.Write(block, 0, length);
            }

            stream.Flush();
        }
        finally
        {
            raw.sqlite3_free(image);
        }
    }

    private static object Stored(FeatureField field, string type) => field.Text switch
    {
        null => DBNull.Value,
        var text when type == FieldTypes.Text => text,
        var text when type == FieldTypes.Blob && text.Length % 2 == 0 && text.All(char.IsAsciiHexDigitUpper) =>
            Convert.FromHexString(text),
        _ => FieldTypes.ValueOf(field)!,
    };

    private void Fill()
    {
        Run(Catalogue);
        Run("BEGIN");
        var (types, key, kind) = Survey();
        int system = AddSystem();
        string[] names = ColumnNames.Distinct(
            [.. layer.Columns.Select(column => column.Name.Replace('\0', ' ')), "geom", "fid"]);
        string[] quoted = Array.ConvertAll(names, GeoPackageReader.Identifier);
        string table = GeoPackageReader.Identifier(layer.Name);
        var others = Enumerable.Range(0, types.Length).Where(i => i != key).Select(i => $", {quoted[i]} {types[i]}");
        Run($"CREATE TABLE {table} ({(key < 0 ? quoted[^1] : quoted[key])} INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, "
            + $"{quoted[^2]} {kind}{string.Concat(others)})");

        Run(
            "INSERT INTO gpkg_contents VALUES ($0, 'features', $0, '', '2000-01-01T00:00:00.000Z', NULL, NULL, NULL, "
                + "NULL, $1); INSERT INTO gpkg_geometry_columns VALUES ($0, $2, $3, $1, 0, 0)",
            layer.Name, system, names[^2], kind);

        using var insert = Command(
            $"INSERT INTO {table} ({string.Join(", ", quoted[..^1])}) "
                + $"VALUES ({string.Join(", ", quoted[..^1].Select((_, i) => $"${i}"))})",
            quoted[..^1]);
        for (int row = 0; row < layer.Count; row++)
        {
            foreach (var (i, field) in layer.Fields(row).Index())
            {
                insert.Parameters[i].Value = Stored(field, types[i]);
            }

            insert.Parameters[types.Length].Value = Blob(row, kind, system);
            insert.ExecuteNonQuery();
        }

        Run("COMMIT");
    }

    /// <summary>
    /// The type of each column and of the geometry, and the column "fid" if it can go on serving as the key, or -1.
    /// </summary>
    private (string[] Types, int Key, string Kind) Survey()
    {
        string?[] found = new string?[layer.Columns.Length];
        int key =
            Array.FindIndex(layer.Columns, column => column.Name.Equals("fid", StringComparison.OrdinalIgnoreCase));
        long last = -1;
        HashSet<string> kinds = [];
        for (int row = 0; row < layer.Count; row++)
        {
            var fields = layer.Fields(row);
            for (int i = 0; i < fields.Length; i++)
            {
                found[i] = FieldTypes.Widen(found[i], fields[i]);
            }

            (key, last) = key >= 0 && FieldTypes.ValueOf(fields[key]) is long id && id > last ? (key, id) : (-1, 0);
            kinds.Add(layer.Geometry(row).GeometryType.ToUpperInvariant());
        }

        // A GIS wants one kind in a layer, so single parts join the multi-part ones.
        kinds.RemoveWhere(kind => kinds.Contains($"MULTI{kind}"));
        return (
            [.. layer.Columns.Select((column, i) => FieldTypes.Known(column.Type) ?? found[i] ?? FieldTypes.Text)],
            key,
            kinds.Count == 1 ? kinds.First() : "GEOMETRY");
    }

    /// <summary>Lists the scene's system and gives its number. Readers look up one that has only a code.</summary>
    private int AddSystem()
    {
        if (Crs.Parse(layer.Scene.CoordinateSystem) is not { IsUnderstood: true } system
            || (system.Code == 4326 && layer.Scene.Units == Units.Planar))
        {
            return layer.Scene.Units == Units.Degrees ? 4326 : -1;
        }

        int number = system.Code == 0 ? OwnSystem : system.Code;
        Run(
            "INSERT OR IGNORE INTO gpkg_spatial_ref_sys VALUES ($0, $1, $2, $1, $3, NULL)",
            system.Title ?? system.Name, number, system.Identifier?[..4] ?? "NONE",
            system.Name.Contains('[', StringComparison.Ordinal) ? system.Name : "undefined");
        return number;
    }

    /// <summary>A header that says little-endian and no envelope, and then well-known binary.</summary>
    private byte[] Blob(int row, string kind, int system)
    {
        const byte LittleEndian = 0x01, Empty = 0x10;
        var figure = layer.Geometry(row);
        byte[] blob =
        [
            .. "GP\0"u8, (byte)(LittleEndian | (figure.IsEmpty ? Empty : 0)), 0, 0, 0, 0,
            .. _binary.Write(
                kind.StartsWith("MULTI", StringComparison.Ordinal) ? FeatureGeometry.AsMulti(figure) : figure),
        ];
        BinaryPrimitives.WriteInt32LittleEndian(blob.AsSpan(4), system);
        return blob;
    }

    private void Run(string sql, params object[] values)
    {
        using var command = Command(sql, values);
        command.ExecuteNonQuery();
    }

    /// <summary>A statement whose parameters are $0, $1 and so on.</summary>
    private SqliteCommand Command(string sql, IEnumerable<object> values)
    {
        var command = new SqliteCommand(sql, database);
        command.Parameters.AddRange(values.Select((value, i) => new SqliteParameter($"${i}", value)));
        return command;
    }
}
