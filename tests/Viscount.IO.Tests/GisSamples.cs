using System.IO.Compression;
using Microsoft.Data.Sqlite;
using NetTopologySuite.Features;
using NetTopologySuite.IO;

namespace Viscount.IO.Tests;

/// <summary>Small GIS files, written by NetTopologySuite so that they are independent of our readers.</summary>
internal static class GisSamples
{
    public const string Wgs84 =
        """GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],"""
        + """PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]""";

    public static readonly string[] Houses =
    [
        "POLYGON ((0 0, 0 9, 9 9, 9 0, 0 0), (1 1, 2 1, 2 2, 1 1))",
        "MULTIPOLYGON (((20 0, 20 1, 21 1, 20 0)), ((30 0, 30 1, 31 1, 30 0)))",
    ];

    public static readonly string[] Stops = ["POINT (1 2)", "POINT (3 4)"];

    public static Segment[] Segments(string[] geometries) =>
        Texts.Scene(string.Join('\n', geometries)).Segments.ToArray();

    /// <summary>Features are called "Дом 0" and so on, in the field "name".</summary>
    public static string Shapefile(Folder folder, string name, string[] geometries)
    {
        string path = folder.PathOf($"{name}.shp");
        NetTopologySuite.IO.Esri.Shapefile.WriteAllFeatures(
            geometries.Select((wkt, i) => new Feature(
                new WKTReader().Read(wkt), new AttributesTable { { "name", $"Дом {i}" }, { "height", 2.5 + i } })),
            path);
        folder.Write($"{name}.prj", Wgs84);
        folder.Write($"{name}.cpg", "UTF-8");
        return path;
    }

    public static string GeoPackage(Folder folder, params (string Name, string Type, string[] Geometries)[] layers)
    {
        string path = folder.PathOf("a #1 100%.gpkg");
        Execute(path, """
            CREATE TABLE gpkg_spatial_ref_sys (
                srs_id INTEGER PRIMARY KEY, organization TEXT, organization_coordsys_id INTEGER, definition TEXT);
            CREATE TABLE gpkg_geometry_columns (
                table_name TEXT, column_name TEXT, geometry_type_name TEXT, srs_id INTEGER);
            INSERT INTO gpkg_spatial_ref_sys VALUES (7, 'epsg', 4258, 'undefined');
            """);
        foreach (var (name, type, geometries) in layers)
        {
            string table = $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
            var rows = geometries.Select(
                (wkt, i) =>
                    $"({i}, x'{Convert.ToHexString(new GeoPackageGeoWriter().Write(new WKTReader().Read(wkt)))}', "
                        + $"'Дом {i}')");
            Execute(path, $"""
                CREATE TABLE {table} (fid INTEGER PRIMARY KEY, "the geom" BLOB, name TEXT);
                INSERT INTO gpkg_geometry_columns VALUES ('{name}', 'the geom', '{type}', 7);
                INSERT INTO {table} VALUES {string.Join(',', rows)};
                """);
        }

        return path;
    }

    public static void Execute(string path, string sql)
    {
        using var database = new SqliteConnection($"Data Source={path};Pooling=false");
        database.Open();
        using var command = new SqliteCommand($"PRAGMA page_size = 512; PRAGMA synchronous = OFF; {sql}", database);
        command.ExecuteNonQuery();
    }

    public static byte[] Zip(Folder folder)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (string name in folder.Names)
            {
                zip.CreateEntryFromFile(folder.PathOf(name), $"data/{name}");
                zip.CreateEntry($"__MACOSX/data/._{name}");
            }
        }

        return bytes.ToArray();
    }

    public static byte[] Gzip(byte[] content)
    {
        using var bytes = new MemoryStream();
        using (var gzip = new GZipStream(bytes, CompressionLevel.Optimal))
        {
            gzip.Write(content);
        }

        return bytes.ToArray();
    }
}
